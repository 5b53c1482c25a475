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

// A Move is a quantity of one item that is made at another time, or on another route.
type Move struct {
	Item     string `json:"item"`
	Quantity int64  `json:"quantity"`
	// Periods are the new plan's. From is 0 for units that were not made before,
	// and To is 0 for units that are made no longer.
	From int `json:"from"`
	To   int `json:"to"`
	// Unmet marks units that were unmet demand (From is 0) or now are (To is 0).
	Unmet bool `json:"unmet,omitempty"`
	// FromRoute and ToRoute are set for an item with routes, where From and To are.
	FromRoute string `json:"from_route,omitempty"`
	ToRoute   string `json:"to_route,omitempty"`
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
	before, after := &lotsize.Plan{Items: make([]lotsize.ItemPlan, len(plan.Items))}, &lotsize.Plan{Items: make([]lotsize.ItemPlan, len(plan.Items))}
	for i := range problem.Items {
		item, closing := &problem.Items[i], d.end == problem.Horizon()
		if old, kept := d.lots[item.Name]; kept {
			made := item.Lots(&plan.Items[i])
			unmoved := d.unmoved(item, old, made)
			d.before.add(item, unmoved, d.first, d.end, closing)
			d.after.add(item, made, d.first, d.end, closing)
			before.Items[i], after.Items[i] = item.Part(unmoved), plan.Items[i]
		}
	}
	d.before.addOvertime(problem, before, d.first, d.end)
	d.after.addOvertime(problem, after, d.first, d.end)
	return d
}

// unmoved returns an item's lots with the old ones in the periods that both plans have.
// Those of a route that is gone are costed on the first.
func (d *Difference) unmoved(item *lotsize.Item, old lotsize.ItemPlan, made []int64) []int64 {
	lots, oldLots, horizon := slices.Clone(made), item.Lots(&old), len(item.Demand)
	for t := d.first; t < d.end; t++ {
		lots[t] = old.Production[t]
		for at := t + horizon; at < len(lots); at += horizon {
			lots[at], lots[t] = oldLots[at], lots[t]-oldLots[at]
		}
	}
	return lots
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

// routeNames returns the routes that either part has, or one with no name.
func routeNames(before, after lotsize.ItemPlan) (names []string) {
	for _, route := range slices.Concat(after.Routes, before.Routes) {
		if !slices.Contains(names, route.Name) {
			names = append(names, route.Name)
		}
	}
	if names == nil {
		return []string{""}
	}
	return names
}

// lotChanges returns how each lot differs, by period and then by route. Production that names no route is on the first.
func lotChanges(before, after lotsize.ItemPlan, routes []string) []int64 {
	change := make([]int64, max(len(before.Production), len(after.Production))*len(routes))
	add := func(part lotsize.ItemPlan, sign int64) {
		if len(part.Routes) == 0 {
			part.Routes = []lotsize.RoutePlan{{Name: routes[0], Production: part.Production}}
		}
		for _, route := range part.Routes {
			j := slices.Index(routes, route.Name)
			for t, made := range route.Production {
				change[t*len(routes)+j] += sign * made
			}
		}
	}
	add(before, -1)
	add(after, 1)
	return change
}

func (d *Difference) add(name string, before, after lotsize.ItemPlan) {
	routes := routeNames(before, after)
	change, n := lotChanges(before, after, routes), len(routes)
	// Until the end, a move's From and To are places in change. A lot that keeps its period is paired first.
	var moves []Move
	for at := 0; n > 1 && at < len(change); at += n {
		for _, m := range pair(change[at : at+n]) {
			moves = append(moves, Move{Quantity: m.Quantity, From: at + m.From, To: at + m.To})
		}
	}
	moves = append(moves, pair(change)...)
	for at := range change {
		if !d.has(at / n) {
			// A new period's own lots have moved from nowhere.
			change[at] = 0
		}
	}
	moves = append(moves, unpaired(change, after.Unmet-before.Unmet)...)
	if len(moves) == 0 {
		return
	}
	slices.SortStableFunc(moves, func(a, b Move) int { return cmp.Compare(cmp.Or(a.From, a.To), cmp.Or(b.From, b.To)) })
	lotAt := func(place int) (period int, route string) {
		if place == 0 {
			return 0, ""
		}
		return (place-1)/n + 1, routes[(place-1)%n]
	}
	for i := range moves {
		m := &moves[i]
		m.Item = name
		m.From, m.FromRoute = lotAt(m.From)
		m.To, m.ToRoute = lotAt(m.To)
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
	name := func(period int, route, otherwise string) string {
		switch {
		case period > 0:
			return periodName(d.problem, period) + named(" on ", route)
		case m.Unmet:
			return "unmet"
		}
		return otherwise
	}
	return name(m.From, m.FromRoute, "new"), name(m.To, m.ToRoute, "not needed")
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
