package plant

import (
	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A gap has drifted once it is a quarter more than at the last full plan, and half a per cent of the cost on top.
const driftFactor, driftMargin = 1.25, 0.005

func setBound(plan *lotsize.Plan, result *coordinator.Result) {
	total, bound := plan.Cost.Total, result.Bound
	lower := min(max(bound.Cost, 0), total)
	share := func(of float64) *float64 {
		if lower == total {
			return new(0.0)
		}
		return new((total - lower) / max(of, total-lower))
	}
	plan.LowerBound, plan.Gap, plan.AvoidableGap, plan.Prices = &lower, share(total), share(total-bound.Unavoidable), bound.Prices
	if result.Settled {
		for _, k := range result.Basis.Closed {
			plan.Unpriced = append(plan.Unpriced, int(k)+1)
		}
	}
}

func setDrift(plan *lotsize.Plan, basis coordinator.Basis) {
	if plan.Gap != nil && basis.Gap >= 0 {
		plan.Replan.FullGap, plan.Replan.Drifted = new(basis.Gap), *plan.Gap > driftFactor*basis.Gap+driftMargin
	}
}

// basisOf returns what a stored plan tells of the last search among all owners.
func basisOf(plan *lotsize.Plan, capacity []protocol.Amount, frozen int) coordinator.Basis {
	basis := coordinator.Basis{Gap: -1}
	for _, price := range plan.Prices {
		if !(price >= 0 && price < 1e100) {
			// No bound holds at such a price.
			return basis
		}
	}
	if len(plan.Prices) != len(capacity) {
		return basis
	}
	basis.Prices = plan.Prices
	if plan.Replan != nil && plan.Replan.FullGap != nil {
		basis.Gap = *plan.Replan.FullGap
		for _, period := range plan.Unpriced {
			if period >= 1 && period <= len(capacity) {
				basis.Closed = append(basis.Closed, int32(period-1))
			}
		}
		return basis
	}
	// The prices were found for this very plan.
	for k := frozen; k < len(capacity); k++ {
		if capacity[k] == 0 {
			basis.Closed = append(basis.Closed, int32(k))
		}
	}
	if plan.Gap != nil {
		basis.Gap = *plan.Gap
	}
	return basis
}
