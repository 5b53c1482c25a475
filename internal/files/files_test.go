package files_test

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var awkwardNames = []string{"=1+1", "'=1", "'", "-", "+x", "@a", "Total", "capacity", "item", "Period", "qty", "W1", "2026-01", "007", "1.10", "1e3", " a", "a ", "A", "a",
	`"a"`, `" a"`, `a"b`, "a,b", "a;b;c;d;e;f", "a\tb", "a\r\nb", "\x00", "\x1b[2J", "u\u0308", "ü", "a\u00a0b", "_x000D_", "<b>&amp;", "\uFFFE", "\u0085", "null", "(x)", "sep=;"}

func drawProblem(t *rapid.T) *lotsize.Problem {
	name := rapid.OneOf(rapid.SampledFrom(awkwardNames), rapid.StringN(1, 6, -1)).Filter(func(s string) bool { return strings.TrimSpace(s) != "" })
	number := rapid.OneOf(rapid.SampledFrom([]float64{0, 1, 1.125, 0.1, 1234.567}), rapid.Float64Range(0, 1e3))
	horizon := rapid.IntRange(1, 3).Draw(t, "horizon")
	perPeriod := func(g *rapid.Generator[float64]) []float64 {
		return rapid.SliceOfN(g, horizon, horizon).Draw(t, "series")
	}
	series := func() lotsize.Series {
		return perPeriod(number)[:rapid.SampledFrom([]int{0, 1, horizon}).Draw(t, "length")]
	}
	p := &lotsize.Problem{Capacity: perPeriod(rapid.Float64Range(1e6, 1e12)), Frozen: rapid.IntRange(0, horizon).Draw(t, "frozen")}
	p.Elapsed = rapid.SampledFrom([]int{0, 3, 20_000}).Draw(t, "elapsed")
	p.Periods = rapid.OneOf(rapid.SliceOfN(rapid.OneOf(name, rapid.Just("")), 3, 3), rapid.SampledFrom([][]string{
		nil, {"W1", "W2", "W3"}, {"W3", "W1", "W1"}, {"Dec", "Jan", "Feb"}, {"1", "2", "3"}, {"2026-W53", "2027-W01", "2027-W02"},
		{"2026-01-05", "2026-01-12", "2026-01-19"}, {"2026-01-02", "2026-01-05", "2026-01-06"},
	})).Draw(t, "periods")
	p.Periods = p.Periods[:min(horizon, len(p.Periods))]
	for _, itemName := range rapid.SliceOfNDistinct(name, 0, 4, rapid.ID).Draw(t, "names") {
		it := lotsize.Item{
			Name: itemName, Owner: rapid.OneOf(rapid.Just(""), name).Draw(t, "owner"),
			Demand:       rapid.SliceOfN(rapid.Int64Range(0, lotsize.MaxQuantity), horizon, horizon).Draw(t, "demand"),
			Usage:        rapid.SampledFrom([]float64{0, 1e-6, 1.125}).Draw(t, "usage"),
			InitialStock: rapid.Int64Range(-5, 5).Draw(t, "stock"),
			SetupTime:    number.Draw(t, "setup time"), SurplusCost: number.Draw(t, "surplus"), LostSaleCost: rapid.Ptr(number, true).Draw(t, "lost"),
			UnitCost: series(), SetupCost: series(), HoldingCost: series(), BackorderCost: series(),
		}
		for period := range horizon {
			if quantity := rapid.Int64Range(-2, 2).Draw(t, "pin"); quantity >= 0 {
				it.Pins = append(it.Pins, lotsize.Pin{Period: period + 1, Quantity: quantity})
			}
		}
		p.Items = append(p.Items, it)
	}
	if rapid.Bool().Draw(t, "wider") {
		widen(t, p, name, series)
	}
	return p
}

// Each draw is saved over the last, so a table left behind in the folder would show.
func TestEveryFormatKeepsTheWholeProblem(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" {
		// Every draw syncs a dozen files. Give -rapid.seed to choose the number of checks too.
		_, _ = seed.Set("1"), flag.Set("rapid.checks", "40")
	}
	folder := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		want := drawProblem(t)
		for _, name := range []string{"p.json", "p.yaml", "p.xlsx", "tables/"} {
			path := folder + "/" + name
			if err := files.SaveProblem(path, want); err != nil {
				t.Fatal(err)
			}
			got, _, err := files.Problem(path, tables.Options{})
			if diff := cmp.Diff(want, got, cmpopts.EquateEmpty(), sameLevels); err != nil || diff != "" {
				t.Fatalf("%s: %v\n%s", name, err, diff)
			}
		}
	})
}

func storedPair() (*lotsize.Problem, *lotsize.Plan) {
	return must(lotsize.LoadProblem("../../lotsize/testdata/problem-v1.json")), must(lotsize.LoadPlan("../../lotsize/testdata/plan-v1.json"))
}

func TestStoredTablesStillOpen(t *testing.T) {
	want, _ := storedPair()
	for _, path := range []string{"testdata/problem-v1", "testdata/problem-v1.xlsx"} {
		got, notes, err := files.Problem(path, tables.Options{})
		if diff := cmp.Diff(want, got); err != nil || diff != "" || len(notes.Warnings) > 0 {
			t.Errorf("%s: %v %v\n%s", path, err, notes.Warnings, diff)
		}
	}
	for _, path := range []string{"testdata/plan-v1.csv", "testdata/plan-v1.xlsx"} {
		if cost, violations := lotsize.Check(want, must(files.Plan(path))); cost.Total != 490 || violations != nil {
			t.Errorf("%s costs %v: %v", path, cost.Total, violations)
		}
	}
}

// latePair has an item with a formula for a name, stock, back orders and a penalty.
func latePair() (*lotsize.Problem, *lotsize.Plan) {
	p, plan := storedPair()
	p.Items[0].Name = "=1+1"
	plan.Items = []lotsize.ItemPlan{{Name: "=1+1", Production: []int64{15, 10, 70}}, {Name: "latch", Production: []int64{0, 28, 10}}}
	return p, plan
}

func TestAPlansWorkbook(t *testing.T) {
	p, plan := latePair()
	path := filepath.Join(t.TempDir(), "plan.xlsx")
	if err := files.SaveReplan(path, p, plan, []tables.Move{{Item: "=1+1", Quantity: 5, From: 3, To: 1}}); err != nil {
		t.Fatal(err)
	}
	book := must(excelize.OpenFile(path))
	defer func() { _ = book.Close() }()
	if first := book.GetSheetName(0); first != "orders to start" {
		t.Errorf("the first sheet is %q", first)
	}
	for name, want := range map[string]string{
		"orders to start": "W2 =1+1 north 10 10 for W3", "changes": "move =1+1 north 5 W3 W1",
		"late or unmet": "W2 latch  2 late W3 W2 has room for 63, which the plan chose not to use; spillover explain gives the costs",
		"production":    "=1+1 15 10 70", "stock": "=1+1 0 10 0", "backorders": "=1+1 0 0 10",
		"capacity": "W1 100 11.5 88.5 11.5", "costs": "=1+1 10 5590 285 255 10 40 5000 0 0",
	} {
		if got := strings.Join(must(book.GetRows(name))[1], " "); got != want || must(book.GetCellFormula(name, "A2")) != "" {
			t.Errorf("%s starts with %q, want the text %q", name, got, want)
		}
		if !slices.ContainsFunc(book.GetDefinedName(), func(d excelize.DefinedName) bool { return d.Scope == name }) || !must(book.GetPanes(name)).Freeze {
			t.Errorf("%s has no filter, or its header is not frozen", name)
		}
	}
	if got := must(files.Plan(path)).Items[0]; got.Name != "=1+1" || !slices.Equal(got.Production, plan.Items[0].Production) {
		t.Errorf("read back %+v", got)
	}
}

func TestAPlansCSVAddsUpToItsCost(t *testing.T) {
	p, plan := latePair()
	path := filepath.Join(t.TempDir(), "plan.csv")
	if err := files.SavePlan(path, p, plan); err != nil {
		t.Fatal(err)
	}
	data := must(os.ReadFile(path))
	if !strings.Contains(string(data), "\n'=1+1,3,W3,90,70,0,10,39,49,60.5,") {
		t.Errorf("the last row of =1+1 is wrong:\n%s", data)
	}
	want, violations := lotsize.Check(p, must(files.Plan(path)))
	var total, penalty float64
	for _, row := range must(sheet.ParseCSV(data, path, "")).Rows[1:] {
		total += must(strconv.ParseFloat(row.At(10).Text, 64))
		penalty += must(strconv.ParseFloat(row.At(17).Text, 64))
	}
	if violations != nil || math.Abs(total-want.Total)+math.Abs(penalty-want.Penalty) > 0 || penalty == 0 {
		t.Errorf("the rows add up to %v and %v, and the plan costs %+v: %v", total, penalty, want, violations)
	}
}
