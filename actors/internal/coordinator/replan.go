package coordinator

import (
	"cmp"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// maxMoveCost keeps sums finite. No saving comes near it.
const maxMoveCost = 1e18

// rollsPerLot lowers the default move cost when periods are added. The last lots were sized
// for a horizon that ended, and a saving that is passed over week after week adds up.
const rollsPerLot = 8

// newReplan returns the calm answer to all that has changed since the base, and the owners who may take part.
func (s *state) newReplan() (refine.Searcher, []int32) {
	change := &refine.Change{
		Start: s.start(), Scope: s.Scope, Left: s.slack(), Slack: s.base.slack, Freed: s.freed,
		Strained: slices.Sorted(slices.Values(s.strained)), Reprice: !s.priced(),
	}
	change.Owners = make([]*refine.Owner, 0, len(s.order))
	members := make([]int32, 0, len(s.order))
	var total float64
	for _, id := range s.order {
		o := s.present(id)
		if o == nil {
			continue
		}
		owner := o.base.owner
		if owner != nil {
			change.Lots, change.LotCost, total = change.Lots+o.base.lots, change.LotCost+o.base.tally.LotCost, total+owner.Cost
		}
		if o.changed {
			o.base.addLoads(change.Left, 1)
			owner = o.forSearch(cmp.Or(o.base.tally, &protocol.Tally{Production: make([]int64, len(o.routes)*s.horizon)}))
			change.Changed = append(change.Changed, len(members))
			if owner.Old = s.base.old(owner.Old, s.horizon); o.base.tally == nil {
				owner.Old = nil
			}
			if !o.restless {
				change.Content = append(change.Content, len(members))
			}
		}
		change.Owners, members = append(change.Owners, owner), append(members, id)
	}
	change.LotCost = defaultMoveCost(change.LotCost, change.Lots)
	usual := change.LotCost
	if change.Extended = s.base.earlier != nil && s.base.earlier.End < s.horizon; change.Extended {
		usual = rounded(usual / rollsPerLot)
	}
	change.MoveCost = min(*cmp.Or(s.MoveCost, &usual), maxMoveCost)
	change.Prices, change.Firm = s.basis.Prices, max(min(s.Firm, s.horizon), int(s.frozen))
	if bound := s.boundAtBasis(); bound != nil {
		change.Bound = bound.Cost
	}
	if change.Tolerated = s.base.gap; s.freed && s.basis.Gap >= 0 {
		// New room may win back what earlier changes have cost.
		change.Tolerated = min(s.base.gap, s.basis.Gap*total)
	}
	if s.Effort == refine.Endless && s.Scope != refine.Full {
		// Only a search that was asked for takes all the time there is, or a plant would never rest.
		change.Effort = refine.Thorough
	}
	switch {
	case s.base.provisional:
		// Nobody has been handed these lots.
		change.Scope, change.MoveCost, change.Firm = refine.Full, 0, int(s.frozen)
	case s.last == cutShort && s.Scope != refine.Local:
		change.Scope = refine.Full
	}
	if s.moveCost = cmp.Or(s.MoveCost, new(change.MoveCost)); s.base.provisional {
		s.moveCost = nil
	}
	return refine.NewReplan(change), members
}

// defaultMoveCost is half of what a lot costs on average.
func defaultMoveCost(lotCosts float64, lots int) float64 {
	if half := lotCosts / float64(2*max(lots, 1)); half > 1e-9 {
		return rounded(half)
	}
	return 1
}

// rounded keeps four digits.
func rounded(cost float64) float64 {
	if scale := math.Pow10(3 - int(math.Floor(math.Log10(cost)))); scale >= 1 {
		return math.Round(cost*scale) / scale
	}
	return math.Round(cost)
}

// outcomeOfSearch is how a run ends whose search is done. A local replan does not finish what was cut short.
func (s *state) outcomeOfSearch() outcome {
	if s.last == cutShort && s.Scope == refine.Local {
		return cutShort
	}
	return finished
}

// holders names the holders in some reports by their place among the members.
func (p *searching) holders(reports []*protocol.Report) map[int][]protocol.Holder {
	all := map[int][]protocol.Holder{}
	place := make(map[int32]int32, len(p.members))
	for i, id := range p.members {
		place[id] = int32(i)
	}
	for _, report := range reports {
		var holders []protocol.Holder
		for _, h := range report.Holders {
			if i, ok := place[h.Owner]; ok {
				holders = append(holders, protocol.Holder{Owner: i, Load: h.Load})
			}
		}
		all[int(report.From.Period)] = holders
	}
	return all
}
