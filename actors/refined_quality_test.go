package actors_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// cheapestOfAllPlans tries every plan that fits and makes no more than is needed.
// Capacity is counted in tenths, which is exact for these tests.
func cheapestOfAllPlans(p *lotsize.Problem) float64 {
	left := make([]int64, p.Horizon())
	for k, capacity := range p.Capacity {
		left[k] = tenths(capacity)
	}
	return cheapestWithin(p.Items, left)
}

func cheapestWithin(items []lotsize.Item, left []int64) float64 {
	if len(items) == 0 {
		return 0
	}
	it, lots := &items[0], make([]int64, len(left))
	var try func(k int, needed int64) float64
	try = func(k int, needed int64) float64 {
		if k == len(lots) {
			cost, _ := it.Cost(lots)
			return cost.Total + cheapestWithin(items[1:], left)
		}
		least, room := try(k+1, needed), left[k]
		for lots[k] = 1; lots[k] <= needed; lots[k]++ {
			if left[k] = room - tenths(it.SetupTime) - lots[k]*tenths(it.UnitUsage()); left[k] < 0 {
				break
			}
			least = min(least, try(k+1, needed-lots[k]))
		}
		lots[k], left[k] = 0, room
		return least
	}
	var needed int64
	for _, demand := range it.NetDemand() {
		needed += demand
	}
	return try(0, needed)
}

func lotSized(name string, usage, setupTime, setupCost, holding float64, demand ...int64) lotsize.Item {
	return lotsize.Item{
		Name: name, Demand: demand, Usage: usage, SetupTime: setupTime,
		SetupCost: lotsize.Series{setupCost}, HoldingCost: lotsize.Series{holding},
	}
}

func losing(it lotsize.Item, backorder, lostSale float64) lotsize.Item {
	it.BackorderCost, it.LostSaleCost = lotsize.Series{backorder}, &lostSale
	return it
}

func TestRefinedFindsTheOptimumThatStandingMisses(t *testing.T) {
	plants := map[string]*lotsize.Problem{
		"lots compete for one period": {Capacity: []float64{7, 7, 7, 7}, Items: []lotsize.Item{
			lotSized("a", 1, 0, 20, 1, 1, 2, 2, 1), lotSized("b", 1, 0, 25, 2, 2, 1, 1, 2),
		}},
		"only merged setups are on time": {Capacity: []float64{8, 7, 6, 5}, Items: []lotsize.Item{
			lotSized("a", 1, 2, 3, 1, 1, 1, 2, 2), lotSized("b", 1, 3, 3, 2, 0, 2, 1, 2),
		}},
		"a sale must be lost": {Capacity: []float64{5, 4, 4}, Items: []lotsize.Item{
			losing(lotSized("a", 2, 1, 6, 1, 1, 1, 2), 2, 30), losing(lotSized("b", 1, 1, 9, 1, 2, 1, 1), 1, 12),
			losing(lotSized("c", 0.5, 1.5, 4, 1, 1, 1, 1), 3, 9),
		}},
		"a period is shut": {Capacity: []float64{4.2, 0, 3.1, 2.5}, Items: []lotsize.Item{
			losing(lotSized("a", 0.7, 0.5, 12, 1, 1, 2, 1, 2), 2, 50), losing(lotSized("b", 0.3, 1, 15, 1, 2, 1, 2, 1), 4, 50),
		}},
	}
	for name, p := range plants {
		t.Run(name, func(t *testing.T) {
			optimum := cheapestOfAllPlans(p)
			if standing := planOf(t, p, actors.Options{Strategy: actors.Standing}); standing.Cost.Total <= optimum {
				t.Fatalf("standing costs %v and the optimum is %v: the plant is too easy", standing.Cost.Total, optimum)
			}
			for seed := range uint64(3) {
				plan := planOf(t, p, actors.Options{Strategy: actors.Refined, Seed: seed})
				if plan.Cost.Total != optimum || *plan.LowerBound > optimum {
					t.Errorf("seed %d: cost %v and bound %v, but the optimum is %v", seed, plan.Cost.Total, *plan.LowerBound, optimum)
				}
			}
		})
	}
}

func TestRefinedBoundIsNeverAboveTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := &lotsize.Problem{}
		for range 3 {
			p.Capacity = append(p.Capacity, float64(rapid.IntRange(0, 100).Draw(t, "capacity"))/10)
		}
		for _, name := range []string{"a", "b"} {
			it := drawItem(t, name, p.Horizon())
			for k := range it.Demand {
				it.Demand[k] %= 4
			}
			p.Items = append(p.Items, it)
		}
		// A plan from a few steps is often not optimal, so a bound that is too high shows.
		plan := planOf(t, p, actors.Options{Strategy: actors.Refined, Steps: rapid.IntRange(1, 30).Draw(t, "steps")})
		if optimum := cheapestOfAllPlans(p); *plan.LowerBound > optimum || plan.Cost.Total < optimum {
			t.Fatalf("bound %v and cost %v do not enclose the optimum %v", *plan.LowerBound, plan.Cost.Total, optimum)
		}
	})
}

func TestRefinedProvesAFullPlantNearlyOptimal(t *testing.T) {
	p := crowded(t, 20, 30)
	plan := planOf(t, p, actors.Options{Strategy: actors.Refined, Steps: 400})
	if !(*plan.Gap < 0.001) || slices.ContainsFunc(plan.Prices, math.IsNaN) {
		t.Errorf("the gap is %v at the prices %v, want under 0.1%%", *plan.Gap, plan.Prices)
	}
}
