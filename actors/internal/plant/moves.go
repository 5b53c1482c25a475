package plant

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// countMoves counts the agents that a replan woke, and the liquids and lots that it changed.
func countMoves(old *lotsize.Problem, before, after *lotsize.Plan, lots int, result *coordinator.Result) *lotsize.Replan {
	replan := &lotsize.Replan{
		Affected: result.Woken[protocol.Liquid], OwnersWoken: result.Woken[protocol.Owner], BuffersWoken: result.Woken[protocol.Buffer],
		Lots: lots, MoveCost: result.MoveCost,
	}
	for _, tally := range result.Tallies.Values {
		replan.Agents += int(tally.Liquids)
	}
	from, removed := matchItems(old, after.Problem)
	for i, was := range from {
		var had []lotsize.Allocation
		if was >= 0 {
			had = before.Items[was].Allocations
			replan.Agents += vanished(&old.Items[was], &after.Problem.Items[i])
			replan.LotsMoved += movedLots(before.Items[was].Production, after.Items[i].Production)
		}
		replan.Changed += changedLiquids(had, after.Items[i].Allocations)
	}
	for _, was := range removed {
		replan.LotsMoved += countLots(before.Items[was].Production)
		changed := changedLiquids(before.Items[was].Allocations, nil)
		liquids := max(changed, vanished(&old.Items[was], &lotsize.Item{Demand: make([]int64, old.Horizon())}))
		replan.Agents, replan.Affected, replan.Changed = replan.Agents+liquids, replan.Affected+liquids, replan.Changed+changed
	}
	return replan
}

func countLots(production []int64) (lots int) {
	for _, lot := range production {
		lots += int(min(lot, 1))
	}
	return lots
}

func movedLots(before, after []int64) (moved int) {
	if same(before, after) {
		return 0
	}
	for t, lot := range before {
		if lot != after[t] {
			moved++
		}
	}
	return moved
}

// lotsAfter counts a plan's lots from the count of the plan before it, since most items are the same in both.
func lotsAfter(before *lotsize.Plan, lots int, after *lotsize.Plan) int {
	for i := range max(len(before.Items), len(after.Items)) {
		var was, now []int64
		if i < len(before.Items) {
			was = before.Items[i].Production
		}
		if i < len(after.Items) {
			now = after.Items[i].Production
		}
		if !same(was, now) {
			lots += countLots(now) - countLots(was)
		}
	}
	return lots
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
