package refine

import (
	"iter"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// An owner turns one item's lots into loads.
type owner struct {
	// rows has the resources that the item uses, in the order of an offer.
	rows            []row
	horizon, frozen int
	old             []int64
	// pinned is nil for an item without pins.
	pinned []bool
}

// A row is the buffers of one resource, from the first on, and what each of an item's routes takes of them.
type row struct {
	first int
	takes []take
}

// A take is one use of a route, whose lots start at first.
type take struct {
	first            int
	usage, setupTime protocol.Amount
	// largest is the largest lot whose load is within maxLoad.
	largest int64
}

// maxLoad keeps the loads of overfull drafts from overflowing.
const maxLoad = 1 << 61

func rowsOf(routes [][]protocol.Use, horizon int) (rows []row) {
	for j, uses := range routes {
		for _, use := range uses {
			first := int(use.Resource) * horizon
			u := slices.IndexFunc(rows, func(r row) bool { return r.first == first })
			if u < 0 {
				u, rows = len(rows), append(rows, row{first: first})
			}
			rows[u].takes = append(rows[u].takes, take{j * horizon, use.Usage, use.SetupTime, int64((maxLoad - use.SetupTime) / use.Usage)})
		}
	}
	return rows
}

func newOwner(from *Owner, frozen int) owner {
	horizon := len(from.Production) / len(from.Routes)
	o := owner{rows: rowsOf(from.Routes, horizon), horizon: horizon, old: from.Old, frozen: frozen}
	if len(from.Pinned) > 0 {
		o.pinned = make([]bool, len(from.Production))
	}
	for _, at := range from.Pinned {
		o.pinned[at] = true
	}
	return o
}

// AddLoads adds the capacity that an owner's free lots take of each buffer, times a sign.
func (from *Owner) AddLoads(sum []protocol.Amount, frozen int, sign protocol.Amount) {
	o := newOwner(from, frozen)
	for _, r := range o.rows {
		for t := range o.horizon {
			sum[r.first+t] += sign * o.load(from.Production, &r, t)
		}
	}
}

// Price returns what the capacity for an owner's free lots costs, however large they are.
func (from *Owner) Price(prices []float64, frozen int) (price float64) {
	o := newOwner(from, frozen)
	load := o.loads(from.Production)
	for i, k := range o.buffers(0, o.horizon) {
		price += prices[k] * load[i]
	}
	return price
}

// moves counts the lots that differ from the old ones.
func (o *owner) moves(lots []int64) (moves float64) {
	for at, old := range o.old {
		if old >= 0 && old != lots[at] {
			moves++
		}
	}
	return moves
}

// makes reports whether the route of a take has a free lot in period t.
func (o *owner) makes(lots []int64, use *take, t int) bool {
	return lots[use.first+t] > 0 && t >= o.frozen && (o.pinned == nil || !o.pinned[use.first+t])
}

func (use *take) load(lot int64) protocol.Amount {
	switch {
	case lot == 0:
		return 0
	case lot > use.largest:
		return maxLoad
	}
	return use.setupTime + use.usage*protocol.Amount(lot)
}

// load returns the capacity that the free lots of period t take of one resource.
func (o *owner) load(lots []int64, r *row, t int) (load protocol.Amount) {
	for i := range r.takes {
		if use := &r.takes[i]; o.makes(lots, use, t) {
			load = min(load+use.load(lots[use.first+t]), maxLoad)
		}
	}
	return load
}

// addRun adds the load on one resource to each period of a run. The lots must be a draft's, whose loads cannot overflow.
func (o *owner) addRun(sum []protocol.Amount, lots []int64, r *row, first int) {
	for i := range r.takes {
		use := &r.takes[i]
		for k, lot := range lots[use.first+first:][:len(sum)] {
			if lot > 0 && (o.pinned == nil || !o.pinned[use.first+first+k]) {
				sum[k] += use.setupTime + use.usage*protocol.Amount(lot)
			}
		}
	}
}

// rowAt returns the row that starts at a buffer, or nil if the item does not use it.
func (o *owner) rowAt(first int) *row {
	for u := range o.rows {
		if o.rows[u].first == first {
			return &o.rows[u]
		}
	}
	return nil
}

// rowOf returns the row of any buffer, or nil.
func (o *owner) rowOf(k int) *row { return o.rowAt(k - k%o.horizon) }

// loadAt is load for a buffer's number.
func (o *owner) loadAt(lots []int64, k int) protocol.Amount {
	if r := o.rowOf(k); r != nil {
		return o.load(lots, r, k-r.first)
	}
	return 0
}

// loads returns the load of the free lots, however large, in units of capacity and by row.
func (o *owner) loads(lots []int64) []float64 {
	load := make([]float64, len(o.rows)*o.horizon)
	for u, r := range o.rows {
		for i := range r.takes {
			use, into := &r.takes[i], load[u*o.horizon:][:o.horizon]
			usage, setupTime := units(use.usage), units(use.setupTime)
			for t := range into {
				if o.makes(lots, use, t) {
					into[t] += setupTime + usage*float64(lots[use.first+t])
				}
			}
		}
	}
	return load
}

// size returns how many free lots there are in a run of periods, and their load.
func (o *owner) size(lots []int64, first, end int) (count, load float64) {
	for _, r := range o.rows {
		for t := first; t < end; t++ {
			if taken := o.load(lots, &r, t); taken > 0 {
				count, load = count+1, load+units(taken)
			}
		}
	}
	return count, load
}

// buffers yields each place in an offer for a run of periods, and its buffer.
func (o *owner) buffers(first, end int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for u := range o.rows {
			for t := first; t < end; t++ {
				if !yield(u*(end-first)+t-first, o.rows[u].first+t) {
					return
				}
			}
		}
	}
}

// gathered returns the values of the buffers of an offer. They must not be written.
func gathered[T any](o *owner, values []T, first, end int) (own []T) {
	if len(values) == 0 {
		return nil
	}
	if len(o.rows) == 1 {
		return values[o.rows[0].first+first : o.rows[0].first+end]
	}
	own = make([]T, 0, len(o.rows)*(end-first))
	for _, r := range o.rows {
		own = append(own, values[r.first+first:r.first+end]...)
	}
	return own
}

// admits reports whether one unit of some route would fit in so much of the resource.
func (r *row) admits(room protocol.Amount) bool {
	for i := range r.takes {
		if room-r.takes[i].setupTime >= r.takes[i].usage {
			return true
		}
	}
	return false
}
