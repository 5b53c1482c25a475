package service

import (
	"errors"
	"os"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

var refined = actors.Options{Strategy: actors.Refined, Steps: 20}

// startedCell is started for a plant with resources and rules.
func startedCell(t *testing.T, opts Options) *Plant {
	t.Helper()
	problem, err := lotsize.LoadProblem("testdata/cell.json")
	must(t, err)
	opts.Engine = refined
	return startedWith(t, problem, opts)
}

func TestLotsMoveByRoute(t *testing.T) {
	plan := func(elapsed int, part lotsize.ItemPlan) *lotsize.Plan {
		return &lotsize.Plan{Problem: &lotsize.Problem{Capacity: []float64{1, 1}, Elapsed: elapsed}, Items: []lotsize.ItemPlan{part}}
	}
	routed := func(a, b string, lots ...int64) lotsize.ItemPlan {
		return (&lotsize.Item{Routes: []lotsize.Route{{Name: a}, {Name: b}}}).Part(lots)
	}
	before := plan(0, routed("a", "b", 5, 3, 0, 0))
	for what, c := range map[string]struct {
		after *lotsize.Plan
		moved int
	}{
		"to another route":       {plan(0, routed("a", "b", 0, 3, 5, 0)), 2},
		"routes in other order":  {plan(0, routed("b", "a", 0, 0, 5, 3)), 0},
		"a route for another":    {plan(0, routed("c", "b", 5, 3, 0, 0)), 4},
		"no routes named":        {plan(0, lotsize.ItemPlan{Production: []int64{5, 3}}), 0},
		"rolled on":              {plan(1, routed("a", "b", 2, 9, 1, 9)), 2},
		"the item was taken out": {plan(0, lotsize.ItemPlan{Name: "new", Production: []int64{1, 1}}), 2},
	} {
		equal(t, what, LotsMoved(before, c.after), c.moved)
	}
	equal(t, "the same sums on other routes", sameLots(before.Items[0], routed("a", "b", 0, 3, 5, 0)), false)
}

func TestAStateWithRulesAndResourcesOpens(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/state-v2-resources")))
	p := started(t, Options{State: opened(t, dir), Engine: refined})
	found := p.Current()
	problem := found.Plan.Problem
	equal(t, "the robot's capacity", problem.Resources[0].Capacity, []float64{0, 0, 80, 80, 80, 80})
	equal(t, "pins", problem.Items[0].Pins, []lotsize.Pin{{Period: 3, Quantity: 7, Route: "slow"}})
	equal(t, "revisions", len(found.Revisions()), 4)
	equal(t, "lots moved by no change", change(t, p, Request{Scope: actors.Local}).LotsMoved, 0)
	for _, revision := range found.Revisions() {
		equal(t, "cost of a restored plan", change(t, p, Request{Restore: revision.Revision}).Cost, revision.Cost)
		must(t, infeasible(p.Current()))
	}
}

func TestARevisionThatTheStrategyRefusesIsNotRestored(t *testing.T) {
	dir, rule := t.TempDir(), lotsize.Change{Kind: lotsize.ChangeRule, Item: "gear", Rule: "min_lot", Set: new(30.0)}
	state := opened(t, dir)
	p := started(t, Options{State: state, Engine: refined})
	change(t, p, Request{Changes: []lotsize.Change{rule}})
	change(t, p, Request{Restore: 1})
	must(t, errors.Join(p.Close(), state.Close()))

	p = started(t, Options{State: opened(t, dir)})
	_, err := p.Change(t.Context(), Request{Restore: 2})
	if _, refused := errors.AsType[*lotsize.InputError](err); !refused {
		t.Errorf("got %v", err)
	}
	equal(t, "the rule", change(t, p, addCapacity(1, 1)).After.Problem.Items[1].MinLot, 0)
}

func TestAFaultNamesItsResource(t *testing.T) {
	p := startedCell(t, Options{AllowFaults: true})
	change(t, p, Request{Changes: []lotsize.Change{{Kind: lotsize.ChangeRemoveResource, Resource: "robot-1"}}})
	must(t, p.Inject(faults(t, "{kind: loss, target: buffer, resource: crew, period: 3}")))
	eventually(t, "the loss", func() bool { return p.Current().Plan.Status == lotsize.Degraded })
	victims, _ := p.Victims(0)
	equal(t, "victim", victims[0].String(), `the buffer of "crew" in period W3`)
	plan := p.Current().Plan
	equal(t, "loss and load", []any{plan.Lost[0].Resource, plan.Problem.Loads(plan)[1][2]}, []any{"crew", 0.0})

	must(t, p.Inject(faults(t, "{kind: capacity, resource: robot-2, period: 2, through: 3, set: 0}")))
	eventually(t, "the change", func() bool { return p.Current().Plan.Problem.Resources[0].Capacity[2] == 0 })
	must(t, infeasible(p.Current()))
}
