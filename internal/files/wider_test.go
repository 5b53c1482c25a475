package files_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

// sameLevels lets one number stand for the same in every period, where tables do not tell them apart.
var sameLevels = cmp.FilterPath(func(path cmp.Path) bool {
	return slices.Contains([]string{".Overtime", ".OvertimeCost", ".MaxStock"}, path.Last().String())
}, cmp.FilterValues(func(a, b lotsize.Series) bool { return len(a)*len(b) > 0 }, cmp.Comparer(func(a, b lotsize.Series) bool {
	return slices.Equal(a, b) || min(len(a), len(b)) == 1 && len(slices.Compact(slices.Concat(a, b))) == 1
})))

// widen gives a problem rules, and perhaps resources, routes and overtime.
func widen(t *rapid.T, p *lotsize.Problem, name *rapid.Generator[string], series func() lotsize.Series) {
	horizon := p.Horizon()
	pick := func(values ...int) int { return rapid.SampledFrom(values).Draw(t, "rule") }
	levels := func(first, later int) lotsize.Series {
		return lotsize.Series{float64(first), float64(later), float64(first)}[:pick(0, 1, horizon)]
	}
	p.Overtime, p.OvertimeCost = levels(4, 0), levels(2, 3)
	names := rapid.SliceOfNDistinct(name, 0, 3, rapid.ID).Draw(t, "resources")
	for _, name := range names {
		p.Resources = append(p.Resources, lotsize.Resource{Name: name, Capacity: p.Capacity, Overtime: levels(4, 0), OvertimeCost: levels(2, 3)})
	}
	if len(names) > 0 {
		p.Capacity, p.Overtime, p.OvertimeCost = nil, nil, nil
	}
	for i := range p.Items {
		it := &p.Items[i]
		it.MinLot, it.MaxLot, it.LotMultiple = int64(pick(0, 1, 10)), int64(pick(0, 48)), int64(pick(0, 24))
		it.FirstPeriod, it.LastPeriod, it.LeadTime = pick(0, 1, 2), pick(0, lotsize.Passed, 2, 3, 40), pick(0, 0, 1, 9)
		if it.MaxStock = levels(pick(0, 7), 9); len(it.MaxStock) == 0 {
			it.SafetyStock, it.Receipts = levels(5, 0), []int64{3, 0, 1}[:pick(0, horizon)]
		}
		if pick(0, 1) == 1 {
			it.ShortfallCost = new(0.0)
		}
		first, end := it.Window()
		it.Pins = slices.DeleteFunc(it.Pins, func(pin lotsize.Pin) bool { return pin.Period <= first || pin.Period > end })
		for _, route := range rapid.SliceOfNDistinct(name, len(names)/2, len(names), rapid.ID).Draw(t, "routes") {
			var uses []lotsize.Use
			for _, resource := range names[pick(0, len(names)-1):] {
				uses = append(uses, lotsize.Use{Resource: resource, Usage: float64(pick(0, 9)) / 8, SetupTime: []*float64{nil, new(0.0), new(1.5)}[pick(0, 1, 2)]})
			}
			it.Routes = append(it.Routes, lotsize.Route{Name: route, UnitCost: series(), SetupCost: series(), Uses: uses})
			for k := range it.Pins {
				it.Pins[k].Route = route
			}
		}
	}
}

func routedPair() (*lotsize.Problem, *lotsize.Plan) {
	p := must(lotsize.LoadProblem("testdata/problem-v2.yaml"))
	plan := &lotsize.Plan{Strategy: "refined", Status: lotsize.Converged, Resources: []string{"saw", "lathe", "crew"}, Prices: []float64{0, 1, 2, 3, 4, 5, 6, 7, 8}}
	plan.Items = []lotsize.ItemPlan{p.Items[0].Part([]int64{24, 0, 0, 12, 12, 0}), p.Items[1].Part([]int64{0, 20, 0})}
	return p, plan
}

func TestStoredTablesOfVersion2StillOpen(t *testing.T) {
	want, written := routedPair()
	for _, path := range []string{"testdata/problem-v2", "testdata/problem-v2.xlsx"} {
		got, notes, err := files.Problem(path, tables.Options{})
		if diff := cmp.Diff(want, got); err != nil || diff != "" || len(notes.Warnings) > 0 {
			t.Errorf("%s: %v %v\n%s", path, err, notes.Warnings, diff)
		}
	}
	for _, path := range []string{"testdata/plan-v2.csv", "testdata/plan-v2.xlsx"} {
		plan := must(files.Plan(path))
		if err := plan.BelongsTo(want); err != nil || !cmp.Equal(plan.Items[0].Routes, written.Items[0].Routes) || !slices.Equal(plan.Resources, written.Resources) {
			t.Errorf("%s has %+v: %v", path, plan, err)
		}
	}
}

func textOf(table sheet.Table) string {
	var text strings.Builder
	_ = sheet.WriteCSV(&text, table, '|')
	return text.String()
}

func TestVersion2IsWrittenOnlyWhereItIsUsed(t *testing.T) {
	for version, pair := range map[string]func() (*lotsize.Problem, *lotsize.Plan){"version|1\n": storedPair, "version|2\n": routedPair} {
		p, plan := pair()
		problem, _ := tables.OfProblem(p)
		for _, table := range append(problem, tables.OfPlan(p, plan)...) {
			if (table.Name == "settings" || table.Name == "summary") && !strings.Contains(textOf(table), version) {
				t.Errorf("want %q in:\n%s", version, textOf(table))
			}
		}
	}
}

func TestAPlansSheetsNameRoutesAndResources(t *testing.T) {
	p, plan := routedPair()
	var text string
	for _, table := range tables.OfReplan(p, plan, []tables.Move{{Item: "hinge", Quantity: 12, From: 2, To: 2, FromRoute: "fast", ToRoute: "slow"}}) {
		text += textOf(table)
	}
	for _, want := range []string{
		"W1|hinge||fast|24|W2|5 for W1, 19 for W2\nW1|hinge||slow|12|W2|1 for W2, 11 for W3\n", "W2|latch||only|20|W2|",
		"W1|hinge||5|late|W1|a new lot cannot arrive before W2", "W3|latch||5|unmet||its lots up to then are as large as the max_lot of 20 allows",
		"move|hinge||12|W2|W2|fast|slow|", "hinge|fast|24|0|0\nhinge|slow|12|12|0\n", "crew|W1|10|12|0|120|4|2|60", "overtime_cost|60",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}

func TestARoutedCSVAddsUpAndTakesEdits(t *testing.T) {
	p, plan := routedPair()
	path := filepath.Join(t.TempDir(), "plan.csv")
	if err := files.SavePlan(path, p, plan); err != nil {
		t.Fatal(err)
	}
	text := string(must(os.ReadFile(path)))
	rows, sums := must(sheet.ParseCSV([]byte(text), path, "")).Rows, map[string]float64{}
	for _, row := range rows[1:] {
		for column, cell := range row.Cells {
			value, _ := strconv.ParseFloat(cell.Text, 64)
			sums[rows[0].At(column).Text] += value
		}
	}
	cost, _ := lotsize.Check(p, plan)
	for column, want := range map[string]float64{
		"total_cost": cost.Total, "overtime_cost": 60, "shortfall_cost": cost.Shortfall, "of_which_penalty": cost.Penalty, "production": 68, "demand": 85, "arriving": 73,
	} {
		if math.Abs(sums[column]-want) > 1e-6 || want == 0 {
			t.Errorf("%s adds up to %v, want %v", column, sums[column], want)
		}
	}

	// The lot moves to another route, and the rows are sorted.
	lines := strings.Split(strings.TrimSpace(strings.NewReplacer("W2,fast,saw,20,0,", "W2,fast,saw,20,12,", "W2,slow,lathe,,12,", "W2,slow,lathe,,0,").Replace(text)), "\n")
	slices.Reverse(lines[1:])
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	got := must(files.Plan(path))
	if lots := p.Items[0].Lots(&got.Items[0]); !slices.Equal(lots, []int64{24, 12, 0, 12, 0, 0}) || got.BelongsTo(p) != nil {
		t.Errorf("read the lots %v: %v", lots, got.BelongsTo(p))
	}
}
