package refine

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A Planner is the owner's side of the search, and the only part that sees
// costs. It is not safe for concurrent use.
//
// Its programmes track a plan's level: the quantity made so far in free lots, those
// that are not pinned. Levels and lots count in steps of the item's lot multiple.
type Planner struct {
	item   *lotsize.Item
	frozen int
	terms  [][]protocol.Use
	rows   []row
	// routes has each route's uses, and options each lot's costs.
	routes  [][]use
	options []option
	periods []period
	pinned  []int64
	// A free lot is 0, or from least to most steps. end is the period after the last that may have one.
	step        int64
	least, most float64
	end         int
	// limited is set if the rules limit lots or stock, and shared if two routes use one resource.
	limited, shared bool
	// levels holds 0 and each level at which a period's stock cost bends, once and in rising order.
	levels      []float64
	unavoidable float64
	// urgent is the planner for the last move cost that was high enough to need one.
	urgent  *Planner
	urgency float64
}

// A use is what a step of a route takes of the resource in one of the item's rows.
type use struct {
	row              int
	usage, setupTime protocol.Amount
}

// An option is one route in one period.
type option struct {
	unit, setup float64
	// fixed marks one that is frozen, pinned or outside the item's window.
	fixed bool
}

// cost returns what a lot of so many steps costs to make.
func (o *option) cost(steps float64) float64 {
	if steps == 0 {
		return 0
	}
	return o.setup + o.unit*steps
}

// A period holds the costs of the stock that a period's lots join, which is a lead
// time later. The last such stock's rates include surplus and lost sales.
type period struct {
	hold, late, short float64
	// due is the level that leaves neither stock nor backlog, and safe the one that leaves
	// the safety stock. They fall where a pinned lot or a receipt exceeds the demand.
	due, safe float64
	// floor is the lowest level due in any later period, and ceiling the highest allowed now.
	floor, ceiling float64
}

// stockCost returns the cost of ending the period at this level.
func (p *period) stockCost(level float64) float64 {
	switch {
	case level <= p.due:
		return p.late*(p.due-level) + p.short*(p.safe-p.due)
	case level < p.safe:
		return p.hold*(level-p.due) + p.short*(p.safe-level)
	}
	return p.hold * (level - p.due)
}

// NewPlanner returns the planner of an item whose first periods are frozen, and whose routes take these uses.
func NewPlanner(item *lotsize.Item, frozen int, routes [][]protocol.Use) *Planner {
	least, most, step := item.LotSizes()
	p := &Planner{
		item: item, frozen: frozen, terms: routes, rows: rowsOf(routes, len(item.Demand)), pinned: item.PinnedLots(),
		step: step, least: float64(least / step), most: math.Inf(1),
	}
	if item.MaxLot > 0 {
		p.most = float64(most / step)
	}
	p.limited = p.least > 1 || item.MaxLot > 0 || len(item.MaxStock) > 0
	p.routes = make([][]use, len(routes))
	for u, r := range p.rows {
		for _, at := range r.takes {
			j := at.first / len(item.Demand)
			p.routes[j] = append(p.routes[j], use{u, min(at.usage, maxLoad/protocol.Amount(step)) * protocol.Amount(step), at.setupTime})
		}
		p.shared = p.shared || len(r.takes) > 1
	}
	rates, idle := item.Rates(), item.Stock(p.pinned)
	cheapest := min(p.setOptions(), rates.LostSale)
	p.unavoidable += cheapest * float64(max(-idle[len(idle)-1], 0))
	p.setPeriods(rates, idle)
	return p
}

// setOptions returns the lowest unit cost of a free lot.
func (p *Planner) setOptions() (cheapest float64) {
	first, end := p.item.Window()
	p.end, cheapest = end, math.Inf(1)
	p.options = make([]option, len(p.pinned))
	for _, pin := range p.item.Pins {
		p.options[p.item.LotOf(pin)].fixed = true
	}
	for j, route := range p.item.AllRoutes() {
		for t := range p.item.Demand {
			at, unit := j*len(p.item.Demand)+t, route.UnitCost.At(t)
			fixed := p.options[at].fixed || t < max(p.frozen, first) || t >= end
			if p.options[at] = (option{unit * float64(p.step), route.SetupCost.At(t), fixed}); !fixed {
				cheapest = min(cheapest, unit)
			}
			p.unavoidable += unit * float64(p.pinned[at])
		}
	}
	return cheapest
}

// setPeriods takes the stock that there would be with no free lot.
func (p *Planner) setPeriods(rates lotsize.Rates, idle []int64) {
	item, step, headroom := p.item, float64(p.step), p.item.Headroom()
	p.periods, p.levels = make([]period, len(idle)), []float64{0}
	floor := math.Inf(1)
	for t := len(idle) - 1; t >= 0; t-- {
		at, s := &p.periods[t], t+item.LeadTime
		if at.floor, at.ceiling = floor, math.Inf(1); s >= len(idle) {
			continue
		}
		at.hold, at.late, at.short = item.HoldingCost.At(s), rates.Backorder.At(s), rates.Shortfall.At(s)
		if s == len(idle)-1 {
			at.hold, at.late = at.hold+item.SurplusCost, at.late+rates.LostSale
		}
		at.hold, at.late, at.short = at.hold*step, at.late*step, at.short*step
		at.due, at.safe = float64(-idle[s])/step, (item.SafetyStock.At(s)-float64(idle[s]))/step
		if headroom != nil {
			at.ceiling = float64(headroom[s] / p.step)
		}
		for _, level := range [...]float64{math.Floor(at.due), math.Ceil(at.due), math.Floor(at.safe), math.Ceil(at.safe)} {
			if level > 0 && level != p.levels[len(p.levels)-1] {
				p.levels = append(p.levels, level)
			}
		}
		floor = min(floor, math.Floor(at.due))
	}
	slices.Sort(p.levels)
	p.levels = slices.Compact(p.levels)
}

// highest returns the highest level that a cheapest plan may need.
func (p *Planner) highest() float64 { return p.levels[len(p.levels)-1] + p.least - 1 }

// Answer replies to a query. The reply depends on the item and the query alone.
func (p *Planner) Answer(q *protocol.Query) *protocol.Answer {
	if len(q.Prices) > 0 {
		lots, slack := p.relax(q.Prices, q.Capacity)
		return &protocol.Answer{Proposals: []protocol.Proposal{p.propose(lots)}, Unavoidable: p.unavoidable, Slack: slack}
	}
	if len(q.Trades) > 0 {
		outcomes := make([]protocol.Outcome, len(q.Trades))
		for i := range q.Trades {
			outcomes[i] = p.outweighing(q.Trades[i].MoveCost).trade(&q.Trades[i])
		}
		return &protocol.Answer{Outcomes: outcomes}
	}
	proposals := make([]protocol.Proposal, len(q.Offers))
	for i := range q.Offers {
		planner := p.outweighing(q.Offers[i].MoveCost)
		if lots := planner.fit(&q.Offers[i]); lots != nil {
			proposals[i] = planner.propose(lots)
		}
	}
	return &protocol.Answer{Proposals: proposals}
}

// A penalty counts for at least so many moves, since lateness and loss that the
// user has not priced are last resorts, and must not be the price of calm.
const movesPerLateUnit, movesPerLostUnit = 100, 10_000

// outweighing returns a planner whose penalties outweigh a move cost.
func (p *Planner) outweighing(moveCost float64) *Planner {
	if moveCost == 0 || len(p.item.BackorderCost) > 0 && p.item.LostSaleCost != nil {
		return p
	}
	if p.urgency != moveCost {
		item, rates := *p.item, p.item.Rates()
		if rates.LatePenalty {
			item.BackorderCost = lotsize.Series{max(rates.Backorder.At(0), movesPerLateUnit*moveCost)}
		}
		if rates.LostPenalty {
			item.LostSaleCost = new(max(rates.LostSale, movesPerLostUnit*moveCost))
		}
		p.urgent, p.urgency = NewPlanner(&item, p.frozen, p.terms), moveCost
	}
	return p.urgent
}

func (p *Planner) propose(lots []int64) protocol.Proposal {
	cost, _ := p.item.Cost(lots)
	return protocol.Proposal{Lots: lots, Cost: cost.Total}
}

// charges returns the cost of a setup and of a step on route j in period t, with their capacity at
// some prices. Those are by row, with so many to a row, and start with that of this period.
func (p *Planner) charges(j, t int, prices []float64, stride int) (setup, unit float64) {
	at := &p.options[j*len(p.periods)+t]
	setup, unit = at.setup, at.unit
	for _, use := range p.routes[j] {
		price := prices[use.row*stride]
		setup, unit = setup+price*units(use.setupTime), unit+price*units(use.usage)
	}
	return setup, unit
}

// cheapestStep returns the lowest cost of a step in period t, with prices as for charges.
func (p *Planner) cheapestStep(t int, prices []float64, stride int) float64 {
	least := math.Inf(1)
	for j := range p.routes {
		if _, unit := p.charges(j, t, prices, stride); !p.options[j*len(p.periods)+t].fixed && unit < least {
			least = unit
		}
	}
	return least
}

// units is [protocol.Amount.Float] without the division, for inner loops.
func units(a protocol.Amount) float64 { return float64(a) * 1e-6 }
