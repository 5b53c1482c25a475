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

// add appends a piece. It is written in place: to copy one that was just put together stalls the processor.
func (c curve) add(from, to, cost, slope, origin float64) curve {
	c = append(c, piece{})
	p := &c[len(c)-1]
	p.from, p.to, p.cost, p.slope, p.origin = from, to, cost, slope, origin
	return c
}

// continues reports whether a piece would only make the last one longer.
func (c curve) continues(from, cost, slope, origin float64) bool {
	if len(c) == 0 {
		return false
	}
	last := &c[len(c)-1]
	return last.slope == slope && last.origin == origin && last.to+1 == from && math.Abs(last.at(from)-cost) <= 1e-14*cost
}

// with appends the part of p between two levels, joined to the last piece if it continues it.
func (c curve) with(p *piece, from, to float64) curve {
	cost := p.at(from)
	if c.continues(from, cost, p.slope, p.origin) {
		c[len(c)-1].to = to
		return c
	}
	return c.add(from, to, cost, p.slope, p.origin)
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

// cheapest returns the level with the least cost.
func (c curve) cheapest() corner {
	best := corner{c[0].from, c[0].cost}
	for i := range c {
		for _, level := range [2]float64{c[i].from, c[i].to} {
			if cost := c[i].at(level); cost < best.cost {
				best = corner{level, cost}
			}
		}
	}
	return best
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
