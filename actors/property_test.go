package actors_test

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestPaperEqualsThePlainLoop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		plan := planOf(t, p, actors.Options{Strategy: actors.Paper})
		lots, rounds := paperLoop(p)
		wantLots(t, plan, lots)
		if plan.Stats.Rounds != rounds {
			t.Fatalf("%d rounds, want %d", plan.Stats.Rounds, rounds)
		}
	})
}

func TestStandingEqualsThePriorityOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		wantLots(t, planOf(t, p, actors.Options{Strategy: actors.Standing}), standingLoop(p))
	})
}

func TestStrategiesEqualTheirLoopsOnACrowdedPlant(t *testing.T) {
	p := crowded(t, 40, 40)
	lots, _ := paperLoop(p)
	wantLots(t, planOf(t, p, actors.Options{Strategy: actors.Paper}), lots)
	wantLots(t, planOf(t, p, actors.Options{Strategy: actors.Standing}), standingLoop(p))
}

// Local replans and restarts from a stored plan in between must leave no trace.
func TestRippleEqualsThePriorityOrderOfTheChangedProblem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := start(t, drawProblem(t), actors.Options{Strategy: actors.Standing})
		plan := wait(t, e)
		for range 6 {
			switch rapid.IntRange(0, 5).Draw(t, "detour") {
			case 0:
				plan = apply(t, e, actors.Local, drawChanges(t, e, plainKinds)...)
			case 1:
				e = start(t, plan.Problem, actors.Options{Strategy: actors.Standing, From: plan})
			default:
				plan = apply(t, e, actors.Ripple, drawChanges(t, e, plainKinds)...)
				wantLots(t, plan, standingLoop(plan.Problem))
			}
		}
	})
}

func TestChangeDuringAnAuctionEndsAtThePriorityOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := start(t, drawProblem(t), actors.Options{Strategy: actors.Standing})
		for range 4 {
			if err := e.Submit(drawChanges(t, e, plainKinds), actors.Ripple); err != nil {
				t.Fatal(err)
			}
		}
		wantLots(t, wait(t, e), standingLoop(e.Problem()))
	})
}

func drawOptions(t *rapid.T) actors.Options {
	return actors.Options{Strategy: rapid.SampledFrom(strategies).Draw(t, "strategy"), Steps: 20}
}

func drawScope(t *rapid.T) actors.Scope {
	return rapid.SampledFrom([]actors.Scope{actors.Ripple, actors.Local, actors.Full}).Draw(t, "scope")
}

func TestOnlyAffectedAgentsGetAMessageOrMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		door, opts := &doorman{}, drawOptions(t)
		opts.Faults = door
		e := start(t, drawProblem(t), opts)
		before := wait(t, e)
		door.flush(e)
		for range 5 {
			changes := drawChanges(t, e, allKinds)
			after := apply(t, e, drawScope(t), changes...)
			visitors, differ := door.flush(e), moved(before, after)
			woken := visitors.liquids
			if got := *after.Replan; got.OwnersWoken != len(visitors.owners) || got.BuffersWoken != len(visitors.buffers) || got.LotsMoved != lotsMoved(before, after) {
				t.Fatalf("replan says %+v, but %v and %v got a message and %d lots moved", got, visitors.owners, visitors.buffers, lotsMoved(before, after))
			}
			wantAgreement(t, e, after)
			if before = after; slices.ContainsFunc(changes, func(c lotsize.Change) bool { return c.Kind == lotsize.ChangeRemoveItem }) {
				// A removed item's liquids are stopped, not written to.
				continue
			}
			for l := range differ {
				if !woken[l] {
					t.Fatalf("%v moved without a message", l)
				}
			}
			if got := *after.Replan; got.Affected != len(woken) || got.Changed != len(differ) || got.Agents < got.Affected {
				t.Fatalf("replan says %+v, but %d liquids got a message and %d moved", got, len(woken), len(differ))
			}
		}
	})
}

// wantAgreement holds the liquids' records against the buffers'.
func wantAgreement(t tester, e *actors.Engine, plan *lotsize.Plan) {
	t.Helper()
	problem, owners := e.Owners()
	open := func(holdings []actors.Holding) map[actors.Holding]bool {
		set := map[actors.Holding]bool{}
		for _, h := range holdings {
			period := int(h.Buffer)%problem.Horizon() + 1
			pins := problem.Items[slices.Index(owners, h.Liquid.Owner)].Pins
			if period > problem.Frozen && !slices.ContainsFunc(pins, func(pin lotsize.Pin) bool { return pin.Period == period }) &&
				!slices.ContainsFunc(plan.Lost, func(l lotsize.Loss) bool { return l.Role == "buffer" && l.Period == period }) {
				set[h] = true
			}
		}
		return set
	}
	liquids, buffers := e.Holdings()
	if diff := cmp.Diff(open(buffers), open(liquids)); diff != "" {
		t.Fatalf("grants (-buffers +liquids):\n%s", diff)
	}
}

func TestLocalCutMovesOnlyThoseWhoHeldThePeriod(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, strategy := drawProblem(t), rapid.SampledFrom(strategies[:2]).Draw(t, "strategy")
		e, period := start(t, p, actors.Options{Strategy: strategy}), rapid.IntRange(1, p.Horizon()).Draw(t, "period")
		before := wait(t, e)
		after := apply(t, e, actors.Local, halve(period))
		for i, item := range before.Items {
			for _, a := range item.Allocations {
				kept := slices.ContainsFunc(after.Items[i].Allocations, func(b lotsize.Allocation) bool {
					return b.Due == a.Due && b.Made == a.Made && b.Quantity >= a.Quantity
				})
				if !kept && int(a.Made) != period {
					t.Fatalf("%s lost %+v to a cut of period %d", item.Name, a, period)
				}
			}
		}
		for l := range moved(before, after) {
			i := slices.IndexFunc(p.Items, func(item lotsize.Item) bool { return item.Name == l.item })
			if !slices.ContainsFunc(before.Items[i].Allocations, func(a lotsize.Allocation) bool { return a.Due == l.due && int(a.Made) == period }) {
				t.Fatalf("%v moved, and held nothing in period %d", l, period)
			}
		}
	})
}

func TestFreezingMovesNothingAndWakesNobody(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		e := start(t, p, drawOptions(t))
		before := wait(t, e)
		scope := rapid.SampledFrom([]actors.Scope{actors.Ripple, actors.Local}).Draw(t, "scope")
		after := apply(t, e, scope, lotsize.Change{Kind: lotsize.ChangeFreeze, Through: rapid.IntRange(1, p.Horizon()).Draw(t, "through")})
		wantLots(t, after, production(before))
		if after.Replan.Affected != 0 {
			t.Fatalf("a freeze woke %d liquids", after.Replan.Affected)
		}
	})
}

func TestStoredPlanIsTakenUpAsItIs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		opts := drawOptions(t)
		e := start(t, drawProblem(t), opts)
		wait(t, e)
		opts.From = apply(t, e, drawScope(t), drawChanges(t, e, allKinds)...)
		if diff := cmp.Diff(opts.From, planOf(t, opts.From.Problem, opts)); diff != "" {
			t.Fatalf("plan (-stored +resumed):\n%s", diff)
		}
		freeze := lotsize.Change{Kind: lotsize.ChangeFreeze, Through: opts.From.Problem.Horizon()}
		if plan := apply(t, start(t, opts.From.Problem, opts), actors.Local, freeze); plan.Replan.Affected != 0 {
			t.Fatalf("taking the plan up counted as waking %d liquids", plan.Replan.Affected)
		}
	})
}

func TestRefinedOnlyGetsCheaperAndBeatsStanding(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		var published []*lotsize.Plan
		plan := planOf(t, p, actors.Options{Steps: 30, OnEvent: func(event actors.Event) {
			if event, ok := event.(actors.Published); ok {
				published = append(published, event.Plan)
			}
		}})
		published = append(published, plan)
		for i, next := range published[1:] {
			if checked(t, next, nil); next.Cost.Total > published[i].Cost.Total*(1+1e-12) {
				t.Fatalf("the published cost rose from %v to %v", published[i].Cost.Total, next.Cost.Total)
			}
		}
		if standing := planOf(t, p, actors.Options{Strategy: actors.Standing}); plan.Cost.Total > standing.Cost.Total {
			t.Fatalf("refined costs %v, and standing %v", plan.Cost.Total, standing.Cost.Total)
		}
	})
}
