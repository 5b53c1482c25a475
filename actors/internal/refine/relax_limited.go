package refine

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// An item whose rules limit its lots or its stock may stand at any level, so its answer to prices
// carries curves, as a fitting does. A curve that grows too wide has its far ends replaced by
// a few lines that lie under them. The cost that comes out is then still no more than the least.

const (
	// A curve of over widest pieces keeps nearest of them, about the level that is due.
	widest, nearest = 44, 28
	linesUnder      = 4
)

// relaxWithin is relax for such an item, with prices and capacity by row.
func (p *Planner) relaxWithin(prices []float64, capacity []protocol.Amount) (lots []int64, slack float64) {
	f, horizon := fittings.Get().(*fitting), len(p.periods)
	defer fittings.Put(f)
	f.begin(0)
	f.priceOwedUnits(p, 0, horizon, prices, true)
	top, exact := min(p.highest(), maxLevel), true
	for t := range p.periods {
		at := &p.periods[t]
		for j := range p.routes {
			after, lot := f.before, -1
			if p.open(j, t, capacity) {
				setup, unit := p.charges(j, t, prices[t:], horizon)
				after, lot = f.withTariff(after, tariff{p.least, p.most, setup + unit*p.least, unit}, -endless, lesser(top, at.ceiling), p.least == 1), j*horizon+t
			}
			if j == len(p.routes)-1 {
				if after = f.carry(after, at); p.least == 1 {
					after = after.pruned(at.floor, f.least[t])
				}
			}
			f.keep(after, lot)
			if len(f.before) > widest {
				f.narrow(at.due)
				exact = false
			}
		}
	}
	best := f.before.cheapest()
	if lots = f.traceLoosely(p, best.level); exact {
		return lots, 0
	}
	value := p.value(lots, prices)
	if slack = value - best.cost; slack <= 1e-13*value {
		slack = 0
	}
	return lots, slack
}

// narrow bounds the work of the next period.
func (f *fitting) narrow(due float64) {
	c := f.before
	first := min(max(c.find(due)-nearest/2, 0), len(c)-nearest)
	f.merged = f.under(f.merged[:0], c[:first])
	f.merged = f.under(append(f.merged, c[first:first+nearest]...), c[first+nearest:])
	f.before, f.merged = f.merged, f.before
}

// under appends a few pieces that are nowhere above a curve, and span its levels: edges of its convex hull.
func (f *fitting) under(into, c curve) curve {
	if len(c) <= linesUnder {
		return append(into, c...)
	}
	hull := f.queue[:0]
	for i := range c {
		for _, next := range [2]corner{{c[i].from, c[i].cost}, {c[i].to, c[i].at(c[i].to)}} {
			if n := len(hull); n > 0 && hull[n-1].level == next.level {
				continue
			}
			for n := len(hull); n > 1 && hull[n-2].slopeTo(hull[n-1]) >= hull[n-1].slopeTo(next); n-- {
				hull = hull[:n-1]
			}
			hull = append(hull, next)
		}
	}
	f.queue = hull
	edges := len(hull) - 1
	lines, from := min(edges, linesUnder), hull[0].level
	edge := func(line int) int { return line * (edges - 1) / max(lines-1, 1) }
	for line := range lines {
		a, to := edge(line), hull[edges].level
		slope := hull[a].slopeTo(hull[a+1])
		if line+1 < lines {
			// The next line takes over about where it becomes the higher.
			b := edge(line + 1)
			under := hull[b].cost - hull[a+1].cost - slope*(hull[b].level-hull[a+1].level)
			cross := hull[b].level - greater(under, 0)/greater(hull[b].slopeTo(hull[b+1])-slope, 1e-300)
			to = math.Floor(greater(cross, hull[a+1].level))
		}
		into = append(into, piece{from: from, to: to, cost: hull[a].cost + slope*(from-hull[a].level), slope: slope})
		from = to + 1
	}
	return into
}

func (c corner) slopeTo(d corner) float64 { return (d.cost - c.cost) / (d.level - c.level) }

// traceLoosely returns the plan that ends at a level. Where its way leads through a level
// that only a line stood for, it goes on from the next below, which keeps every rule.
func (f *fitting) traceLoosely(p *Planner, level float64) []int64 {
	lots, history := slices.Clone(p.pinned), f.history
	for _, stage := range slices.Backward(f.stages) {
		c := history[stage.start:]
		history = history[:stage.start]
		i := c.find(level)
		if c[i].from > level && i > 0 {
			i--
		}
		level = greater(lesser(level, c[i].to), c[i].from)
		if lot := c[i].lot(level); stage.lot >= 0 {
			lots[stage.lot], level = p.step*int64(lot), level-lot
		}
	}
	return p.item.Trim(lots, p.frozen)
}

// value returns what a plan comes to in a relaxation's own terms.
func (p *Planner) value(lots []int64, prices []float64) (value float64) {
	var level float64
	for t := range p.periods {
		for j := range p.routes {
			if at := j*len(p.periods) + t; lots[at] > 0 && !p.options[at].fixed {
				setup, unit := p.charges(j, t, prices[t:], len(p.periods))
				lot := float64(lots[at] / p.step)
				value, level = value+setup+unit*lot, level+lot
			}
		}
		value += p.periods[t].stockCost(level)
	}
	return value
}
