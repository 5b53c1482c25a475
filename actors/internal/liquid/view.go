package liquid

import "github.com/spillover-engine/spillover/actors/protocol"

// A View is the plant as one item's liquids see it in one step.
type View struct {
	Costs *Costs
	Rules protocol.Rules
	Board []*protocol.Cutoff
	// Closed marks buffers that are frozen, pinned for this item, or lost.
	Closed []bool
	// Made is what the item holds at each buffer. It is nil when the item has
	// no setup time, since only that depends on it.
	Made []int64

	ranking *ranking
	eac     []float64
}

// narrowFrom is the number of bidders from which it pays to weed out hopeless
// buffers once, for all of them.
const narrowFrom = 3

// Prepare readies the view for this many bidders. It must not change afterwards.
func (v *View) Prepare(bidders int) {
	v.ranking = &v.Costs.all
	if v.Rules.Quiet || !v.Rules.Paper && bidders < narrowFrom {
		return
	}
	open := make([]bool, len(v.Board))
	best := v.BestRank()
	for k := range open {
		open[k] = v.spare(int32(k), best) >= v.Costs.Usage
	}
	narrowed := v.Costs.all.only(open)
	v.ranking = &narrowed
	if v.Rules.Paper {
		v.eac = v.Costs.eac(open)
	}
}

// BestRank is a rank that none of the item's liquids beats.
func (v *View) BestRank() protocol.Rank {
	return protocol.Rank{Priority: v.Costs.Highest, Owner: v.Costs.Owner}
}

// Rank returns a liquid's bid in this step.
func (v *View) Rank(due int32) protocol.Rank {
	if v.eac != nil {
		return protocol.Rank{Priority: v.eac[due], Owner: v.Costs.Owner, Period: due}
	}
	return protocol.Rank{Priority: v.Costs.Priority(due), Owner: v.Costs.Owner, Period: due}
}

// Fits returns the most units that a bid could get at a buffer: in all when it
// may push, and on top of what it holds when it may not.
func (v *View) Fits(k int32, rank protocol.Rank) int64 {
	spare := v.spare(k, rank)
	if spare < v.Costs.Usage {
		return 0
	}
	return int64(spare / v.Costs.Usage)
}

func (v *View) spare(k int32, rank protocol.Rank) protocol.Amount {
	if v.Closed[k] {
		return 0
	}
	room := v.Board[k].Room
	if v.Rules.Push {
		room = v.Board[k].RoomAt(rank)
	}
	if v.Made != nil && v.Made[k] == 0 {
		room -= v.Costs.SetupTime
	}
	return room
}
