package metrics

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestRollingAddsNoSeries(t *testing.T) {
	c := New(Options{})
	problem := &lotsize.Problem{Periods: []string{"W1", "W2", "W3"}, Capacity: []float64{9, 9, 9}, Items: []lotsize.Item{
		{Name: "bolt", Demand: []int64{1, 2, 3}, HoldingCost: lotsize.Series{1}},
	}}
	engine := must(actors.Start(problem, actors.Options{Strategy: actors.Standing, OnEvent: c.Observe}))
	defer engine.Close()
	c.Watch(engine)
	must(engine.Wait(t.Context()))
	first := slices.Sorted(maps.Keys(gather(c)))
	for week := 4; week < 300; week++ {
		demand := int64(1 + week%7)
		next := []lotsize.NewPeriod{{Label: fmt.Sprint("W", week), Demand: map[string]int64{"bolt": demand}}}
		must(engine.Apply(t.Context(), []lotsize.Change{{Kind: lotsize.ChangeAdvance, Through: 1, Append: &next}}, ""))
		gather(c).want(t, gathered{
			"elapsed_periods": float64(week - 3), "replan_moved_lots_total": 0, "period_load period=3": float64(demand),
			"period_load_change period=1": 0, "period_load_change period=2": 0, "period_load_change period=3": float64(demand),
		})
	}
	if diff := cmp.Diff(first, slices.Sorted(maps.Keys(gather(c)))); diff != "" {
		t.Errorf("the series changed (-first +last):\n%s", diff)
	}
	must(engine.Apply(t.Context(), []lotsize.Change{{Kind: lotsize.ChangeAdvance, Through: 2}}, ""))
	if left := gather(c).of("period_load"); len(left) != 1 {
		t.Errorf("one period is left, and these have series: %v", left)
	}
}

func TestDriftLastsThroughAReplan(t *testing.T) {
	c := New(Options{})
	plan := show(c, &lotsize.Problem{Capacity: []float64{1}})
	plan.Gap = new(0.01)
	gather(c).want(t, gathered{"plan_drifted": 0, "plan_full_gap_ratio": 0.01})
	drifted := *plan
	drifted.Gap, drifted.Replan = new(0.2), &lotsize.Replan{FullGap: new(0.02), Drifted: true}
	c.Observe(actors.Published{Plan: &drifted, Settled: true, Replanned: true})
	c.Observe(actors.Published{Plan: plan})
	gather(c).want(t, gathered{"plan_drifted": 1, "plan_full_gap_ratio": 0.02})
}
