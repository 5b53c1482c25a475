package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/lotsize"
)

const highsLog = `Running HiGHS 1.15.1 (git hash: n/a): Copyright (c) 2026 under MIT licence terms
Src  Proc. InQueue |  Leaves   Expl. | BestBound       BestSol              Gap |   Cuts   InLp Confl. | LpIters     Time
         0       0         0   0.00%   -inf            inf                  inf        0      0      0         0     0.0s
 R       0       0         0   0.00%   60.5            1.5e+06            Large      167     23      0       439     0.1s
       460      43       207  82.69%   80              1.5e+06           99.99%     2686     71   2434     34198     1.6s
 T     465      25       211  83.08%   90              120               25.00%     2769     84   2470     3451k    11.8s
Solving report
  Status            Time limit reached
  Primal bound      120
  Dual bound        95.5
`

const cbcLog = `Version: 2.10.8 
Cbc0038I Solution found of 50
Cbc0038I Mini branch and bound improved solution from 1.79769e+308 to 300 (0.06 seconds)
Cbc0012I Integer solution of 300 found by feasibility pump after 0 iterations and 0 nodes (0.27 seconds)
Cbc0004I Integer solution of 100 found after 417 iterations and 9 nodes (2.50 seconds)
Result - Optimal solution found (within gap tolerance)
Objective value:                100.00000000
Lower bound:                    99.950
`

func TestALogGivesEachPlanWithItsTime(t *testing.T) {
	highs, build := []Found{{0.1, 1.5e6}, {11.8, 120}}, "HiGHS 1.15.1 (native)"
	cutOff, _, _ := strings.Cut(highsLog, "Solving report")
	for _, c := range []struct {
		peer, log string
		ended     bool
		want      Outcome
	}{
		{"highs", highsLog, true, Outcome{Cost: new(120.0), Bound: new(95.5), Build: build, Found: highs}},
		{"highs", cutOff, false, Outcome{Cost: new(120.0), Build: build, Found: highs}},
		{"highs", "  Status  Time limit reached\n  Primal bound  inf\n  Dual bound  -inf\n", true, Outcome{}},
		{"cbc", cbcLog, true, Outcome{Cost: new(100.0), Bound: new(99.95), Finished: true, Build: "CBC 2.10.8 (native)", Found: []Found{{0.06, 300}, {2.5, 100}}}},
		{"cbc", "Pre-processing says infeasible or unbounded\n", true, Outcome{}},
		{"cbc", "Unable to open file", false, Outcome{}},
	} {
		var got Outcome
		ended := logFormats[c.peer].read(c.log, "native", &got)
		if diff := cmp.Diff(c.want, got, cmp.AllowUnexported(got)); diff != "" || ended != c.ended {
			t.Errorf("%s\nended: %v\n%s", c.log, ended, diff)
		}
	}
}

func TestARaceGivesAPeerTheBetterOfItsForms(t *testing.T) {
	ran := func(solver string, seconds, cost float64, found ...Found) Outcome {
		return Outcome{Solver: solver, Cost: &cost, Found: found, Finished: seconds < 10, usage: usage{Seconds: seconds}}
	}
	got := RaceTable(Peers(), []Result{
		{Case{Name: "a", Known: 100}, []Outcome{
			ran(Default, 2, 102), ran("highs", 10, 101, Found{1, 150}, Found{7, 101}), ran("cbc", 10, 103, Found{3, 103}),
			ran("highs-facility", 10, 102, Found{2, 120}, Found{5, 102}), {Solver: "cbc-facility"},
		}},
		{Case{Name: "b"}, []Outcome{ran(Default, 10, 7), ran("highs", 0.5, 7), {Solver: "cbc"}}},
	})
	want := `| Case | Default: gap | time | HiGHS: gap by then | time to that gap | last gap | CBC: gap by then | time to that gap | last gap |
| --- | --- | --- | --- | --- | --- | --- | --- | --- |
| a | 2.000% | 2 s | 20.0% | 5 s | 1.000% | no plan | not reached | 3.000% |
| b | no bound | 10 s (limit) | no bound | 0.5 s | no bound | no plan | not reached | no plan |
`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("table (-want +got):\n%s", diff)
	}
}

func TestShopsAreValidAndCanBeGivenAsFiles(t *testing.T) {
	r := Runner{Scratch: filepath.Join(t.TempDir(), "shops")}
	if err := os.CopyFS(r.Scratch, fstest.MapFS{"expected.json": {Data: []byte(`{"shops/shop-1.json": {"lower_bound": 7}}`)}}); err != nil {
		t.Fatal(err)
	}
	shops, err := r.Shops()
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range shops {
		if _, err := lotsize.LoadProblem(c.Path); err != nil {
			t.Error(err)
		}
	}
	if all, err := Cases(r.Scratch); err != nil || len(all) != len(shops) || all[1].Known != 7 {
		t.Errorf("the folder has %v: %v", all, err)
	}
	if one, err := Cases(shops[1].Path); err != nil || len(one) != 1 || one[0].Name != "shops/shop-1" || one[0].Known != 7 {
		t.Errorf("the file is %v: %v", one, err)
	}
	if _, err := Cases(filepath.Join(r.Scratch, "absent")); err == nil {
		t.Error("a path that does not exist was taken")
	}
}
