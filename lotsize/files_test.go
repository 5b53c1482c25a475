package lotsize_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/lotsize"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func storedProblem() *lotsize.Problem { return must(lotsize.LoadProblem("testdata/problem-v1.json")) }
func storedPlan() *lotsize.Plan       { return must(lotsize.LoadPlan("testdata/plan-v1.json")) }

// shop and shopPlan use every field of version 2.
func shop() *lotsize.Problem  { return must(lotsize.LoadProblem("testdata/problem-v2.json")) }
func shopPlan() *lotsize.Plan { return must(lotsize.LoadPlan("testdata/plan-v2.json")) }

// oneItem has four periods with a capacity of 50, and an item "a" with these fields.
func oneItem(fields string) (*lotsize.Problem, error) {
	return parseProblem("{capacity: [50, 50, 50, 50], items: [{name: a, " + fields + "}]}")
}

func parseProblem(text string) (*lotsize.Problem, error) {
	return lotsize.ReadProblem(strings.NewReader(text), "")
}

// wantFaults demands an InputError with one fault for each of the fragments.
func wantFaults(t *testing.T, err error, fragments ...string) {
	t.Helper()
	input, ok := errors.AsType[*lotsize.InputError](err)
	if !ok || len(input.Faults) != len(fragments) {
		t.Fatalf("want an InputError with %d faults, got: %v", len(fragments), err)
	}
	for _, fragment := range fragments {
		if !strings.Contains(err.Error(), fragment) {
			t.Errorf("%q is not in: %v", fragment, err)
		}
	}
}

func TestStoredFilesAreWrittenAsTheyWereRead(t *testing.T) {
	for _, version := range []string{"v1", "v2"} {
		writeStoredFiles(t, "testdata/problem-"+version+".json", "testdata/plan-"+version+".json")
	}
}

// writeStoredFiles also holds the fingerprint in the plan against that of the problem.
func writeStoredFiles(t *testing.T, problemPath, planPath string) {
	t.Helper()
	plan := must(lotsize.LoadPlan(planPath))
	plan.Problem, plan.Fingerprint = must(lotsize.LoadProblem(problemPath)), ""
	var problemText, planText bytes.Buffer
	if err := errors.Join(lotsize.WriteProblem(&problemText, plan.Problem), lotsize.WritePlan(&planText, plan)); err != nil {
		t.Fatal(err)
	}
	for path, got := range map[string]string{problemPath: problemText.String(), planPath: planText.String()} {
		want := strings.ReplaceAll(string(must(os.ReadFile(path))), "\r\n", "\n")
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", path, diff)
		}
	}
}

func TestValuesSurviveEncodingJSON(t *testing.T) {
	type bundle struct {
		Problem lotsize.Problem
		Plan    *lotsize.Plan
		Changes []lotsize.Change
	}
	for _, want := range []bundle{
		{*storedProblem(), storedPlan(), must(lotsize.LoadChanges("testdata/changes-v1.yaml"))},
		{*shop(), shopPlan(), must(lotsize.LoadChanges("testdata/changes-v2.yaml"))},
	} {
		for k := range want.Changes {
			want.Changes[k].Origin = lotsize.Change{}.Origin
		}
		var got bundle
		if err := json.Unmarshal(must(json.Marshal(want)), &got); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Error(diff)
		}
	}
}

func TestEveryFaultIsListedOnceWithItsPlace(t *testing.T) {
	_, err := lotsize.ReadProblem(strings.NewReader(`{"capacity": [10,
 -1],
"items": [
 {"name": "a", "demand": [1, 2.5], "holding_cots": 1, "usage": 0},
 {"name": "a", "demand": [1], "setup_cost": [3], "unit_cost": 1e999},
 {"demand": "many", "initial_stock": 1e30},
 7]}`), "p.json")
	wantFaults(t, err,
		"p.json:2: capacity[1]: must not be negative, and is -1 (period 2)",
		"p.json:4: items[0].demand[1]: must be a whole number",
		`p.json:4: items[0].holding_cots: unknown field (did you mean "holding_cost"?)`,
		"p.json:4: items[0].usage: must be at least 0.000001",
		"p.json:5: items[1].name: repeats the name of items[0]",
		"p.json:5: items[1].demand: has length 1",
		"p.json:5: items[1].unit_cost: must be a finite",
		"p.json:6: items[2].name: is missing",
		"p.json:6: items[2].demand: must be a list",
		"p.json:6: items[2].initial_stock: 1e30 is too large",
		"p.json:7: items[3]: must be an object")
}

func TestBadProblemsAreRefused(t *testing.T) {
	item := func(fields string) string { return "{capacity: [1, 1], items: [{name: a, " + fields + "}]}" }
	wide := "[" + strings.Repeat("1,", lotsize.MaxPeriods-1) + "1]"
	for _, c := range [][2]string{
		{`{"version": 3, "shifts": 3}`, "use a newer Spillover"},
		{`{"items": []}`, "capacity: is missing"},
		{`{"capacity": []}`, "at least one period"},
		{`{"capacity": [1e13]}`, "past the limit"},
		{`{"capacity": [1], "periods": ["a", "b"]}`, "periods: has length 2"},
		{`{"capacity": [1], "frozen_through": 2}`, "from 0 to 1"},
		{`{"capacity": [1,` + wide[1:] + `}`, "10001 periods are past the limit"},
		{`{"capacity": ` + wide + `, "items": [` + strings.Repeat("{},", 2000) + `{}]}`, "item-periods"},
		{`{"strategy": "paper", "items": []}`, "is a plan"},
		{item("demand: [1, 1000000000001]"), "past the limit"},
		{item("demand: [1, 1], setup_cost: [3]"), "setup_cost: has length 1"},
		{item("demand: [1, 1], backorder_cost: []"), "backorder_cost: has length 0"},
		{item("demand: [1, 1], setup_cost: [1, 2, 3]"), "setup_cost: has length 3"},
		{item("demand: [1, 1], usage: 1e-7"), "at least 0.000001"},
		{item("demand: [1, 1], lost_sale_cost: .inf"), "finite"},
		{item("demand: [1, 1], pins: [{period: 3, quantity: 1}]"), "pins[0].period"},
		{item("demand: [1, 1], pins: [{period: 1, quantity: 1}, {period: 1, quantity: 0}]"), "in order"},
		{item("demand: [1, 1], setup_time: 0.5, pins: [{period: 2, quantity: 1}]"), "pinned lots take 1.5"},
	} {
		t.Run(c[1], func(t *testing.T) {
			_, err := parseProblem(c[0])
			wantFaults(t, err, c[1])
		})
	}
}

func TestAMissingFileIsBadInput(t *testing.T) {
	_, err := lotsize.LoadProblem("testdata/none.json")
	wantFaults(t, err, "testdata/none.json: cannot be read")
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v hides its cause", err)
	}
}

func TestNumbersThatNoFileCanHoldAreRefused(t *testing.T) {
	p := &lotsize.Problem{Capacity: []float64{math.NaN()}}
	wantFaults(t, p.Validate(), "finite")
	if lotsize.WriteProblem(io.Discard, p) == nil {
		t.Error("wrote NaN as JSON")
	}
}

func TestFingerprintHashesMeaning(t *testing.T) {
	fingerprint := func(top, fields string) string {
		return must(parseProblem("{capacity: [5, 5], " + top + " items: [{name: a, demand: [1, 2], " + fields + "}]}")).Fingerprint()
	}
	plain := fingerprint("", "setup_cost: 3")
	if fingerprint("periods: [x, y],", "setup_cost: [3, 3.0], usage: 1, unit_cost: [0, -0.0]") != plain {
		t.Error("spelling changed the fingerprint")
	}
	seen := map[string]bool{plain: true, fingerprint("frozen_through: 1,", "setup_cost: 3"): true}
	others := []string{"owner: b", "usage: 2", "setup_time: 1", "initial_stock: 1", "unit_cost: [0, 1]", "holding_cost: 1",
		"backorder_cost: 0", "lost_sale_cost: 0", "surplus_cost: 1", "pins: [{period: 1, quantity: 0}]"}
	for _, field := range others {
		seen[fingerprint("", "setup_cost: 3, "+field)] = true
	}
	if len(seen) != len(others)+2 {
		t.Errorf("%d different problems have %d fingerprints", len(others)+2, len(seen))
	}
}

func BenchmarkReadProblem(b *testing.B) {
	for name, g := range map[string]lotsize.Generator{"150x100": {Items: 150}, "1000x1000": {Items: 1000, Periods: 1000}} {
		data := must(must(lotsize.Generate(g)).MarshalJSON())
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				must(lotsize.ReadProblem(bytes.NewReader(data), "p.json"))
			}
		})
	}
}
