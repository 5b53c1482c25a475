package liquid

import (
	"math"
	"slices"
	"sort"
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
	// shortcuts save time and change no decision, so each is made once liquids have skipped as many buffers
	// as it costs to make. They are in order of rank, and are replaced, never written.
	shortcuts atomic.Pointer[[]shortcut]
	skipped   atomic.Int64
}

// A shortcut ranks only the buffers where a bid of some rank, or a lower one, could get a unit.
type shortcut struct {
	rank protocol.Rank
	open *ranking
}

// Prepare readies the view. Its fields must not change afterwards.
func (v *View) Prepare() {
	if v.Rules.Paper && !v.Rules.Quiet {
		v.eac = v.Costs.eac(v.narrow(v.BestRank()))
	}
}

// shortcutsFor returns all the shortcuts, and how many of them serve a rank. Rank counts only where a bid may push.
func (v *View) shortcutsFor(rank protocol.Rank) (all []shortcut, serving int) {
	if made := v.shortcuts.Load(); made != nil {
		all = *made
	}
	return all, sort.Search(len(all), func(i int) bool { return v.Rules.Push && all[i].rank.Compare(rank) > 0 })
}

func (v *View) narrow(rank protocol.Rank) (open []bool) {
	open = make([]bool, len(v.Closed))
	for k := range open {
		open[k] = v.Fits(int32(k), rank) > 0
	}
	all, at := v.shortcutsFor(rank)
	v.shortcuts.Store(new(slices.Insert(slices.Clip(all), at, shortcut{rank, v.Costs.only(open)})))
	return open
}

func (v *View) walk(rank protocol.Rank) walk {
	if all, serving := v.shortcutsFor(rank); serving > 0 {
		return all[serving-1].open.walk(v.Costs, rank.Period)
	}
	return v.Costs.all.walk(v.Costs, rank.Period)
}

// noteSkips has the hopeless buffers weeded out for the item's lower bids, once many have been skipped.
func (v *View) noteSkips(rank protocol.Rank, skipped int) {
	if skipped > 0 && v.skipped.Add(int64(skipped)) > int64(len(v.Closed)) {
		v.skipped.Store(0)
		v.narrow(rank)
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
