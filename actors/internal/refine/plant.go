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
	// roundoff is the share of a sum over all owners and periods that may be float error.
	roundoff float64
}

// An owner turns one item's lots into loads.
type owner struct {
	usage, setupTime protocol.Amount
	start            []int64
	// pinned is nil for an item without pins.
	pinned []bool
	// largest is the largest lot whose load is within maxLoad.
	largest int64
}

// maxLoad keeps the loads of overfull drafts from overflowing.
const maxLoad = 1 << 61

func newPlant(start *Start) *plant {
	p := &plant{capacity: slices.Clone(start.Capacity), room: slices.Clone(start.Capacity)}
	p.roundoff = 1e-12 + 0x1p-50*float64(len(start.Owners)+4*len(start.Capacity))
	for i, from := range start.Owners {
		o := owner{start: from.Production, usage: from.Usage, setupTime: from.SetupTime, largest: int64((maxLoad - from.SetupTime) / from.Usage)}
		if len(from.Pinned) > 0 {
			o.pinned = make([]bool, len(p.capacity))
		}
		for _, t := range from.Pinned {
			o.pinned[t] = true
		}
		p.owners, p.everyone = append(p.owners, o), append(p.everyone, i)
		if from.Movable {
			p.movers = append(p.movers, i)
			continue
		}
		for t := range p.room {
			p.room[t] -= o.load(from.Production, t)
		}
	}
	return p
}

func (o *owner) makes(lots []int64, t int) bool {
	return lots[t] > 0 && (o.pinned == nil || !o.pinned[t])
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
