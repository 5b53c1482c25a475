package invariant

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// A ledger is an item's lots, and what follows from them by the model's definitions. The engine
// works out stock, cost and rules with package lotsize, so none of that code is used here.
type ledger struct {
	*lotsize.Item
	problem *lotsize.Problem
	rates   lotsize.Rates
	// lots are by route and period.
	lots [][]int64
}

func newLedger(problem *lotsize.Problem, i int) ledger {
	return ledger{Item: &problem.Items[i], problem: problem, rates: problem.Items[i].Rates()}
}

func ledgers(plan *lotsize.Plan) []ledger {
	all := make([]ledger, len(plan.Items))
	for i, part := range plan.Items {
		all[i] = newLedger(plan.Problem, i)
		for _, route := range part.Routes {
			all[i].lots = append(all[i].lots, route.Production)
		}
		if len(part.Routes) == 0 {
			all[i].lots = [][]int64{part.Production}
		}
	}
	return all
}

func (l *ledger) route(j int) lotsize.Route {
	if len(l.Routes) == 0 {
		return lotsize.Route{Uses: []lotsize.Use{{Resource: l.problem.AllResources()[0].Name}}}
	}
	return l.Routes[j]
}

func (l *ledger) uses(j int, resource string) bool {
	return slices.ContainsFunc(l.route(j).Uses, func(use lotsize.Use) bool { return use.Resource == resource })
}

// name names the item in a message, with a route if it has several.
func (l *ledger) name(j int) string {
	if len(l.Routes) < 2 {
		return fmt.Sprintf("%q", l.Name)
	}
	return fmt.Sprintf("%q on route %q", l.Name, l.Routes[j].Name)
}

// fixed reports whether the lot of a route in the period with index t is frozen or pinned, and if so at what.
func (l *ledger) fixed(j, t int) (quantity int64, is bool) {
	for _, pin := range l.Pins {
		if pin.Period == t+1 && (len(l.Routes) < 2 || pin.Route == l.Routes[j].Name) {
			return pin.Quantity, true
		}
	}
	return 0, t < l.problem.Frozen
}

func (l *ledger) free(j, t int) bool {
	_, fixed := l.fixed(j, t)
	return !fixed
}

// pinned returns the ledger with no free lot.
func (l *ledger) pinned() *ledger {
	idle := *l
	idle.lots = make([][]int64, max(len(l.Routes), 1))
	for j := range idle.lots {
		idle.lots[j] = make([]int64, len(l.Demand))
		for t := range l.Demand {
			idle.lots[j][t], _ = l.fixed(j, t)
		}
	}
	return &idle
}

// stocks yields the stock at the end of each period.
func (l *ledger) stocks(yield func(t int, stock int64) bool) {
	stock := l.InitialStock
	for t, demand := range l.Demand {
		if stock -= demand; len(l.Receipts) > 0 {
			stock += l.Receipts[t]
		}
		for j := 0; j < len(l.lots) && t >= l.LeadTime; j++ {
			stock += l.lots[j][t-l.LeadTime]
		}
		if !yield(t, stock) {
			return
		}
	}
}

// cost returns what the item costs, and its stock after the last period.
func (l *ledger) cost() (total float64, closing int64) {
	for j, lots := range l.lots {
		unit, setup := l.UnitCost, l.SetupCost
		if j < len(l.Routes) {
			unit, setup = orElse(l.Routes[j].UnitCost, unit), orElse(l.Routes[j].SetupCost, setup)
		}
		for t, lot := range lots {
			if lot > 0 {
				total += setup.At(t) + unit.At(t)*float64(lot)
			}
		}
	}
	for t, stock := range l.stocks {
		onHand, owed := float64(max(stock, 0)), float64(max(-stock, 0))
		total += l.HoldingCost.At(t)*onHand + l.rates.Backorder.At(t)*owed + l.rates.Shortfall.At(t)*max(l.SafetyStock.At(t)-onHand, 0)
		closing = stock
	}
	return total + l.SurplusCost*float64(max(closing, 0)) + l.rates.LostSale*float64(max(-closing, 0)), closing
}

func orElse(own, inherited lotsize.Series) lotsize.Series {
	if len(own) > 0 {
		return own
	}
	return inherited
}

// takes returns what a use takes for a unit, and for a setup.
func (l *ledger) takes(use lotsize.Use) (usage, setupTime float64) {
	return cmp.Or(use.Usage, l.Usage, 1), *cmp.Or(use.SetupTime, &l.SetupTime)
}
