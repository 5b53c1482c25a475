package invariant

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// The limits of a tiny plant: its size, the ways to make one item, and the combinations tried.
const (
	tinyItems, tinyPeriods, tinyBuffers = 6, 8, 32
	maxWays                             = 4000
	maxTries                            = 300_000
)

// A room is what one resource has in one period.
type room struct {
	capacity, overtime protocol.Amount
	overtimeCost       float64
	// frozen rooms hold whatever happened.
	frozen bool
}

func (r *room) holds(load protocol.Amount) bool { return r.frozen || load <= r.capacity+r.overtime }

// allPlans has every way to make each item, cheapest first. It shares no rule with the engine's search.
type allPlans struct {
	// rooms are by resource and period.
	rooms []room
	// ways is nil if the plant is not tiny.
	ways [][]way
}

func listPlans(problem *lotsize.Problem) *allPlans {
	all := &allPlans{}
	if len(problem.Items) > tinyItems || problem.Horizon() > tinyPeriods || len(problem.Resources)*problem.Horizon() > tinyBuffers {
		return all
	}
	for _, r := range problem.AllResources() {
		for t, capacity := range r.Capacity {
			all.rooms = append(all.rooms, room{protocol.Supply(capacity), protocol.Supply(r.Overtime.At(t)), r.OvertimeCost.At(t), t < problem.Frozen})
		}
	}
	// Counting is cheap, and most plants are too large.
	listers := make([]*lister, len(problem.Items))
	for i := range listers {
		if listers[i] = newLister(newLedger(problem, i), all.rooms); listers[i].count() > maxWays {
			return all
		}
	}
	for _, l := range listers {
		ways := l.ways()
		slices.SortStableFunc(ways, func(a, b way) int { return cmp.Compare(a.cost, b.cost) })
		all.ways = append(all.ways, ways)
	}
	return all
}

// cheapest returns the best plan found that costs less than a limit, if any, and whether every plan was ruled on.
func (all *allPlans) cheapest(limit float64) (best [][]int64, cost float64, whole bool) {
	if all.ways == nil {
		return nil, 0, false
	}
	// least[i] is what the items from i on would cost with the plant to themselves, and overtime for free.
	least := make([]float64, len(all.ways)+1)
	for i, ways := range slices.Backward(all.ways) {
		if len(ways) == 0 {
			return nil, 0, false
		}
		least[i] = least[i+1] + ways[0].cost
	}
	chosen, tries := make([][]int64, len(all.ways)), 0
	var choose func(i int, spent float64, before *[tinyBuffers]protocol.Amount)
	choose = func(i int, spent float64, before *[tinyBuffers]protocol.Amount) {
		var after [tinyBuffers]protocol.Amount
		for _, w := range all.ways[i] {
			if tries++; tries > maxTries || spent+w.cost+least[i+1] >= limit {
				return
			}
			overtime, fits := all.add(&after, before, w.load)
			if chosen[i] = w.lots; !fits || spent+w.cost+overtime+least[i+1] >= limit {
				continue
			}
			if i+1 == len(all.ways) {
				best, limit = slices.Clone(chosen), spent+w.cost+overtime
			} else {
				choose(i+1, spent+w.cost, &after)
			}
		}
	}
	choose(0, 0, new([tinyBuffers]protocol.Amount))
	return best, limit, tries <= maxTries
}

// add sets a sum of loads, and returns the cost of all the overtime that it takes.
func (all *allPlans) add(sum, before *[tinyBuffers]protocol.Amount, load []protocol.Amount) (overtime float64, fits bool) {
	for k := range all.rooms {
		r := &all.rooms[k]
		if sum[k] = before[k] + load[k]; !r.holds(sum[k]) {
			return 0, false
		} else if sum[k] > r.capacity {
			overtime += r.overtimeCost * min(sum[k]-r.capacity, r.overtime).Float()
		}
	}
	return overtime, true
}
