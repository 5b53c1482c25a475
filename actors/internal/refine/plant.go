package refine

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A plant is what the coordinator knows of the problem. It never changes.
type plant struct {
	capacity []protocol.Amount
	// room is the capacity that the owners who stay leave to those who move.
	room             []protocol.Amount
	owners           []owner
	everyone, movers []int
	// firm is the first period whose lots may move.
	firm     int
	moveCost float64
	// roundoff is the share of a sum over all owners and periods that may be float error.
	roundoff float64
}

// An owner turns one item's lots into loads.
type owner struct {
	usage, setupTime protocol.Amount
	old              []int64
	frozen           int
	// pinned is nil for an item without pins.
	pinned []bool
	// largest is the largest lot whose load is within maxLoad.
	largest int64
}

// maxLoad keeps the loads of overfull drafts from overflowing.
const maxLoad = 1 << 61

func newPlant(start *Start) *plant {
	p := &plant{capacity: slices.Clone(start.Capacity), room: slices.Clone(start.Capacity)}
	p.roundoff, p.firm, p.moveCost = roundoff(len(start.Owners), len(start.Capacity)), start.Firm, start.MoveCost
	for i, from := range start.Owners {
		o := newOwner(from, start.Frozen)
		p.owners, p.everyone = append(p.owners, o), append(p.everyone, i)
		if from.Movable && p.firm < len(p.room) {
			p.movers = append(p.movers, i)
			continue
		}
		for t := range p.room {
			p.room[t] -= o.load(from.Production, t)
		}
	}
	return p
}

func roundoff(owners, horizon int) float64 { return 1e-12 + 0x1p-50*float64(owners+4*horizon) }

func newOwner(from *Owner, frozen int) owner {
	o := owner{old: from.Old, frozen: frozen, usage: from.Usage, setupTime: from.SetupTime, largest: int64((maxLoad - from.SetupTime) / from.Usage)}
	if len(from.Pinned) > 0 {
		o.pinned = make([]bool, len(from.Production))
	}
	for _, t := range from.Pinned {
		o.pinned[t] = true
	}
	return o
}

// Loads returns the capacity that an owner's free lots take in each period.
func (from *Owner) Loads(frozen int) []protocol.Amount {
	o, loads := newOwner(from, frozen), make([]protocol.Amount, len(from.Production))
	for t := range loads {
		loads[t] = o.load(from.Production, t)
	}
	return loads
}

// Price returns what the capacity for an owner's free lots costs, however large they are.
func (from *Owner) Price(prices []float64, frozen int) (price float64) {
	o, load := newOwner(from, frozen), make([]float64, len(prices))
	o.addLoad(load, from.Production)
	for t := range load {
		price += prices[t] * load[t]
	}
	return price
}

// moves counts the lots that differ from the old ones.
func (o *owner) moves(lots []int64) (moves float64) {
	for t, old := range o.old {
		if old >= 0 && old != lots[t] {
			moves++
		}
	}
	return moves
}

// weighed returns an owner's proposal with the cost of its moves added.
func (p *plant) weighed(i int, proposal protocol.Proposal) protocol.Proposal {
	if p.moveCost > 0 && proposal.Lots != nil {
		proposal.Cost += p.moveCost * p.owners[i].moves(proposal.Lots)
	}
	return proposal
}

func (o *owner) makes(lots []int64, t int) bool {
	return lots[t] > 0 && t >= o.frozen && (o.pinned == nil || !o.pinned[t])
}

// load returns the capacity that the free lot of period t takes.
func (o *owner) load(lots []int64, t int) protocol.Amount {
	if !o.makes(lots, t) {
		return 0
	}
	if lots[t] > o.largest {
		return maxLoad
	}
	return o.setupTime + o.usage*protocol.Amount(lots[t])
}

// addLoad adds the load of the free lots, however large, in units of capacity.
func (o *owner) addLoad(load []float64, lots []int64) {
	usage, setupTime := units(o.usage), units(o.setupTime)
	for t, lot := range lots {
		if o.makes(lots, t) {
			load[t] += setupTime + usage*float64(lot)
		}
	}
}
