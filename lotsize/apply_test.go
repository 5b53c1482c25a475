package lotsize_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/lotsize"
)

func apply(p *lotsize.Problem, list string) (*lotsize.Problem, error) {
	return applyWith(p, storedPlan(), list)
}

func applyWith(p *lotsize.Problem, current *lotsize.Plan, list string) (*lotsize.Problem, error) {
	changes, err := lotsize.ReadChanges(strings.NewReader("changes: ["+list+"]"), "c.yaml")
	if err != nil {
		return nil, err
	}
	return p.Apply(changes, current)
}

func TestEveryKindOfChange(t *testing.T) {
	p := storedProblem()
	changes := must(lotsize.LoadChanges("testdata/changes-v1.yaml"))
	got := must(p.Apply(changes, storedPlan()))

	want := storedProblem()
	want.Capacity, want.Frozen = []float64{100, 110, 66.55}, 2
	want.Items[0].Demand[1] = 7
	want.Items[0].HoldingCost = lotsize.Series{1, 2, 2}
	want.Items[0].Pins = []lotsize.Pin{{Period: 1, Quantity: 15}, {Period: 3, Quantity: 90}}
	want.Items[1] = lotsize.Item{Name: "knob", Demand: []int64{0, 0, 5}, Pins: []lotsize.Pin{{Period: 2, Quantity: 5}}}
	if diff := cmp.Diff(want, got) + cmp.Diff(storedProblem(), p); diff != "" {
		t.Error(diff)
	}
	if err := p.Admits(got); err != nil {
		t.Error(err)
	}
	if text := changes[0].String(); text != `scale capacity in periods "W2" to "W3" by 1.1` {
		t.Error(text)
	}
}

func TestApplySharesWhatItLeavesAlone(t *testing.T) {
	p := storedProblem()
	next := must(apply(p, "{kind: demand, item: latch, period: 2, scale: 0.55}"))
	if &next.Items[0].Demand[0] != &p.Items[0].Demand[0] || &next.Items[1].Pins[0] != &p.Items[1].Pins[0] {
		t.Error("untouched slices were copied")
	}
	if next.Items[1].Demand[1] != 17 || p.Items[1].Demand[1] != 30 {
		t.Errorf("demand went from %v to %v", p.Items[1].Demand, next.Items[1].Demand)
	}
}

func TestFreezeKeepsThePlansLotsUnlessPinned(t *testing.T) {
	next := must(apply(storedProblem(), "{kind: pin, item: hinge, period: 3, quantity: 80}, {kind: freeze, through: 3}"))
	want := []lotsize.Pin{{Period: 1, Quantity: 15}, {Period: 3, Quantity: 80}, {Period: 2, Quantity: 30}, {Period: 3, Quantity: 10}}
	if got := slices.Concat(next.Items[0].Pins, next.Items[1].Pins); !slices.Equal(got, want) {
		t.Errorf("pins are %v", got)
	}
	_, err := storedProblem().Apply([]lotsize.Change{{Kind: lotsize.ChangeFreeze, Through: 2}}, nil)
	wantFaults(t, err, "changes[0]: cannot freeze through period 2: there is no current plan")
}

func TestALaterChangeMayMakeRoomForAPin(t *testing.T) {
	if _, err := apply(storedProblem(), "{kind: pin, item: latch, period: 2, quantity: 150}, {kind: capacity, period: 2, set: 150}"); err != nil {
		t.Error(err)
	}
}

func TestRefusedChanges(t *testing.T) {
	for _, c := range [][]string{
		{"{kind: capacity, period: 1, set: 500}", `c.yaml:1: changes[0]: cannot set capacity in period 1 to 500: period 1 ("W1") is frozen`},
		{"{kind: demand, item: hinge, period: W1, through: 2, set: 5}", "is frozen"},
		{"{kind: cost, item: hinge, cost: unit_cost, period: 1, set: 5}", "is frozen"},
		{"{kind: unpin, item: hinge, period: 1}", "is frozen"},
		{"{kind: freeze, through: 0}", "cannot be unfrozen"},
		{"{kind: remove_item, item: hinge}", "was made in period 1"},
		{"{kind: remove_item, item: latch}", "unpin it first"},
		{"{kind: add_item, item: {name: x, demand: [1, 0, 0]}}", "demand in period 1"},
		{"{kind: add_item, item: {name: latch, demand: [0, 0, 0]}}", "already"},
		{"{kind: add_item, item: {name: x, demand: [0], unit_cost: -1}}", "has length 1", "unit_cost: must not be negative"},
		{"{kind: capacity, period: 3, set: 9.5}", "would take 10, and its capacity would be 9.5"},
		{"{kind: pin, item: hinge, period: 3, quantity: 94}", "would take 61"},
		{"{kind: stock, item: hinge, set: 3}", "advance through period 1"},
		{"{kind: advance, through: 1}, {kind: stock, item: hinge, set: 2.5}", "whole units"},
		{"{kind: advance}", "needs through, append or both"},
		{"{kind: advance, through: W3}", "leave no period"},
		{"{kind: advance, append: [{label: W5}]}", `after "W3" comes "W4"`},
		{"{kind: advance, append: [{label: W3}]}", "already a period"},
		{"{kind: advance, append: [{capacity: 3}]}", "needs a label"},
		{"{kind: advance, append: [{label: W4, demand: {hnige: 3}}]}", `did you mean "hinge"`},
		{"{kind: advance, append: [{label: W4, demand: {hinge: -3}}]}", "negative"},
		{"{kind: advance, append: [{label: W4, demand: {hinge: 0.5}}]}", "append[0].demand.hinge"},
		{"{kind: pin, item: hinge, period: 2, quantity: -1}", "negative"},
		{"{kind: unpin, item: hinge, period: 2}", "no pin"},
		{"{kind: demand, item: hinge, period: 2, set: 1.5}", "whole units"},
		{"{kind: demand, item: hinge, period: 2, add: -1}", "negative"},
		{"{kind: cost, item: latch, cost: backorder_cost, scale: 2}", "no such cost yet"},
		{"{kind: cost, item: hinge, cost: surplus_cost, period: 2, set: 2}", "takes no period"},
		{"{kind: capacity, period: 3, through: 2, set: 1}", "before the first"},
		{"{kind: capacity, period: 4, set: 1}, {kind: demand, item: hnige, period: 2, set: 1}, {kind: capacity, period: w2, set: 1}",
			"no period 4", `did you mean "hinge"`, `did you mean "W2"`},
		{"{kind: capacty}, {kind: capacity, period: 0, set: 1, scale: 2}, {kind: pin, item: a, period: 2, set: 1}",
			`did you mean "capacity"`, "count from 1", "exactly one", "changes[2].set: unknown field"},
	} {
		t.Run(c[0], func(t *testing.T) {
			p := storedProblem()
			_, err := apply(p, c[0])
			wantFaults(t, err, c[1:]...)
			if diff := cmp.Diff(storedProblem(), p); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestAdmitsKeepsThePast(t *testing.T) {
	for want, edit := range map[string]func(*lotsize.Problem){
		"keeps its horizon":   func(p *lotsize.Problem) { *p = lotsize.Problem{Capacity: []float64{1}} },
		"unfrozen":            func(p *lotsize.Problem) { p.Frozen = 0 },
		"capacity[0]":         func(p *lotsize.Problem) { p.Capacity[0]++ },
		"demand[0]":           func(p *lotsize.Problem) { p.Items[1].Demand[0]++ },
		"initial_stock":       func(p *lotsize.Problem) { p.Items[1].InitialStock++ },
		"unit_cost[0]":        func(p *lotsize.Problem) { p.Items[0].UnitCost[0]++ },
		"usage":               func(p *lotsize.Problem) { p.Items[0].Usage++ },
		"frozen with 15 made": func(p *lotsize.Problem) { p.Items[0].Pins = nil },
		`cannot lose "hinge"`: func(p *lotsize.Problem) { p.Items = p.Items[1:] },
		"is new":              func(p *lotsize.Problem) { p.Items[1] = lotsize.Item{Name: "x", Demand: []int64{1, 0, 0}} },
	} {
		next := storedProblem()
		edit(next)
		wantFaults(t, storedProblem().Admits(next), want)
	}
}

func BenchmarkApply(b *testing.B) {
	p := must(lotsize.Generate(lotsize.Generator{Items: 150}))
	cut := []lotsize.Change{{Kind: lotsize.ChangeCapacity, Period: 50, Scale: new(0.7)}}
	for b.Loop() {
		must(p.Apply(cut, nil))
	}
}
