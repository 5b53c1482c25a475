package chaos_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/internal/draw"
	"github.com/spillover-engine/spillover/lotsize"
)

const history = "generate: {items: 6, periods: 10, seed: 2}"

func TestWithAllKnownTheFirstPlanIsRealised(t *testing.T) {
	all := []*chaos.Experiment{experiment(t, history, "strategy: refined", "steps: 20")}
	for seed := range uint64(150) {
		drawn := draw.Experiment(seed, "")
		all = append(all, &chaos.Experiment{Problem: drawn.Problem, Strategy: drawn.Strategy, Steps: drawn.Steps, Seed: seed})
	}
	for _, e := range all {
		first := play(t, e)
		e.Rolling = &chaos.Rolling{Window: e.Problem.Horizon()}
		r := play(t, e)
		if passed(t, r); math.Abs(r.Rolling.Cost-first.Cost) > 1e-9*first.Cost || r.Rolling.HindsightCost != first.Cost || r.Rolling.LotsMoved != 0 {
			t.Errorf("%s, seed %d: the first plan costs %v, and rolling gave %+v", e.Strategy, e.Seed, first.Cost, r.Rolling)
		}
	}
}

// rolled plays one item that is wanted 10 at a time, in a plant with room for 10 or more.
func rolled(t *testing.T, capacity, rest string) *chaos.Result {
	t.Helper()
	r := run(t, rest, "problem: {periods: [W1, W2, W3], capacity: "+capacity+", items: ["+
		"{name: a, demand: [10, 10, 10], unit_cost: [1, 2, 3], holding_cost: 2, backorder_cost: 5, lost_sale_cost: 100}]}")
	passed(t, r)
	return r
}

func TestTheBooksOfAHistory(t *testing.T) {
	for _, c := range []struct {
		capacity, rest            string
		realised, hindsight, fill float64
	}{
		// A window of one cannot see that W2 is closed, and makes its demand late.
		{"[20, 0, 20]", "rolling: {window: 1}", 10 + 50 + 60, 20 + 20 + 30, 2. / 3},
		{"[20, 0, 20]", "rolling: {window: 2}", 20 + 20 + 30, 20 + 20 + 30, 1},
		{"[10, 10, 10]", "rolling: {window: 2, breakdowns: {rate: 1, scale: 0.5}}", 30 + 150 + 1500, 30 + 150 + 1500, 5. / 30},
		// An experiment's own changes really happen.
		{"[20, 20, 20]", "rolling: {window: 2}\nfaults: [{kind: demand, item: a, period: W2, set: 15, at: settled}]", 70, 70, 1},
		{"[20, 20, 20]", "rolling: {window: 3}\nfaults: [{kind: cost, item: a, cost: unit_cost, period: 3, set: 1, at: settled}]", 40, 40, 1},
	} {
		if r := rolled(t, c.capacity, c.rest).Rolling; r.Cost != c.realised || r.HindsightCost != c.hindsight || math.Abs(r.FillRate-c.fill) > 1e-12 || r.Periods != 3 {
			t.Errorf("%s: got %+v, want %v, %v and %v", c.rest, r, c.realised, c.hindsight, c.fill)
		}
	}
}

func TestAForecastMisleadsOnlyUntilItIsKnown(t *testing.T) {
	late := rolled(t, "[99, 99, 99]", "rolling: {window: 3, forecast: {error: 0.5, known: 0}}")
	timely := rolled(t, "[99, 99, 99]", "rolling: {window: 3, forecast: {error: 0.5}}")
	if late.Cost <= 60 || timely.Cost != 60 || timely.Rolling.LotsMoved == 0 {
		t.Errorf("known late: %+v; known in time: %+v", late.Rolling, timely.Rolling)
	}
	if demand := late.Plan.Problem.Items[0].Demand; !slices.Equal(demand, []int64{10, 10, 10}) {
		t.Errorf("the demand that came was %v", demand)
	}
}

func TestFailuresChangeNoHistory(t *testing.T) {
	const rolling = "rolling: {window: 4, forecast: {error: 0.3}, breakdowns: {rate: 0.3, scale: 0.5}}\nsteps: 10"
	for _, strategy := range strategies {
		calm := run(t, history, rolling, "strategy: "+strategy)
		if _, wrong := lotsize.Check(calm.Plan.Problem, calm.Plan); len(wrong) > 0 || calm.Rolling.Breakdowns == 0 {
			t.Errorf("%s: %v in %+v", strategy, wrong, calm.Rolling)
		}
		for _, runtime := range []string{"simulated", "live"} {
			r := run(t, history, rolling, "strategy: "+strategy, "runtime: "+runtime, "supervision: {backoff: off, max_restarts: 10000}",
				"faults: [{kind: crash, rate: 0.01}, {kind: drop, rate: 0.01}]", "expect: {same_plan: true, all_fired: true, throughout: true}")
			if passed(t, r); *r.Rolling != *calm.Rolling {
				t.Errorf("%s, %s: %+v, and without failures %+v", strategy, runtime, r.Rolling, calm.Rolling)
			}
		}
	}
}

func TestAHistoryTellsOfItsLosses(t *testing.T) {
	lost := run(t, history, "rolling: {window: 3}", "faults: [{kind: loss, target: buffer, period: 1}]")
	if lost.Outcome != chaos.Degraded || lost.Plan.Status != lotsize.Degraded || lost.Rolling.Periods != 10 || lost.SamePlan {
		t.Errorf("a lost buffer gave %s and %+v", lost.Outcome, lost.Rolling)
	}
	ended := run(t, history, "rolling: {window: 3}", "faults: [{kind: loss, target: coordinator, at_round: 4}]")
	if ended.Passed || ended.Rolling.Periods == 0 || ended.Rolling.Periods == 10 || ended.Cost <= ended.BaselineCost {
		t.Errorf("a lost coordinator gave %s and %+v", ended.Outcome, ended.Rolling)
	}
}

func TestAHistoryMayHaveAShutdownAndPins(t *testing.T) {
	e := experiment(t, "rolling: {window: 2, breakdowns: {rate: 1}}")
	e.Problem.Periods, e.Problem.Items[0].Pins = []string{"W1", "W2", "W5", "W6"}, []lotsize.Pin{{Period: 4, Quantity: 3}}
	r := play(t, e)
	if passed(t, r); !slices.Equal(r.Plan.Items[0].Production, []int64{0, 0, 0, 3}) || r.Rolling.Breakdowns != 3 {
		t.Errorf("it made %v, with %+v", r.Plan.Items[0].Production, r.Rolling)
	}
	e.FirmThroughLabel = "W1"
	if _, err := chaos.Run(t.Context(), e, chaos.Options{}); err == nil || !strings.Contains(err.Error(), "by number") {
		t.Errorf("a label that the windows lack gave %v", err)
	}
}
