package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// A Difference is what a replan did to a plan.
type Difference struct {
	// Moves are ordered by item, and then by period.
	Moves []Move
	// Items is the number of items whose production differs.
	Items int

	before, after *figures
}

// A Move is a quantity of one item that is made at another time.
type Move struct {
	Item     string `json:"item"`
	Quantity int64  `json:"quantity"`
	// From is 0 for units that were not made before, and To is 0 for units that
	// are made no longer.
	From int `json:"from"`
	To   int `json:"to"`
	// Unmet marks units that were unmet demand (From is 0) or now are (To is 0).
	Unmet bool `json:"unmet,omitempty"`
}

// Compare finds what moved between two plans over one horizon. Each plan comes
// with its problem, and items are matched by name.
func Compare(oldProblem *lotsize.Problem, oldPlan *lotsize.Plan, problem *lotsize.Problem, plan *lotsize.Plan) *Difference {
	d := &Difference{before: measure(oldProblem, oldPlan), after: measure(problem, plan)}
	gone := byName(oldPlan)
	for _, item := range plan.Items {
		d.add(item.Name, gone[item.Name], item)
		delete(gone, item.Name)
	}
	for _, item := range oldPlan.Items {
		if _, removed := gone[item.Name]; removed {
			d.add(item.Name, item, lotsize.ItemPlan{Unmet: item.Unmet})
		}
	}
	return d
}

func byName(plan *lotsize.Plan) map[string]lotsize.ItemPlan {
	items := make(map[string]lotsize.ItemPlan, len(plan.Items))
	for _, item := range plan.Items {
		items[item.Name] = item
	}
	return items
}

func (d *Difference) add(name string, before, after lotsize.ItemPlan) {
	change := make([]int64, max(len(before.Production), len(after.Production)))
	copy(change, after.Production)
	for t, made := range before.Production {
		change[t] -= made
	}
	moves := pair(change)
	moves = append(moves, unpaired(change, after.Unmet-before.Unmet)...)
	if len(moves) == 0 {
		return
	}
	slices.SortStableFunc(moves, func(a, b Move) int { return cmp.Compare(cmp.Or(a.From, a.To), cmp.Or(b.From, b.To)) })
	for i := range moves {
		moves[i].Item = name
	}
	d.Moves = append(d.Moves, moves...)
	d.Items++
}

// pair matches each fall in production with the nearest open rise, as brackets
// match, and leaves the rest in change.
func pair(change []int64) (moves []Move) {
	var open []int
	for t := range change {
		for len(open) > 0 && change[t] != 0 {
			k := open[len(open)-1]
			if (change[k] > 0) == (change[t] > 0) {
				break
			}
			from, to := k, t
			if change[k] > 0 {
				from, to = t, k
			}
			units := min(-change[from], change[to])
			change[from] += units
			change[to] -= units
			moves = append(moves, Move{Quantity: units, From: from + 1, To: to + 1})
			if change[k] == 0 {
				open = open[:len(open)-1]
			}
		}
		if change[t] != 0 {
			open = append(open, t)
		}
	}
	return moves
}

// unpaired lists production that came or went, and puts it down to the change
// in unmet demand as far as that goes.
func unpaired(change []int64, moreUnmet int64) (moves []Move) {
	for t, units := range change {
		move, sign := Move{To: t + 1}, int64(-1)
		if units < 0 {
			move, sign, units = Move{From: t + 1}, 1, -units
		}
		unmet := min(units, max(sign*moreUnmet, 0))
		moreUnmet -= sign * unmet
		if unmet > 0 {
			moves = append(moves, Move{From: move.From, To: move.To, Quantity: unmet, Unmet: true})
		}
		if move.Quantity = units - unmet; move.Quantity > 0 {
			moves = append(moves, move)
		}
	}
	return moves
}

// ends names where a move starts and where it ends.
func (d *Difference) ends(m Move) (from, to string) {
	name := func(period int, otherwise string) string {
		switch {
		case period > 0:
			return periodName(d.after.Problem, period)
		case m.Unmet:
			return "unmet"
		}
		return otherwise
	}
	return name(m.From, "new"), name(m.To, "not needed")
}

// Largest returns the n largest moves, in their usual order.
func (d *Difference) Largest(n int) []Move {
	order := first(ranked(len(d.Moves), func(i int) float64 { return float64(d.Moves[i].Quantity) }), n)
	slices.Sort(order)
	moves := make([]Move, len(order))
	for k, i := range order {
		moves[k] = d.Moves[i]
	}
	return moves
}

// CostChange returns the change in total cost, with its sign and as a share.
func (d *Difference) CostChange() string {
	before, after := d.before.Plan.Cost.Total, d.after.Plan.Cost.Total
	change := signed(Money(after-before), after-before)
	if before > 0 && change != Money(0) {
		change += " (" + signed(Percent((after-before)/before), after-before) + ")"
	}
	return change
}

// Agents says how many liquids were woken and changed, if the plan knows.
func (d *Difference) Agents() string {
	r := d.after.Plan.Replan
	if r == nil {
		return ""
	}
	return fmt.Sprintf("Of %s, %s woke (%s) and %s changed (%s).", Count(r.Agents, "liquid agent"),
		Whole(r.Affected), Percent(ratio(r.Affected, r.Agents)), Whole(r.Changed), Percent(ratio(r.Changed, r.Agents)))
}

// totals returns rows of a name, before, after and the change.
func (d *Difference) totals() [][]string {
	var rows [][]string
	cost := func(name string, before, after float64) {
		if Money(before) != Money(after) {
			rows = append(rows, []string{name, Money(before), Money(after), signed(Money(after-before), after-before)})
		}
	}
	for i, part := range d.before.Parts {
		cost(part.Name, part.Cost, d.after.Parts[i].Cost)
	}
	old, now := d.before.Plan.Cost, d.after.Plan.Cost
	cost("penalties", old.Penalty, now.Penalty)
	rows = append(rows, []string{"total cost", Money(old.Total), Money(now.Total), d.CostChange()})
	units := func(name string, before, after int64) {
		if before != after {
			rows = append(rows, []string{name, Whole(before), Whole(after), signed(Whole(after-before), float64(after-before))})
		}
	}
	units("units late", d.before.Service.Late, d.after.Service.Late)
	units("units unmet", d.before.Service.Unmet, d.after.Service.Unmet)
	return rows
}

// Text describes the difference for a terminal, with at most so many moves.
func (d *Difference) Text(mostMoves int) string {
	var t text
	t.linef("What the replan changed")
	if agents := d.Agents(); agents != "" {
		t.linef("  %s\n", agents)
	}
	t.table("lrrr", append([][]string{{"", "before", "after", "change"}}, d.totals()...))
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
