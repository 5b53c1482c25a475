package tables

import (
	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/lotsize"
)

// sumDemand adds each entry to its item's period, or to its backlog.
func (a *assembly) sumDemand() (backlog []int64) {
	g, backlog := a.demand, make([]int64, len(a.Items))
	items := make([]int, len(g.items))
	for k, m := range g.items {
		items[k] = a.index[m.name]
	}
	for _, e := range g.entries {
		sum := &backlog[items[e.item]]
		if t := g.periodOf(e); t != calendar.Past {
			sum = &a.Items[items[e.item]].Demand[t]
		}
		if *sum += int64(e.value); max(*sum, -*sum) > lotsize.MaxQuantity {
			a.faults.Addf(g.placeOfEntry(e), "this brings the period's demand past the limit of %g", demandField.most)
			*sum = 0
		}
	}
	var unnetted []string
	for i := range a.Items {
		if !netReturns(&backlog[i], a.Items[i].Demand) {
			unnetted = append(unnetted, a.Items[i].Name)
		}
		a.overdue += backlog[i]
	}
	if len(unnetted) > 0 {
		a.warnf(g.Place(0, -1), "more was returned than ordered of %s; the rest was left out", calendar.Few(unnetted))
	}
	return backlog
}

// netReturns takes what a period has below 0 off the next demand, and failing
// that off the latest before it. It reports whether there was enough.
func netReturns(backlog *int64, demand []int64) bool {
	var returned int64
	net := func(units *int64) { *units, returned = max(*units-returned, 0), max(returned-*units, 0) }
	net(backlog)
	for t := range demand {
		net(&demand[t])
	}
	for t := len(demand) - 1; t >= 0; t-- {
		net(&demand[t])
	}
	net(backlog)
	return returned == 0
}

// doubtStart warns of capacity before the first period of the demand's table, which may have passed.
func (a *assembly) doubtStart() {
	first := a.Horizon()
	for _, t := range a.demand.group.Periods {
		first = min(first, t)
	}
	if a.Start == "" && first > 0 && first < a.Horizon() {
		a.warnf(a.demand.Place(0, -1), "the demand begins in %.60q, and the horizon in %.60q; if that has passed, name the first period with --start", a.Label(first), a.Label(0))
	}
}
