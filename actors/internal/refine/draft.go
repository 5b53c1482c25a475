package refine

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// forbidden is a premium that no saving can pay for.
const forbidden = 1e30

// A draft is a plan under way, which may overfill periods. Its energy is its
// cost plus the price of all load, plus the premium on the load beyond the room.
type draft struct {
	// lots and costs are by owner. A row of lots is replaced, never written.
	lots  [][]int64
	costs []float64
	// left is the room left in each period, negative in an overfull one.
	left             []protocol.Amount
	prices, premiums []float64
	// centre holds the prices that a settlement works about, and is never written.
	centre []float64
	// cost is a running sum of costs, and overfull a count of periods.
	cost     float64
	overfull int
}

func newDraft(p *plant, owners []*Owner) draft {
	d := draft{left: slices.Clone(p.room), prices: make([]float64, len(p.room)), premiums: make([]float64, len(p.room))}
	for _, o := range owners {
		d.lots, d.costs = append(d.lots, o.Production), append(d.costs, o.Cost)
	}
	for _, i := range p.movers {
		for t := range d.left {
			d.left[t] -= p.owners[i].load(d.lots[i], t)
		}
	}
	d.resum()
	return d
}

func (d *draft) clone() draft {
	c := *d
	c.lots, c.costs, c.left = slices.Clone(d.lots), slices.Clone(d.costs), slices.Clone(d.left)
	c.prices, c.premiums = slices.Clone(d.prices), slices.Clone(d.premiums)
	return c
}

// resum rids the cost of the drift of a running sum.
func (d *draft) resum() {
	d.cost = 0
	for _, cost := range d.costs {
		d.cost += cost
	}
}

// load returns the capacity that the movable owners take in all periods.
func (d *draft) load(p *plant) (load float64) {
	for t, left := range d.left {
		load += units(p.room[t] - left)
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

// added returns the load that a change adds to period t.
func (d *draft) added(p *plant, c *change, t int) (added protocol.Amount) {
	for j, i := range c.owners[:c.size] {
		if lots := c.proposals[j].Lots; lots != nil && lots[t] != d.lots[i][t] {
			added = min(added+p.owners[i].load(lots, t), 2*maxLoad) - p.owners[i].load(d.lots[i], t)
		}
	}
	return added
}

// rise returns how much a change adds to the energy, and whether its loads can be counted.
func (d *draft) rise(p *plant, c *change) (rise float64, ok bool) {
	for j, i := range c.owners[:c.size] {
		if c.proposals[j].Lots != nil {
			rise, ok = rise+c.proposals[j].Cost-d.costs[i], true
		}
	}
	for t := c.first; t < c.end && ok; t++ {
		added, left := d.added(p, c, t), d.left[t]
		rise += d.prices[t]*units(added) + d.premiums[t]*units(max(added-left, 0)-max(-left, 0))
		ok = added-left+p.room[t] < maxLoad
	}
	return rise, ok
}

func (d *draft) apply(p *plant, c *change) {
	for t := c.first; t < c.end; t++ {
		if d.left[t] < 0 {
			d.overfull--
		}
		if d.left[t] -= d.added(p, c, t); d.left[t] < 0 {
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
	charges := make([]float64, 2*n)
	offer := protocol.Offer{
		Lots: d.lots[c.owners[j]], First: c.first, Breadth: breadth, MoveCost: p.moveCost, Old: o.old,
		Room: make([]protocol.Amount, n), Prices: charges[:n:n], Premiums: charges[n:],
	}
	for k := range n {
		t := c.first + k
		room := d.left[t] - d.added(p, c, t)
		for _, i := range c.owners[j:c.size] {
			room += p.owners[i].load(d.lots[i], t)
		}
		offer.Room[k], offer.Prices[k], offer.Premiums[k] = max(room, 0), d.prices[t], d.premiums[t]
		if p.room[t]-o.setupTime < o.usage {
			offer.Premiums[k] = forbidden
		}
	}
	return offer
}
