package lotsize

// seriesNames are the costs that may vary by period, as files name them.
var seriesNames = []string{"unit_cost", "setup_cost", "holding_cost", "backorder_cost"}

// series returns the cost that files call name, or nil if it is no series.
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
	default:
		return nil
	}
}

// costNames are the parts of a cost, as files name them, in the order of parts.
var costNames = []string{"total", "production", "setup", "holding", "backorder", "lost_sales", "surplus", "penalty"}

func (c *Cost) parts() []*float64 {
	return []*float64{&c.Total, &c.Production, &c.Setup, &c.Holding, &c.Backorder, &c.LostSales, &c.Surplus, &c.Penalty}
}

func (p *Problem) names() []string {
	names := make([]string, len(p.Items))
	for i := range p.Items {
		names[i] = p.Items[i].Name
	}
	return names
}
