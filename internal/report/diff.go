package report

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// A Difference is what a replan did to a plan.
type Difference struct {
	// Moves are ordered by item, and then by period.
	Moves []Move
	// Items is the number of items whose production differs.
	Items int

	// oldProblem is nil if only the old plan is known, and match is then set.
	oldProblem, problem *lotsize.Problem
	oldPlan, plan       *lotsize.Plan
	match               *lotsize.Match
	overlap
	// lots are the old plan's, in the new plan's periods.
	lots map[string]lotsize.ItemPlan
	// before and after cover what the plans have in common. That is all of them unless partial is set.
	before, after tally
	partial       bool
}

// A Move is a quantity of one item that is made at another time.
type Move struct {
	Item     string `json:"item"`
	Quantity int64  `json:"quantity"`
	// Periods are the new plan's. From is 0 for units that were not made before,
	// and To is 0 for units that are made no longer.
	From int `json:"from"`
	To   int `json:"to"`
	// Unmet marks units that were unmet demand (From is 0) or now are (To is 0).
	Unmet bool `json:"unmet,omitempty"`
}

// Compare finds what moved between two plans, each with its problem. Items are matched
// by name, and periods by the problems' Elapsed or else their labels. Where the horizons
// differ, costs are compared over the periods that both have.
func Compare(oldProblem *lotsize.Problem, oldPlan *lotsize.Plan, problem *lotsize.Problem, plan *lotsize.Plan) *Difference {
	d := compareLots(oldPlan, problem, plan, shiftBetween(oldProblem, problem), oldProblem.Horizon())
	closing := oldProblem.Horizon()-d.shift == problem.Horizon()
	d.oldProblem = oldProblem
	d.before = tallyOf(oldProblem, oldPlan, d.first+d.shift, d.end+d.shift, closing)
	d.after = tallyOf(problem, plan, d.first, d.end, closing)
	if !d.partial {
		// A stated total may hold costs that only a firm knows.
		d.before.total, d.after.total = oldPlan.Cost.Total, plan.Cost.Total
	}
	return d
}

// CompareMatched is [Compare] for an old plan whose problem is not at hand. Its lots are
// costed with the new problem's figures, for the items and periods that both have.
func CompareMatched(oldPlan *lotsize.Plan, match lotsize.Match, problem *lotsize.Problem, plan *lotsize.Plan) *Difference {
	horizon := len(oldPlan.Periods)
	if len(oldPlan.Items) > 0 {
		horizon = len(oldPlan.Items[0].Production)
	}
	d := compareLots(oldPlan, problem, plan, match.Shift, horizon)
	d.match, d.partial = &match, d.partial || len(match.NewItems) > 0
	for i := range problem.Items {
		item, made := &problem.Items[i], plan.Items[i].Production
		if old, kept := d.lots[item.Name]; kept {
			unmoved := slices.Concat(made[:d.first], old.Production[d.first:d.end], made[d.end:])
			d.before.add(item, unmoved, d.first, d.end, d.end == len(made))
			d.after.add(item, made, d.first, d.end, d.end == len(made))
		}
	}
	return d
}

func compareLots(oldPlan *lotsize.Plan, problem *lotsize.Problem, plan *lotsize.Plan, shift, oldHorizon int) *Difference {
	d := &Difference{
		problem: problem, oldPlan: oldPlan, plan: plan, lots: byName(oldPlan),
		overlap: overlapOf(shift, oldHorizon, problem.Horizon()), partial: shift != 0 || oldHorizon != problem.Horizon(),
	}
	if d.partial {
		for i, item := range oldPlan.Shifted(shift, problem.Horizon()).Items {
			item.Unmet = oldPlan.Items[i].Unmet
			d.lots[item.Name] = item
		}
	}
	for _, item := range plan.Items {
		d.add(item.Name, d.lots[item.Name], item)
	}
	kept := byName(plan)
	for _, item := range oldPlan.Items {
		if _, stays := kept[item.Name]; !stays {
			d.add(item.Name, d.lots[item.Name], lotsize.ItemPlan{Unmet: item.Unmet})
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
	for t := range change {
		if !d.has(t) {
			// A new period's own lots have moved from nowhere.
			change[t] = 0
		}
	}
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
			return periodName(d.problem, period)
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
