package refine

import (
	"math"
	"slices"
	"sync"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A fitting solves one item within the room of an offer. It carries a curve
// from period to period, and is exact while no curve outgrows the breadth.
type fitting struct {
	// history holds each period's curve, the k-th from starts[k].
	history curve
	starts  []int
	// least[k] is the lowest cost of a unit still owed after the k-th period.
	least []float64

	// before is the last period's curve. The rest is scratch space.
	before, topped, shifted, merged, after, spare curve
	queue                                         []corner
}

// Past maxLevel a float cannot tell one level from the next.
const maxLevel = 1<<53 - 2

var fittings = sync.Pool{New: func() any { return new(fitting) }}

// fit returns the cheapest plan under an offer, or nil if that is the offer's own.
func (p *Planner) fit(o *protocol.Offer) []int64 {
	if len(o.Room) == 0 {
		return p.withPins(o.Lots)
	}
	f := fittings.Get().(*fitting)
	defer fittings.Put(f)
	end := o.First + len(o.Room)
	level := p.made(o.Lots, 0, o.First)
	top := level + p.made(o.Lots, o.First, end)
	last := end == len(p.periods)
	if last {
		top = max(top, p.levels[len(p.levels)-1])
		// To keep an old lot may pay even if nothing needs it.
		for t := o.First; t < len(o.Old); t++ {
			top += float64(max(o.Old[t], 0))
		}
	}
	if top > maxLevel {
		return nil
	}
	f.priceOwedUnits(p, o, last)
	f.history, f.starts = f.history[:0], f.starts[:0]
	f.before = append(f.before[:0], piece{from: level, to: level})
	for k := range o.Room {
		t := o.First + k
		at, after := &p.periods[t], f.before
		if !at.fixed {
			after = f.choose(p, o, k, top)
			level += float64(o.Lots[t])
		}
		if t == o.Firm-1 {
			after = after.upTo(level)
		}
		if len(after) == 0 {
			return nil
		}
		f.merged = f.merged[:0].carried(after, at)
		kept := f.merged
		// Pruning counts on later lots being free to shrink.
		if o.MoveCost == 0 && t >= o.Firm {
			kept = kept.pruned(at.floor, f.least[k])
		}
		f.keep(kept.around(level, o.Breadth))
	}
	if last {
		top = f.before.cheapest()
	}
	return f.trace(p, o, top)
}

// made returns the quantity in the free lots of a range of periods.
func (p *Planner) made(lots []int64, first, end int) float64 {
	var sum int64
	for t := first; t < end; t++ {
		sum += lots[t] - p.pinned[t]
	}
	return float64(sum)
}

func (f *fitting) priceOwedUnits(p *Planner, o *protocol.Offer, last bool) {
	f.least = resize(f.least, len(o.Room))
	least := forbidden // what a run owes at its end cannot be made up later
	if last {
		least = 0
	}
	for k := len(o.Room) - 1; k >= 0; k-- {
		f.least[k] = least
		at := &p.periods[o.First+k]
		least += at.late
		if _, unit := p.charges(at, o.Prices[k]); !at.fixed && unit < least {
			least = unit
		}
	}
}

// choose returns the curve after the offer's k-th period, whose lot is not pinned.
func (f *fitting) choose(p *Planner, o *protocol.Offer, k int, top float64) curve {
	t := o.First + k
	if t < o.Firm && !slices.Contains(o.Loose, int32(t)) {
		return f.withLot(p, o, k, o.Lots[t], top)
	}
	after := f.produce(p, o, k, top)
	if o.MoveCost == 0 || t >= len(o.Old) || o.Old[t] < 0 {
		return after
	}
	stay := f.withLot(p, o, k, o.Old[t], top)
	for i := range after {
		after[i].cost += o.MoveCost
	}
	f.topped = f.topped[:0].lower(stay, after)
	return f.topped
}

// withLot returns the curve after one given lot, which is empty if that is forbidden.
func (f *fitting) withLot(p *Planner, o *protocol.Offer, k int, lot int64, top float64) curve {
	var cost float64
	if lot > 0 {
		setup, unit := p.charges(&p.periods[o.First+k], o.Prices[k])
		cost = setup + unit*float64(lot)
		if room := max(o.Room[k], 0); lot > int64(max(room-p.setupTime, 0)/p.usage) {
			if o.Premiums[k] >= forbidden {
				return nil
			}
			cost += o.Toll + o.Premiums[k]*(units(p.setupTime-room)+units(p.usage)*float64(lot))
		}
	}
	f.shifted = f.shifted[:0].shifted(f.before, float64(lot), cost, 0, 0, top)
	return f.shifted
}

// produce returns the curve after the best lot, or none, in the offer's k-th period.
func (f *fitting) produce(p *Planner, o *protocol.Offer, k int, top float64) curve {
	setup, unit := p.charges(&p.periods[o.First+k], o.Prices[k])
	f.queue = resize(f.queue, len(f.before))
	room := max(o.Room[k], 0)
	fits := max(room-p.setupTime, 0) / p.usage
	most, after := float64(fits), f.before
	if fits > 0 {
		after = f.withLots(after, tariff{0, most, setup, unit}, most, top)
	}
	// A plain search needs the least overload where some is certain. A replan can do without a plan.
	if most < top-f.before[0].from && (o.MoveCost == 0 || o.Premiums[k] < forbidden) {
		beyond := units(p.setupTime + (fits+1)*p.usage - room)
		cost := setup + unit*(most+1) + o.Premiums[k]*beyond + o.Toll
		after = f.withLots(after, tariff{most + 1, math.Inf(1), cost, unit + o.Premiums[k]*units(p.usage)}, most+1, top)
	}
	return after
}

// withLots returns the lower of a curve and what the lots of a tariff make of
// the last period's. The best lot starts from a corner, or is the edge of the room.
func (f *fitting) withLots(others curve, t tariff, edge, top float64) curve {
	f.topped = f.topped[:0].toppedUp(f.before, t, top, f.queue)
	if t.least == 0 {
		f.shifted = f.shifted[:0].shifted(f.before, edge, t.cost+t.unit*edge, t.unit, 1, top)
	} else {
		f.shifted = f.shifted[:0].shifted(f.before, edge, t.cost, t.unit, -1, top)
	}
	lots := f.topped
	if len(f.shifted) > 0 {
		f.merged = f.merged[:0].lower(f.topped, f.shifted)
		lots = f.merged
	}
	f.after, f.spare = f.spare[:0].lower(others, lots), f.after
	return f.after
}

// keep records a period's curve, and makes it the start of the next period.
func (f *fitting) keep(c curve) {
	f.starts = append(f.starts, len(f.history))
	f.history = append(f.history, c...)
	f.before = f.before[:0]
	for _, p := range c {
		p.origin = 0
		f.before = f.before.with(&p, p.from, p.to)
	}
}

// trace returns the plan that ends the run at a level, or nil if it is the offer's own.
func (f *fitting) trace(p *Planner, o *protocol.Offer, level float64) (lots []int64) {
	history := f.history
	for k, start := range slices.Backward(f.starts) {
		c := history[start:]
		history = history[:start]
		at := &c[c.find(level)]
		if level < at.from || level > at.to {
			return nil // the breadth was too narrow
		}
		lot := at.lot(level)
		level -= lot
		if t := o.First + k; !p.periods[t].fixed && int64(lot) != o.Lots[t] {
			if lots == nil {
				lots = slices.Clone(o.Lots)
			}
			lots[t] = int64(lot)
		}
	}
	return lots
}
