package lotsize

// Cost is equation (1) of the paper, by part.
type Cost struct {
	Total      float64 `json:"total"`
	Production float64 `json:"production"`
	Setup      float64 `json:"setup"`
	Holding    float64 `json:"holding"`
	Backorder  float64 `json:"backorder"`
	LostSales  float64 `json:"lost_sales"`
	Surplus    float64 `json:"surplus"`
	// Penalty is how much of Backorder and LostSales comes from penalties that
	// stand in for costs left out. It is inside Total, and is not money.
	Penalty float64 `json:"penalty,omitempty"`
}

// Add returns the sum of two costs.
func (c Cost) Add(d Cost) Cost {
	return Cost{
		Total:      c.Total + d.Total,
		Production: c.Production + d.Production,
		Setup:      c.Setup + d.Setup,
		Holding:    c.Holding + d.Holding,
		Backorder:  c.Backorder + d.Backorder,
		LostSales:  c.LostSales + d.LostSales,
		Surplus:    c.Surplus + d.Surplus,
		Penalty:    c.Penalty + d.Penalty,
	}
}

// Cost returns equation (1) for making these quantities of the item, one a
// period, and the demand that they leave unmet.
func (it *Item) Cost(production []int64) (cost Cost, unmet int64) {
	rates := it.Rates()
	stock := it.InitialStock
	for t, made := range production {
		if made > 0 {
			cost.Production += it.UnitCost.At(t) * float64(made)
			cost.Setup += it.SetupCost.At(t)
		}
		stock += made - it.Demand[t]
		if stock > 0 {
			cost.Holding += it.HoldingCost.At(t) * float64(stock)
		} else if stock < 0 {
			cost.Backorder += rates.Backorder.At(t) * float64(-stock)
		}
	}
	unmet = max(-stock, 0)
	cost.LostSales = rates.LostSale * float64(unmet)
	cost.Surplus = it.SurplusCost * float64(max(stock, 0))
	cost.Total = cost.Production + cost.Setup + cost.Holding + cost.Backorder + cost.LostSales + cost.Surplus
	if rates.LatePenalty {
		cost.Penalty += cost.Backorder
	}
	if rates.LostPenalty {
		cost.Penalty += cost.LostSales
	}
	return cost, unmet
}
