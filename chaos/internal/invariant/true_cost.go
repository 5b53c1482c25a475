package invariant

import "github.com/spillover-engine/spillover/lotsize"

var trueCost = Invariant{
	Name: "true_cost", Promise: "a plan costs what it says",
	plan: func(p *publication, broken complaint) { p.relay(broken, lotsize.ViolationCost, lotsize.ViolationBound) },
}
