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
		past := map[string][]int64{}
		for _, part := range before.Items {
			past[part.Name] = part.Production[passed:before.Problem.Frozen]
		}
		for _, part := range p.Plan.Items {
			for t, made := range past[part.Name] {
				if part.Production[t] != made {
					broken("frozen period %d made %d of %q, and now makes %d", t+1, made, part.Name, part.Production[t])
				}
			}
		}
	},
}
