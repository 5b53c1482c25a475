package invariant

import "github.com/spillover-engine/spillover/lotsize"

var honesty = Invariant{
	Name: "true_cost", Promise: "a plan costs what it says",
	plan: func(p *publication, broken complaint) { p.pass(broken, lotsize.ViolationCost, lotsize.ViolationBound) },
}
