package invariant

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

var trueBound = Invariant{
	Name: "true_bound", Promise: "no feasible plan of the run costs less than a bound",
	plan: func(p *publication, broken complaint) {
		if k := p.known; k.cheapest < undercut(*k.bound) {
			broken("a feasible plan costs %.12g, below the bound of %.12g", k.cheapest, *k.bound)
		}
	},
}

// Optimum is checked only on plants that are small enough to try every plan.
var Optimum = Invariant{Name: "optimum", Promise: "on a tiny plant, no plan at all costs less than a bound"}

// undercut is the cost below which a plan refutes a bound. A bound is a sum of
// large terms that cancel, so it has more rounding than a cost.
func undercut(bound float64) float64 { return bound - max(1e-6, 1e-9*bound) }

// known is what a run has shown of one problem.
type known struct {
	problem  *lotsize.Problem
	cheapest float64
	// bound is the highest claimed, and tried the highest that was held against every plan.
	bound *float64
	tried float64
	// plans is made when it is first needed.
	plans *allPlans
}

func (k *known) learn(plan *lotsize.Plan, cost lotsize.Cost, findings []lotsize.Violation) {
	if k.problem != plan.Problem {
		*k = known{problem: plan.Problem, cheapest: math.Inf(1), tried: -1}
	}
	infeasible := func(v lotsize.Violation) bool {
		return v.Kind != lotsize.ViolationBound && v.Kind != lotsize.ViolationCost && v.Kind != lotsize.ViolationUnmet
	}
	if !slices.ContainsFunc(findings, infeasible) {
		k.cheapest = min(k.cheapest, cost.Total)
	}
	if plan.LowerBound != nil && (k.bound == nil || *plan.LowerBound > *k.bound) {
		k.bound = plan.LowerBound
	}
}

func (c *Checker) holdAgainstOptimum(plan *lotsize.Plan) {
	k := &c.known
	if k.bound == nil || *k.bound <= k.tried {
		return
	}
	if k.tried = *k.bound; k.plans == nil {
		k.plans = listPlans(plan.Problem)
	}
	switch lots, cost, whole := k.plans.cheapest(undercut(k.tried)); {
	case lots != nil:
		c.begin(&Optimum)("the lots %v cost %.12g, below the bound of %.12g", lots, cost, k.tried)
	case whole:
		c.begin(&Optimum)
	}
}
