package invariant

import "github.com/spillover-engine/spillover/lotsize"

var conservation = Invariant{
	Name: "conservation", Promise: "no unit is made twice or goes missing",
	plan: func(p *publication, broken complaint) {
		p.relay(broken, lotsize.ViolationItems, lotsize.ViolationLength, lotsize.ViolationQuantity, lotsize.ViolationUnmet)
		for i := range p.Plan.Items {
			conserve(p.Plan.Problem, &p.Plan.Problem.Items[i], &p.Plan.Items[i], broken)
		}
	},
}

// conserve holds an item's allocations against its demand and its lots. Only a
// fixed lot may make more than was granted to some demand.
func conserve(problem *lotsize.Problem, item *lotsize.Item, part *lotsize.ItemPlan, broken complaint) {
	served, granted := make([]int64, problem.Horizon()), make([]int64, problem.Horizon())
	for _, a := range part.Allocations {
		served[a.Due-1] += a.Quantity
		granted[a.Made-1] += a.Quantity
	}
	for t, demand := range item.NetDemand() {
		if served[t] > demand {
			broken("%d units of %q are made for a demand of %d in period %d", served[t], item.Name, demand, t+1)
		}
		if made := part.Production[t]; made < granted[t] || made > granted[t] && !fixed(problem, item, t+1) {
			broken("period %d makes %d of %q, but its liquids count on %d", t+1, made, item.Name, granted[t])
		}
	}
}
