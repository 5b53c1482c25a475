package lotsize_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

func parsePlan(text string) *lotsize.Plan { return must(lotsize.ReadPlan(strings.NewReader(text), "")) }

func kinds(p *lotsize.Problem, plan *lotsize.Plan) string {
	_, violations := lotsize.Check(p, plan)
	var found []string
	for _, violation := range violations {
		found = append(found, string(violation.Kind))
	}
	return strings.Join(found, " ")
}

func TestCheckNamesEachViolation(t *testing.T) {
	const latch = "{name: latch, production: [0, 30, 10]}"
	hinge := func(fields string) string { return "items: [{name: hinge, production: " + fields + "}, " + latch + "]" }
	for _, c := range [][2]string{
		{hinge("[15, 0, 90]"), ""},
		{hinge("[15, 0, 93]"), ""},
		{hinge("[15, 0, 94]"), "capacity"},
		{hinge("[15, 0]"), "length"},
		{hinge("[15, -1, 9223372036854775807]"), "quantity quantity"},
		{hinge("[16, 0, 90]"), "frozen"},
		{hinge("[15, 0, 80], unmet: 0"), "unmet"},
		{hinge("[15, 0, 90]") + ", cost: {total: 490}", ""},
		{hinge("[15, 0, 90]") + ", cost: {total: 0}", "cost"},
		{hinge("[15, 0, 90]") + ", cost: 491", "cost"},
		{hinge("[15, 0, 90]") + ", cost: {total: 490, setup: 170}", "cost"},
		{hinge("[15, 0, 90]") + ", lower_bound: 490.1", "bound"},
		{"items: [{name: hinge, production: [15, 0, 0]}, {name: latch, production: [1, 30, 9]}]", "frozen pin"},
		{"items: [" + latch + ", {name: hinge, production: [15, 0, 90]}]", "items"},
		{"items: [" + latch + ", " + latch + ", {name: knob, production: []}]", "items items items"},
	} {
		if got := kinds(storedProblem(), parsePlan("{"+c[0]+"}")); got != c[1] {
			t.Errorf("%s: got %q, want %q", c[0], got, c[1])
		}
	}
}

func TestCheckCostsAPlanByEquationOne(t *testing.T) {
	plan := parsePlan("items: [{name: hinge, production: [15, 10, 70]}, {name: latch, production: [0, 28, 10]}]")
	got, _ := lotsize.Check(storedProblem(), plan)
	want := lotsize.Cost{Production: 285, Setup: 255, Holding: 10, Backorder: 40 + 4e4, LostSales: 5000 + 2e6, Penalty: 2.04e6, Total: 2045590}
	if got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if load := storedProblem().Load(plan); !slices.Equal(load, []float64{11.5, 37, 49}) {
		t.Errorf("load is %v", load)
	}
}

func TestCapacityIsCountedInDecimals(t *testing.T) {
	for _, c := range []struct {
		usage, capacity float64
		made            int64
		want            string
	}{
		{0.1, 0.3, 3, ""},
		{0.30000000000000004, 0.3, 1, ""},
		{1, 2.9999999999999996, 3, ""},
		{0.1, 0.29999999999999, 3, "capacity"},
		{1e-6, 1e12, 1e18, ""},
		{1e-6, 1e12, 1e18 + 1, "capacity"},
	} {
		p := &lotsize.Problem{Capacity: []float64{c.capacity}, Items: []lotsize.Item{{Name: "a", Usage: c.usage, Demand: []int64{0}}}}
		if got := kinds(p, &lotsize.Plan{Items: []lotsize.ItemPlan{{Name: "a", Production: []int64{c.made}}}}); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestAnErrorOfOneShowsInALargeTotal(t *testing.T) {
	p := must(parseProblem("{capacity: [1], items: [{name: a, demand: [1], unit_cost: 1e13}]}"))
	plan := parsePlan("{cost: 1e13, items: [{name: a, production: [1]}]}")
	for total, want := range map[float64]string{math.Nextafter(1e13, 0): "", 1e13 + 1: "cost", math.NaN(): "cost"} {
		if plan.Cost.Total = total; kinds(p, plan) != want {
			t.Errorf("total %f: want %q", total, want)
		}
	}
}

func TestBelongsTo(t *testing.T) {
	if err := storedPlan().BelongsTo(storedProblem()); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*lotsize.Problem, *lotsize.Plan, []lotsize.Allocation){
		"made for another": func(p *lotsize.Problem, _ *lotsize.Plan, _ []lotsize.Allocation) { p.Capacity[1]++ },
		"cost.total":       func(_ *lotsize.Problem, plan *lotsize.Plan, _ []lotsize.Allocation) { plan.Cost.Total++ },
		"from 1 to 3":      func(_ *lotsize.Problem, _ *lotsize.Plan, a []lotsize.Allocation) { a[1].Made = 4 },
		"in order":         func(_ *lotsize.Problem, _ *lotsize.Plan, a []lotsize.Allocation) { slices.Reverse(a) },
		"negative":         func(_ *lotsize.Problem, _ *lotsize.Plan, a []lotsize.Allocation) { a[0].Quantity = -1 },
		"than the 90 made": func(_ *lotsize.Problem, _ *lotsize.Plan, a []lotsize.Allocation) { a[1].Quantity++ },
		"than is due":      func(_ *lotsize.Problem, _ *lotsize.Plan, a []lotsize.Allocation) { a[1].Due = 2 },
	} {
		p, plan := storedProblem(), storedPlan()
		spoil(p, plan, plan.Items[0].Allocations)
		wantFaults(t, plan.BelongsTo(p), want)
	}
}
