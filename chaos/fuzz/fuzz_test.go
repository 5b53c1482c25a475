package fuzz_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/fuzz"
	"github.com/spillover-engine/spillover/chaos/internal/draw"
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
	if testing.Short() {
		t.Skip("each run is on one goroutine, and smaller tests share out runs")
	}
	report := search(t, fuzz.Options{Runs: 500, Seed: 1})
	if f := report.Failure; f != nil {
		t.Fatalf("spillover chaos fuzz --seed %d --runs 1: %s: %s", f.Seed, f.Check, f.Message)
	}
	if report.Compared < report.Runs/2 || report.Outcomes[chaos.Degraded] == 0 || report.Optimum < report.Runs/10 || report.WithNodes < report.Runs/3 {
		t.Errorf("the runs are too harsh or too mild: %+v", report)
	}
	if min(report.WithRules, report.WithResources) < report.Runs*2/5 || max(report.WithRules, report.WithResources) > report.Runs*3/5 {
		t.Errorf("%d runs had rules and %d resources, and about half should", report.WithRules, report.WithResources)
	}
	for _, kind := range fault.Kinds() {
		if report.FaultsInjected[kind] == 0 {
			t.Errorf("no run had a fault of kind %s", kind)
		}
	}
}

func TestABoundThatIsTooHighIsFound(t *testing.T) {
	found := search(t, fuzz.Options{Runs: 100, Seed: 1, Bug: "high_bound"}).Failure
	if found == nil || !strings.Contains(found.Message, "bound") {
		t.Fatalf("the fuzzer found %+v", found)
	}
}

func TestWhatRollsShrinksAway(t *testing.T) {
	shrunk := 0
	for seed := uint64(0); shrunk < 3; seed++ {
		drawn := draw.Experiment(seed, "")
		rolls := drawn.Rolling != nil || slices.ContainsFunc(drawn.Faults, func(f fault.Fault) bool { return f.Kind == "advance" })
		if !rolls || drawn.FirmThroughLabel == "" || drawn.Calm.MoveCost == nil {
			continue
		}
		found := search(t, fuzz.Options{Runs: 1, Seed: seed, Bug: "hide_setups"}).Failure
		if found == nil {
			continue
		}
		shrunk++
		e := found.Shrink(t.Context()).Experiment
		if e.Rolling != nil || e.Calm != (actors.Calm{}) || e.FirmThroughLabel != "" || e.Problem.Periods != nil || e.Problem.Horizon() > 2 {
			t.Errorf("seed %d shrank to %+v on %+v", seed, e, e.Problem)
		}
	}
}

func TestRulesAndResourcesShrinkAway(t *testing.T) {
	for seed, shrunk := uint64(0), 0; shrunk < 3; seed++ {
		if drawn := draw.Experiment(seed, "").Problem; !draw.HasRules(drawn) || len(drawn.Resources) < 2 {
			continue
		}
		found := search(t, fuzz.Options{Runs: 1, Seed: seed, Bug: "hide_setups"}).Failure
		if found == nil {
			continue
		}
		shrunk++
		// A route stays if the setup cost that is hidden is its own.
		p := found.Shrink(t.Context()).Experiment.Problem
		if item := p.Items[0]; len(p.Items) > 1 || len(p.Resources) > 1 || len(item.Routes) > 1 || item.Rules() != nil || len(p.Resources) > len(item.Routes) {
			t.Errorf("seed %d shrank to %+v", seed, p)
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
