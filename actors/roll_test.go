package actors_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestAdvancingEqualsFreezingTheSamePeriods(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawProblem(t)
		if p.Horizon() == 1 {
			return
		}
		through, first := rapid.IntRange(1, p.Horizon()-1).Draw(t, "through"), planOf(t, p, actors.Options{Steps: 30})
		replan := func(kind lotsize.ChangeKind) *lotsize.Plan {
			return apply(t, start(t, p, actors.Options{Steps: 30, From: first}), actors.Ripple, lotsize.Change{Kind: kind, Through: through})
		}
		frozen, advanced := replan(lotsize.ChangeFreeze), replan(lotsize.ChangeAdvance)
		for i, item := range frozen.Items {
			if rest := advanced.Items[i]; !slices.Equal(item.Production[through:], rest.Production) || item.Unmet != rest.Unmet {
				t.Fatalf("frozen, the plan is %+v, and advanced %+v", item, rest)
			}
		}
		if advanced.Replan.LotsMoved != 0 {
			t.Fatalf("an advance alone moved %d lots", advanced.Replan.LotsMoved)
		}
	})
}

func TestStandingRollsToThePriorityOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := start(t, drawProblem(t), actors.Options{Strategy: actors.Standing})
		for range 4 {
			if rapid.Bool().Draw(t, "wait") {
				wait(t, e)
			}
			changes := drawChanges(t, e, append([]lotsize.ChangeKind{lotsize.ChangeAdvance, lotsize.ChangeAdvance, lotsize.ChangeStock}, plainKinds...))
			if err := e.Submit(changes, actors.Ripple); err != nil {
				t.Fatal(err)
			}
		}
		wantLots(t, wait(t, e), standingLoop(e.Problem()))
	})
}

func TestRollsDuringARunEndOnASoundPlan(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := start(t, drawProblem(t), drawOptions(t))
		for range 6 {
			if rapid.IntRange(0, 2).Draw(t, "wait") == 0 {
				wait(t, e)
			}
			// The plan may move on, so that a list that was good is refused.
			_ = e.Submit([]lotsize.Change{drawChange(t, e.Problem(), rollingKinds...)}, drawScope(t))
			checked(t, e.Plan(), nil)
		}
		wantAgreement(t, e, wait(t, e))
	})
}

// weeks returns some periods of a plant, with labels.
func weeks(whole *lotsize.Problem, first, last int) *lotsize.Problem {
	p := &lotsize.Problem{Capacity: whole.Capacity[first-1 : last], Items: slices.Clone(whole.Items)}
	for week := first; week <= last; week++ {
		p.Periods = append(p.Periods, fmt.Sprint("W", week))
	}
	for i := range p.Items {
		p.Items[i].Demand = p.Items[i].Demand[first-1 : last]
	}
	return p
}

func TestNextWeeksProblemIsReplannedCalmlyByLabel(t *testing.T) {
	whole := shop(10, 13, 0.7)
	live := start(t, weeks(whole, 1, 12), actors.Options{Steps: 300})
	old, next := wait(t, live), weeks(whole, 2, 13)
	for i := range next.Items {
		next.Items[i].InitialStock = old.Items[i].Production[0] - whole.Items[i].Demand[0]
	}
	slices.Reverse(next.Items)
	replaced, err := live.Replace(context.Background(), next, actors.Ripple)
	checked(t, replaced, err)
	fromFile := planOf(t, next, actors.Options{Steps: 300, From: stored(t, old), Earlier: &actors.Earlier{Shift: 1}})
	wantLots(t, fromFile, production(replaced))

	inView, now := old.Shifted(1, 11), replaced.Shifted(0, 11)
	if got := replaced.Replan; got.LotsMoved != lotsMoved(inView, now) || got.LotsMoved > got.Lots/4 || replaced.Periods[0] != "W2" || replaced.LowerBound == nil {
		t.Fatalf("%d lots in view moved, and the plan from %s says %+v", lotsMoved(inView, now), replaced.Periods[0], got)
	}
	if _, err := live.Replace(context.Background(), weeks(whole, 1, 12), actors.Ripple); err == nil {
		t.Fatal("last week's problem was taken for this week's")
	}
}

func TestNothingMovesFromThePlanOfTheSameProblem(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, opts := drawProblem(t), drawOptions(t)
		opts.From, opts.Earlier = stored(t, planOf(t, p, opts)), &actors.Earlier{}
		plan := planOf(t, p, opts)
		if wantLots(t, plan, production(opts.From)); plan.Replan == nil {
			t.Fatalf("the run does not count as a replan")
		}
	})
}

func TestAnItemMayGoWhileAStoredPlanIsTakenUp(t *testing.T) {
	p := shop(4, 5, 0.7)
	opts := actors.Options{Steps: 20, From: planOf(t, p, actors.Options{Steps: 20})}
	for range 200 {
		e := start(t, p, opts)
		if err := e.Submit([]lotsize.Change{{Kind: lotsize.ChangeRemoveItem, Item: "item-b"}}, actors.Ripple); err != nil {
			t.Fatal(err)
		}
		wantAgreement(t, e, wait(t, e))
	}
}

func TestARollBringsLostAgentsBack(t *testing.T) {
	e := start(t, shop(3, 5, 0.5), actors.Options{})
	wait(t, e)
	e.Abandon(protocol.BufferAt(2), errors.New("broken"))
	e.Abandon(protocol.OwnerAt(1), errors.New("broken"))
	if plan := wait(t, e); len(plan.Lost) != 2 {
		t.Fatalf("lost: %v", plan.Lost)
	}
	plan := apply(t, e, actors.Ripple, lotsize.Change{Kind: lotsize.ChangeAdvance, Through: 1})
	if plan.Status != lotsize.Converged || plan.Items[1].Unmet > 0 {
		t.Fatalf("after the roll the plan is %s, with %d unmet", plan.Status, plan.Items[1].Unmet)
	}
}
