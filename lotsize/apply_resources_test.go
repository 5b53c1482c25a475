package lotsize_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/lotsize"
)

func changeShop(list string) (*lotsize.Problem, error) { return applyWith(shop(), shopPlan(), list) }

func TestEveryKindOfChangeToRulesAndResources(t *testing.T) {
	p, changes := shop(), must(lotsize.LoadChanges("testdata/changes-v2.yaml"))
	got := must(p.Apply(changes, shopPlan()))
	want := must(parseProblem(`
periods: [W1, W2, W3, W4, W5]
frozen_through: 1
resources:
  - {name: mill, capacity: [40, 20, 20, 0, 20], overtime: 0}
  - {name: crew, capacity: [5, 5, 5, 4, 5], overtime: [2, 2, 2, 1.5, 0], overtime_cost: [10, 12, 12, 12, 15]}
  - {name: press, capacity: [0, 9, 9, 9, 3], overtime: [1, 1, 1, 1, 0], overtime_cost: 7}
items:
  - {name: gear, setup_time: 2, unit_cost: 3, setup_cost: 20, holding_cost: 1, backorder_cost: 6, lost_sale_cost: 90,
     min_lot: 15, lot_multiple: 5, receipts: [0, 0, 9, 0, 2], demand: [12, 0, 45, 10, 0], pins: [{period: 1, quantity: 12, route: milled}],
     routes: [{name: milled, unit_cost: [3, 6, 6, 6, 6], uses: [{resource: mill}, {resource: crew, usage: 0.2, setup_time: 0}]}]}
  - {name: shaft, initial_stock: 6, unit_cost: 2, holding_cost: 0.5, backorder_cost: 4, first_period: 2, last_period: 4, lead_time: 1,
     safety_stock: [4, 4, 5, 2, 1], max_stock: [12, 12, 12, 12, 8], shortfall_cost: 1.5, receipts: [0, 5, 0, 0, 0], demand: [3, 6, 8, 8, 0],
     routes: [{name: pressed, unit_cost: 5, uses: [{resource: press, usage: 2, setup_time: 1}]}], pins: [{period: 2, quantity: 4, route: pressed}]}`))
	if diff := cmp.Diff(want, got) + cmp.Diff(shop(), p); diff != "" || p.Admits(got) != nil {
		t.Error(diff, p.Admits(got))
	}
	for k, want := range map[int]string{
		0: `scale capacity of "mill" in periods "W2" to "W3" by 0.5`, 2: `add 2 to overtime cost of "crew"`, 4: `clear max lot of "gear"`,
		5: `set last period of "shaft" to "W4"`, 7: `add 9 to the receipt of "gear" in period "W3"`, 11: `add route "pressed" to "shaft"`,
		14: `remove resource "lathe"`, 15: `pin "shaft" on route "pressed" in period 2 at 4`,
	} {
		if got := changes[k].String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	changes = append(changes, must(lotsize.LoadChanges("testdata/changes-v1.yaml"))...)
	for _, kind := range lotsize.ChangeKinds() {
		if kind != "stock" && !slices.ContainsFunc(changes, func(c lotsize.Change) bool { return string(c.Kind) == kind }) {
			t.Errorf("no stored change is of kind %s", kind)
		}
	}
}

func TestAChangeThatNamesNoResourceOrRouteIsForAll(t *testing.T) {
	next := must(changeShop("{kind: capacity, period: 2, set: 7}, {kind: overtime, add: 1}, {kind: pin, item: gear, period: 3}, {kind: pin, item: gear, period: 4, quantity: 0}"))
	for r, resource := range next.Resources {
		if was := shop().Resources[r].Overtime; resource.Capacity[1] != 7 || resource.Overtime.At(0) != was.At(0) || resource.Overtime.At(3) != 1 {
			t.Errorf("%+v", resource)
		}
	}
	if gear := &next.Items[0]; len(gear.Pins) != 5 || !slices.Equal(gear.PinnedLots(), []int64{12, 0, 30, 0, 0, 0, 20, 0}) {
		t.Errorf("the pins are %v", gear.Pins)
	}
	plain := must(apply(storedProblem(), "{kind: overtime, set: 5}, {kind: cost, cost: overtime_cost, period: 3, set: 2}"))
	if !slices.Equal(plain.Overtime, []float64{0, 5, 5}) || !slices.Equal(plain.OvertimeCost, []float64{0, 0, 2}) {
		t.Errorf("with one capacity: %+v", plain)
	}
}

func TestASecondResourceGivesItemsTheRouteThatTheyTook(t *testing.T) {
	p := must(parseProblem("{resources: [{name: m, capacity: [9, 9]}], frozen_through: 1, items: [{name: a, demand: [1, 1], pins: [{period: 1, quantity: 2}]}]}"))
	next := must(apply(p, "{kind: add_route, item: a, route: {name: r, uses: [{resource: n}]}}, {kind: add_resource, resource: {name: n, capacity: [0, 9]}}"))
	if it := &next.Items[0]; p.Admits(next) != nil || it.Routes[0].Uses[0].Resource != "m" || !slices.Equal(it.PinnedLots(), []int64{2, 0, 0, 0}) || p.Items[0].Pins[0].Route != "" {
		t.Errorf("%+v: %v", it, p.Admits(next))
	}
}

func TestRulesAreJudgedOnceAllChangesAreIn(t *testing.T) {
	if _, err := changeShop("{kind: rule, item: gear, rule: min_lot, set: 40}, {kind: rule, item: gear, rule: max_lot, scale: 2}"); err != nil {
		t.Error(err)
	}
}

func TestRefusedChangesToRulesAndResources(t *testing.T) {
	for _, c := range [][]string{
		{"{kind: capacity, resource: mil, period: 2, set: 1}", `no resource "mil" (did you mean "mill"?)`},
		{"{kind: capacity, resource: '', period: 2, set: 1}", "resource: must not be empty"},
		{"{kind: capacity, resource: lathe, period: 4, set: 5}", `would take 5.5 of "lathe"`},
		{"{kind: overtime, resource: crew, period: 1, set: 1}", "is frozen"},
		{"{kind: overtime, resource: crew, add: -1}", "negative"},
		{"{kind: pin, item: gear, route: milled, period: 2, quantity: 35}, {kind: overtime, resource: crew, set: 1}", "changes[1]: cannot set overtime"},
		{"{kind: cost, cost: overtime_cost, item: gear, set: 1}", "belongs to a resource"},
		{"{kind: cost, cost: unit_cost, item: gear, resource: mill, set: 1}", "only overtime_cost takes a resource"},
		{"{kind: cost, cost: holding_cost, item: gear, route: milled, set: 1}", "only a unit_cost and a setup_cost"},
		{"{kind: cost, cost: shortfall_cost, item: gear, scale: 2}", "no such cost yet"},
		{"{kind: cost, cost: shortfall_cost, item: shaft, period: 2, set: 1}", "the same in every period"},
		{"{kind: cost, cost: backorder_cost, item: shaft, set: 2}", "3 is over the backorder_cost of 2"},
		{"{kind: rule, item: gear, rule: min_lots, set: 1}", `did you mean "min_lot"`},
		{"{kind: rule, item: gear, rule: min_lot}", "exactly one"},
		{"{kind: rule, item: gear, rule: min_lot, set: 31}", "over the max_lot of 30"},
		{"{kind: rule, item: gear, rule: min_lot, set: 1.5}", "whole units"},
		{"{kind: rule, item: gear, rule: min_lot, period: 2, set: 5}", "the same in every period"},
		{"{kind: rule, item: gear, rule: max_lot, set: 0}", "clear takes the rule away"},
		{"{kind: rule, item: gear, rule: max_lot, clear: true, set: 5}", "no amount and no period"},
		{"{kind: rule, item: shaft, rule: max_lot, add: 5}", "no such rule yet"},
		{"{kind: rule, item: gear, rule: max_stock, period: 2, set: 5}", "no such rule yet"},
		{"{kind: rule, item: gear, rule: last_period, set: 3}", "the lot pinned in period 4 comes after"},
		{"{kind: rule, item: gear, rule: lead_time, set: 1}", "would move the arrival"},
		{"{kind: rule, item: shaft, rule: safety_stock, set: 13}", "over the max_stock of 12"},
		{"{kind: rule, item: shaft, rule: safety_stock, period: 1, set: 1}", "is frozen"},
		{"{kind: receipt, item: shaft, period: 1, set: 1}", "is frozen"},
		{"{kind: receipt, item: gear, period: 2, add: -1}", "negative"},
		{"{kind: receipt, item: gear, set: 1}", "period: is missing"},
		{"{kind: pin, item: gear, period: 2, quantity: 5}", "name one of"},
		{"{kind: pin, item: gear, route: miled, period: 2}", `did you mean "milled"`},
		{"{kind: pin, item: shaft, period: 4, quantity: 1}", "after the last_period"},
		{"{kind: unpin, item: gear, route: milled, period: 4}", "no pin"},
		{"{kind: add_resource, resource: {name: mill, capacity: [1, 1, 1, 1]}}", "already"},
		{"{kind: add_resource, resource: {name: saw, capacity: [1]}}", "resource.capacity: has length 1"},
		{"{kind: remove_resource}", "resource: is missing"},
		{"{kind: remove_resource, resource: crew}", `"gear" uses it on route "milled", and it ran in period 1`},
		{"{kind: remove_resource, resource: lathe}", "unpin it first"},
		{"{kind: unpin, item: gear, period: 4}, {kind: remove_resource, resource: lathe}", `"shaft" uses it on route "turned", and that is its only route`},
		{"{kind: add_route, item: gear, route: {name: milled, uses: [{resource: mill}]}}", "repeats the name"},
		{"{kind: add_route, item: gear, route: {name: sawn, uses: [{resource: saw}]}}", `no resource "saw"`},
		{"{kind: add_route, item: gear, route: {name: sawn}}", "at least one use"},
		{"{kind: remove_route, item: gear, route: sawn}", `no route "sawn"`},
		{"{kind: add_item, item: {name: x, demand: [0, 0, 0, 0]}}", "routes: are missing"},
		{"{kind: add_item, item: {name: x, demand: [0, 0, 0, 0], first_period: W2}}", "must be the period's number"},
		{"{kind: add_item, item: {name: x, demand: [0, 0, 0, 0], receipts: [1, 0, 0, 0], routes: [{name: r, uses: [{resource: mill}]}]}}", "a receipt in period 1"},
		{"{kind: advance, append: [{label: W5, capacity: {saw: 1}}]}", `no resource "saw"`},
		{"{kind: advance, append: [{label: W5, overtime: -1}]}", "overtime must not be negative"},
		{"{kind: advance, append: [{label: W5, receipts: {gear: 0.5}}]}", "whole units"},
		{"{kind: advance, append: [{label: W5, max_stock: {gear: 5}}]}", "no max_stock yet"},
		{"{kind: advance, append: [{label: W5, max_stock: {shaft: 1}}]}", "2 is over the max_stock of 1"},
	} {
		t.Run(c[0], func(t *testing.T) {
			p := shop()
			_, err := applyWith(p, shopPlan(), c[0])
			wantFaults(t, err, c[1:]...)
			if diff := cmp.Diff(shop(), p); diff != "" {
				t.Error(diff)
			}
		})
	}
	_, err := apply(storedProblem(), "{kind: add_resource, resource: {name: m, capacity: [1, 1, 1]}}, {kind: capacity, resource: m, period: 2, set: 1}")
	wantFaults(t, err, "write that as a resource first", "one capacity, and no resources")
}

func TestAnAdvanceTurnsLotsInTransitIntoReceipts(t *testing.T) {
	p, plan := shop(), shopPlan()
	next := must(changeShop("{kind: advance, through: W2, append: [{label: W5}]}"))
	shaft := &next.Items[1]
	if shaft.InitialStock != 2 || !slices.Equal(shaft.Receipts, []int64{10, 0, 0}) || shaft.FirstPeriod != 0 || shaft.LastPeriod != 1 || !slices.Equal(shaft.SafetyStock, []float64{4, 2, 2}) {
		t.Errorf("the shaft is %+v", shaft)
	}
	if diff := cmp.Diff(lotsize.Resource{Name: "crew", Capacity: []float64{5, 4, 5}, Overtime: []float64{2, 0, 2}, OvertimeCost: []float64{10}}, next.Resources[2]); diff != "" {
		t.Error(diff)
	}
	rest := plan.Shifted(2, 3)
	for i := range next.Items {
		was, now := p.Items[i].Stock(p.Items[i].Lots(&plan.Items[i])), next.Items[i].Stock(next.Items[i].Lots(&rest.Items[i]))
		if !slices.Equal(was[2:], now[:2]) {
			t.Errorf("the stock of %s was %v, and is %v", next.Items[i].Name, was, now)
		}
	}
	if got := kinds(next, rest); got != "" || p.Admits(next) != nil || !slices.Equal(next.Items[0].Routes[1].SetupCost, []float64{8}) {
		t.Errorf("the rest of the plan has the violations %q in %+v; %v", got, next, p.Admits(next))
	}

	later := must(applyWith(next, rest, "{kind: advance, through: W3}"))
	if first, end := later.Items[1].Window(); later.Items[1].LastPeriod != lotsize.Passed || first != end {
		t.Errorf("past its last period, the shaft is %+v", later.Items[1])
	}
	inSteps := must(changeShop("{kind: freeze, through: 3}, {kind: advance, through: W2, append: [{label: W5}]}, {kind: advance, through: W3}"))
	if diff := cmp.Diff(later, inSteps); diff != "" {
		t.Error(diff)
	}
}

func TestALotInTransitNeedsAPeriodToArriveIn(t *testing.T) {
	p := must(oneItem("demand: [0, 0, 0, 0], lead_time: 4"))
	p.Frozen, p.Items[0].Pins = 1, []lotsize.Pin{{Period: 1, Quantity: 3}}
	_, err := applyWith(p, nil, "{kind: advance, through: 1}")
	wantFaults(t, err, "append more periods")
	if next := must(applyWith(p, nil, "{kind: advance, through: 1, append: [{}]}")); !slices.Equal(next.Items[0].Receipts, []int64{0, 0, 0, 3}) {
		t.Errorf("the receipts are %v", next.Items[0].Receipts)
	}
}

func TestANewPeriodForAllResourcesAndForOneIsWrittenWhole(t *testing.T) {
	change := lotsize.Change{Kind: lotsize.ChangeAdvance, Append: &[]lotsize.NewPeriod{{
		Label: "W5", Capacity: new(1.0), Resources: map[string]map[string]float64{"capacity": {"mill": 2}, "overtime": {"": 3, "crew": 4}},
	}}}
	want := must(shop().Apply([]lotsize.Change{change}, nil))
	if diff := cmp.Diff(want, must(changeShop(string(must(json.Marshal(change)))))); diff != "" || want.Resources[0].Capacity[4] != 2 || want.Resources[0].Overtime[4] != 3 {
		t.Error(diff, want.Resources)
	}
}

func TestAdmitsKeepsThePastOfRoutesAndResources(t *testing.T) {
	text := string(must(shop().MarshalJSON()))
	for _, c := range [][]string{
		{"[30, 30, 30, 30]", "[29, 30, 30, 30]", "resources[1].capacity[0]: was 30"},
		{"[2, 2, 2, 0]", "1", "resources[2].overtime[0]"},
		{`"overtime_cost": 10`, `"overtime_cost": 9`, "resources[2].overtime_cost[0]"},
		{"[0, 5, 0, 0]", "[1, 5, 0, 0]", "receipts[0]"},
		{"[4, 4, 4, 2]", "2", "safety_stock[0]"},
		{`"usage": 0.2`, `"usage": 0.3`, "routes[0].uses[1].usage"},
		{`{"resource": "mill"}`, `{"resource": "lathe"}`, "cannot use other resources"},
		{`"name": "milled",`, `"name": "milled", "setup_cost": 1,`, "routes[0].setup_cost[0]"},
		{`12, "route": "milled"`, `12, "route": "turned"`, "cannot change routes"},
		// What did not run, and what lies ahead, may change.
		{`"usage": 0.5`, `"usage": 0.6`},
		{`"lead_time": 1`, `"lead_time": 2`},
		{`"min_lot": 10`, `"min_lot": 20`},
		{"[2, 2, 2, 0]", "2"},
		{`{"name": "mill"`, `{"name": "saw", "capacity": [1, 1, 1, 1]}, {"name": "mill"`},
	} {
		t.Run(c[1], func(t *testing.T) {
			if err := shop().Admits(must(parseProblem(strings.Replace(text, c[0], c[1], 1)))); err != nil || len(c) > 2 {
				wantFaults(t, err, c[2:]...)
			}
		})
	}
	made := func(fields string) *lotsize.Problem {
		return must(parseProblem("{resources: [{name: m, capacity: [9, 9]}], frozen_through: 1, items: [{name: a, demand: [1, 1], pins: [{period: 1, quantity: 2}], " + fields + "}]}"))
	}
	wantFaults(t, made("lead_time: 1").Admits(made("lead_time: 0")), "lead_time: was 1")
	wantFaults(t, made("routes: [{name: r, unit_cost: 2, uses: [{resource: m}]}]").Admits(made("")), "unit_cost[0]: was 2")
}
