package refine

import (
	"math"
	"slices"
	"sync"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A fitting solves one item within the room of an offer. It carries a curve
// from lot to lot, and is exact while no curve outgrows the breadth.
type fitting struct {
	// history holds the curve of each stage.
	history curve
	stages  []choice
	// least[k] is the lowest cost of a step still owed after the k-th period.
	least []float64
	// sole has, for each period of the run, the route that may take what is free of a resource
	// that routes share. While it is empty, each counts on all of it.
	sole []int
	// edits has the lots that the solution changes, the latest first.
	edits []edit

	// These are for a trade: its levels by period, the offer of one run, and the outcome.
	levels  []float64
	offer   protocol.Offer
	patches []protocol.Patch
	lots    []int64

	// before is the last stage's curve. The rest is scratch space.
	before, topped, shifted, merged, after, spare curve
	queue                                         []corner
	rooms                                         []protocol.Amount
}

// A choice is a stage of the programme. It sizes one lot, or none if that is -1. Its curve begins at start in the history.
type choice struct{ start, lot int }

// An edit is a new size for the lot with this index.
type edit struct {
	at  int
	lot int64
}

// Past maxLevel a float cannot tell one level from the next.
const maxLevel = 1<<53 - 2

const endless = math.MaxFloat64

var fittings = sync.Pool{New: func() any { return new(fitting) }}

// fit returns the cheapest plan under an offer, or nil if that is the offer's own.
func (p *Planner) fit(o *protocol.Offer) []int64 {
	if len(o.Room) == 0 {
		return p.item.Trim(o.Lots, p.frozen)
	}
	f := fittings.Get().(*fitting)
	defer fittings.Put(f)
	if !f.plan(p, o, p.made(o.Lots, 0, o.First)) {
		return nil
	}
	return f.edited(o.Lots)
}

// plan reports whether the cheapest plan has edits. The offer's lots come to a level before its run.
func (f *fitting) plan(p *Planner, o *protocol.Offer, level float64) bool {
	f.sole = f.sole[:0]
	return f.solve(p, o, level) && (!p.shared || !f.clash(p, o, f.edited(o.Lots)) || f.solve(p, o, level))
}

func (f *fitting) edited(lots []int64) []int64 {
	lots = slices.Clone(lots)
	for _, e := range f.edits {
		lots[e.at] = e.lot
	}
	return lots
}

func (f *fitting) solve(p *Planner, o *protocol.Offer, level float64) bool {
	horizon, n := len(p.periods), len(o.Room)/len(p.rows)
	end := o.First + n
	top := level + p.made(o.Lots, o.First, end)
	last := end >= p.end
	if last {
		end, top = horizon, max(top, p.highest())
		// To keep an old lot may pay even if nothing needs it.
		for at, old := range o.Old {
			if at%horizon >= o.First {
				top += float64(max(old, 0) / p.step)
			}
		}
	}
	if top > maxLevel {
		return false
	}
	f.begin(level)
	f.priceOwedUnits(p, o.First, n, o.Prices, last)
	// Pruning counts on later lots being free to shrink.
	prunes, breadth := o.MoveCost == 0 && p.least == 1, p.breadth(o.Breadth)
	for t := o.First; t < end; t++ {
		at, after, lot := &p.periods[t], f.before, -1
		for j := range p.routes {
			if p.options[j*horizon+t].fixed {
				continue
			}
			if lot >= 0 {
				f.keep(after.around(level, breadth), lot)
			}
			lot = j*horizon + t
			level += p.steps(o.Lots[lot])
			if after = f.choose(p, o, j, t, lesser(top, at.ceiling)); len(after) == 0 {
				return false
			}
		}
		if t == o.Firm-1 {
			after = after.upTo(level)
		}
		if len(after) == 0 {
			return false
		}
		if after = f.carry(after, at); prunes && t >= o.Firm {
			after = after.pruned(at.floor, f.least[t-o.First])
		}
		f.keep(after.around(level, breadth), lot)
	}
	if last {
		top = f.before.cheapest().level
	}
	return f.trace(p, o, top)
}

// breadth allows for the pieces that a smallest lot adds to a curve.
func (p *Planner) breadth(offered int) int {
	if p.least > 1 {
		return 2 * offered
	}
	return offered
}

func (p *Planner) steps(lot int64) float64 {
	if p.step == 1 {
		return float64(lot)
	}
	return float64(lot / p.step)
}

// made returns the steps in the free lots of a range of periods.
func (p *Planner) made(lots []int64, first, end int) float64 {
	var sum int64
	for route := 0; route < len(lots); route += len(p.periods) {
		for at := route + first; at < route+end; at++ {
			sum += lots[at] - p.pinned[at]
		}
	}
	return p.steps(sum)
}

func (f *fitting) begin(level float64) {
	f.history, f.stages = f.history[:0], f.stages[:0]
	f.before = append(f.before[:0], piece{from: level, to: level})
}

// priceOwedUnits takes the prices of n periods from the first.
func (f *fitting) priceOwedUnits(p *Planner, first, n int, prices []float64, last bool) {
	least, end := forbidden, first+n // what a run owes at its end cannot be made up later
	if last {
		least, end = 0, len(p.periods)
	}
	f.least = resize(f.least, end-first)
	for t := end - 1; t >= first; t-- {
		f.least[t-first] = least
		if least += p.periods[t].late; t < first+n {
			least = lesser(least, p.cheapestStep(t, prices[t-first:], n))
		}
	}
}

// choose returns the curve after the lot of route j in period t, which is not fixed.
func (f *fitting) choose(p *Planner, o *protocol.Offer, j, t int, top float64) curve {
	terms, at := f.terms(p, o, j, t), j*len(p.periods)+t
	if t < o.Firm && !slices.Contains(o.Loose, int32(at)) {
		return f.withLot(&terms, o.Lots[at], top)
	}
	after := f.produce(&terms, top)
	if o.MoveCost == 0 || at >= len(o.Old) || o.Old[at] < 0 {
		return after
	}
	stay := f.withLot(&terms, o.Old[at], top)
	for i := range after {
		after[i].cost += o.MoveCost
	}
	f.topped = f.topped[:0].lower(stay, after)
	return f.topped
}

// withTariff returns the lower of a curve and what the lots of a tariff make of the last stage's.
// The best lot starts from a corner, or is at an end of the tariff. One that runs on to 0 needs no lower end.
// step is what its least lot costs more than one a step smaller, if there is such a lot.
func (f *fitting) withTariff(others curve, t tariff, step, top float64, toZero bool) curve {
	if toZero {
		t.least, t.cost = 0, t.cost-t.unit
	}
	f.queue = resize(f.queue, len(f.before))
	if t.least == t.most {
		f.topped = f.topped[:0].shifted(f.before, t.least, t.cost, -endless, endless, top)
	} else {
		f.topped = f.topped[:0].toppedUp(f.before, t, top, f.queue)
		if !toZero && step < t.unit {
			f.withEnd(t.least, t.cost, step, t.unit, top)
		}
		f.withEnd(t.most, t.cost+t.unit*(t.most-t.least), t.unit, endless, top)
	}
	f.after, f.spare = f.spare[:0].lower(others, f.topped), f.after
	return f.after
}

func (f *fitting) withEnd(lot, cost, last, next, top float64) {
	if f.shifted = f.shifted[:0].shifted(f.before, lot, cost, last, next, top); len(f.shifted) > 0 {
		f.topped, f.merged = f.merged[:0].lower(f.topped, f.shifted), f.topped
	}
}

func (f *fitting) carry(c curve, at *period) curve {
	f.merged = f.merged[:0].carried(c, at)
	return f.merged
}

// keep records a stage's curve, and makes it the start of the next.
func (f *fitting) keep(c curve, lot int) {
	start, before := len(f.history), f.before[:0]
	f.stages, f.history = append(f.stages, choice{start, lot}), append(f.history, c...)
	for i := start; i < len(f.history); i++ {
		p := &f.history[i]
		if before.continues(p.from, p.cost, p.slope, 0) {
			before[len(before)-1].to = p.to
		} else {
			before = before.add(p.from, p.to, p.cost, p.slope, 0)
		}
	}
	f.before = before
}

// trace finds the edits that end the run at a level, and reports whether there are any.
func (f *fitting) trace(p *Planner, o *protocol.Offer, level float64) bool {
	history := f.history
	f.edits = f.edits[:0]
	for _, stage := range slices.Backward(f.stages) {
		c := history[stage.start:]
		history = history[:stage.start]
		at := &c[c.find(level)]
		if level < at.from || level > at.to {
			return false // the breadth was too narrow
		}
		lot := at.lot(level)
		if level -= lot; stage.lot >= 0 && p.step*int64(lot) != o.Lots[stage.lot] {
			f.edits = append(f.edits, edit{stage.lot, p.step * int64(lot)})
		}
	}
	return len(f.edits) > 0
}
