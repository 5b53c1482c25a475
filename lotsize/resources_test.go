package lotsize_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/lotsize"
)

func TestAPlanIsCostedAndLoadedByRoute(t *testing.T) {
	p, plan := shop(), shopPlan()
	want := lotsize.Cost{Production: 3*42 + 4*27 + 2*16, Setup: 20 + 20 + 8 + 8, Holding: 7 + 5.5, Shortfall: 3 * (1 + 2), Overtime: 10, Total: 353.5}
	if got, _ := lotsize.Check(p, plan); got != want || plan.BelongsTo(p) != nil {
		t.Errorf("got %+v, want %+v; %v", got, want, plan.BelongsTo(p))
	}
	if diff := cmp.Diff([][]float64{{14, 0, 32, 0}, {0, 10, 18, 5.5}, {2.4, 0, 6, 0}}, p.Loads(plan)); diff != "" {
		t.Error(diff)
	}
	if got := p.ExtraCosts(); !slices.Equal(got, plan.ExtraCosts) || len(got) != 2 {
		t.Errorf("the problem has the extra costs %q, and its plan %q", got, plan.ExtraCosts)
	}
	plan.Items[0].Allocations[4].Route = 2
	wantFaults(t, plan.BelongsTo(p), "no route number 3")
	plan.Items[0].Allocations[4].Route = 0
	wantFaults(t, plan.BelongsTo(p), "than the 0 made")
}

func TestCheckHoldsEachRouteAndResource(t *testing.T) {
	gear := func(total, milled, turned string) string {
		return fmt.Sprintf("production: [%s], routes: [{name: milled, production: [%s]}, {name: turned, production: [%s]}]", total, milled, turned)
	}
	for _, c := range [][2]string{
		{gear("12, 60, 0, 7", "12, 30, 0, 0", "0, 30, 0, 7"), ""},
		{gear("12, 10, 0, 7", "12, 5, 0, 0", "0, 5, 0, 7"), "rule rule"},
		{gear("12, 0, 0, 17", "12, 0, 0, 10", "0, 0, 0, 7"), "capacity"},
		{gear("12, 0, 0, 10", "12, 0, 0, 0", "0, 0, 0, 10"), "pin"},
		{gear("12, 0, 0, 7", "0, 0, 0, 0", "12, 0, 0, 7"), "frozen frozen"},
		{gear("12, 0, 0, 8", "12, 0, 0, 0", "0, 0, 0, 7"), "routes"},
		{gear("12, 0, 0, 7", "12, 0, 0, 0", "0, 0, 7"), "length"},
		{gear("12, 0, 0, 7", "12, 0, 0, -1", "0, 0, 0, 8"), "quantity"},
		{"production: [12, 0, 0, 7]", "routes"},
	} {
		if got := kinds(shop(), parsePlan("items: [{name: gear, "+c[0]+"}, {name: shaft, production: [0, 0, 0, 0]}]")); got != c[1] {
			t.Errorf("%s: got %q, want %q", c[0], got, c[1])
		}
	}
}

func TestOvertimeIsCapacityAtAPrice(t *testing.T) {
	p := must(oneItem("demand: [0, 0, 0, 0], usage: 0.1"))
	p.Items[0].Pins = []lotsize.Pin{{Period: 1, Quantity: 900}}
	p.Frozen, p.Overtime, p.OvertimeCost = 1, lotsize.Series{0.3}, lotsize.Series{100, 10, 10, 10}
	// The frozen period pays for all of its overtime, and for nothing beyond.
	cost, violations := lotsize.Check(p, planOf(p, 900, 503, 500, 0))
	if fmt.Sprintf("%.6f %.6f", cost.Overtime, cost.Total) != "33.000000 33.000000" || violations != nil || len(p.Overloads()) != 1 {
		t.Errorf("the cost is %+v, with %v and the overloads %v", cost, violations, p.Overloads())
	}
	if got := kinds(p, planOf(p, 900, 504, 0, 0)); got != "capacity" {
		t.Errorf("past the overtime: %q", got)
	}

	p = shop()
	p.Resources[2].Overtime[2] = 0.5
	_, violations = lotsize.Check(p, shopPlan().Shifted(0, 4))
	want := lotsize.Violation{Kind: lotsize.ViolationCapacity, Period: 3, Resource: "crew",
		Message: `period 3 ("W3"): the plan uses 6 of "crew", and the capacity is 5 with 0.5 of overtime on top`}
	if !slices.Equal(violations, []lotsize.Violation{want}) {
		t.Errorf("got %#v", violations)
	}
}

func TestAShiftedPlanKeepsItsRoutesAndEachResourcesPrices(t *testing.T) {
	shifted := shopPlan().Shifted(2, 3)
	if lots := shop().Items[0].Lots(&shifted.Items[0]); !slices.Equal(lots, []int64{30, 0, 0, 20, 7, 0}) || !slices.Equal(shifted.Prices, []float64{1, 0, 0, 2, 0, 0, 10, 0, 0}) {
		t.Errorf("the lots are %v, and the prices %v", lots, shifted.Prices)
	}
	many := lotsize.Plan{Resources: make([]string, 1000), Prices: make([]float64, 1000)}
	if prices := many.Shifted(0, lotsize.MaxPeriods).Prices; prices != nil {
		t.Errorf("%d prices are past the limit", len(prices))
	}
}

// repeated returns a JSON list of so many entries. A %[1]d in the entry counts them.
func repeated(count int, entry string) string {
	entries := make([]string, count)
	for k := range entries {
		entries[k] = strings.ReplaceAll(entry, "%[1]d", fmt.Sprint(k))
	}
	return "[" + strings.Join(entries, ",") + "]"
}

func TestBadResourcesAndRoutesAreRefused(t *testing.T) {
	const two = "resources: [{name: mill, capacity: [9, 9]}, {name: crew, capacity: [9, 9]}]"
	const routes = "routes: [{name: r, uses: [{resource: mill}]}, {name: s, uses: [{resource: crew}]}]"
	item := func(fields string) string { return two + ", items: [{name: a, demand: [1, 1], " + fields + "}]" }
	for _, c := range [][]string{
		{two + ", capacity: [1, 1]", "capacity: stands beside resources"},
		{two + ", overtime: 1", "overtime: belongs to one of the resources"},
		{"resources: []", "resources: is empty"},
		{"resources: [{name: m, capacity: [1]}, {name: m, capacity: [1, 2]}]", "resources[1].name: repeats", "resources[1].capacity: has length 2"},
		{"resources: [{name: ' ', capacity: [1], overtime: -1}]", "resources[0].name: must not be empty", "resources[0].overtime: must not be negative"},
		{item("usage: 1"), "items[0].routes: are missing"},
		{item("routes: []"), "items[0].routes: is empty"},
		{item("routes: [{name: r, uses: []}]"), "items[0].routes[0].uses: a route needs at least one use"},
		{item("routes: [{name: r, uses: [{resource: mil}]}]"), `routes[0].uses[0].resource: there is no resource "mil" (did you mean "mill"?)`},
		{item("routes: [{name: r, uses: [{resource: mill, usage: 0}, {resource: mill}]}]"), "uses[0].usage: must be at least", `already uses "mill"`},
		{item(strings.Replace(routes, "name: s", "name: r, unit_cost: [1, 2, 3]", 1)), "routes[1].name: repeats", "routes[1].unit_cost: has length 3"},
		{item(routes + ", pins: [{period: 1, quantity: 1}]"), "must name one of"},
		{item(routes + ", pins: [{period: 1, quantity: 1, route: t}]"), `has no route "t"`},
		{item(routes + ", pins: [{period: 1, quantity: 1, route: s}, {period: 1, quantity: 1, route: r}]"), "in the order of the routes"},
		{item(routes + ", pins: [{period: 2, quantity: 10, route: s}]"), `resources[1].capacity[1]: the pinned lots take 10 of "crew"`},
		{item("routes: " + repeated(lotsize.MaxRoutes+1, "{}")), "the limit is 100"},
		{item("routes: [{name: r, uses: " + repeated(lotsize.MaxUses+1, "{}") + "}]"), "the limit is 20"},
	} {
		t.Run(c[1], func(t *testing.T) {
			_, err := parseProblem("{" + c[0] + "}")
			wantFaults(t, err, c[1:]...)
		})
	}
}

func TestAPinOfNothingHoldsForEveryRoute(t *testing.T) {
	text := strings.Replace(string(must(shop().MarshalJSON())), `"quantity": 7, "route": "turned"`, `"quantity": 0`, 1)
	if pins := must(parseProblem(text)).Items[0].Pins[1:]; !slices.Equal(pins, []lotsize.Pin{{Period: 4, Route: "milled"}, {Period: 4, Route: "turned"}}) {
		t.Errorf("the pins are %v", pins)
	}
}

func TestInputPastALimitIsRefusedBeforeItIsBuilt(t *testing.T) {
	long := `{"name": "m", "capacity": ` + repeated(lotsize.MaxPeriods, "1") + "}"
	routes := `"routes": ` + repeated(lotsize.MaxRoutes, `{"name": "r%[1]d", "uses": [{"resource": "m"}]}`)
	idle := `"pins": ` + repeated(5000, `{"period": 1, "quantity": 0}`)
	for want, text := range map[string]string{
		"51 resources by 10000 periods": `{"resources": [` + long + strings.Repeat(", {}", 50) + "]}",
		"2100 routes by 10000 periods":  `{"resources": [` + long + `], "items": ` + repeated(21, "{"+routes+"}") + "}",
		"pins[100].route":               `{"resources": [{"name": "m", "capacity": [1]}], "items": [{"name": "a", "demand": [1], ` + routes + ", " + idle + "}]}",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := parseProblem(text)
		runtime.ReadMemStats(&after)
		if spent := after.TotalAlloc - before.TotalAlloc; !strings.Contains(fmt.Sprint(err), want) || spent > 16<<20 {
			t.Errorf("want %q; after %d bytes got %.200v", want, spent, err)
		}
	}
}

func TestNoChangeTakesAPlantPastALimit(t *testing.T) {
	const periods = lotsize.MaxPeriods - 1
	p := &lotsize.Problem{}
	for r := range 50 {
		p.Resources = append(p.Resources, lotsize.Resource{Name: fmt.Sprint("m", r), Capacity: make([]float64, periods)})
	}
	route := func(j int) lotsize.Route {
		return lotsize.Route{Name: fmt.Sprint(j), Uses: []lotsize.Use{{Resource: "m0"}}}
	}
	for i := range 25 {
		p.Items = append(p.Items, lotsize.Item{Name: fmt.Sprint(i), Demand: make([]int64, periods)})
		for j := range 80 {
			p.Items[i].Routes = append(p.Items[i].Routes, route(j))
		}
	}
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]lotsize.Change{
		"2001 routes":  {Kind: lotsize.ChangeAddRoute, Item: "0", NewRoute: new(route(80))},
		"2002 routes":  {Kind: lotsize.ChangeAddItem, NewItem: &lotsize.Item{Name: "x", Demand: make([]int64, periods), Routes: p.Items[0].Routes[:2]}},
		"51 resources": {Kind: lotsize.ChangeAddResource, NewResource: &lotsize.Resource{Name: "x", Capacity: make([]float64, periods)}},
	} {
		_, err := p.Apply([]lotsize.Change{change}, nil)
		wantFaults(t, err, want)
	}
}
