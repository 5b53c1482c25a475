package report

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// An explainer holds what the demands of one item share.
type explainer struct {
	problem   *lotsize.Problem
	plan      *lotsize.Plan
	index     int
	item      *lotsize.Item
	routes    []lotsize.Route
	resources map[string]loadedResource
	// headroom is what max_stock lets the stock grow by, and nil without that rule.
	lots, stock, headroom []int64
	short                 []Shortfall
	// sources are what the plan granted to each demand.
	sources            []delivery
	granted, delivered []service
	// held and owing are the costs of a unit in stock or owed, summed up to each period.
	held, owing []float64
	// bidding is set for an auction of one capacity, where a bid to beat can be named.
	bidding bool
	holders map[int][]holder
}

type loadedResource struct {
	lotsize.Resource
	index int
	load  []float64
}

func newExplainer(p *lotsize.Problem, plan *lotsize.Plan, i int) *explainer {
	item := &p.Items[i]
	x := &explainer{
		problem: p, plan: plan, index: i, item: item, routes: routesOf(p, item), resources: map[string]loadedResource{},
		lots: item.Lots(&plan.Items[i]), held: []float64{0}, owing: []float64{0},
	}
	x.stock, x.short, x.bidding = item.Stock(x.lots), shortfalls(item, x.lots), x.auctioned() && p.Version() == 1
	for r, load := range p.Loads(plan) {
		resource := p.AllResources()[r]
		x.resources[resource.Name] = loadedResource{resource, r, load}
	}
	if len(item.MaxStock) > 0 {
		for t, idle := range item.Stock(item.PinnedLots()) {
			x.headroom = append(x.headroom, max(int64(item.MaxStock.At(t)), idle)-x.stock[t])
		}
	}
	served := oldestFirst(item, x.lots)
	// Allocations do not say when a receipt serves a demand, and it may be late.
	if x.sources = served; len(plan.Items[i].Allocations) > 0 && sum(item.Receipts) == 0 {
		x.sources = allocated(item, plan.Items[i].Allocations)
	}
	x.granted, x.delivered = serviceByPeriod(item, x.sources), serviceByPeriod(item, served)
	rates := item.Rates()
	for t := range item.Demand {
		x.held = append(x.held, x.held[t]+item.HoldingCost.At(t))
		x.owing = append(x.owing, x.owing[t]+rates.Backorder.At(t))
	}
	return x
}

func allocated(item *lotsize.Item, allocations []lotsize.Allocation) (sources []delivery) {
	for t, net := range item.NetDemand() {
		sources = append(sources, delivery{due: t + 1, quantity: owed(item, t) - net})
	}
	for _, a := range allocations {
		sources = append(sources, delivery{int(a.Due), int(a.Made) + item.LeadTime, int(a.Made), int(a.Route), a.Quantity, a.Priority})
	}
	return sources
}

// never is the arrival of units that are not made.
const never = lotsize.MaxPeriods * 2

// unitCost returns what one of the units costs, setups aside.
func (x *explainer) unitCost(d delivery) (cost float64) {
	if d.made > 0 {
		cost = x.routes[d.route].UnitCost.At(d.made - 1)
	}
	switch {
	case d.arrives > len(x.stock):
		return x.owing[len(x.stock)] - x.owing[d.due-1] + x.item.Rates().LostSale
	case d.arrives < d.due:
		return cost + x.held[d.due-1] - x.held[d.arrives-1]
	}
	return cost + x.owing[d.arrives-1] - x.owing[d.due-1]
}

func (x *explainer) demand(due, mostOptions int) Demand {
	t := due - 1
	d := Demand{
		Period: due, Quantity: owed(x.item, t), Lots: []Lot{}, Causes: x.causes(due, x.granted[t]),
		Unmet: x.granted[t].Unmet, granted: x.granted[t], delivered: x.delivered[t], Lost: x.lossOf(due),
	}
	astray, onTime := x.noteSources(&d)
	if x.bidding && x.plan.Strategy == "standing" && d.FromStock < d.Quantity {
		d.Bid = new((x.item.Rates().LostSale - x.item.UnitCost.At(t)) / x.item.UnitUsage())
	}
	d.ExtraCost = x.extraCost(due, astray)

	stuck := func(s delivery) bool {
		return s.made > 0 && x.fixed(slot{s.made, s.route}) != "" || s.arrives == never && d.Lost != ""
	}
	short := slices.IndexFunc(x.short, func(s Shortfall) bool { return s.Period == due })
	switch astray = slices.DeleteFunc(astray, stuck); {
	case len(astray) > 0:
		slices.SortStableFunc(astray, func(a, b delivery) int { return cmp.Compare(x.unitCost(b), x.unitCost(a)) })
		d.Options, d.MoreOptions = x.options(due, astray, mostOptions, true)
	case short >= 0:
		d.Options, _ = x.options(due, []delivery{{due: due, arrives: never, quantity: x.short[short].Short}}, mostOptions, false)
		if cause, found := x.windowCause(due); found && !slices.Contains(d.Causes, cause) {
			d.Causes = append(d.Causes, cause)
		}
	default:
		// All that is left to ask is why another route was not taken.
		d.Options, _ = x.options(due, slices.DeleteFunc(onTime, stuck), mostOptions, false)
	}
	return d
}

// noteSources fills in what serves a demand. It returns the units that are early, late or unmet, and the lots that are on time.
func (x *explainer) noteSources(d *Demand) (astray, onTime []delivery) {
	for _, s := range x.sources {
		switch {
		case s.due != d.Period:
			continue
		case s.arrives == 0:
			d.FromStock += s.quantity
		case s.made == 0:
			d.Receipts = append(d.Receipts, Lot{Period: s.arrives, Quantity: s.quantity})
		default:
			d.Lots = append(d.Lots, x.lot(s))
		}
		switch {
		case s.quantity == 0 || s.made == 0 && s.arrives <= s.due:
		case s.arrives == s.due:
			onTime = append(onTime, s)
		default:
			astray = append(astray, s)
		}
	}
	if d.Unmet > 0 {
		astray = append(astray, delivery{due: d.Period, arrives: never, quantity: d.Unmet})
	}
	return astray, onTime
}

func (x *explainer) lot(s delivery) Lot {
	lot := Lot{Period: s.made, Quantity: s.quantity, Route: x.routes[s.route].Name, Fixed: x.fixed(slot{s.made, s.route})}
	if x.item.LeadTime > 0 {
		lot.Arrives = s.arrives
	}
	if x.auctioned() {
		lot.Bid = s.bid
	}
	return lot
}

// extraCost returns what the item would save by making the units on time on its best route, whatever the room.
func (x *explainer) extraCost(due int, units []delivery) float64 {
	var savings []float64
	for j := range x.routes {
		if to := (slot{due - x.item.LeadTime, j}); len(units) > 0 && x.open(to.period) {
			if _, all := x.growths(units, to); all >= quantityOf(units) && x.storable(x.move(units, to, all)) {
				savings = append(savings, x.saving(x.move(units, to, all)))
			}
		}
	}
	if savings == nil {
		return 0
	}
	return slices.Max(savings)
}

// detour reports whether another route makes a unit for less in a period.
func (x *explainer) detour(period int, route string) bool {
	if period == 0 || len(x.routes) == 1 {
		return false
	}
	taken := x.routes[slices.IndexFunc(x.routes, func(r lotsize.Route) bool { return r.Name == route })]
	return slices.ContainsFunc(x.routes, func(r lotsize.Route) bool { return r.UnitCost.At(period-1) < taken.UnitCost.At(period-1) })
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
