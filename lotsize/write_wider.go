package lotsize

import (
	"slices"
)

// Version returns the version of the format that the problem is written in: 2 if
// it has a rule, a resource or overtime, and otherwise 1.
func (p *Problem) Version() int {
	wide := len(p.Resources)+len(p.Overtime)+len(p.OvertimeCost) > 0
	for i := 0; i < len(p.Items) && !wide; i++ {
		wide = p.Items[i].wide()
	}
	if wide {
		return formatVersion
	}
	return 1
}

func (it *Item) wide() bool {
	return len(it.Routes)+len(it.Receipts)+len(it.SafetyStock)+len(it.MaxStock) > 0 || it.ShortfallCost != nil ||
		slices.ContainsFunc(plainRules, func(name string) bool { return it.rule(name) != 0 })
}

func (plan *Plan) version() int64 {
	if len(plan.Resources)+len(plan.ExtraCosts) > 0 || plan.Cost.Shortfall+plan.Cost.Overtime != 0 ||
		slices.ContainsFunc(plan.Items, func(part ItemPlan) bool { return len(part.Routes) > 0 }) {
		return formatVersion
	}
	return 1
}

func (e *encoder) series(name string, s Series) {
	if len(s) == 1 {
		e.key(name).real(s[0])
	} else if len(s) > 1 {
		encodeList(e.key(name), s, e.real)
	}
}

func (e *encoder) rules(it *Item) {
	for _, name := range plainRules {
		if value := it.rule(name); value == Passed && name == "last_period" {
			e.key(name).whole(0)
		} else if value != 0 {
			e.key(name).whole(value)
		}
	}
	for _, name := range levelNames {
		e.series(name, *it.series(name))
	}
	if it.ShortfallCost != nil {
		e.key("shortfall_cost").real(*it.ShortfallCost)
	}
	if len(it.Receipts) > 0 {
		encodeList(e.key("receipts"), it.Receipts, e.whole)
	}
}

func (e *encoder) resource(r *Resource) {
	e.raw(`{"name": `).text(r.Name)
	encodeList(e.key("capacity"), r.Capacity, e.real)
	e.series("overtime", r.Overtime)
	e.series("overtime_cost", r.OvertimeCost)
	e.raw("}")
}

func (e *encoder) route(route Route) {
	e.raw(`{"name": `).text(route.Name)
	for _, name := range routeCostNames {
		e.series(name, *route.series(name))
	}
	encodeList(e.key("uses"), route.Uses, func(use Use) {
		e.raw(`{"resource": `).text(use.Resource)
		if use.Usage != 0 {
			e.key("usage").real(use.Usage)
		}
		if use.SetupTime != nil {
			e.key("setup_time").real(*use.SetupTime)
		}
		e.raw("}")
	})
	e.raw("}")
}
