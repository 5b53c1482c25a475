package invariant

import "github.com/spillover-engine/spillover/lotsize"

var capacity = Invariant{
	Name: "capacity", Promise: "no period is over its capacity, and a lost buffer's has none",
	plan: func(p *publication, broken complaint) {
		p.relay(broken, lotsize.ViolationCapacity)
		problem := p.Plan.Problem
		for _, lost := range p.Plan.Lost {
			if lost.Role != "buffer" {
				continue
			}
			for i, part := range p.Plan.Items {
				if !fixed(problem, &problem.Items[i], lost.Period) && part.Production[lost.Period-1] > 0 {
					broken("period %d lost its buffer, and still makes %d of %q", lost.Period, part.Production[lost.Period-1], part.Name)
				}
			}
		}
	},
}
