package invariant

import (
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

var conservation = Invariant{
	Name: "conservation", Promise: "no unit is made twice or goes missing",
	plan: func(p *publication, broken complaint) {
		p.relay(broken, misshapen...)
		for i := range p.ledgers {
			l, part := &p.ledgers[i], &p.Plan.Items[i]
			if _, closing := l.cost(); !part.UnmetOmitted && part.Unmet != max(-closing, 0) {
				broken("the plan states %d of %q unmet, and its lots and receipts leave %d", part.Unmet, l.Name, max(-closing, 0))
			}
			l.conserve(p.Plan, part.Allocations, broken)
		}
	},
}

// conserve holds an item's allocations against its demand and its lots. A lot may
// make more than was granted to some demand only if it is fixed, or if a refined plan
// has served all demand and keeps the rest in stock.
func (l *ledger) conserve(plan *lotsize.Plan, allocations []lotsize.Allocation, broken complaint) {
	horizon := len(l.Demand)
	served, granted := make([]int64, horizon), make([]int64, len(l.lots)*horizon)
	for _, a := range allocations {
		served[a.Due-1] += a.Quantity
		granted[int(a.Route)*horizon+int(a.Made)-1] += a.Quantity
	}
	surplus := plan.Strategy == string(actors.Refined)
	for t, demand := range l.NetDemand() {
		lost := slices.ContainsFunc(plan.Lost, func(loss lotsize.Loss) bool { return loss.Item == l.Name && loss.Period == t+1 })
		if surplus = surplus && (served[t] == demand || lost); served[t] > demand {
			broken("%d units of %q are made for a demand of %d in period %d", served[t], l.Name, demand, t+1)
		}
	}
	for at, granted := range granted {
		j, t := at/horizon, at%horizon
		if made := l.lots[j][t]; made < granted || made > granted && !surplus && l.free(j, t) {
			broken("period %d makes %d of %s, but its liquids count on %d", t+1, made, l.name(j), granted)
		}
	}
}
