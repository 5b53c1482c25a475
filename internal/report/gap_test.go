package report

import (
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

func TestGapIsHeldAgainstTheRealCost(t *testing.T) {
	p := &lotsize.Problem{Capacity: []float64{1}, Items: []lotsize.Item{{Name: "a", Demand: []int64{2}, UnitCost: lotsize.Series{650}}}}
	plan := &lotsize.Plan{Items: []lotsize.ItemPlan{{Name: "a", Production: []int64{1}}}}
	plan.Cost, _ = lotsize.Check(p, plan)
	plan.LowerBound, plan.Gap = new(plan.Cost.Total-123), new(123/plan.Cost.Total)
	if got := Summary(p, plan); !strings.Contains(got, "That is 123.00 in all, or 18.9% of the real cost.") {
		t.Error(got)
	}
}
