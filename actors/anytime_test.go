package actors_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// A stopwatch runtime fires the time limit when told to.
type stopwatch struct {
	supervision.Runtime
	expire func()
}

const timeLimit = time.Hour

func (s *stopwatch) After(delay time.Duration, fn func()) func() {
	if delay == timeLimit {
		s.expire = fn
	}
	return s.Runtime.After(delay, fn)
}

func TestTimeLimitSettlesOnTheBestPlanSoFar(t *testing.T) {
	p := crowded(t, 30, 30)
	for _, strategy := range strategies {
		for round := 1; round <= 2; round++ {
			clock := &stopwatch{Runtime: supervision.Live()}
			opts := actors.Options{Strategy: strategy, Steps: 10, TimeLimit: timeLimit, Runtime: clock}
			e := startWith(t, p, opts, round, func(*actors.Engine) { clock.expire() })
			plan := wait(t, e)
			if wantAgreement(t, e, plan); plan.Status != lotsize.Stopped {
				t.Errorf("%s halted in round %d is %s", strategy, round, plan.Status)
			}
			// The next run finishes what this one left.
			finished := apply(t, e, actors.Ripple)
			if finished.Status != lotsize.Converged || finished.Cost.Total >= plan.Cost.Total {
				t.Errorf("%s went from %v to %v, %s", strategy, plan.Cost.Total, finished.Cost.Total, finished.Status)
			}
			if strategy == actors.Standing {
				wantLots(t, finished, standingLoop(p))
			}
		}
	}
}

// A blackout loses every message while it is on.
type blackout struct {
	doorman
	on bool
}

func (b *blackout) Route(m protocol.Message, deliver func(protocol.Message)) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.on {
		deliver(m)
	}
}

func TestPlanIsFeasibleEvenIfNoAgentAnswersAChange(t *testing.T) {
	dark := &blackout{}
	e := start(t, crowded(t, 10, 10), actors.Options{Strategy: actors.Standing, Faults: dark})
	before := wait(t, e)
	dark.mu.Lock()
	dark.on = true
	dark.mu.Unlock()
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	plan, err := e.Apply(ctx, []lotsize.Change{halve(3)}, actors.Ripple)
	if checked(t, plan, err); plan.Problem != e.Problem() || plan.Status != lotsize.Stopped {
		t.Fatalf("got a %s plan, perhaps for the old problem", plan.Status)
	}
	for i, item := range plan.Items {
		if item.Production[5] != before.Items[i].Production[5] {
			t.Errorf("%s lost a lot that still fits", item.Name)
		}
	}
}

func TestRefusedChangesLeaveThePlan(t *testing.T) {
	e := start(t, crowded(t, 5, 5), actors.Options{Strategy: actors.Standing})
	before := wait(t, e)
	_, err := e.Apply(context.Background(), []lotsize.Change{halve(1), halve(6)}, actors.Ripple)
	if _, ok := errors.AsType[*lotsize.InputError](err); !ok || e.Plan() != before || e.Problem() != before.Problem {
		t.Errorf("got %v, and the plan or the problem may have changed", err)
	}
	if _, err := actors.Start(crowded(t, 5, 6), actors.Options{From: before}); err == nil {
		t.Error("a plan of another problem was taken up")
	}
	e.Close()
	if err := e.Submit([]lotsize.Change{halve(1)}, actors.Ripple); !errors.Is(err, actors.ErrClosed) {
		t.Errorf("a closed engine answered %v", err)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, opts := range []actors.Options{{Strategy: "greedy"}, {M: -1}, {Gap: -1}, {Steps: -1}, {Supervision: supervision.Policy{Strategy: "some"}}} {
		if _, err := actors.Start(crowded(t, 1, 1), opts); err == nil {
			t.Errorf("%+v was accepted", opts)
		}
	}
}

func TestPlantWithNothingToPlanSettles(t *testing.T) {
	for _, strategy := range strategies {
		for _, items := range [][]lotsize.Item{nil, {{Name: "idle", Demand: []int64{0, 0}}}} {
			plan := planOf(t, &lotsize.Problem{Capacity: []float64{0, 5}, Items: items}, actors.Options{Strategy: strategy})
			if plan.Status != lotsize.Converged || plan.Cost.Total != 0 {
				t.Errorf("%s: %s at %v", strategy, plan.Status, plan.Cost.Total)
			}
		}
	}
}
