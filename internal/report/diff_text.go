package report

import (
	"fmt"
	"strings"
)

// CostChange returns the change in cost, with its sign and as a share. Where the plans
// cover different things, it is that of what they have in common, and says so.
func (d *Difference) CostChange() string {
	switch {
	case d.first == d.end:
		return "no period in common"
	case d.partial:
		return d.change() + " in what both plans cover"
	case d.match != nil:
		return d.change() + " against the old lots"
	}
	return d.change()
}

func (d *Difference) change() string {
	before, after := d.before.total, d.after.total
	change := signed(Money(after-before), after-before)
	if before > 0 && change != Money(0) {
		change += " (" + signed(Percent((after-before)/before), after-before) + ")"
	}
	return change
}

// Agents says how many liquids were woken and changed, if the plan knows.
func (d *Difference) Agents() string {
	r := d.plan.Replan
	if r == nil {
		return ""
	}
	return fmt.Sprintf("Of %s, %s woke (%s) and %s changed (%s).", Count(r.Agents, "liquid agent"),
		Whole(r.Affected), Percent(ratio(r.Affected, r.Agents)), Whole(r.Changed), Percent(ratio(r.Changed, r.Agents)))
}

// Reach says how many lots moved and how many agents woke, if the plan knows.
func (d *Difference) Reach() []string {
	r := d.plan.Replan
	if r == nil {
		return nil
	}
	lots := fmt.Sprintf("%s of %s moved", Whole(r.LotsMoved), Count(r.Lots, "lot"))
	if r.LotsMoved > r.Lots {
		// A lot that goes to an empty period counts twice.
		lots = fmt.Sprintf("%s moved, where the old plan had %s", Count(r.LotsMoved, "lot"), Whole(r.Lots))
	}
	if r.MoveCost != nil {
		lots += ", at a move cost of " + Money(*r.MoveCost) + " each, which is no part of the total"
	}
	// An owner whose item is gone was woken too.
	woken := fmt.Sprintf("%s of %s and %s of %s woke.", Whole(r.OwnersWoken), Count(max(len(d.plan.Items), r.OwnersWoken), "owner"),
		Whole(r.BuffersWoken), Count(max(len(d.problem.AllResources())*d.problem.Horizon(), r.BuffersWoken), "buffer"))
	return []string{lots + ".", woken, d.Agents()}
}

// Matched says how the old plan lies against the new one, unless that goes without saying.
func (d *Difference) Matched() (lines []string) {
	if d.match == nil && !d.partial {
		return nil
	}
	periods := "No period is in both plans"
	if d.first < d.end {
		periods = fmt.Sprintf("Matched %s, %s to %s", Count(d.end-d.first, "period"), Printable(d.problem.Label(d.first)), Printable(d.problem.Label(d.end-1)))
	}
	lines = append(lines, fmt.Sprintf("%s: %s passed and %s new.", periods, Whole(max(d.shift, 0)), Whole(d.problem.Horizon()-d.end+d.first)))
	if m := d.match; m != nil {
		lines = append(lines, fmt.Sprintf("Matched %s: %s and %s.", Count(m.Items, "item"), some(m.GoneItems, "gone"), some(m.NewItems, "new")))
	}
	return lines
}

// some counts items, and names the first few.
func some(names []string, what string) string {
	count := Whole(len(names)) + " " + what
	if len(names) == 0 {
		return count
	}
	list := Printable(strings.Join(first(names, shortList), ", "))
	if len(names) > shortList {
		list += ", …"
	}
	return count + " (" + list + ")"
}

// Basis says what the costs before and after cover, unless they are the two plans' totals.
func (d *Difference) Basis() string {
	var sentences []string
	if d.partial {
		sentences = append(sentences, "The plans cover different ground, so only what was matched is compared.")
	}
	if d.match != nil {
		sentences = append(sentences, "Before is the old lots with this problem's demand and costs, whether or not they still fit.")
	}
	return strings.Join(sentences, " ")
}

// SumName names the row of totals that holds the whole change.
func (d *Difference) SumName() string {
	if d.partial {
		return "matched cost"
	}
	return "total cost"
}

// totals returns rows of a name, before, after and the change.
func (d *Difference) totals() [][]string {
	var rows [][]string
	cost := func(name string, before, after float64) {
		if Money(before) != Money(after) {
			rows = append(rows, []string{name, Money(before), Money(after), signed(Money(after-before), after-before)})
		}
	}
	after := partsOf(d.after.real)
	for i, part := range partsOf(d.before.real) {
		cost(part.Name, part.Cost, after[i].Cost)
	}
	cost("penalties", d.before.penalty, d.after.penalty)
	rows = append(rows, []string{d.SumName(), Money(d.before.total), Money(d.after.total), d.change()})
	if d.partial {
		rest := []string{"other cost", "", Money(d.plan.Cost.Total - d.after.total), ""}
		if d.oldProblem != nil {
			rest[1] = Money(d.oldPlan.Cost.Total - d.before.total)
		}
		rows = append(rows, rest)
	}
	units := func(name string, before, after int64) {
		if before != after {
			rows = append(rows, []string{name, Whole(before), Whole(after), signed(Whole(after-before), float64(after-before))})
		}
	}
	units("units late", d.before.service.Late, d.after.service.Late)
	units("units unmet", d.before.service.Unmet, d.after.service.Unmet)
	return rows
}

// Text describes the difference for a terminal, with at most so many moves.
func (d *Difference) Text(mostMoves int) string {
	var t text
	t.linef("What the replan changed")
	if lines := append(d.Matched(), d.Reach()...); len(lines) > 0 {
		t.linef("  %s\n", strings.Join(lines, "\n  "))
	}
	t.table("lrrr", append([][]string{{"", "before", "after", "change"}}, d.totals()...))
	if basis := d.Basis(); basis != "" {
		t.linef("  %s", strings.ReplaceAll(basis, ". ", ".\n  "))
	}
	if len(d.Moves) == 0 {
		t.linef("\nNo lot moved.")
		return t.String()
	}
	t.linef("\n%s of %s", Count(len(d.Moves), "move"), Count(d.Items, "item"))
	var rows [][]string
	for _, m := range d.Largest(mostMoves) {
		from, to := d.ends(m)
		rows = append(rows, []string{Printable(m.Item), Whole(m.Quantity), from, "->", to})
	}
	t.table("lrlll", rows)
	if n := len(d.Moves) - len(rows); n > 0 {
		t.linef("  and %s", Count(n, "smaller move"))
	}
	return t.String()
}
