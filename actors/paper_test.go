package actors_test

import (
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func item(name string, usage, holding, backorder float64, demand ...int64) lotsize.Item {
	return lotsize.Item{
		Name: name, Usage: usage, Demand: demand,
		HoldingCost: lotsize.Series{holding}, BackorderCost: lotsize.Series{backorder}, LostSaleCost: new(1000.0),
	}
}

// The cases follow section 5 of the paper, and then the readings in docs/algorithm.md.
func TestPaperRuleByRule(t *testing.T) {
	withSetup := item("a", 1, 1, 1, 3, 3)
	withSetup.SetupTime = 2
	for _, c := range []struct {
		rule     string
		capacity []float64
		items    []lotsize.Item
		want     [][]int64
		rounds   int
	}{
		{"demand that fits stays in its period", []float64{9, 9}, []lotsize.Item{item("a", 1, 1, 1, 4, 5)}, [][]int64{{4, 5}}, 1},
		{"it spills back when holding is cheaper", []float64{9, 4, 9}, []lotsize.Item{item("a", 1, 1, 2, 0, 6, 0)}, [][]int64{{2, 4, 0}}, 1},
		{"it spills on when a back order is cheaper", []float64{9, 4, 9}, []lotsize.Item{item("a", 1, 2, 1, 0, 6, 0)}, [][]int64{{0, 4, 2}}, 1},
		{"what fits nowhere is backlog", []float64{2, 2}, []lotsize.Item{item("a", 1, 1, 1, 9, 0)}, [][]int64{{2, 2}}, 1},
		{
			"the higher EAC wins, and the loser bids again", []float64{5, 9},
			[]lotsize.Item{item("a", 1, 1, 1, 4, 0), item("b", 1, 1, 2, 4, 0)}, [][]int64{{1, 3}, {4, 0}}, 2,
		},
		{"equal UPC goes to the nearer period", []float64{9, 9, 0, 9}, []lotsize.Item{item("a", 1, 0, 0, 0, 0, 0, 12)}, [][]int64{{0, 3, 0, 9}}, 1},
		{"and then to the earlier", []float64{9, 0, 9}, []lotsize.Item{item("a", 1, 1, 1, 0, 3, 0)}, [][]int64{{3, 0, 0}}, 1},
		{"a tie in decimals is a tie", []float64{9, 0, 0, 0, 9}, []lotsize.Item{item("a", 1, 0.3, 0.1, 0, 3, 0, 0, 0)}, [][]int64{{3, 0, 0, 0, 0}}, 1},
		{"equal EAC goes to the earlier item", []float64{5}, []lotsize.Item{item("a", 1, 1, 1, 4), item("b", 1, 1, 1, 4)}, [][]int64{{4}, {1}}, 1},
		{
			"a buffer goes on past a unit that does not fit", []float64{5},
			[]lotsize.Item{item("a", 3, 1, 3, 1), item("b", 3, 1, 2, 1), item("c", 1, 1, 1, 5)}, [][]int64{{1}, {0}, {2}}, 1,
		},
		{"three tenths fit into 0.3", []float64{0.3}, []lotsize.Item{item("a", 0.1, 1, 1, 4)}, [][]int64{{3}}, 1},
		{"a setup time is charged once", []float64{8, 0}, []lotsize.Item{withSetup}, [][]int64{{6, 0}}, 1},
	} {
		t.Run(c.rule, func(t *testing.T) {
			plan := planOf(t, &lotsize.Problem{Capacity: c.capacity, Items: c.items}, actors.Options{Strategy: actors.Paper})
			if wantLots(t, plan, c.want); plan.Stats.Rounds != c.rounds {
				t.Errorf("%d rounds, want %d", plan.Stats.Rounds, c.rounds)
			}
		})
	}
}

func TestHeuristicCostChargesASetupForEachUnit(t *testing.T) {
	a := item("a", 1, 1, 2, 5, 0)
	a.UnitCost, a.SetupCost = lotsize.Series{3}, lotsize.Series{10}
	plan := planOf(t, &lotsize.Problem{Capacity: []float64{2, 2}, Items: []lotsize.Item{a}}, actors.Options{Strategy: actors.Paper, M: 100})
	// Two units on time, two a period late, and one at M times two back orders.
	if want := 2*13.0 + 2*15 + 100*(2+2); *plan.HeuristicCost != want {
		t.Errorf("Z is %v, want %v", *plan.HeuristicCost, want)
	}
}

func TestFrozenDemandIsCarriedOnAsBackOrders(t *testing.T) {
	p := &lotsize.Problem{Capacity: []float64{4, 0, 0}, Items: []lotsize.Item{item("a", 1, 1, 1, 10, 0, 0)}}
	for _, strategy := range strategies {
		e := start(t, p, actors.Options{Strategy: strategy})
		wait(t, e)
		plan := apply(t, e, actors.Ripple,
			lotsize.Change{Kind: lotsize.ChangeFreeze, Through: 1}, lotsize.Change{Kind: lotsize.ChangeCapacity, Period: 3, Set: new(9.0)})
		wantLots(t, plan, [][]int64{{4, 0, 6}})
	}
}

func TestPinnedLotTakesItsCapacityFirst(t *testing.T) {
	p := &lotsize.Problem{Capacity: []float64{6, 9}, Items: []lotsize.Item{item("a", 1, 1, 5, 6, 0), item("b", 1, 1, 1, 0, 4)}}
	for _, strategy := range strategies {
		e := start(t, p, actors.Options{Strategy: strategy})
		wait(t, e)
		plan := apply(t, e, actors.Ripple, lotsize.Change{Kind: lotsize.ChangePin, Item: "b", Period: 1, Quantity: new(int64(4))})
		wantLots(t, plan, [][]int64{{2, 4}, {4, 0}})
	}
}

func TestRefinedMayLeaveALatePinAsSurplus(t *testing.T) {
	a := item("a", 1, 1, 500, 11, 0, 0)
	a.Pins = []lotsize.Pin{{Period: 2, Quantity: 11}}
	e := start(t, &lotsize.Problem{Capacity: []float64{20, 20, 20}, Items: []lotsize.Item{a}}, actors.Options{})
	wantLots(t, wait(t, e), [][]int64{{11, 11, 0}})
	// New demand takes the surplus, and the lot that is on time stays.
	wantLots(t, apply(t, e, actors.Ripple, lotsize.Change{Kind: lotsize.ChangeDemand, Item: "a", Period: 3, Set: new(4.0)}), [][]int64{{11, 11, 0}})
}
