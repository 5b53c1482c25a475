package invariant

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// The limits of a tiny plant: its size, the ways to make one item, and the combinations tried.
const (
	tinyItems, tinyPeriods = 6, 8
	maxWays                = 4000
	maxTries               = 300_000
)

// A way is one item's lots, with what they cost and take.
type way struct {
	lots [tinyPeriods]int64
	load [tinyPeriods]protocol.Amount
	cost float64
}

// allPlans has every way to make each item, cheapest first. It shares no rule with the engine's search.
type allPlans struct {
	horizon  int
	capacity [tinyPeriods]protocol.Amount
	// ways is nil if the plant is not tiny.
	ways [][]way
}

func listPlans(problem *lotsize.Problem) *allPlans {
	all := &allPlans{horizon: problem.Horizon()}
	if len(problem.Items) > tinyItems || all.horizon > tinyPeriods {
		return all
	}
	for t, capacity := range problem.Capacity {
		all.capacity[t] = protocol.Supply(capacity)
	}
	for i := range problem.Items {
		ways := all.waysOf(problem, &problem.Items[i])
		if len(ways) > maxWays {
			return &allPlans{}
		}
		slices.SortStableFunc(ways, func(a, b way) int { return cmp.Compare(a.cost, b.cost) })
		all.ways = append(all.ways, ways)
	}
	return all
}

// waysOf leaves out free lots that add up to more than the demand, since no cost is negative.
func (all *allPlans) waysOf(problem *lotsize.Problem, item *lotsize.Item) (ways []way) {
	var w way
	for _, pin := range item.Pins {
		w.lots[pin.Period-1] = pin.Quantity
	}
	var fill func(t int, left int64)
	fill = func(t int, left int64) {
		switch {
		case t == all.horizon:
			cost, _ := item.Cost(w.lots[:t])
			w.cost = cost.Total
			ways = append(ways, w)
		case t < problem.Frozen:
			fill(t+1, left)
		case fixed(problem, item, t+1):
			w.load[t] = load(item, w.lots[t])
			fill(t+1, left)
		default:
			for lot := int64(0); lot <= left && load(item, lot) <= all.capacity[t] && len(ways) <= maxWays; lot++ {
				w.lots[t], w.load[t] = lot, load(item, lot)
				fill(t+1, left-lot)
			}
		}
	}
	var demand int64
	for _, units := range item.NetDemand() {
		demand += units
	}
	fill(0, demand)
	return ways
}

func load(item *lotsize.Item, lot int64) protocol.Amount {
	if lot == 0 {
		return 0
	}
	return protocol.Need(item.SetupTime) + protocol.Amount(lot)*protocol.Need(item.UnitUsage())
}

// cheapest returns the best plan found that costs less than a limit, if any, and whether every plan was ruled on.
func (all *allPlans) cheapest(limit float64) (best [][]int64, cost float64, whole bool) {
	if all.ways == nil {
		return nil, 0, false
	}
	// least[i] is what the items from i on would cost with the plant to themselves.
	least := make([]float64, len(all.ways)+1)
	for i, ways := range slices.Backward(all.ways) {
		if len(ways) == 0 {
			return nil, 0, false
		}
		least[i] = least[i+1] + ways[0].cost
	}
	chosen, tries := make([][]int64, len(all.ways)), 0
	var choose func(i int, spent float64, room [tinyPeriods]protocol.Amount)
	choose = func(i int, spent float64, room [tinyPeriods]protocol.Amount) {
		if i == len(all.ways) {
			best, limit = slices.Clone(chosen), spent
			return
		}
		for k := range all.ways[i] {
			w := &all.ways[i][k]
			if tries++; tries > maxTries || spent+w.cost+least[i+1] >= limit {
				return
			}
			if left, fits := w.takeFrom(room); fits {
				chosen[i] = w.lots[:all.horizon]
				choose(i+1, spent+w.cost, left)
			}
		}
	}
	choose(0, 0, all.capacity)
	return best, limit, tries <= maxTries
}

func (w *way) takeFrom(room [tinyPeriods]protocol.Amount) (left [tinyPeriods]protocol.Amount, fits bool) {
	for t := range room {
		if room[t] -= w.load[t]; room[t] < 0 {
			return room, false
		}
	}
	return room, true
}
