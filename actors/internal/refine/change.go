package refine

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A patch is new lots for one owner, from the first period up to the end. They are by route, and then by period.
type patch struct {
	owner, first, end int
	// base is the plan that it was made for.
	lots, base []int64
	// rise is what it adds to the owner's cost and moves.
	rise float64
}

// route returns the old and the new lots of the route whose lots start at an index.
func (c *patch) route(first, horizon int) (was, now []int64) {
	n := c.end - c.first
	if first > 0 {
		return c.base[first+c.first:][:n], c.lots[first/horizon*n:][:n]
	}
	return c.base[c.first:][:n], c.lots[:n]
}

// moves returns how many more lots differ from the old ones with the patch than without.
func (c *patch) moves(o *owner) (moves float64) {
	for first := 0; first < len(o.old); first += o.horizon {
		was, now := c.route(first, o.horizon)
		for k, old := range o.old[first+c.first : first+c.end] {
			if was[k] == old && now[k] != old {
				moves++
			} else if was[k] != old && now[k] == old {
				moves--
			}
		}
	}
	return moves
}

// suits reports whether some lots agree with the patch's base in its periods, and in what is made before them.
func (c *patch) suits(lots []int64, horizon int) bool {
	if &lots[0] == &c.base[0] {
		return true
	}
	var ahead int64
	for first := 0; first < len(lots); first += horizon {
		if !slices.Equal(lots[first+c.first:first+c.end], c.base[first+c.first:first+c.end]) {
			return false
		}
		for at := first; at < first+c.first; at++ {
			ahead += lots[at] - c.base[at]
		}
	}
	return ahead == 0
}

// applied returns new lots that have the patch.
func (c *patch) applied(lots []int64, horizon int) []int64 {
	if len(c.lots) == len(lots) {
		return c.lots
	}
	lots = slices.Clone(lots)
	for first := 0; first < len(lots); first += horizon {
		_, now := c.route(first, horizon)
		copy(lots[first+c.first:], now)
	}
	return lots
}

// A shift is load that is added to a buffer.
type shift struct {
	buffer int
	added  protocol.Amount
}

// shifts adds what a patch does to the buffers' loads to what other patches do. Lots that are fixed never differ.
func (c *patch) shifts(o *owner, into []shift) []shift {
	alone := len(into) == 0
	for u := range o.rows {
		r, from := &o.rows[u], 0
		if alone {
			from = len(into)
		}
		for i := range r.takes {
			use, others := &r.takes[i], len(into)
			was, now := c.route(use.first, o.horizon)
			for k, lot := range now {
				if lot == was[k] {
					continue
				}
				buffer := r.first + c.first + k
				at := from + slices.IndexFunc(into[from:others], func(s shift) bool { return s.buffer == buffer })
				if at < from {
					at, into = len(into), append(into, shift{buffer: buffer})
				}
				into[at].added = min(into[at].added+use.load(lot), 2*maxLoad) - use.load(was[k])
			}
		}
	}
	return into
}
