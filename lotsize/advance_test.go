package lotsize_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/lotsize"
)

func TestAnAdvanceCarriesTheStockAndAddsPeriods(t *testing.T) {
	p, plan := storedProblem(), storedPlan()
	next := must(apply(p, "{kind: pin, item: hinge, period: W2, quantity: 7}, "+
		"{kind: advance, through: W2, append: [{label: W4, demand: {latch: 9}, unit_cost: {latch: 8}}, {label: W5, capacity: 5}]}"))
	if !slices.Equal(next.Periods, []string{"W3", "W4", "W5"}) || next.Frozen != 0 || next.Elapsed != 2 || !slices.Equal(next.Capacity, []float64{p.Capacity[2], 100, 5}) {
		t.Fatalf("the problem is %+v", next)
	}
	hinge, latch := &next.Items[0], &next.Items[1]
	if want := p.Items[0].InitialStock + plan.Items[0].Production[0] + 7 - p.Items[0].Demand[0] - p.Items[0].Demand[1]; hinge.InitialStock != want {
		t.Errorf("the stock is %d, want %d", hinge.InitialStock, want)
	}
	if !slices.Equal(latch.Demand, []int64{p.Items[1].Demand[2], 9, 0}) || latch.UnitCost.At(2) != 8 || hinge.UnitCost.At(2) != p.Items[0].UnitCost.At(2) ||
		!slices.Equal(latch.Pins, []lotsize.Pin{{Period: 1, Quantity: 10}}) {
		t.Errorf("the items are %+v", next.Items)
	}
	if diff := cmp.Diff(storedProblem(), p); diff != "" || p.Admits(next) != nil {
		t.Error(diff, p.Admits(next))
	}
}

func TestAnAdvanceIsWrittenAsItWasRead(t *testing.T) {
	const text = `{"kind":"advance","through":"W1","append":[{"capacity":5,"demand":{"a":3},"label":"W4","unit_cost":{"a":1.5}}]}`
	var change, again lotsize.Change
	if err := json.Unmarshal([]byte(text), &change); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(must(json.Marshal(change)), &again); err != nil || !cmp.Equal(change, again) || (*again.Append)[0].Costs["unit_cost"]["a"] != 1.5 {
		t.Error(err, cmp.Diff(change, again))
	}
}

func TestWhatHappenedMayBreakTheCapacity(t *testing.T) {
	next := must(apply(storedProblem(), "{kind: pin, item: latch, period: 2, quantity: 104}, {kind: freeze, through: 2}"))
	if overloads := next.Overloads(); next.Validate() != nil || len(overloads) != 1 || overloads[0].Period != 2 {
		t.Errorf("overloads: %v; %v", overloads, next.Validate())
	}
}

func TestANewLabelMustFollowTheLast(t *testing.T) {
	for labels, accepted := range map[string]bool{
		"W8 W9 W10": true, "W8 W9 W11": false, "W51 W52 W1": true, "2026-W52 2026-W53 2027-W01": true, "2026-W07 2026-W08 2026-W10": false,
		"2026-11 2026-12 2027-01": true, "2026-11 2026-12 2027-02": false, "Nov Dec Jan": true, "Nov Dec Feb": false,
		"2026-12-14 2026-12-21 2026-12-28": true, "2026-12-14 2026-12-21 2027-01-04": false, "2026-12-17 2026-12-18 2026-12-21": true,
		"Q3 Q4 Q1": true, "spring summer autumn": true, "202652 202653 202701": true,
	} {
		all := strings.Fields(labels)
		p := &lotsize.Problem{Periods: all[:2], Capacity: []float64{1, 1}}
		if _, err := apply(p, fmt.Sprintf("{kind: advance, append: [{label: %q}]}", all[2])); (err == nil) != accepted {
			t.Errorf("%s: %v", labels, err)
		}
	}
}

func TestAnOldPlanIsMatchedByNameAndLabel(t *testing.T) {
	plan := &lotsize.Plan{Periods: []string{"W1", "W2", "W3"}, Items: []lotsize.ItemPlan{{Name: "a", Production: []int64{1, 2, 3}}, {Name: "b", Production: []int64{0, 0, 1}}}}
	problem := func(labels string, names ...string) *lotsize.Problem {
		p := &lotsize.Problem{Periods: strings.Fields(labels), Capacity: []float64{9, 9, 9}}
		for _, name := range names {
			p.Items = append(p.Items, lotsize.Item{Name: name, Demand: make([]int64, 3)})
		}
		return p
	}
	want := lotsize.Match{Shift: 1, Periods: 2, Items: 1, NewItems: []string{"c"}, GoneItems: []string{"b"}}
	if diff := cmp.Diff(want, must(plan.Match(problem("W2 W3 W4", "c", "a"), nil))); diff != "" {
		t.Error(diff)
	}
	if got := must(plan.Match(problem("", "a"), new(2))); got.Shift != 2 || !slices.Equal(plan.Shifted(2, 3).Items[0].Production, []int64{3, 0, 0}) {
		t.Errorf("with a shift of 2: %+v", got)
	}
	for cause, p := range map[string]*lotsize.Problem{
		"none of the old plan's 2 items": problem("W1 W2 W3", "x"), "no period in common": problem("W7 W8 W9", "a"),
		"gap in the labels": problem("W2 W4 W5", "a"), "say how many have passed": problem("", "a"),
	} {
		_, err := plan.Match(p, nil)
		wantFaults(t, err, cause)
	}
	if _, violations := lotsize.Check(problem("W2 W3 W4", "a", "b"), plan); !slices.ContainsFunc(violations, func(v lotsize.Violation) bool { return v.Kind == lotsize.ViolationPeriods }) {
		t.Errorf("last week's plan gives %v", violations)
	}
}
