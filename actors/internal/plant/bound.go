package plant

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A gap has drifted once it is a quarter more than at the last full plan, and half a per cent of the cost on top.
const driftFactor, driftMargin = 1.25, 0.005

func setBound(plan *lotsize.Plan, result *coordinator.Result) {
	total, bound := plan.Cost.Total, result.Bound
	// Only float error is taken off. A bound that is truly over the cost must show, so that checks can find it.
	lower := max(bound.Cost, 0)
	if lower <= total*(1+1e-9) {
		lower = min(lower, total)
	}
	share := func(of float64) *float64 {
		if lower == total {
			return new(0.0)
		}
		return new((total - lower) / max(of, math.Abs(total-lower)))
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

// shiftedBasis is basisOf for another problem's plan. A period that the plan did not have has no price.
func shiftedBasis(from edition, to *revision, capacity []protocol.Amount) coordinator.Basis {
	shifted, span := from.seenFrom(to)
	plan := lotsize.Plan{Gap: from.plan.Gap, Prices: shifted.Prices}
	if from.plan.Replan != nil && from.plan.Replan.FullGap != nil {
		plan.Gap = from.plan.Replan.FullGap
	}
	basis := basisOf(&plan, capacity, to.problem.Frozen)
	for k := to.problem.Frozen; k < len(capacity) && basis.Prices != nil; k++ {
		if capacity[k] > 0 && (k < span.First || k >= span.End || slices.Contains(from.plan.Unpriced, k+1+to.origin-from.origin)) {
			basis.Closed = append(basis.Closed, int32(k))
		}
	}
	slices.Sort(basis.Closed)
	return basis
}
