package lotsize

import (
	"fmt"
	"io"
	"slices"
)

// WritePlan writes the plan as JSON, an item on a line, with the fingerprint of
// plan.Problem if that is set.
func WritePlan(w io.Writer, plan *Plan) error {
	e := encoder{w: w}
	e.plan(plan)
	return e.flush()
}

// MarshalJSON returns what [WritePlan] writes.
func (plan Plan) MarshalJSON() ([]byte, error) { return marshal(func(e *encoder) { e.plan(&plan) }) }

func (e *encoder) plan(plan *Plan) {
	e.raw(`{"version": `).whole(plan.version())
	e.key("strategy").text(plan.Strategy)
	if plan.Status != "" {
		e.key("status").text(string(plan.Status))
	}
	if len(plan.Periods) > 0 {
		encodeList(e.line("periods"), plan.Periods, e.text)
	}
	if len(plan.Resources) > 0 {
		encodeList(e.line("resources"), plan.Resources, e.text)
	}
	e.cost(plan)
	// A gap over a bound of 0 is infinite, and says nothing.
	ifKnown := func(name string, value *float64) {
		if value != nil && finite(*value) {
			e.line(name).real(*value)
		}
	}
	ifKnown("heuristic_cost", plan.HeuristicCost)
	ifKnown("lower_bound", plan.LowerBound)
	ifKnown("gap", plan.Gap)
	ifKnown("avoidable_gap", plan.AvoidableGap)
	e.line("stats").tagged(plan.Stats)
	if r := plan.Replan; r != nil && r.Affected+r.Changed > 0 && *r == (Replan{Agents: r.Agents, Affected: r.Affected, Changed: r.Changed}) {
		// It was read from a file that counted liquids only, and zeros for the rest would be false.
		e.line("replan").raw(fmt.Sprintf(`{"agents":%d,"affected":%d,"changed":%d}`, r.Agents, r.Affected, r.Changed))
	} else if r != nil {
		e.line("replan").tagged(r)
	}
	if len(plan.Lost) > 0 {
		e.line("lost").tagged(plan.Lost)
	}
	if len(plan.Prices) > 0 {
		encodeList(e.line("prices"), plan.Prices, e.real)
	}
	if len(plan.Unpriced) > 0 {
		e.line("unpriced").tagged(plan.Unpriced)
	}
	if plan.Problem != nil {
		e.line("fingerprint").text(plan.Problem.Fingerprint())
	} else if plan.Fingerprint != "" {
		e.line("fingerprint").text(plan.Fingerprint)
	}
	encodeItems(e, plan.Items, e.itemPlan)
}

func (e *encoder) cost(plan *Plan) {
	e.line("cost").raw("{")
	separator := ""
	for k, part := range plan.Cost.parts() {
		if name := costNames[k]; !slices.Contains(plan.OmittedCosts, name) && plan.states(name, *part) {
			e.raw(separator + `"` + name + `": `).real(*part)
			separator = ", "
		}
	}
	e.raw("}")
}

func (e *encoder) itemPlan(part *ItemPlan) {
	e.raw(`{"name": `).text(part.Name)
	encodeList(e.key("production"), part.Production, e.whole)
	if len(part.Routes) > 0 {
		encodeList(e.key("routes"), part.Routes, func(route RoutePlan) {
			e.raw(`{"name": `).text(route.Name)
			encodeList(e.key("production"), route.Production, e.whole)
			e.raw("}")
		})
	}
	if !part.UnmetOmitted {
		e.key("unmet").whole(part.Unmet)
	}
	if len(part.Allocations) > 0 {
		encodeList(e.key("allocations"), part.Allocations, func(a Allocation) {
			e.raw("[").whole(int64(a.Due))
			e.raw(",").whole(int64(a.Made))
			e.raw(",").whole(a.Quantity)
			e.raw(",").real(a.Priority)
			if a.Route != 0 {
				e.raw(",").whole(int64(a.Route) + 1)
			}
			e.raw("]")
		})
	}
	e.raw("}")
}
