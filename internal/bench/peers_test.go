//go:build external

package bench

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestEverySolverReportsTheCostItFound(t *testing.T) {
	dir := t.TempDir()
	r := Runner{Binary: filepath.Join(dir, "spillover"), HiGHS: "../../tools/highs.mjs", Scratch: dir, Limit: time.Minute}
	if _, _, err := run(t.Context(), "go", "build", "-o", r.Binary, "../../cmd/spillover"); err != nil {
		t.Fatal(err)
	}
	// One lot costs a setup and 10 units held; a lot for each demand costs two setups.
	problem := `{"capacity": [50, 50], "items": [{"name": "a", "demand": [10, 10], "setup_cost": 30, "holding_cost": 1}]}`
	if err := os.WriteFile(filepath.Join(dir, "two.json"), []byte(problem), 0o600); err != nil {
		t.Fatal(err)
	}
	cases, err := Cases(dir)
	if err != nil {
		t.Fatal(err)
	}
	results, err := r.All(t.Context(), Solvers(), cases, 1, func(Outcome) {})
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []float64{60, 60, 40, 40, 40, 40, 40} {
		if o := results[0].Outcomes[i]; o.Cost == nil || math.Abs(*o.Cost-want) > 1e-6 || !o.Finished {
			t.Errorf("%s gave %+v, want a cost of %v", o.Solver, o, want)
		}
	}
	// The native HiGHS is optional, and logs as the other does.
	builds := map[string]string{r.HiGHS: "(WebAssembly)"}
	if native, err := exec.LookPath("highs"); err == nil {
		builds[native] = "(native)"
	}
	for program, kind := range builds {
		r.HiGHS = program
		if results, err = r.Race(t.Context(), []string{"highs"}, cases, 1, func(Outcome) {}); err != nil {
			t.Fatal(err)
		}
		if o := results[0].Outcomes[1]; !strings.HasSuffix(o.Build, kind) || len(o.Found) == 0 || o.Found[len(o.Found)-1].Cost != 40 {
			t.Errorf("%s gave %+v", program, o)
		}
	}
}
