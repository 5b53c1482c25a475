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
	Shortfall  float64 `json:"shortfall,omitempty"`
	// Overtime is the plant's cost, and no part of any item's.
	Overtime float64 `json:"overtime,omitempty"`
	// Penalty is how much of Backorder, LostSales and Shortfall comes from penalties that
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
		Shortfall:  c.Shortfall + d.Shortfall,
		Overtime:   c.Overtime + d.Overtime,
		Penalty:    c.Penalty + d.Penalty,
	}
}

// Cost returns equation (1) for making these quantities of the item, as [Item.Lots]
// gives them, and the demand that they leave unmet.
func (it *Item) Cost(production []int64) (cost Cost, unmet int64) {
	rates, horizon := it.Rates(), min(len(it.Demand), len(production))
	for j := 0; j*horizon < len(production) && horizon > 0; j++ {
		unit, setup := it.routeCosts(j)
		for t, made := range production[j*horizon : (j+1)*horizon] {
			if made > 0 {
				cost.Production += unit.At(t) * float64(made)
				cost.Setup += setup.At(t)
			}
		}
	}
	stock, direct := it.InitialStock, it.LeadTime+len(it.Receipts) == 0 && len(production) == horizon
	for t, demand := range it.Demand[:horizon] {
		if direct {
			stock += production[t] - demand
		} else {
			stock += it.arriving(production, t) - demand
		}
		if stock > 0 {
			cost.Holding += it.HoldingCost.At(t) * float64(stock)
		} else if stock < 0 {
			cost.Backorder += rates.Backorder.At(t) * float64(-stock)
		}
		if len(it.SafetyStock) > 0 {
			cost.Shortfall += rates.Shortfall.At(t) * max(it.SafetyStock.At(t)-float64(max(stock, 0)), 0)
		}
	}
	unmet = max(-stock, 0)
	cost.LostSales = rates.LostSale * float64(unmet)
	cost.Surplus = it.SurplusCost * float64(max(stock, 0))
	cost.Total = cost.Production + cost.Setup + cost.Holding + cost.Backorder + cost.LostSales + cost.Surplus + cost.Shortfall
	if rates.ShortPenalty {
		cost.Penalty += cost.Shortfall
	}
	if rates.LatePenalty {
		cost.Penalty += cost.Backorder
	}
	if rates.LostPenalty {
		cost.Penalty += cost.LostSales
	}
	return cost, unmet
}

// ExtraCosts returns what a plan of the problem has in [Plan.ExtraCosts].
func (p *Problem) ExtraCosts() (names []string) {
	for i := range p.Items {
		if p.Items[i].SafetyStock.peak() > 0 {
			names = append(names, "shortfall")
			break
		}
	}
	if p.HasOvertime() {
		names = append(names, "overtime")
	}
	return names
}

// CostOfOvertime returns the cost of the overtime that a plan uses. What a frozen period took
// beyond its overtime costs nothing. The plan's items must be in the problem's order.
func (p *Problem) CostOfOvertime(plan *Plan) Cost {
	if !p.HasOvertime() {
		return Cost{}
	}
	var cost float64
	resources := p.AllResources()
	for r, load := range p.Loads(plan) {
		for t, used := range load {
			at := &resources[r]
			cost += at.OvertimeCost.At(t) * min(max(used-at.Capacity[t], 0), at.Overtime.At(t))
		}
	}
	return Cost{Total: cost, Overtime: cost}
}
