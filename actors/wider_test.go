package actors_test

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestStandingWithRoutesEqualsThePriorityOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := start(t, drawWideProblem(t, actors.Standing), actors.Options{Strategy: actors.Standing})
		plan := wait(t, e)
		wantLots(t, plan, standingLoop(plan.Problem))
		for range 4 {
			scope := drawScope(t)
			if plan = apply(t, e, scope, drawChanges(t, e, slices.Concat(ruleKinds, plainKinds))...); scope != actors.Local {
				wantLots(t, plan, standingLoop(plan.Problem))
			}
			wantAgreement(t, e, plan)
		}
	})
}

func TestEveryPublishedPlanKeepsEveryRule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var mu sync.Mutex
		var published []*lotsize.Plan
		strategy := rapid.SampledFrom([]actors.Strategy{actors.Standing, actors.Refined, actors.Refined}).Draw(t, "strategy")
		opts := actors.Options{Strategy: strategy, Steps: 20, OnEvent: func(event actors.Event) {
			if event, ok := event.(actors.Published); ok {
				mu.Lock()
				defer mu.Unlock()
				published = append(published, event.Plan)
			}
		}}
		e := start(t, drawWideProblem(t, strategy), opts)
		before := wait(t, e)
		for range 5 {
			if chance(t, "restart") {
				opts.From = stored(t, before)
				e = start(t, before.Problem, opts)
				wantLots(t, wait(t, e), production(before))
			}
			if err := e.Submit(drawChanges(t, e, slices.Concat(ruleKinds, routeKinds, rollingKinds)), drawScope(t)); err != nil {
				t.Fatal(err)
			}
			checked(t, e.Plan(), nil)
			after := wait(t, e)
			if same := after.Problem.Elapsed == before.Problem.Elapsed && after.Problem.Horizon() == before.Problem.Horizon(); same && after.Replan.LotsMoved != lotsMoved(before, after) {
				t.Fatalf("replan says %+v, but %d lots moved", after.Replan, lotsMoved(before, after))
			}
			wantAgreement(t, e, after)
			before = after
		}
		mu.Lock()
		defer mu.Unlock()
		for _, plan := range published {
			checked(t, plan, nil)
		}
	})
}

func TestOneResourceAndOneRouteGiveThePlanOfACapacity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, opts := drawProblem(t), actors.Options{Strategy: rapid.SampledFrom(strategies[1:]).Draw(t, "strategy"), Steps: 40}
		named := &lotsize.Problem{Resources: []lotsize.Resource{{Name: "cell", Capacity: p.Capacity}}, Items: slices.Clone(p.Items)}
		for i := range named.Items {
			named.Items[i].Routes = []lotsize.Route{{Name: "only", Uses: []lotsize.Use{{Resource: "cell"}}}}
		}
		wantLots(t, planOf(t, named, opts), production(planOf(t, p, opts)))
	})
}

// cells returns a shop whose items are spread over cells of two robots, with a route on each.
func cells(count, items, periods int) *lotsize.Problem {
	p := shop(count*items, periods, 0.8)
	for r := range 2 * count {
		p.Resources = append(p.Resources, lotsize.Resource{Name: fmt.Sprint("robot-", r), Capacity: slices.Repeat([]float64{p.Capacity[0] / float64(2*count)}, periods)})
	}
	for i := range p.Items {
		for j := range 2 {
			robot := p.Resources[i/items*2+(i+j)%2].Name
			p.Items[i].Routes = append(p.Items[i].Routes, lotsize.Route{Name: robot, UnitCost: lotsize.Series{float64(j)}, Uses: []lotsize.Use{{Resource: robot}}})
		}
	}
	p.Capacity = nil
	return p
}

func TestARobotsFailureWakesOnlyItsOwnCell(t *testing.T) {
	const items = 6
	door := &doorman{}
	e := start(t, cells(3, items, 10), actors.Options{Steps: 200, Faults: door})
	first := wait(t, e)
	door.flush(e)
	spare := lotsize.Resource{Name: "spare", Capacity: slices.Repeat([]float64{80}, 10)}
	route := lotsize.Route{Name: "spare", Uses: []lotsize.Use{{Resource: "spare"}}}
	last := first
	for _, step := range []struct {
		changes []lotsize.Change
		dearer  bool
	}{
		{[]lotsize.Change{{Kind: lotsize.ChangeCapacity, Resource: "robot-0", Period: 3, Through: 7, Set: new(0.0)}}, true},
		{[]lotsize.Change{{Kind: lotsize.ChangeAddResource, NewResource: &spare}, {Kind: lotsize.ChangeAddRoute, Item: "item-a", NewRoute: &route}}, false},
		{[]lotsize.Change{{Kind: lotsize.ChangeCapacity, Resource: "robot-0", Period: 3, Through: 7, Set: new(75.0)}}, false},
		{[]lotsize.Change{{Kind: lotsize.ChangeRemoveResource, Resource: "spare"}}, true},
	} {
		plan := apply(t, e, actors.Ripple, step.changes...)
		if plan.Replan.OwnersWoken > items || plan.LowerBound == nil || plan.Cost.Total > last.Cost.Total != step.dearer {
			t.Fatalf("%v: the cost went from %v to %v, with %+v", step.changes, last.Cost.Total, plan.Cost.Total, plan.Replan)
		}
		for _, name := range door.flush(e).owners {
			if !slices.ContainsFunc(plan.Items[:items], func(it lotsize.ItemPlan) bool { return it.Name == name }) {
				t.Fatalf("%v woke %s", step.changes, name)
			}
		}
		last = plan
	}
}

func TestDearerOvertimeIsGivenUp(t *testing.T) {
	p := shop(8, 8, 0.8)
	p.Capacity[5], p.Overtime, p.OvertimeCost = 0, lotsize.Series{200}, lotsize.Series{0.1}
	e := start(t, p, actors.Options{Steps: 200})
	cheap := wait(t, e)
	dear := apply(t, e, actors.Ripple, lotsize.Change{Kind: lotsize.ChangeCost, Cost: "overtime_cost", Set: new(50.0)})
	if unmoved := 500 * cheap.Cost.Overtime; cheap.Cost.Overtime == 0 || dear.Cost.Overtime > unmoved/4 {
		t.Errorf("overtime went from %v to %v", cheap.Cost.Overtime, dear.Cost.Overtime)
	}
}

func TestAStrategyNamesTheFieldThatItCannotTake(t *testing.T) {
	p := shop(2, 4, 0.5)
	e := start(t, p, actors.Options{Strategy: actors.Standing})
	change := []lotsize.Change{{Kind: lotsize.ChangeRule, Item: "item-b", Rule: "min_lot", Set: new(9.0)}}
	const want = `items[1].min_lot: the standing strategy cannot plan with min_lot (item "item-b"); use refined`
	if err := e.Submit(change, ""); err == nil || err.Error() != want || e.Problem() != p {
		t.Errorf("got %v, want %s", err, want)
	}
	if _, err := actors.Start(cells(1, 2, 4), actors.Options{Strategy: actors.Paper}); err == nil || !strings.Contains(err.Error(), "resources") {
		t.Errorf("paper took resources: %v", err)
	}
}
