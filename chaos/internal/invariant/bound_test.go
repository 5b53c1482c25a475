package invariant

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func planOf(problem *lotsize.Problem, lots ...[]int64) *lotsize.Plan {
	plan := &lotsize.Plan{Problem: problem, Strategy: string(actors.Refined)}
	for i, item := range problem.Items {
		plan.Items = append(plan.Items, item.Part(lots[i]))
		plan.Items[i].UnmetOmitted = true
	}
	plan.Cost, _ = lotsize.Check(problem, plan)
	return plan
}

func TestBruteForceFindsWhatCheckingEveryPlanFinds(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	some := func(n int) float64 { return float64(random.IntN(n)) }
	for range 30 {
		problem := &lotsize.Problem{Capacity: []float64{1 + some(4), some(5)}}
		for _, name := range []string{"a", "b"} {
			problem.Items = append(problem.Items, lotsize.Item{
				Name: name, Demand: []int64{random.Int64N(3), random.Int64N(3)}, SetupTime: some(2) / 2, LostSaleCost: new(some(20)),
				SetupCost: lotsize.Series{some(9), some(9)}, HoldingCost: lotsize.Series{some(3)}, BackorderCost: lotsize.Series{some(3)},
			})
		}
		if problem.Items[0].SetupTime == 0 {
			problem.Items[0].Pins = []lotsize.Pin{{Period: 1, Quantity: 1}}
		}
		want := math.Inf(1)
		for n := range int64(625) {
			plan := planOf(problem, []int64{n % 5, n / 5 % 5}, []int64{n / 25 % 5, n / 125})
			if _, wrong := lotsize.Check(problem, plan); len(wrong) == 0 {
				want = min(want, plan.Cost.Total)
			}
		}
		if lots, got, whole := listPlans(problem).cheapest(math.Inf(1)); got != want || !whole {
			t.Errorf("%v cost %v, and the optimum is %v in %+v", lots, got, want, problem)
		}
	}
}

func TestABoundIsHeldAgainstOtherPlansThanItsOwn(t *testing.T) {
	problem := &lotsize.Problem{Capacity: []float64{9, 9}, Items: []lotsize.Item{{Name: "a", Demand: []int64{1, 1}, SetupCost: lotsize.Series{10}}}}
	broken := map[*Invariant]int{}
	c := Checker{Broken: func(invariant *Invariant, _ string) { broken[invariant]++ }}
	dear := planOf(problem, []int64{1, 1})
	dear.LowerBound = new(10.5)
	if c.Plan(actors.Published{Plan: dear}); broken[&Optimum] != 1 || broken[&trueBound] != 0 {
		t.Errorf("only brute force can refute the bound so far: %v", broken)
	}
	if c.Plan(actors.Published{Plan: planOf(problem, []int64{2, 0})}); broken[&trueBound] != 1 {
		t.Errorf("a cheaper plan did not refute the bound: %v", broken)
	}
}
