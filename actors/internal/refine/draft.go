package refine

import (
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
	left             []protocol.Amount
	prices, premiums []float64
	// centre holds the prices that a settlement works about. It and surcharges are never written.
	centre, surcharges []float64
	// cost is a running sum of costs and overtime, and overfull a count of buffers.
	cost     float64
	overfull int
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
	c.prices, c.premiums = slices.Clone(d.prices), slices.Clone(d.premiums)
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

// maxTraders is the most owners in one change.
const maxTraders = 3

// A change is new lots for some owners, which differ only in a run of periods.
type change struct {
	draft      int
	size       int
	owners     [maxTraders]int
	proposals  [maxTraders]protocol.Proposal
	first, end int
	// query and offer say where in the last move its offer went.
	query, offer int
}

// A shift is load that is added to a buffer.
type shift struct {
	buffer int
	added  protocol.Amount
}

// shifts appends what a change adds to each buffer whose load it alters.
func (d *draft) shifts(p *plant, c *change, into []shift) []shift {
	var seen []int
	for j, i := range c.owners[:c.size] {
		for _, r := range p.owners[i].rows {
			if c.proposals[j].Lots == nil || slices.Contains(seen, r.first) {
				continue
			}
			seen = append(seen, r.first)
			start := len(into)
			for t := c.first; t < c.end; t++ {
				into = append(into, shift{buffer: r.first + t})
			}
			d.eachAdded(p, c, r.first, func(k int, now, was protocol.Amount) {
				into[start+k].added = min(into[start+k].added+now, 2*maxLoad) - was
			})
		}
	}
	return slices.DeleteFunc(into, func(s shift) bool { return s.added == 0 })
}

// eachAdded visits the new and the old load of each proposal on one resource, in each period of a change's run.
func (d *draft) eachAdded(p *plant, c *change, first int, visit func(k int, now, was protocol.Amount)) {
	for j, i := range c.owners[:c.size] {
		o, lots := &p.owners[i], c.proposals[j].Lots
		if r := o.rowAt(first); lots != nil && r != nil {
			for t := c.first; t < c.end; t++ {
				visit(t-c.first, o.load(lots, r, t), o.load(d.lots[i], r, t))
			}
		}
	}
}

// rise returns how much a change adds to the energy, and whether its loads can be counted.
func (d *draft) rise(p *plant, c *change, shifts []shift) (rise float64, ok bool) {
	for j, i := range c.owners[:c.size] {
		if c.proposals[j].Lots != nil {
			rise, ok = rise+c.proposals[j].Cost-d.costs[i], true
		}
	}
	for _, s := range shifts {
		k, left := s.buffer, d.left[s.buffer]
		if s.added-left+p.room[k] >= maxLoad {
			return 0, false
		}
		rise += d.prices[k]*units(s.added) + d.premiums[k]*units(max(s.added-left, 0)-max(-left, 0))
		if p.Overtime != nil {
			rise += d.surcharges[k] * p.overtimeAdded(k, left, s.added)
		}
	}
	return rise, ok
}

func (d *draft) apply(p *plant, c *change, shifts []shift) {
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
	for j, i := range c.owners[:c.size] {
		if to := c.proposals[j]; to.Lots != nil {
			d.cost += to.Cost - d.costs[i]
			d.lots[i], d.costs[i] = to.Lots, to.Cost
		}
	}
}

// offer returns the offer to the j-th owner of a change. The earlier ones have
// taken their new lots, and the later ones have given theirs back.
func (d *draft) offer(p *plant, c *change, j, breadth int) protocol.Offer {
	n, o := c.end-c.first, &p.owners[c.owners[j]]
	size := n * len(o.rows)
	charges := make([]float64, 2*size)
	offer := protocol.Offer{
		Lots: d.lots[c.owners[j]], First: c.first, Breadth: breadth, MoveCost: p.moveCost, Old: o.old,
		Room: make([]protocol.Amount, size), Prices: charges[:size:size], Premiums: charges[size:],
		Overtime: gathered(o, p.Overtime, c.first, c.end), Surcharges: gathered(o, d.surcharges, c.first, c.end),
	}
	for u := range o.rows {
		own, room := &o.rows[u], offer.Room[u*n:][:n]
		copy(room, d.left[own.first+c.first:])
		d.eachAdded(p, c, own.first, func(k int, now, was protocol.Amount) { room[k] = max(room[k]-now, -2*maxLoad) + was })
		for _, i := range c.owners[j:c.size] {
			if r := p.owners[i].rowAt(own.first); r != nil {
				for k := range room {
					room[k] += p.owners[i].load(d.lots[i], r, c.first+k)
				}
			}
		}
		for k := range room {
			at := own.first + c.first + k
			room[k], offer.Prices[u*n+k], offer.Premiums[u*n+k] = max(room[k], 0), d.prices[at], d.premiums[at]
			if !own.admits(p.room[at]) {
				offer.Premiums[u*n+k] = forbidden
			}
		}
	}
	return offer
}
