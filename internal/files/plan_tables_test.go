package files_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/lotsize"
)

func pricedPair() (*lotsize.Problem, *lotsize.Plan) {
	p, plan := storedPair()
	plan.Periods, plan.Fingerprint = p.Periods, p.Fingerprint()
	plan.Prices, plan.Unpriced, plan.Gap = []float64{0, 1.0 / 3, 0.1 + 1e-16}, []int{1}, new(1.0/7)
	plan.Replan = &lotsize.Replan{Lots: 4, MoveCost: new(2.5), FullGap: new(0.01)}
	return p, plan
}

func TestATablePlanKeepsWhatAReplanNeeds(t *testing.T) {
	p, want := pricedPair()
	for _, name := range []string{"plan.xlsx", "plan.csv", "plan.tsv"} {
		path := filepath.Join(t.TempDir(), name)
		if err := files.SavePlan(path, p, want); err != nil {
			t.Fatal(err)
		}
		claims := cmpopts.IgnoreFields(lotsize.Plan{}, "Cost", "OmittedCosts", "LowerBound", "AvoidableGap", "HeuristicCost", "Stats")
		if diff := cmp.Diff(want, must(files.Plan(path)), claims, cmpopts.IgnoreFields(lotsize.ItemPlan{}, "UnmetOmitted")); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestAPlannersEditsToATablePlan(t *testing.T) {
	p, written := pricedPair()
	path := filepath.Join(t.TempDir(), "plan.csv")
	if err := files.SavePlan(path, p, written); err != nil {
		t.Fatal(err)
	}
	original := string(must(os.ReadFile(path)))
	read := func(text string) (*lotsize.Plan, tables.Notes, error) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil || text == original {
			t.Fatal("nothing was edited:", err)
		}
		return files.PlanAndNotes(path)
	}
	edit := func(pairs ...string) *lotsize.Plan {
		plan, _, err := read(strings.NewReplacer(pairs...).Replace(original))
		return must(plan, err)
	}

	if got := edit("hinge,3,W3,90,90", "hinge,3,W3,90,80"); got.Items[0].Production[2] != 80 || got.Items[0].Allocations != nil ||
		got.Gap != nil || !slices.Equal(got.Prices, written.Prices) || got.BelongsTo(p) != nil {
		t.Errorf("an edited lot gave %+v", got)
	}
	if got := edit(",W1,", ",1/4/27,", ",W2,", ",1/11/27,", ",W3,", ",1/18/27,"); !slices.Equal(got.Periods, p.Periods) {
		t.Errorf("respelled labels became %q", got.Periods)
	}
	if got := edit(",W1,", ",W2,", ",W2,", ",W3,", ",W3,", ",W4,"); got.Periods[0] != "W2" || got.Prices != nil || got.BelongsTo(p) == nil {
		t.Errorf("shifted labels gave %+v", got)
	}
	lines := strings.Split(strings.TrimSpace(original), "\n")
	slices.Reverse(lines[1:])
	if got, _, err := read(strings.Join(lines, "\n")); err != nil || got.BelongsTo(p) != nil || got.Gap == nil {
		t.Errorf("sorted rows gave %+v, %v", got, err)
	}
	if got, notes, err := read(strings.Replace(original, ",p1.", ",p1.x", 1)); err != nil || len(notes.Warnings) != 1 || got.Strategy != written.Strategy || got.Prices != nil {
		t.Errorf("damaged text gave %+v, %v, %v", got, notes, err)
	}
	if _, _, err := read(strings.Replace(original, "latch,2,W2", "latch,2,W9", 1)); err == nil || !strings.Contains(err.Error(), `row 6, column C: period 2 is labelled "W9"`) {
		t.Errorf("two labels for a period gave %v", err)
	}
}

func TestALargePlanSpreadsOverSeveralCells(t *testing.T) {
	p := must(lotsize.Generate(lotsize.Generator{Items: 60}))
	plan := &lotsize.Plan{Strategy: "paper", Status: lotsize.Stopped}
	for _, it := range p.Items {
		plan.Items = append(plan.Items, lotsize.ItemPlan{Name: it.Name, Production: it.Demand})
	}
	path := filepath.Join(t.TempDir(), "plan.csv")
	if err := files.SavePlan(path, p, plan); err != nil || !strings.Contains(string(must(os.ReadFile(path))), ",p2.") {
		t.Fatal("it took one cell:", err)
	}
	if got := must(files.Plan(path)); got.Fingerprint != p.Fingerprint() || got.Status != lotsize.Stopped || got.Periods != nil {
		t.Errorf("read %s, %s, %q", got.Fingerprint, got.Status, got.Periods)
	}
}

func TestStoredTablePlansHaveTheirLabelsAndKnowTheirProblem(t *testing.T) {
	for _, path := range []string{"testdata/plan-v1.csv", "testdata/plan-v1.xlsx"} {
		p, _ := storedPair()
		plan := must(files.Plan(path))
		if !slices.Equal(plan.Periods, p.Periods) || !tables.MadeFor(path, plan, p) {
			t.Errorf("%s has the periods %q, or is not taken for its own problem's", path, plan.Periods)
		}
		roomier, _ := storedPair()
		roomier.Capacity[1]++
		p.Items[1].Demand[2]++
		if tables.MadeFor(path, plan, p) || tables.MadeFor(path, plan, roomier) {
			t.Errorf("%s is taken for a changed problem's", path)
		}
	}
}
