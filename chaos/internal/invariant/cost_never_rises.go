package invariant

import "github.com/spillover-engine/spillover/actors"

// Sums of the same costs in another order differ in their last digits.
const rounding = 1e-12

var costNeverRises = Invariant{
	Name: "cost_never_rises", Promise: "the published cost never rises between changes and losses",
	plan: func(p *publication, broken complaint) {
		if p.before.Plan == nil || p.before.Revision != p.Revision {
			return
		}
		// An auction settles on the plan that its rule defines, even past a cheaper one.
		if p.Settled && !p.before.Settled && p.Plan.Strategy != string(actors.Refined) {
			return
		}
		if was, now := p.before.Plan.Cost.Total, p.Plan.Cost.Total; now > was*(1+rounding) {
			broken("the cost rose from %.12g to %.12g", was, now)
		}
	},
}
