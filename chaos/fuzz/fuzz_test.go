package fuzz_test

import (
	"testing"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/fuzz"
)

func search(t *testing.T, opts fuzz.Options) *fuzz.Report {
	t.Helper()
	report, err := fuzz.Run(t.Context(), opts)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestTheEngineSurvives(t *testing.T) {
	report := search(t, fuzz.Options{Runs: 500, Seed: 1})
	if f := report.Failure; f != nil {
		t.Fatalf("spillover chaos fuzz --seed %d --runs 1: %s: %s", f.Seed, f.Check, f.Message)
	}
	if report.Compared < report.Runs/2 || report.Outcomes[chaos.Degraded] == 0 {
		t.Errorf("the runs are too harsh or too mild: %+v", report)
	}
	for _, kind := range fault.Kinds() {
		if report.FaultsInjected[kind] == 0 && !kind.OnNode() {
			t.Errorf("no run had a fault of kind %s", kind)
		}
	}
}

func TestAPlantedBugShrinks(t *testing.T) {
	for _, bug := range []string{"mute_buffer", "count_twice"} {
		found := search(t, fuzz.Options{Runs: 500, Seed: 1, Bug: bug, Workers: 3}).Failure
		if alone := search(t, fuzz.Options{Runs: 500, Seed: 1, Bug: bug, Workers: 1}).Failure; found == nil || alone.Seed != found.Seed {
			t.Fatalf("%s: three workers found %v, and one found %v", bug, found, alone)
		}
		e := found.Shrink(t.Context()).Experiment
		if faults := len(e.Faults); faults < 1 || faults > 3 || len(e.Problem.Items) > 2 || e.Problem.Horizon() > 2 {
			t.Errorf("%s shrank to %v on %+v", bug, e.Faults, e.Problem)
		}
		result, err := chaos.Run(t.Context(), e, chaos.Options{})
		if err != nil || result.Passed {
			t.Errorf("%s: the shrunk experiment does not fail: %v", bug, err)
		}
	}
}
