package refine

import "math"

// shifted appends what a lot of one size makes of before, up to the top level. It is tried only on pieces
// whose slope is from that of the lot's last step to that of one step more. On others, another size is cheaper.
func (c curve) shifted(before curve, lot, cost, last, next, top float64) curve {
	for i := range before {
		p := &before[i]
		if p.from+lot > top {
			break
		}
		if p.slope >= last && p.slope <= next {
			c = c.add(p.from+lot, lesser(p.to+lot, top), p.cost+cost, p.slope, lot)
		}
	}
	return c
}

// A corner is an end of a piece.
type corner struct{ level, cost float64 }

// A tariff prices the lots from least to most: cost for the least, and unit for each more.
type tariff struct{ least, most, cost, unit float64 }

// toppedUp appends what a lot within a tariff makes of the best corner in
// reach, up to the top level. The queue is scratch space for a corner a piece.
func (c curve) toppedUp(before curve, t tariff, top float64, queue []corner) curve {
	head, tail := 0, 0
	level := 0.0 // all below is done
	for i := 0; i <= len(before); i++ {
		next := corner{level: top + 1}
		if i < len(before) {
			p := &before[i]
			if next = (corner{p.from, p.cost}); p.slope <= t.unit {
				next = corner{p.to, p.at(p.to)}
			}
		}
		until := lesser(next.level+t.least-1, top)
		for head < tail && level <= until {
			best := queue[head]
			to := lesser(best.level+t.most, until)
			if to >= level {
				cost := best.cost + t.cost + t.unit*(level-best.level-t.least)
				if n := len(c) - 1; n >= 0 && c[n].origin == toppingUp(best.level) {
					c[n].to = to
				} else {
					c = c.add(level, to, cost, t.unit, toppingUp(best.level))
				}
				level = to + 1
			}
			if to < until {
				head++
			}
		}
		if until == top {
			break
		}
		for head < tail && queue[tail-1].cost+t.unit*(next.level-queue[tail-1].level) >= next.cost {
			tail--
		}
		queue[tail], level = next, until+1
		tail++
	}
	return c
}

// carried appends a curve with the period's stock, shortfall and backlog charged.
func (c curve) carried(after curve, at *period) curve {
	due, safe := math.Floor(at.due), math.Floor(at.safe)
	for i := range after {
		p := &after[i]
		from, cost := p.from, p.cost
		if from < at.due {
			to := lesser(p.to, due)
			if c = c.add(from, to, cost+at.stockCost(from), p.slope-at.late, p.origin); to == p.to {
				continue
			}
			from, cost = to+1, p.at(to+1)
		}
		if from < at.safe {
			to := lesser(p.to, safe)
			if c = c.add(from, to, cost+at.stockCost(from), p.slope+at.hold-at.short, p.origin); to == p.to {
				continue
			}
			from, cost = to+1, p.at(to+1)
		}
		c = c.add(from, p.to, cost+at.hold*(from-at.due), p.slope+at.hold, p.origin)
	}
	return c
}

// pruned drops the lowest levels while a higher one, up to the floor, is
// cheaper than making up the difference later at the least cost.
func (c curve) pruned(floor, least float64) curve {
	first, best := 0, corner{c[0].from, c[0].cost}
	for i := range c {
		p := &c[i]
		if p.from > floor {
			break
		}
		level := p.from
		if p.slope <= least {
			level = lesser(p.to, floor)
		}
		if cost := p.at(level); cost <= best.cost+least*(level-best.level) {
			first, best = i, corner{level, cost}
		}
	}
	c[first].from, c[first].cost = best.level, best.cost
	return c[first:]
}

// upTo drops the levels above one.
func (c curve) upTo(level float64) curve {
	for len(c) > 0 && c[len(c)-1].from > level {
		c = c[:len(c)-1]
	}
	if n := len(c) - 1; n >= 0 {
		c[n].to = lesser(c[n].to, level)
	}
	return c
}

// around returns the pieces nearest to a level.
func (c curve) around(level float64, breadth int) curve {
	if len(c) <= breadth {
		return c
	}
	first := min(max(c.find(level)-breadth/2, 0), len(c)-breadth)
	return c[first : first+breadth]
}
