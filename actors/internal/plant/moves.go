package plant

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/lotsize"
)

// countMoves counts the liquids that a replan woke and changed.
func countMoves(old *lotsize.Problem, before, after *lotsize.Plan, result *coordinator.Result) *lotsize.Replan {
	replan := &lotsize.Replan{Affected: result.Woken}
	for _, tally := range result.Tallies.Values {
		replan.Agents += int(tally.Liquids)
	}
	from, removed := matchItems(old, after.Problem)
	for i, was := range from {
		var had []lotsize.Allocation
		if was >= 0 {
			had = before.Items[was].Allocations
			replan.Agents += vanished(&old.Items[was], &after.Problem.Items[i])
		}
		replan.Changed += changedLiquids(had, after.Items[i].Allocations)
	}
	for _, was := range removed {
		changed := changedLiquids(before.Items[was].Allocations, nil)
		liquids := max(changed, vanished(&old.Items[was], &lotsize.Item{Demand: make([]int64, old.Horizon())}))
		replan.Agents, replan.Affected, replan.Changed = replan.Agents+liquids, replan.Affected+liquids, replan.Changed+changed
	}
	return replan
}

// vanished counts the liquids of an item that a change left without demand.
func vanished(old, next *lotsize.Item) (liquids int) {
	if old.InitialStock == next.InitialStock && same(old.Demand, next.Demand) {
		return 0
	}
	now := next.NetDemand()
	for t, demand := range old.NetDemand() {
		if demand > 0 && now[t] == 0 {
			liquids++
		}
	}
	return liquids
}

func changedLiquids(before, after []lotsize.Allocation) (changed int) {
	if same(before, after) {
		return 0
	}
	for len(before)+len(after) > 0 {
		var due int32
		if len(after) == 0 || len(before) > 0 && before[0].Due < after[0].Due {
			due = before[0].Due
		} else {
			due = after[0].Due
		}
		was, now := leading(before, due), leading(after, due)
		if !slices.EqualFunc(was, now, func(a, b lotsize.Allocation) bool { return a.Made == b.Made && a.Quantity == b.Quantity }) {
			changed++
		}
		before, after = before[len(was):], after[len(now):]
	}
	return changed
}

func leading(allocations []lotsize.Allocation, due int32) []lotsize.Allocation {
	n := 0
	for n < len(allocations) && allocations[n].Due == due {
		n++
	}
	return allocations[:n]
}
