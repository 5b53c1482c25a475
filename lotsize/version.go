package lotsize

import "slices"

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
