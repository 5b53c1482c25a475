package invariant

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

var trueCost = Invariant{
	Name: "true_cost", Promise: "a plan costs what it says",
	plan: func(p *publication, broken complaint) {
		p.relay(broken, lotsize.ViolationCost, lotsize.ViolationBound)
		told := slices.ContainsFunc(p.findings, func(v lotsize.Violation) bool { return v.Kind == lotsize.ViolationCost })
		if told || p.ledgers == nil || slices.Contains(p.Plan.OmittedCosts, "total") {
			return
		}
		total := overtimeCost(p.Plan.Problem, p.ledgers)
		for i := range p.ledgers {
			cost, _ := p.ledgers[i].cost()
			total += cost
		}
		if stated := p.Plan.Cost.Total; math.Abs(stated-total) > total-undercut(total) {
			broken("the plan states a cost of %.12g, and by the model's definitions it is %.12g", stated, total)
		}
	},
}

func overtimeCost(problem *lotsize.Problem, ledgers []ledger) (total float64) {
	resources, loads := problem.AllResources(), map[string][]float64{}
	for _, r := range resources {
		if len(r.Overtime) > 0 {
			loads[r.Name] = make([]float64, len(r.Capacity))
		}
	}
	for i := 0; i < len(ledgers) && len(loads) > 0; i++ {
		for j, lots := range ledgers[i].lots {
			for _, use := range ledgers[i].route(j).Uses {
				usage, setupTime := ledgers[i].takes(use)
				for t := range loads[use.Resource] {
					if lots[t] > 0 {
						loads[use.Resource][t] += setupTime + usage*float64(lots[t])
					}
				}
			}
		}
	}
	for _, r := range resources {
		for t, load := range loads[r.Name] {
			total += r.OvertimeCost.At(t) * min(max(load-r.Capacity[t], 0), r.Overtime.At(t))
		}
	}
	return total
}
