package refine

import "math"

// A curve is the least cost of standing at each whole level at the end of a
// period. Its pieces are in rising order and do not overlap.
type curve []piece

// A piece is a range of levels over which cost is linear.
type piece struct {
	from, to    float64
	cost, slope float64
	// origin says how the period's lot comes about. If it is not negative it
	// is the lot. Otherwise the lot tops up the level -origin-1.
	origin float64
}

func toppingUp(level float64) float64 { return -level - 1 }

func (p *piece) at(level float64) float64 { return p.cost + p.slope*(level-p.from) }

func (p *piece) lot(level float64) float64 {
	if p.origin >= 0 {
		return p.origin
	}
	return level + p.origin + 1
}

// with appends the part of p between two levels, joined to the last piece if it continues it.
func (c curve) with(p *piece, from, to float64) curve {
	cost := p.at(from)
	if n := len(c); n > 0 {
		last := &c[n-1]
		if last.origin == p.origin && last.slope == p.slope && last.to+1 == from &&
			math.Abs(last.at(from)-cost) <= 1e-14*cost {
			last.to = to
			return c
		}
	}
	return append(c, piece{from, to, cost, p.slope, p.origin})
}

// find returns the index of the first piece that ends at or above a level, or else the last.
func (c curve) find(level float64) int {
	i := 0
	for i < len(c)-1 && c[i].to < level {
		i++
	}
	return i
}

// lower appends the lower envelope of a and b. Ties go to a.
func (c curve) lower(a, b curve) curve {
	level := 0.0 // all below is done
	for len(a) > 0 && len(b) > 0 {
		p, q := &a[0], &b[0]
		level = greater(level, lesser(p.from, q.from))
		var to float64
		switch {
		case level < q.from:
			to = lesser(p.to, q.from-1)
			c = c.with(p, level, to)
		case level < p.from:
			to = lesser(q.to, p.from-1)
			c = c.with(q, level, to)
		default:
			to = lesser(p.to, q.to)
			c = c.withLower(p, q, level, to)
		}
		if level = to + 1; p.to == to {
			a = a[1:]
		}
		if q.to == to {
			b = b[1:]
		}
	}
	if len(a) == 0 {
		a = b
	}
	for i := range a {
		c = c.with(&a[i], greater(level, a[i].from), a[i].to)
	}
	return c
}

// withLower appends the lower of two pieces over levels that both cover.
func (c curve) withLower(p, q *piece, from, to float64) curve {
	left, right := p.at(from)-q.at(from), p.at(to)-q.at(to)
	if left <= 0 && right <= 0 {
		return c.with(p, from, to)
	}
	if left > 0 {
		if right > 0 {
			return c.with(q, from, to)
		}
		p, q = q, p
	}
	cross := lesser(from+math.Floor((to-from)*left/(left-right)), to-1)
	return c.with(p, from, cross).with(q, cross+1, to)
}

// shifted appends what a lot of one size makes of before, up to the top level.
// The lot is the most (side 1) or the least (side -1) of its tariff, and is
// tried only where going further to that side would pay.
func (c curve) shifted(before curve, lot, cost, unit, side, top float64) curve {
	for i := range before {
		p := &before[i]
		if p.from+lot > top {
			break
		}
		if (p.slope-unit)*side >= 0 {
			c = append(c, piece{p.from + lot, lesser(p.to+lot, top), p.cost + cost, p.slope, lot})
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
					c = append(c, piece{level, to, cost, t.unit, toppingUp(best.level)})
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

// lesser and greater are min and max without the care for NaN, which is slow.
func lesser(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
