package invariant

import (
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

var conservation = Invariant{
	Name: "conservation", Promise: "no unit is made twice or goes missing",
	plan: func(p *publication, broken complaint) {
		p.relay(broken, lotsize.ViolationItems, lotsize.ViolationLength, lotsize.ViolationQuantity, lotsize.ViolationUnmet)
		for i := range p.Plan.Items {
			conserve(p.Plan, &p.Plan.Problem.Items[i], &p.Plan.Items[i], broken)
		}
	},
}

// conserve holds an item's allocations against its demand and its lots. A lot may
// make more than was granted to some demand only if it is fixed, or if a refined plan
// has served all demand and keeps the rest as surplus.
func conserve(plan *lotsize.Plan, item *lotsize.Item, part *lotsize.ItemPlan, broken complaint) {
	problem := plan.Problem
	served, granted := make([]int64, problem.Horizon()), make([]int64, problem.Horizon())
	for _, a := range part.Allocations {
		served[a.Due-1] += a.Quantity
		granted[a.Made-1] += a.Quantity
	}
	surplus := plan.Strategy == string(actors.Refined)
	for t, demand := range item.NetDemand() {
		lost := slices.ContainsFunc(plan.Lost, func(l lotsize.Loss) bool { return l.Item == item.Name && l.Period == t+1 })
		surplus = surplus && (served[t] == demand || lost)
	}
	for t, demand := range item.NetDemand() {
		if served[t] > demand {
			broken("%d units of %q are made for a demand of %d in period %d", served[t], item.Name, demand, t+1)
		}
		if made := part.Production[t]; made < granted[t] || made > granted[t] && !surplus && !fixed(problem, item, t+1) {
			broken("period %d makes %d of %q, but its liquids count on %d", t+1, made, item.Name, granted[t])
		}
	}
}
