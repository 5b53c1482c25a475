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
// Its programmes track a plan's level: the quantity made so far in free lots,
// those that are not pinned.
type Planner struct {
	item             *lotsize.Item
	frozen           int
	usage, setupTime protocol.Amount
	periods          []period
	pinned           []int64
	// levels holds 0 and each positive due level once, in rising order.
	levels      []float64
	unavoidable float64
	// urgent is the planner for the last move cost that was high enough to need one.
	urgent  *Planner
	urgency float64
}

// A period holds an item's costs in one period. The last one's hold and late
// include surplus and lost sales.
type period struct {
	unit, setup, hold, late float64
	// due is the level that leaves neither stock nor backlog. It falls where a
	// pinned lot exceeds the demand.
	due float64
	// floor is the lowest level due in any later period.
	floor float64
	// fixed marks a frozen or pinned period.
	fixed bool
}

// stockCost returns the cost of ending the period at this level.
func (p *period) stockCost(level float64) float64 {
	if level > p.due {
		return p.hold * (level - p.due)
	}
	return p.late * (p.due - level)
}

// NewPlanner returns the planner of an item whose first periods are frozen.
func NewPlanner(item *lotsize.Item, frozen int) *Planner {
	horizon := len(item.Demand)
	p := &Planner{
		item:      item,
		frozen:    frozen,
		usage:     protocol.Need(item.UnitUsage()),
		setupTime: protocol.Need(item.SetupTime),
		periods:   make([]period, horizon),
		pinned:    make([]int64, horizon),
		levels:    []float64{0},
	}
	for _, pin := range item.Pins {
		p.pinned[pin.Period-1] = pin.Quantity
		p.periods[pin.Period-1].fixed = true
	}
	rates := item.Rates()
	due, cheapest := -item.InitialStock, rates.LostSale
	for t := range p.periods {
		due += item.Demand[t] - p.pinned[t]
		at := &p.periods[t]
		*at = period{
			unit: item.UnitCost.At(t), setup: item.SetupCost.At(t),
			hold: item.HoldingCost.At(t), late: rates.Backorder.At(t),
			due: float64(due), fixed: at.fixed || t < frozen,
		}
		if due > 0 {
			p.levels = append(p.levels, at.due)
		}
		if !at.fixed {
			cheapest = min(cheapest, at.unit)
		}
		p.unavoidable += at.unit * float64(p.pinned[t])
	}
	p.unavoidable += cheapest * float64(max(due, 0))
	p.periods[horizon-1].hold += item.SurplusCost
	p.periods[horizon-1].late += rates.LostSale
	floor := math.Inf(1)
	for t := horizon - 1; t >= 0; t-- {
		p.periods[t].floor = floor
		floor = min(floor, p.periods[t].due)
	}
	slices.Sort(p.levels)
	p.levels = slices.Compact(p.levels)
	return p
}

// Answer replies to a query. The reply depends on the item and the query alone.
func (p *Planner) Answer(q *protocol.Query) *protocol.Answer {
	if len(q.Prices) > 0 {
		lots := p.relax(q.Prices, q.Capacity)
		return &protocol.Answer{Proposals: []protocol.Proposal{p.propose(lots)}, Unavoidable: p.unavoidable}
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
		p.urgent, p.urgency = NewPlanner(&item, p.frozen), moveCost
	}
	return p.urgent
}

// withPins returns lots that keep the frozen and pinned periods.
func (p *Planner) withPins(lots []int64) []int64 {
	lots = slices.Clone(lots)
	for t := range lots {
		if p.periods[t].fixed {
			lots[t] = p.pinned[t]
		}
	}
	return lots
}

func (p *Planner) propose(lots []int64) protocol.Proposal {
	cost, _ := p.item.Cost(lots)
	return protocol.Proposal{Lots: lots, Cost: cost.Total}
}

// charges returns the cost of a setup and of a unit in a period, with their capacity at this price.
func (p *Planner) charges(at *period, price float64) (setup, unit float64) {
	return at.setup + price*units(p.setupTime), at.unit + price*units(p.usage)
}

// units is [protocol.Amount.Float] without the division, for inner loops.
func units(a protocol.Amount) float64 { return float64(a) * 1e-6 }
