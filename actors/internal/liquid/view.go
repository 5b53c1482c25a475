package liquid

import (
	"math"
	"sync/atomic"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A View is the plant as one item's liquids see it in one step.
type View struct {
	Costs *Costs
	Rules protocol.Rules
	Board []*protocol.Cutoff
	// Closed marks lots that are frozen, pinned, outside the window, or on a lost buffer.
	Closed []bool
	// Made is what the item holds of each lot. It is nil when the item has
	// no setup time, since only that depends on it.
	Made []int64

	eac []float64
	// open ranks only the buffers where some liquid of the item could get a unit.
	// It saves time and changes no decision, so it is made when first needed.
	open   atomic.Pointer[ranking]
	shared bool
}

// Prepare readies the view for this many bidders. Its fields must not change afterwards.
func (v *View) Prepare(bidders int) {
	v.shared = bidders > 2
	if v.Rules.Paper && !v.Rules.Quiet {
		v.eac = v.Costs.eac(v.narrow())
	}
}

func (v *View) narrow() (open []bool) {
	open = make([]bool, len(v.Closed))
	best := v.BestRank()
	for k := range open {
		open[k] = v.Fits(int32(k), best) > 0
	}
	v.open.Store(v.Costs.only(open))
	return open
}

func (v *View) walk(due int32) walk {
	if open := v.open.Load(); open != nil {
		return open.walk(v.Costs, due)
	}
	return v.Costs.all.walk(v.Costs, due)
}

// noteSkips has the hopeless buffers weeded out for an item's other liquids,
// once one of them has had to skip many.
func (v *View) noteSkips(skipped int) {
	if v.shared && skipped > len(v.Closed)/2 && v.open.Load() == nil {
		v.narrow()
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

// Fits returns the most units of a lot that a bid could get: in all when it
// may push, and on top of what it holds when it may not.
func (v *View) Fits(lot int32, rank protocol.Rank) int64 {
	if v.Closed[lot] {
		return 0
	}
	route, period := v.Costs.Place(lot)
	fits := int64(math.MaxInt64)
	for _, use := range v.Costs.Routes[route] {
		cutoff := v.Board[v.Costs.Buffer(use, period)]
		room := cutoff.Room
		if v.Rules.Push {
			room = cutoff.RoomAt(rank)
		}
		if v.Made != nil && v.Made[lot] == 0 {
			room -= use.SetupTime
		}
		if room < use.Usage {
			return 0
		}
		fits = min(fits, int64(room/use.Usage))
	}
	return fits
}
