package actors_test

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func lotsMoved(before, after *lotsize.Plan) (moves int) {
	for _, was := range before.Items {
		now := lotsize.ItemPlan{Production: make([]int64, len(was.Production))}
		if i := slices.IndexFunc(after.Items, func(item lotsize.ItemPlan) bool { return item.Name == was.Name }); i >= 0 {
			now = after.Items[i]
		}
		var both lotsize.Item
		for _, route := range slices.Concat(was.Routes, now.Routes) {
			both.Routes = append(both.Routes, lotsize.Route{Name: route.Name})
		}
		lots := both.Lots(&now)
		for at, lot := range both.Lots(&was) {
			if lot != lots[at] {
				moves++
			}
		}
	}
	return moves
}

// stored returns a plan as it is read back from its file.
func stored(t tester, plan *lotsize.Plan) *lotsize.Plan {
	t.Helper()
	var file bytes.Buffer
	if err := lotsize.WritePlan(&file, plan); err != nil {
		t.Fatalf("write: %v", err)
	}
	plan, err := lotsize.ReadPlan(&file, "plan.json")
	if err != nil {
		t.Fatalf("read: %v", err)
	}
	return plan
}

// shop returns a plant with setups, of which a share of the capacity is needed.
func shop(items, periods int, load float64) *lotsize.Problem {
	p := &lotsize.Problem{Capacity: slices.Repeat([]float64{math.Round(float64(items) * 20 / load)}, periods)}
	for i := range items {
		item := lotsize.Item{
			Name: "item-" + strings.Repeat("i", i/26) + string(rune('a'+i%26)), Demand: make([]int64, periods), SetupTime: 2,
			SetupCost: lotsize.Series{float64(40 + i%7*15)}, HoldingCost: lotsize.Series{float64(1 + i%3)},
		}
		for t := range item.Demand {
			item.Demand[t] = int64(5 + (i*7+t*t*3+i*t)%29)
		}
		p.Items = append(p.Items, item)
	}
	return p
}

func order(item string, period int, more float64) lotsize.Change {
	return lotsize.Change{Kind: lotsize.ChangeDemand, Item: item, Period: period, Add: &more}
}

func drawCalm(t *rapid.T, horizon int) actors.Calm {
	return actors.Calm{
		MoveCost:    rapid.SampledFrom([]*float64{nil, nil, new(0.0), new(3.0), new(1e6)}).Draw(t, "move cost"),
		FirmThrough: rapid.IntRange(0, horizon).Draw(t, "firm") * rapid.IntRange(0, 1).Draw(t, "has firm"),
	}
}

func TestAChangeThatFitsFreeRoomWakesOnlyItsOwnerAndItsBuffers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, door := drawProblem(t), &doorman{}
		for k := range p.Capacity {
			p.Capacity[k] = 1e5
		}
		e := start(t, p, actors.Options{Faults: door})
		before := wait(t, e)
		door.flush(e)
		change := drawChange(t, p, lotsize.ChangeDemand)
		after, woken := apply(t, e, actors.Ripple, change), door.flush(e)
		var loaded []int
		for k := range p.Horizon() {
			if !slices.EqualFunc(before.Items, after.Items, func(a, b lotsize.ItemPlan) bool { return a.Production[k] == b.Production[k] }) {
				loaded = append(loaded, k+1)
			}
		}
		if slices.ContainsFunc(woken.owners, func(name string) bool { return name != change.Item }) || !slices.Equal(woken.buffers, loaded) {
			t.Fatalf("%v woke owners %v and buffers %v, and changed the load of %v", change, woken.owners, woken.buffers, loaded)
		}
		if after.LowerBound == nil {
			t.Fatalf("the replan lost the bound")
		}
	})
}

func TestALiveEngineAStoredPlanAndAReloadGiveTheSameReplan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		opts := drawOptions(t)
		live := start(t, drawProblem(t), opts)
		before := wait(t, live)
		for range 4 {
			changes, scope := drawChanges(t, live, rollingKinds), drawScope(t)
			opts.From, opts.Calm = stored(t, before), drawCalm(t, before.Problem.Horizon())
			if err := live.SetCalm(opts.Calm); err != nil {
				t.Fatal(err)
			}
			fromFile := start(t, before.Problem, opts)
			if rapid.Bool().Draw(t, "reload") {
				wait(t, fromFile)
				if fromFile.Reload(); opts.Strategy != actors.Refined {
					wait(t, fromFile)
				}
			}
			before = apply(t, live, scope, changes...)
			again := apply(t, fromFile, scope, changes...)
			wantLots(t, again, production(before))
			if diff := cmp.Diff(before.LowerBound, again.LowerBound); diff != "" {
				t.Fatalf("bound (-live +from the file):\n%s", diff)
			}
			wantAgreement(t, live, before)
		}
	})
}

func TestTheBoundOfAReplanIsUnderAnyPlan(t *testing.T) {
	if testing.Short() {
		t.Skip("a long search, of which only the costs are judged")
	}
	rapid.Check(t, func(t *rapid.T) {
		e := start(t, drawProblem(t), actors.Options{Steps: 40})
		wait(t, e)
		for range 4 {
			plan := apply(t, e, drawScope(t), drawChanges(t, e, rollingKinds)...)
			if afresh := planOf(t, plan.Problem, actors.Options{Steps: 60}); plan.LowerBound != nil && *plan.LowerBound > afresh.Cost.Total {
				t.Fatalf("the bound is %v, and a plan costs %v", *plan.LowerBound, afresh.Cost.Total)
			}
		}
	})
}

func TestLocalMovesNoOtherItemForAnOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		e := start(t, p, actors.Options{Steps: 40})
		before, change := wait(t, e), drawChange(t, p, lotsize.ChangeDemand, lotsize.ChangeCost)
		for i, item := range apply(t, e, actors.Local, change).Items {
			if item.Name != change.Item && !slices.Equal(item.Production, before.Items[i].Production) {
				t.Fatalf("%v moved %s from %v to %v", change, item.Name, before.Items[i].Production, item.Production)
			}
		}
	})
}

func TestFirmLotsMoveOnlyWhereTheyNoLongerFit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		firm := rapid.IntRange(1, p.Horizon()).Draw(t, "firm")
		e := start(t, p, actors.Options{Steps: 40, Calm: actors.Calm{FirmThrough: firm, MoveCost: new(0.0)}})
		before, change := wait(t, e), drawChange(t, p, lotsize.ChangeDemand, lotsize.ChangeCost, lotsize.ChangeCapacity)
		after := apply(t, e, drawScope(t), change)
		cut := change.Kind == lotsize.ChangeCapacity && change.Period <= firm && *change.Set < p.Capacity[change.Period-1]
		for i, item := range after.Items {
			was := before.Items[i].Production
			for k, lot := range item.Production[:firm] {
				displaced := cut && item.Production[change.Period-1] < was[change.Period-1]
				if lot != was[k] && (!displaced || k != change.Period-1 && was[k] > 0) {
					t.Fatalf("%v moved %s in period %d: %v became %v", change, item.Name, k+1, was, item.Production)
				}
			}
		}
	})
}

func TestCalmDropsNoDemandWhoseLossIsUnpriced(t *testing.T) {
	for _, moveCost := range []float64{1e3, 1e9, 1e15} {
		e := start(t, shop(8, 8, 0.8), actors.Options{Steps: 100, Calm: actors.Calm{MoveCost: &moveCost}})
		wait(t, e)
		for _, change := range []lotsize.Change{order("item-c", 8, 1), order("item-a", 2, 40), halve(6)} {
			for _, item := range apply(t, e, actors.Ripple, change).Items {
				if item.Unmet > 0 {
					t.Fatalf("at a move cost of %v, %v leaves %d of %s unmet", moveCost, change, item.Unmet, item.Name)
				}
			}
		}
	}
}

func TestADearerMoveGivesACalmerPlan(t *testing.T) {
	if testing.Short() {
		t.Skip("a long search, of which only the costs are judged")
	}
	p := shop(12, 12, 0.85)
	first := planOf(t, p, actors.Options{Steps: 300})
	replan := func(moveCost *float64) *lotsize.Plan {
		return apply(t, start(t, p, actors.Options{Steps: 300, From: first, Calm: actors.Calm{MoveCost: moveCost}}), actors.Full, lotsize.Change{Kind: lotsize.ChangeCapacity, Period: 9, Set: new(0.0)})
	}
	free, calm := replan(new(0.0)), replan(nil)
	if *calm.Replan.MoveCost <= 0 || calm.Replan.LotsMoved >= free.Replan.LotsMoved || calm.Cost.Total < free.Cost.Total {
		t.Fatalf("by default %+v at %v, and with free moves %+v at %v", calm.Replan, calm.Cost.Total, free.Replan, free.Cost.Total)
	}
}

func TestTheDefaultMoveCostIsAboveZeroWhereSetupsAreFree(t *testing.T) {
	p := shop(3, 4, 0.5)
	for i := range p.Items {
		p.Items[i].SetupCost = nil
	}
	e := start(t, p, actors.Options{})
	wait(t, e)
	if got := *apply(t, e, actors.Ripple, order("item-a", 2, 5)).Replan.MoveCost; got <= 0 {
		t.Fatalf("the move cost is %v", got)
	}
}

func TestDriftIsShownAndFullScopeCuresIt(t *testing.T) {
	p := shop(12, 12, 0.6)
	e := start(t, p, actors.Options{Steps: 300, Calm: actors.Calm{MoveCost: new(1e4)}})
	first, closed := wait(t, e), lotsize.Change{Kind: lotsize.ChangeCapacity, Period: 5, Through: 6, Set: new(0.0)}
	apply(t, e, actors.Ripple, closed)
	closed.Set = &p.Capacity[0]
	if reopened := apply(t, e, actors.Ripple, closed); !reopened.Replan.Drifted {
		t.Fatalf("a gap of %v is no drift from %v", *reopened.Gap, *first.Gap)
	}
	if err := e.SetCalm(actors.Calm{MoveCost: new(0.0)}); err != nil {
		t.Fatal(err)
	}
	if cured := apply(t, e, actors.Full); cured.Replan.Drifted || cured.Cost.Total > first.Cost.Total*1.002 {
		t.Fatalf("the full replan costs %v against %v at first: %+v", cured.Cost.Total, first.Cost.Total, cured.Replan)
	}
}

func TestReopeningAPeriodReturnsToTheOldCostWhenMovesAreFree(t *testing.T) {
	if testing.Short() {
		t.Skip("a long search, of which only the costs are judged")
	}
	p := shop(12, 12, 0.8)
	e := start(t, p, actors.Options{Steps: 600, Calm: actors.Calm{MoveCost: new(0.0)}})
	first, change := wait(t, e), lotsize.Change{Kind: lotsize.ChangeCapacity, Period: 5, Set: new(0.0)}
	apply(t, e, actors.Ripple, change)
	change.Set = &p.Capacity[0]
	if reopened := apply(t, e, actors.Ripple, change); reopened.Cost.Total > first.Cost.Total*1.003 {
		t.Fatalf("the cost was %v, and is %v", first.Cost.Total, reopened.Cost.Total)
	}
}

func TestAReopenedPeriodIsUsedWhereThatIsWorthTheMoves(t *testing.T) {
	p := &lotsize.Problem{Capacity: []float64{50, 0, 50}, Items: []lotsize.Item{{Name: "a", Demand: []int64{0, 10, 0}, HoldingCost: lotsize.Series{1}}}}
	for moveCost, want := range map[float64][]int64{4.9: {0, 10, 0}, 5.1: {10, 0, 0}} {
		for _, scope := range []actors.Scope{actors.Ripple, actors.Local} {
			e := start(t, p, actors.Options{Calm: actors.Calm{MoveCost: &moveCost}})
			wait(t, e)
			wantLots(t, apply(t, e, scope, lotsize.Change{Kind: lotsize.ChangeCapacity, Period: 2, Set: new(50.0)}), [][]int64{want})
		}
	}
}

func TestBadCalmIsRefused(t *testing.T) {
	for _, calm := range []actors.Calm{{MoveCost: new(-1.0)}, {MoveCost: new(math.NaN())}, {MoveCost: new(math.Inf(1))}, {FirmThrough: -1}, {FirmThrough: 5}} {
		if _, err := actors.Start(shop(2, 4, 0.5), actors.Options{Calm: calm}); err == nil {
			t.Errorf("%+v was accepted", calm)
		}
	}
}
