package refine

import (
	"math"
	"slices"
	"sync"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A relaxation solves one item without capacity, exactly. Some cheapest plan
// only ever stands at levels that are due in some period, so those are the states.
type relaxation struct {
	// reached holds the best way to each level that demand has reached, in rising order.
	reached []route
	// open holds the lots that may yet be enlarged to meet higher levels.
	open []openLot
	// trail holds the lots of all routes, each linked to the one before it.
	trail []link
	// A unit still owed after period t costs at least least[t] and, if it is
	// never made, most[t].
	least, most []float64
}

type route struct {
	level, cost float64
	last        int32 // index in the trail, or -1
}

// An openLot costs cost at the highest level reached, and rate for each unit more.
type openLot struct {
	cost, rate float64
	link       int32
}

// A link is a lot that is made on a route in a period, on top of a level.
type link struct {
	from          float64
	lot, previous int32
}

// Scratch space is shared, so that it grows with the cores and not the owners.
var relaxations = sync.Pool{New: func() any { return new(relaxation) }}

// relax returns the cheapest plan at these prices, with no limit on a lot but the item's own, and its slack.
func (p *Planner) relax(prices []float64, capacity []protocol.Amount) (lots []int64, slack float64) {
	horizon := len(p.periods)
	own := &owner{rows: p.rows}
	prices, capacity = gathered(own, prices, 0, horizon), gathered(own, capacity, 0, horizon)
	if p.limited {
		return p.relaxWithin(prices, capacity)
	}
	r := relaxations.Get().(*relaxation)
	defer relaxations.Put(r)
	r.reached, r.open, r.trail = append(r.reached[:0], route{last: -1}), r.open[:0], r.trail[:0]
	r.priceOwedUnits(p, prices)
	next := 1
	for t := range p.periods {
		at := &p.periods[t]
		for j := range p.routes {
			if p.open(j, t, capacity) {
				setup, unit := p.charges(j, t, prices[t:], horizon)
				r.produce(j*horizon+t, setup, unit, p.levels[next-1])
			}
		}
		for ; next < len(p.levels) && p.levels[next-1] < at.safe; next++ {
			r.reach(p.levels[next], p.levels[next]-p.levels[next-1])
		}
		r.carry(at, p.levels[next-1])
		r.prune(at.floor, r.least[t], r.most[t])
	}
	return r.cheapest(slices.Clone(p.pinned), p.step), 0
}

// open reports whether route j may have a free lot in period t, and its smallest would fit.
func (p *Planner) open(j, t int, capacity []protocol.Amount) bool {
	for _, use := range p.routes[j] {
		if room := capacity[use.row*len(p.periods)+t] - use.setupTime; room < use.usage || p.least > 1 && float64(room/use.usage) < p.least {
			return false
		}
	}
	return !p.options[j*len(p.periods)+t].fixed
}

func (r *relaxation) priceOwedUnits(p *Planner, prices []float64) {
	r.least, r.most = resize(r.least, len(p.periods)), resize(r.most, len(p.periods))
	var least, most float64
	for t := len(p.periods) - 1; t >= 0; t-- {
		r.least[t], r.most[t] = least, most
		at := &p.periods[t]
		least, most = lesser(least+at.late, p.cheapestStep(t, prices[t:], len(p.periods))), most+at.late
	}
}

// produce tries the lot with this index, to each level reached and beyond the top one.
func (r *relaxation) produce(at int, setup, unit, top float64) {
	source, linked := r.reached[0], int32(-1)
	lot := func() int32 {
		if linked < 0 {
			linked = int32(len(r.trail))
			r.trail = append(r.trail, link{source.level, int32(at), source.last})
		}
		return linked
	}
	for i := 1; i < len(r.reached); i++ {
		to := &r.reached[i]
		cost := source.cost + unit*(to.level-source.level)
		if to.cost <= cost {
			source, linked = *to, -1
		} else if cost+setup < to.cost {
			to.cost, to.last = cost+setup, lot()
		}
	}
	// Open lots are kept in order of falling rate, and so of rising cost.
	opened := openLot{source.cost + unit*(top-source.level) + setup, unit, lot()}
	i := len(r.open)
	r.open = append(r.open, opened)
	for ; i > 0 && r.open[i-1].rate < unit; i-- {
		r.open[i] = r.open[i-1]
	}
	r.open[i] = opened
}

// reach adds the level that lies rise above the top one, and drops the open
// lots that one with a lower rate has overtaken.
func (r *relaxation) reach(level, rise float64) {
	best := route{level, math.Inf(1), -1}
	kept := len(r.open)
	for i := kept - 1; i >= 0; i-- {
		lot := r.open[i]
		if lot.cost += lot.rate * rise; lot.cost < best.cost {
			best.cost, best.last = lot.cost, lot.link
			kept--
			r.open[kept] = lot
		}
	}
	r.open = r.open[:copy(r.open, r.open[kept:])]
	r.reached = append(r.reached, best)
}

// carry charges the period's stock and backlog.
func (r *relaxation) carry(at *period, top float64) {
	for i := range r.reached {
		r.reached[i].cost += at.stockCost(r.reached[i].level)
	}
	held := at.stockCost(top)
	for i := range r.open {
		r.open[i].cost += held
		r.open[i].rate += at.hold
	}
}

// prune drops routes that cannot win. Up to the floor, the units between two
// levels are owed for good, and cost the lower route between least and most each.
func (r *relaxation) prune(floor, least, most float64) {
	kept := 1
	for _, upper := range r.reached[1:] {
		lower := &r.reached[kept-1]
		if upper.level < floor && lower.cost+most*(upper.level-lower.level) < upper.cost {
			continue
		}
		for ; kept > 0 && upper.level <= floor; kept-- {
			if lower = &r.reached[kept-1]; lower.cost+least*(upper.level-lower.level) < upper.cost {
				break
			}
		}
		r.reached[kept] = upper
		kept++
	}
	r.reached = r.reached[:kept]
}

// cheapest writes the best route's lots.
func (r *relaxation) cheapest(lots []int64, step int64) []int64 {
	best := r.reached[0]
	for _, other := range r.reached {
		if other.cost < best.cost {
			best = other
		}
	}
	for level, i := best.level, best.last; i >= 0; i = r.trail[i].previous {
		lots[r.trail[i].lot] = step * int64(level-r.trail[i].from)
		level = r.trail[i].from
	}
	return lots
}

// resize returns a slice of length n with arbitrary contents, reusing s if it can.
func resize[E any](s []E, n int) []E { return slices.Grow(s[:0], n)[:n] }
