package chaos_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestTheBooksOfAHistoryWithRules(t *testing.T) {
	const room = "capacity: [20, 20, 20]"
	const machines = "resources: [{name: x, capacity: [10, 10, 10]}, {name: y, capacity: [10, 10, 10]}]"
	const routes = "routes: [{name: x, uses: [{resource: x}]}, {name: y, unit_cost: [2, 3, 4], uses: [{resource: y}]}]"
	for _, c := range []struct {
		plant, item, rest         string
		realised, hindsight, fill float64
	}{
		// Each lot is in transit when its period ends, and is paid for once.
		{room, "lead_time: 1, receipts: [10, 0, 0]", "rolling: {window: 2}", 20, 20, 1},
		// A window of one has no period in which a lot could arrive.
		{room, "lead_time: 1, receipts: [10, 0, 0]", "rolling: {window: 1}", 150 + 2000, 20, 1. / 3},
		{room, "lead_time: 1, receipts: [10, 0, 0], pins: [{period: 2, quantity: 12}]", "rolling: {window: 2}", 22 + 4, 22 + 4, 1},
		{room, "lead_time: 1, receipts: [10, 0, 0]", "rolling: {window: 2}\nfaults: [{kind: receipt, item: a, period: 2, set: 4, at: settled}]", 16, 16, 1},
		{room, "receipts: [0, 0, 10]", "rolling: {window: 1}", 20, 20, 1},
		{room, "first_period: 2, last_period: 2", "rolling: {window: 2}", 20 + 100 + 1000, 20 + 100 + 1000, 1. / 3},
		{"capacity: [10, 10, 10]", "safety_stock: [0, 2, 3], shortfall_cost: 4", "rolling: {window: 2}", 30 + 20, 30 + 20, 1},
		{"capacity: [6, 6, 6], overtime: [4, 4, 5], overtime_cost: [1, 2, 3]", "lot_multiple: 5", "rolling: {window: 1}", 30 + 24, 30 + 24, 1},
		{machines, routes, "rolling: {window: 2}", 30, 30, 1},
		{machines, routes, "rolling: {window: 2, breakdowns: {rate: 1, scale: 0.5, resource: x}}", 15 + 45, 15 + 45, 1},
		{machines, routes, "rolling: {window: 1, breakdowns: {rate: 1, scale: 0.2}}", 6 + 18 + 180 + 1800, 6 + 18 + 180 + 1800, 4. / 30},
	} {
		r := run(t, c.rest, "strategy: refined", "move_cost: 0", "scope: full", "problem: {"+c.plant+", items: ["+
			"{name: a, demand: [10, 10, 10], unit_cost: 1, holding_cost: 2, backorder_cost: 5, lost_sale_cost: 100, "+c.item+"}]}")
		passed(t, r)
		if got := r.Rolling; got.Cost != c.realised || got.HindsightCost != c.hindsight || math.Abs(got.FillRate-c.fill) > 1e-12 {
			t.Errorf("%s, %s: got %+v, want %v, %v and %v", c.item, c.rest, got, c.realised, c.hindsight, c.fill)
		}
		if _, wrong := lotsize.Check(r.Plan.Problem, r.Plan); len(wrong) > 0 {
			t.Errorf("%s, %s: %v", c.item, c.rest, wrong)
		}
	}
}

func TestAPinnedLotSparesOnlyItsOwnResources(t *testing.T) {
	e := experiment(t, cell, "rolling: {window: 2, breakdowns: {rate: 1}}")
	e.Problem.Items[1].Pins = []lotsize.Pin{{Period: 3, Quantity: 3}}
	r := play(t, e)
	if passed(t, r); r.Rolling.Breakdowns != 10 || !slices.Equal(r.Plan.Items[1].Production, []int64{0, 0, 3, 0}) {
		t.Errorf("it made %v, with %+v", r.Plan.Items[1].Production, r.Rolling)
	}
	if !slices.ContainsFunc(r.Journal, func(entry chaos.Entry) bool { return strings.HasSuffix(entry.Detail, `a breakdown of "lathe"`) }) {
		t.Errorf("the journal does not name the resource: %v", r.Journal)
	}
}

func TestAStrategyMustTakeTheWholeHistory(t *testing.T) {
	e := experiment(t, "strategy: paper", "rolling: {window: 1}")
	e.Problem.Items[0].Receipts = []int64{0, 0, 0, 1}
	if _, err := chaos.Run(t.Context(), e, chaos.Options{}); err == nil || !strings.Contains(err.Error(), "items[0].receipts") {
		t.Errorf("a receipt past the first window gave %v", err)
	}
}
