package actors_test

import (
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

func TestMoreEffortTakesMoreRoundsForNoDearerPlan(t *testing.T) {
	if testing.Short() {
		t.Skip("a long search, of which only the costs are judged")
	}
	p := shop(8, 10, 0.9)
	quick := planOf(t, p, actors.Options{Strategy: actors.Refined, Effort: actors.Quick})
	normal := planOf(t, p, actors.Options{Strategy: actors.Refined})
	if quick.Stats.Rounds >= normal.Stats.Rounds || quick.Cost.Total < normal.Cost.Total || normal.Stats.Rounds > 5000 {
		t.Errorf("quick costs %v after %d rounds, and normal %v after %d", quick.Cost.Total, quick.Stats.Rounds, normal.Cost.Total, normal.Stats.Rounds)
	}
}

func TestAThoroughSearchGoesOnToItsTimeLimitAndThenComesToRest(t *testing.T) {
	p := shop(4, 6, 0.9)
	opts := actors.Options{Strategy: actors.Refined, Effort: actors.Thorough}
	unlimited := planOf(t, p, opts)
	clock := &stopwatch{Runtime: supervision.Live()}
	opts.TimeLimit, opts.Runtime = timeLimit, clock
	e := startWith(t, p, opts, 2*unlimited.Stats.Rounds, func(*actors.Engine) { clock.expire() })
	if plan := wait(t, e); plan.Status != lotsize.Stopped || plan.Cost.Total > unlimited.Cost.Total {
		t.Errorf("it is %s at %v, and costs %v without a limit", plan.Status, plan.Cost.Total, unlimited.Cost.Total)
	}
	if !e.Resume() {
		t.Fatal("there was nothing to resume")
	}
	if plan := wait(t, e); plan.Status != lotsize.Converged {
		t.Errorf("resumed, it is %s", plan.Status)
	}
}
