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

func setBound(plan *lotsize.Plan, rev *revision, result *coordinator.Result) {
	total, bound := plan.Cost.Total, result.Bound
	// Only float error is taken off. A bound that is truly over the cost must show, so that checks can find it.
	fixed := rev.fixedOvertime()
	lower := max(bound.Cost+fixed, 0)
	if lower <= total*(1+1e-9) {
		lower = min(lower, total)
	}
	share := func(of float64) *float64 {
		if lower == total {
			return new(0.0)
		}
		return new((total - lower) / max(of, math.Abs(total-lower)))
	}
	plan.LowerBound, plan.Gap, plan.AvoidableGap = &lower, share(total), share(total-bound.Unavoidable-fixed)
	plan.Prices = make([]float64, len(rev.problem.AllResources())*rev.problem.Horizon())
	places := rev.placesIn(plan.Resources)
	for k, price := range bound.Prices {
		if places[k] >= 0 {
			plan.Prices[places[k]] = price
		}
	}
	for _, k := range result.Basis.Closed {
		if result.Settled && places[k] >= 0 {
			plan.Unpriced = append(plan.Unpriced, places[k]+1)
		}
	}
	slices.Sort(plan.Unpriced)
}

func setDrift(plan *lotsize.Plan, basis coordinator.Basis) {
	if plan.Gap != nil && basis.Gap >= 0 {
		plan.Replan.FullGap, plan.Replan.Drifted = new(basis.Gap), *plan.Gap > driftFactor*basis.Gap+driftMargin
	}
}

// basisOf returns what a stored plan tells of the last search among all owners.
func basisOf(plan *lotsize.Plan, rev *revision, capacity []protocol.Amount) coordinator.Basis {
	basis, horizon := coordinator.Basis{Gap: -1}, rev.problem.Horizon()
	// No bound holds at such a price.
	unsound := func(price float64) bool { return !(price >= 0 && price < 1e100) }
	if slices.ContainsFunc(plan.Prices, unsound) || len(plan.Prices) != max(len(plan.Resources), 1)*horizon {
		return basis
	}
	// Otherwise the prices were found for this very plan.
	older := plan.Replan != nil && plan.Replan.FullGap != nil
	if older {
		basis.Gap = *plan.Replan.FullGap
	} else if plan.Gap != nil {
		basis.Gap = *plan.Gap
	}
	basis.Prices = make([]float64, len(capacity))
	unpriced := slices.Sorted(slices.Values(plan.Unpriced))
	for k, at := range rev.placesIn(plan.Resources) {
		if at >= 0 {
			basis.Prices[k] = plan.Prices[at]
		}
		if _, listed := slices.BinarySearch(unpriced, at+1); at < 0 || older && listed || !older && capacity[k] == 0 && k%horizon >= rev.problem.Frozen {
			basis.Closed = append(basis.Closed, int32(k))
		}
	}
	return basis
}

// shiftedBasis is basisOf for another problem's plan. A period that the plan did not have has no price.
func shiftedBasis(from edition, to *revision, capacity []protocol.Amount) coordinator.Basis {
	shifted, span := from.seenFrom(to)
	plan := lotsize.Plan{Gap: from.plan.Gap, Prices: shifted.Prices, Resources: from.plan.Resources}
	if from.plan.Replan != nil && from.plan.Replan.FullGap != nil {
		plan.Gap = from.plan.Replan.FullGap
	}
	basis, horizon := basisOf(&plan, to, capacity), to.problem.Horizon()
	unpriced := slices.Sorted(slices.Values(from.plan.Unpriced))
	for k, at := range to.placesIn(plan.Resources) {
		t := k % horizon
		if basis.Prices == nil || at < 0 || t < to.problem.Frozen || capacity[k] == 0 {
			continue
		}
		if _, listed := slices.BinarySearch(unpriced, at/horizon*from.problem.Horizon()+t+1+to.origin-from.origin); listed || t < span.First || t >= span.End {
			basis.Closed = append(basis.Closed, int32(k))
		}
	}
	slices.Sort(basis.Closed)
	return basis
}
