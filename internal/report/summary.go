package report

import (
	"strings"

	"github.com/spillover-engine/spillover/lotsize"
)

// shortList is how many rows a list in the summary has.
const shortList = 5

// Summary describes a plan for a terminal.
func Summary(p *lotsize.Problem, plan *lotsize.Plan) string {
	f := measure(p, plan)
	var t text
	t.linef("Plan for %s: %s, %s", f.Size(), Printable(plan.Strategy), plan.Status)
	t.linef("  %s", f.Run())
	if plan.Status == lotsize.Stopped {
		t.linef("  The run was cut short. This is its best plan so far, and it is feasible.")
		t.linef("  A replan of it goes on with the run and wakes every owner, unless its scope is local.")
	}
	f.writeCost(&t)
	f.writeService(&t)
	t.list("\nItems that fit in no period (are capacity, usage and setup time in one unit?)", f.misfits(), "item")
	t.list("\nItems that their rules shut out", Obstacles(p), "item")
	f.writeCapacity(&t)
	for _, l := range f.listings(shortList) {
		t.linef("\n%s", l.Title)
		t.table("lrrr", append([][]string{l.Heads}, l.Rows...))
		t.more(l.Omitted, l.Noun)
	}
	t.list("\nAgents lost for good", f.Losses(), "agent")
	return t.String()
}

func (f *figures) writeCost(t *text) {
	var rows [][]string
	for _, part := range f.Parts {
		if part.Cost != 0 {
			rows = append(rows, []string{part.Name, Money(part.Cost), Percent(part.Fraction)})
		}
	}
	if f.Plan.Cost.Penalty > 0 {
		rows = append(rows, []string{"real cost", Money(f.Real)})
		for _, p := range f.Penalties {
			rows = append(rows, []string{"penalty for " + p.Name, Money(p.Cost), "not money"})
		}
	}
	rows = append(rows, []string{"total", Money(f.Plan.Cost.Total)})
	if bound := f.Plan.LowerBound; bound != nil {
		rows = append(rows, []string{"lower bound", Money(*bound)})
	}
	if z := f.Plan.HeuristicCost; z != nil {
		rows = append(rows, []string{"heuristic cost", Money(*z)})
	}
	t.linef("\nCost")
	t.table("lrr", rows)
	if gaps := f.Gaps(); gaps != "" {
		t.linef("  %s", strings.ReplaceAll(gaps, ". ", ".\n  "))
	}
	if drift := f.Drift(); drift != "" {
		t.linef("  %s", strings.ReplaceAll(drift, ". ", ".\n  "))
	}
	if f.Plan.HeuristicCost != nil {
		t.linef("  The heuristic cost is the paper's Z. It charges a setup for every unit, so no plan pays it.")
	}
	for _, p := range f.Penalties {
		t.linef("  The penalty for %s is %s.", p.Name, p.Rule())
	}
}

// Gaps says how far the plan can be from the optimum.
func (f *figures) Gaps() string {
	if f.Plan.Gap == nil {
		return ""
	}
	gaps := "The proven gap is " + Percent(*f.Plan.Gap)
	if avoidable := f.Plan.AvoidableGap; avoidable != nil {
		gaps += ", or " + Percent(*avoidable) + " without the production cost that no plan can avoid"
	}
	if amount := f.GapAmount(); amount != "" {
		gaps += ". That is " + amount
	}
	return gaps + "."
}

// Drift warns of a plan that calm replans have left far from its bound, and names the cure.
func (f *figures) Drift() string {
	r := f.Plan.Replan
	if r == nil || !r.Drifted || r.FullGap == nil {
		return ""
	}
	return "The plan has drifted: its gap was " + Percent(*r.FullGap) + " when every owner could last move. " +
		"Replan with --scope full to let them all move; without -o that only shows what it would save."
}

// GapAmount gives the gap as a cost. Penalties swell the total and so shrink the
// percentage, which is why it is also held against the real cost.
func (f *figures) GapAmount() string {
	if f.Plan.LowerBound == nil {
		return ""
	}
	gap := f.Plan.Cost.Total - *f.Plan.LowerBound
	switch {
	case gap < 0.005:
		return ""
	case f.Plan.Cost.Penalty > 0 && f.Real > 0:
		return Money(gap) + " in all, or " + Percent(gap/f.Real) + " of the real cost"
	}
	return Money(gap) + " in all"
}

func (f *figures) writeService(t *text) {
	t.linef("\nDemand: %s", Count(f.Service.total(), "unit"))
	var rows [][]string
	for _, s := range f.Service.shares() {
		rows = append(rows, []string{s.Name, Whole(s.Units), Percent(s.Fraction)})
	}
	t.table("lrr", rows)

	behind := ranked(len(f.ByItem), func(i int) float64 { return f.ByItem[i].trouble() })
	if len(behind) == 0 {
		return
	}
	t.linef("\nItems furthest behind")
	rows = nil
	for _, i := range first(behind, shortList) {
		s := f.ByItem[i]
		rows = append(rows, []string{Printable(f.Problem.Items[i].Name), Whole(s.Late) + " late", Whole(s.Unmet) + " unmet", "of " + Whole(s.total())})
	}
	t.table("lrrl", rows)
	t.more(len(behind)-shortList, "item")
}

// trouble orders items by unmet demand, and then by their late share.
func (s service) trouble() float64 { return float64(s.Unmet) + ratio(s.Late, s.total()+1) }

func (f *figures) writeCapacity(t *text) {
	if len(f.Problem.Resources) > 0 {
		f.writeBottlenecks(t)
		return
	}
	l := f.Tightest()
	t.linef("\nCapacity: %s used, %d of %s at least %s full", Percent(l.Use), l.Full, Count(len(l.Load), "period"), Percent(nearlyFull))
	var rows [][]string
	for _, k := range first(ranked(len(l.Load), l.useIn), shortList) {
		rows = append(rows, []string{periodName(f.Problem, k+1), Number(l.Load[k]), "of", Number(l.Capacity[k]), Percent(l.useIn(k))})
	}
	t.table("lrlrr", rows)
}

func (f *figures) writeBottlenecks(t *text) {
	t.linef("\nResources, bottlenecks first")
	priced := f.Tightest().Saving != nil
	rows := [][]string{{"", "used", "full periods"}}
	if priced {
		rows[0] = append(rows[0], "one more unit saves")
	}
	for _, l := range first(f.Loads, shortList) {
		row := []string{l.title(), Percent(l.Use), Whole(l.Full)}
		if priced {
			row = append(row, l.bestWords(func(period int) string { return periodName(f.Problem, period) }))
		}
		rows = append(rows, row)
	}
	t.table("lrrl", rows)
	t.more(len(f.Loads)-shortList, "resource")
	if priced {
		t.linef("  %s", estimateNote)
	}
}
