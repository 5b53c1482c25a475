package sweep_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/sweep"
)

func load(t *testing.T, section string) (*sweep.Sweep, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "x.yaml")
	text := "generate: {items: 4, periods: 4}\nstrategy: standing\nseed: 5\nfaults: [{kind: crash, target: buffer, count: 1}]\nsweep:\n" + section
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return sweep.Load(path, nil)
}

func TestEachRunIsTheOneItsSeedGives(t *testing.T) {
	s, err := load(t, "  seeds: 3\n  grid:\n    faults[0].count: [1, 3]\n    supervision.strategy: {alone: one_for_one, nobody: none}")
	if err != nil {
		t.Fatal(err)
	}
	runs, err := s.Run(t.Context(), sweep.Options{Workers: 3})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for i, cell := range s.Cells {
		means := map[string]float64{}
		for m, estimate := range sweep.Summarise(runs[i]) {
			means[sweep.Measures()[m].Name] = estimate.Mean
		}
		got = append(got, fmt.Sprint(means["restarts"], "/", means["lost"]))
		e := *cell.Experiment
		e.Seed = 7
		if alone, err := chaos.Run(t.Context(), &e, chaos.Options{}); err != nil || alone.TraceHash != runs[i][2].TraceHash {
			t.Errorf("cell %d ran otherwise alone: %v", i, err)
		}
	}
	if want := "[1/0 3/0 0/1 0/3]"; fmt.Sprint(got) != want {
		t.Errorf("restarts and losses are %v, want %s", got, want)
	}
}

func TestABadSweepNamesItsLine(t *testing.T) {
	for section, says := range map[string]string{
		"  grid:\n    faults[0].count: [1, -2]": "x.yaml:7: sweep.grid.faults[0].count: with faults[0].count = -2",
		"  grid:\n    faults[1].count: [1]":     "the list has 1",
		"  grid:\n    faults[0].cont: [1]":      `did you mean "count"`,
		"  grid:\n    seed.x: [1]":              "something that has none",
		"  grid:\n    faults[x]: [1]":           "cannot read the path",
		"  grid:\n    seed: []":                 "at least one value",
		"  grid:\n    sweep.seeds: [1]":         "cannot vary itself",
		"  grid: [1]":                           "x.yaml:6",
		"  plot: [recovery]":                    "recovery_median",
		"  seeds: 2000000":                      "the limits are",
	} {
		if _, err := load(t, section); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: want %q, got %v", section, says, err)
		}
	}
}
