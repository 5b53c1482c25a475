package chaos_test

import (
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
)

func explore(t *testing.T, e *chaos.Experiment, opts chaos.ExploreOptions) *chaos.Exploration {
	t.Helper()
	found, err := chaos.Explore(t.Context(), e, opts)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func tiny(t *testing.T) *chaos.Experiment {
	t.Helper()
	e, err := chaos.Load("../examples/experiments/explore.yaml", nil)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestNoSingleFaultChangesAPlan(t *testing.T) {
	if testing.Short() {
		t.Skip("each run is on one goroutine, and smaller tests share out runs")
	}
	for _, strategy := range strategies {
		e := tiny(t)
		e.Strategy, e.Steps = actors.Strategy(strategy), 3
		found, calm := explore(t, e, chaos.ExploreOptions{}), play(t, e)
		if found.Failure != nil {
			t.Fatalf("%s fails under %v: %v", strategy, found.Failure.Faults, found.Result.Violations)
		}
		if calm.LotsMoved == 0 || int64(found.Sent) != calm.Messages || found.Handled < found.Sent || found.Singles != 3*found.Sent+3*found.Handled {
			t.Errorf("%s: %+v of a run with %d messages that moved %d lots", strategy, found, calm.Messages, calm.LotsMoved)
		}
	}
}

func TestAFailedScheduleRunsAgainFromItsFile(t *testing.T) {
	buggy, brittle := tiny(t), tiny(t)
	// With one restart, it takes two crashes to lose an agent.
	buggy.Bug, brittle.Supervision.MaxRestarts = "mute_buffer", 1
	for failures, e := range map[int]*chaos.Experiment{1: buggy, 2: brittle} {
		found, alone := explore(t, e, chaos.ExploreOptions{Pairs: true, Workers: 3}), explore(t, e, chaos.ExploreOptions{Pairs: true, Workers: 1})
		if found.Failure == nil || len(found.Failure.Faults) != len(e.Faults)+failures || alone.Result.TraceHash != found.Result.TraceHash {
			t.Fatalf("want %d failures: three workers found %+v, and one %+v", failures, found, alone)
		}
		var text strings.Builder
		if err := found.Failure.Write(&text); err != nil {
			t.Fatal(err)
		}
		read, err := decode(text.String())
		if err != nil {
			t.Fatal(err)
		}
		if r := play(t, read); r.Passed || r.TraceHash != found.Result.TraceHash {
			t.Errorf("this does not repeat the failure:\n%s", &text)
		}
	}
}
