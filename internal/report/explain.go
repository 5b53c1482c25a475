package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// An Explanation says why an item's demand is made when it is. It reads the
// costs of that item alone: of the others it sees loads and nameless bids.
type Explanation struct {
	Item     string   `json:"item"`
	Strategy string   `json:"strategy"`
	Demands  []Demand `json:"demands"`
	// MoveCost is what the replan that made the plan weighed against each lot that moved.
	MoveCost *float64 `json:"move_cost,omitempty"`

	*explainer
	// overview is set when no period was asked for.
	overview bool
}

// A Demand is the fate of one period's demand.
type Demand struct {
	Period    int   `json:"period"`
	Quantity  int64 `json:"quantity"`
	FromStock int64 `json:"from_stock"`
	Lots      []Lot `json:"lots"`
	Unmet     int64 `json:"unmet"`
	// ExtraCost is what the item would save if it made all of this demand on
	// time. It is negative when that would cost more.
	ExtraCost float64 `json:"extra_cost"`
	// Bid is the demand's standing bid for a unit of capacity.
	Bid *float64 `json:"bid,omitempty"`
	// Lost is the reason why the demand's agent was lost for good, if it was.
	Lost string `json:"lost,omitempty"`
	// Options are the due period, and then the best of the periods in which a
	// unit would cost less. MoreOptions counts the rest by their obstacle.
	Options     []Option         `json:"options,omitempty"`
	MoreOptions map[Obstacle]int `json:"more_options,omitempty"`

	// delivered is the demand's fate once the oldest order is served first.
	granted, delivered service
}

// A Lot is the part of a demand that one period makes.
type Lot struct {
	Period   int   `json:"period"`
	Quantity int64 `json:"quantity"`
	// Fixed is "frozen" or "pinned" for a lot that cannot move.
	Fixed Obstacle `json:"fixed,omitempty"`
	// Bid is the bid that holds the lot, in an auction's plan.
	Bid float64 `json:"bid,omitempty"`
}

// Explain gives the reasons for an item's demand in one period, given by number
// or label. Without a period it covers all demand that is not made on time:
// unmet first, then late, then early.
func Explain(p *lotsize.Problem, plan *lotsize.Plan, name, when string) (*Explanation, error) {
	names := make([]string, len(p.Items))
	for i := range p.Items {
		names[i] = p.Items[i].Name
	}
	i := slices.Index(names, name)
	if i < 0 {
		return nil, fmt.Errorf("the problem has no item %q%s", name, source.Suggest(name, names))
	}
	period, err := strconv.Atoi(when)
	if err != nil || period < 1 || period > p.Horizon() {
		period = slices.Index(p.Periods, when) + 1
	}
	if period == 0 && when != "" {
		return nil, fmt.Errorf("there is no period %q: they run from 1 to %d%s", when, p.Horizon(), source.Suggest(when, p.Periods))
	}
	x := newExplainer(p, plan, i)
	e := &Explanation{Item: name, Strategy: plan.Strategy, Demands: []Demand{}, explainer: x}
	if plan.Replan != nil {
		e.MoveCost = plan.Replan.MoveCost
	}
	if when != "" {
		e.Demands = append(e.Demands, x.demand(period, 5))
		return e, nil
	}
	for t, s := range x.granted {
		if s.OnTime < s.total() || s != x.delivered[t] {
			e.Demands = append(e.Demands, x.demand(t+1, 3))
		}
	}
	e.overview = true
	slices.SortStableFunc(e.Demands, func(a, b Demand) int { return cmp.Compare(b.urgency(), a.urgency()) })
	return e, nil
}

// urgency is 2 for unmet demand, 1 for late demand and 0 for the rest.
func (d Demand) urgency() int {
	switch {
	case d.Unmet > 0 || d.delivered.Unmet > 0:
		return 2
	case d.granted.Late > 0 || d.delivered.Late > 0:
		return 1
	}
	return 0
}

// An explainer holds what the demands of one item share.
type explainer struct {
	problem            *lotsize.Problem
	plan               *lotsize.Plan
	index              int
	item               *lotsize.Item
	production         []int64
	allocations        []lotsize.Allocation
	granted, delivered []service
	sources            []delivery
	net                []int64
	load               []float64
	// held and owing are the costs of a unit in stock or owed, summed up to each period.
	held, owing []float64
	holders     map[int][]holder
}

func newExplainer(p *lotsize.Problem, plan *lotsize.Plan, i int) *explainer {
	item, production := &p.Items[i], plan.Items[i].Production
	x := &explainer{
		problem: p, plan: plan, index: i, item: item, production: production,
		allocations: plan.Items[i].Allocations, net: item.NetDemand(), load: p.Load(plan),
		held: []float64{0}, owing: []float64{0},
	}
	served := oldestFirst(item, item.Lots(&plan.Items[i]))
	x.sources = served
	if len(x.allocations) > 0 {
		x.sources = nil
		for t, net := range x.net {
			x.sources = append(x.sources, delivery{due: t + 1, quantity: owed(item, t) - net})
		}
		for _, a := range x.allocations {
			x.sources = append(x.sources, delivery{int(a.Due), int(a.Made) + item.LeadTime, int(a.Made), int(a.Route), a.Quantity})
		}
	} else {
		for _, d := range served {
			if d.made > 0 {
				x.allocations = append(x.allocations, lotsize.Allocation{Due: int32(d.due), Made: int32(d.made), Quantity: d.quantity})
			}
		}
	}
	x.granted, x.delivered = serviceByPeriod(item, x.sources), serviceByPeriod(item, served)
	rates := item.Rates()
	for t := range production {
		x.held = append(x.held, x.held[t]+item.HoldingCost.At(t))
		x.owing = append(x.owing, x.owing[t]+rates.Backorder.At(t))
	}
	return x
}

// never stands for the period of units that are not made.
const never = 0

// unitCost returns what a unit due in one period costs if it is made in another.
func (x *explainer) unitCost(due, made int) float64 {
	switch {
	case made == never:
		return x.owing[len(x.production)] - x.owing[due-1] + x.item.Rates().LostSale
	case made < due:
		return x.item.UnitCost.At(made-1) + x.held[due-1] - x.held[made-1]
	}
	return x.item.UnitCost.At(made-1) + x.owing[made-1] - x.owing[due-1]
}

func (x *explainer) demand(due, mostOptions int) Demand {
	t := due - 1
	d := Demand{
		Period: due, Quantity: owed(x.item, t), FromStock: owed(x.item, t) - x.net[t], Lots: []Lot{},
		Unmet: x.granted[t].Unmet, granted: x.granted[t], delivered: x.delivered[t], Lost: x.lossOf(due),
	}
	if x.plan.Strategy == "standing" && x.net[t] > 0 {
		bid := (x.item.Rates().LostSale - x.item.UnitCost.At(t)) / x.item.UnitUsage()
		d.Bid = &bid
	}
	for _, a := range x.allocations {
		if int(a.Due) == due {
			lot := Lot{Period: int(a.Made), Quantity: a.Quantity, Fixed: x.fixed(int(a.Made))}
			if x.auctioned() {
				lot.Bid = a.Priority
			}
			d.Lots = append(d.Lots, lot)
		}
	}
	astray := slices.DeleteFunc(append(slices.Clone(d.Lots), Lot{Period: never, Quantity: d.Unmet}),
		func(lot Lot) bool { return lot.Period == due || lot.Quantity == 0 })
	d.ExtraCost = x.saving(astray, due)

	astray = slices.DeleteFunc(astray, func(lot Lot) bool { return lot.Fixed != "" || lot.Period == never && d.Lost != "" })
	if len(astray) > 0 {
		slices.SortStableFunc(astray, func(a, b Lot) int { return cmp.Compare(x.unitCost(due, b.Period), x.unitCost(due, a.Period)) })
		d.Options, d.MoreOptions = x.options(due, astray, mostOptions)
	}
	return d
}

func (x *explainer) auctioned() bool {
	return x.plan.Strategy == "standing" || x.plan.Strategy == "paper"
}

func (x *explainer) lossOf(due int) string {
	for _, loss := range x.plan.Lost {
		if loss.Item == x.item.Name && (loss.Role == "owner" || loss.Period == due) {
			return loss.Reason
		}
	}
	return ""
}

// saving returns what the item saves, by equation (1), if it makes the lots in
// one period instead.
func (x *explainer) saving(lots []Lot, period int) float64 {
	other := slices.Clone(x.production)
	for _, lot := range lots {
		other[period-1] += lot.Quantity
		if lot.Period != never {
			other[lot.Period-1] -= lot.Quantity
		}
	}
	now, _ := x.item.Cost(x.production)
	then, _ := x.item.Cost(other)
	return now.Total - then.Total
}
