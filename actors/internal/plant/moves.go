package plant

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// countMoves counts the agents that a replan woke, and the liquids and lots that it changed.
func countMoves(was, now edition, lots int, result *coordinator.Result) *lotsize.Replan {
	old, after := was.problem, now.plan
	before, span := was.seenFrom(now.revision)
	if before != was.plan {
		// Only the lots in view count, and no liquid is the same agent.
		old, lots = named(before, after.Problem.Horizon()), lotsAfter(&lotsize.Plan{}, 0, before)
	}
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
			replan.LotsMoved += movedLots(&before.Items[was], &after.Items[i], span.First, span.End)
		}
		replan.Changed += changedLiquids(had, after.Items[i].Allocations)
	}
	for _, was := range removed {
		replan.LotsMoved += countLots(&before.Items[was])
		changed := changedLiquids(before.Items[was].Allocations, nil)
		liquids := max(changed, vanished(&old.Items[was], &lotsize.Item{Demand: make([]int64, old.Horizon())}))
		replan.Agents, replan.Affected, replan.Changed = replan.Agents+liquids, replan.Affected+liquids, replan.Changed+changed
	}
	return replan
}

// byRoute returns an item's lots for each route. One without routes has one, with no name.
func byRoute(part *lotsize.ItemPlan) []lotsize.RoutePlan {
	if len(part.Routes) > 0 {
		return part.Routes
	}
	return []lotsize.RoutePlan{{Production: part.Production}}
}

func countLots(part *lotsize.ItemPlan) (lots int) {
	for _, route := range byRoute(part) {
		lots += differing(route.Production, nil)
	}
	return lots
}

// differing counts the lots that differ from others, which may be nil for none.
func differing(lots, others []int64) (count int) {
	if same(lots, others) {
		return 0
	}
	for t, lot := range lots {
		if others == nil && lot != 0 || others != nil && lot != others[t] {
			count++
		}
	}
	return count
}

// movedLots counts those in a range of periods. Routes are matched by name, and one with none is the first.
func movedLots(before, after *lotsize.ItemPlan, first, end int) (moved int) {
	if len(before.Routes)+len(after.Routes) == 0 {
		return differing(before.Production[first:end], after.Production[first:end])
	}
	rest := slices.Clone(byRoute(after))
	for _, was := range byRoute(before) {
		var now []int64
		if j := slices.IndexFunc(rest, func(r lotsize.RoutePlan) bool { return r.Name == was.Name || r.Name == "" || was.Name == "" }); j >= 0 {
			now = rest[j].Production[first:end]
			rest = slices.Delete(rest, j, j+1)
		}
		moved += differing(was.Production[first:end], now)
	}
	for _, route := range rest {
		moved += differing(route.Production[first:end], nil)
	}
	return moved
}

// lotsAfter counts a plan's lots from the count of the plan before it, since most items are the same in both.
func lotsAfter(before *lotsize.Plan, lots int, after *lotsize.Plan) int {
	none := &lotsize.ItemPlan{}
	for i := range max(len(before.Items), len(after.Items)) {
		was, now := none, none
		if i < len(before.Items) {
			was = &before.Items[i]
		}
		if i < len(after.Items) {
			now = &after.Items[i]
		}
		if !same(was.Production, now.Production) {
			lots += countLots(now) - countLots(was)
		}
	}
	return lots
}

// vanished counts the liquids of an item that a change left without demand.
func vanished(old, next *lotsize.Item) (liquids int) {
	if old.InitialStock == next.InitialStock && same(old.Demand, next.Demand) && same(old.Receipts, next.Receipts) {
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
		if !slices.EqualFunc(was, now, func(a, b lotsize.Allocation) bool {
			return a.Made == b.Made && a.Route == b.Route && a.Quantity == b.Quantity
		}) {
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
