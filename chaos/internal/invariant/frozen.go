package invariant

import "github.com/spillover-engine/spillover/lotsize"

var frozen = Invariant{
	Name: "frozen", Promise: "frozen periods and pinned lots stay as they are",
	plan: func(p *publication, broken complaint) {
		p.relay(broken, lotsize.ViolationFrozen, lotsize.ViolationPin)
		before := p.before.Plan
		if before == nil {
			return
		}
		passed := p.Plan.Problem.Elapsed - before.Problem.Elapsed
		if passed >= before.Problem.Frozen {
			return
		}
		// The problem itself might have been rewritten, so the last plan is a witness too.
		past := map[[2]string][]int64{}
		for _, part := range before.Items {
			for _, route := range withSum(part) {
				past[[2]string{part.Name, route.Name}] = route.Production[passed:before.Problem.Frozen]
			}
		}
		for _, part := range p.Plan.Items {
			for _, route := range withSum(part) {
				for t, made := range past[[2]string{part.Name, route.Name}] {
					if now := route.Production[t]; now != made && route.Name == "" {
						broken("frozen period %d made %d of %q, and now makes %d", t+1, made, part.Name, now)
					} else if now != made {
						broken("frozen period %d made %d of %q on route %q, and now makes %d", t+1, made, part.Name, route.Name, now)
					}
				}
			}
		}
	},
}

// withSum returns a part's routes after their sum, which has no name.
func withSum(part lotsize.ItemPlan) []lotsize.RoutePlan {
	return append([]lotsize.RoutePlan{{Production: part.Production}}, part.Routes...)
}
