package lotsize

import "slices"

// seriesNames are the costs that may vary by period, as files name them.
var seriesNames = []string{"unit_cost", "setup_cost", "holding_cost", "backorder_cost"}

// levelNames are the rules that may.
var levelNames = []string{"safety_stock", "max_stock"}

// series returns the cost or rule that files call name, or nil if it is no series.
func (it *Item) series(name string) *Series {
	switch name {
	case "unit_cost":
		return &it.UnitCost
	case "setup_cost":
		return &it.SetupCost
	case "holding_cost":
		return &it.HoldingCost
	case "backorder_cost":
		return &it.BackorderCost
	case "safety_stock":
		return &it.SafetyStock
	case "max_stock":
		return &it.MaxStock
	default:
		return nil
	}
}

// costNames are the parts of a cost, as files name them, in the order of parts.
var costNames = []string{"total", "production", "setup", "holding", "backorder", "lost_sales", "surplus", "shortfall", "overtime", "penalty"}

func (c *Cost) parts() []*float64 {
	return []*float64{&c.Total, &c.Production, &c.Setup, &c.Holding, &c.Backorder, &c.LostSales, &c.Surplus, &c.Shortfall, &c.Overtime, &c.Penalty}
}

// usualCosts is how many of costNames every plan has.
const usualCosts = 7

// states reports whether a plan's file has a part of the cost, unless that is among the omitted.
func (plan *Plan) states(name string, value float64) bool {
	return value != 0 || slices.Contains(costNames[:usualCosts], name) || slices.Contains(plan.ExtraCosts, name)
}

// resourceFields are those of a resource that vary by period.
var resourceFields = []string{"capacity", "overtime", "overtime_cost"}

func (r *Resource) series(name string) *Series {
	switch name {
	case "capacity":
		return (*Series)(&r.Capacity)
	case "overtime":
		return &r.Overtime
	}
	return &r.OvertimeCost
}

// routeCostNames are the costs that a route may have of its own.
var routeCostNames = seriesNames[:2]

func (r *Route) series(name string) *Series {
	if name == "unit_cost" {
		return &r.UnitCost
	}
	return &r.SetupCost
}

func (p *Problem) names() []string {
	names := make([]string, len(p.Items))
	for i := range p.Items {
		names[i] = p.Items[i].Name
	}
	return names
}

// plainRules are the rules that are one whole number.
var plainRules = ruleNames[:6]

func (it *Item) rule(name string) int64 {
	return [...]int64{it.MinLot, it.MaxLot, it.LotMultiple, int64(it.FirstPeriod), int64(it.LastPeriod), int64(it.LeadTime)}[slices.Index(plainRules, name)]
}

func (it *Item) setRule(name string, value int64) {
	switch name {
	case "min_lot":
		it.MinLot = value
	case "max_lot":
		it.MaxLot = value
	case "lot_multiple":
		it.LotMultiple = value
	case "first_period":
		it.FirstPeriod = int(value)
	case "last_period":
		it.LastPeriod = int(value)
	case "lead_time":
		it.LeadTime = int(value)
	}
}
