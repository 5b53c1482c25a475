package refine

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// forbidden is a premium that no saving can pay for.
const forbidden = 1e30

// A draft is a plan under way, which may overfill buffers. Its energy is its owners' cost, plus
// the price of all load, the surcharge on overtime, and the premium on the load beyond the room.
type draft struct {
	// lots and costs are by owner. A list of lots is replaced, never written.
	lots  [][]int64
	costs []float64
	// left is the room left in each buffer, negative in an overfull one.
	left []protocol.Amount
	// These are replaced, never written. centre holds the prices that a settlement works about.
	prices, premiums, surcharges, centre []float64
	// cost is a running sum of costs and overtime, and overfull a count of buffers.
	cost     float64
	overfull int
	// rises has what trades have added to the cost in each band of the splice.
	rises []float64
}

func newDraft(p *plant, start *Start) draft {
	d := draft{left: slices.Clone(p.room), prices: make([]float64, len(p.room)), premiums: make([]float64, len(p.room)), surcharges: p.OvertimeCost}
	for _, o := range start.Owners {
		d.lots, d.costs = append(d.lots, o.Production), append(d.costs, o.Cost)
	}
	for _, i := range p.movers {
		start.Owners[i].AddLoads(d.left, start.Frozen, -1)
	}
	d.resum(p)
	return d
}

func (d *draft) clone() draft {
	c := *d
	c.lots, c.costs, c.left = slices.Clone(d.lots), slices.Clone(d.costs), slices.Clone(d.left)
	c.rises = slices.Clone(d.rises)
	return c
}

// resum rids the cost of the drift of a running sum.
func (d *draft) resum(p *plant) {
	d.cost = p.OvertimeBill(d.left)
	for _, cost := range d.costs {
		d.cost += cost
	}
}

// load returns the capacity that the movable owners take of all buffers.
func (d *draft) load(p *plant) (load float64) {
	for k, left := range d.left {
		load += units(p.room[k] - left)
	}
	return load
}

// try applies some patches, which make these shifts, unless they add more than a limit to the energy.
func (d *draft) try(p *plant, patches []patch, shifts []shift, limit float64) bool {
	var rise float64
	for k := range patches {
		rise += patches[k].rise
	}
	for _, s := range shifts {
		k, left := s.buffer, d.left[s.buffer]
		if s.added-left+p.room[k] >= maxLoad {
			return false
		}
		rise += d.prices[k]*units(s.added) + d.premiums[k]*units(max(s.added-left, 0)-max(-left, 0))
		if p.Overtime != nil {
			rise += d.surcharges[k] * p.overtimeAdded(k, left, s.added)
		}
	}
	if rise <= limit {
		d.apply(p, patches, shifts)
	}
	return rise <= limit
}

func (d *draft) apply(p *plant, patches []patch, shifts []shift) {
	for _, s := range shifts {
		k := s.buffer
		if d.left[k] < 0 {
			d.overfull--
		}
		if p.Overtime != nil {
			d.cost += p.OvertimeCost[k] * p.overtimeAdded(k, d.left[k], s.added)
		}
		if d.left[k] -= s.added; d.left[k] < 0 {
			d.overfull++
		}
	}
	for k := range patches {
		c := &patches[k]
		d.lots[c.owner], d.costs[c.owner], d.cost = c.applied(d.lots[c.owner], p.horizon), d.costs[c.owner]+c.rise, d.cost+c.rise
	}
}

// take gives an owner its proposal, unless its loads are past counting.
func (d *draft) take(p *plant, i int, proposal protocol.Proposal) {
	o := &p.owners[i]
	cost := proposal.Cost + p.moveCost*o.moves(proposal.Lots)
	whole := patch{i, 0, p.horizon, proposal.Lots, d.lots[i], cost - d.costs[i]}
	if d.try(p, []patch{whole}, whole.shifts(o, nil), math.Inf(1)) {
		d.costs[i] = cost
	}
}

// fits reports whether no buffer is overfull in a run of periods.
func (d *draft) fits(p *plant, first, end int) bool {
	for row := 0; row < len(d.left) && d.overfull > 0; row += p.horizon {
		if slices.Min(d.left[row+first:row+end]) < 0 {
			return false
		}
	}
	return true
}
