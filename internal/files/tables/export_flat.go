package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// FlatPlan returns a plan as one table, with a row for each item and period, and for each resource of each route.
// A figure stands once, so that columns add up. The cost of overtime is shared by the capacity used.
func FlatPlan(p *lotsize.Problem, plan *lotsize.Plan) sheet.Table {
	v := newView(p, plan)
	routed, named := hasRoutes(p), len(p.Resources) > 0
	supplied := slices.ContainsFunc(p.Items, func(it lotsize.Item) bool { return it.LeadTime+len(it.Receipts) > 0 })
	header := slices.Concat([]any{"item", "period", "label"}, only(routed, "route"), only(named, "resource"), []any{"demand", "production"}, only(supplied, "arriving"),
		[]any{"stock", "backorders", "capacity_used", "period_used", "period_capacity"}, costColumns(v.extras), []any{"strategy", resumeName})
	packed := resumeCells(p, plan, len(p.Items)*p.Horizon())
	return eachItem("plan", header, p, func(i int) (all [][]any) {
		it, lots := &p.Items[i], v.lots(i)
		rates, routes, stocks, before := it.Rates(), it.AllRoutes(), it.Stock(lots), it.InitialStock
		for t, stock := range stocks {
			first, cost := len(all), stockCost(it, rates, t, stock)
			units := []any{it.Demand[t], stock - before + it.Demand[t], max(stock, 0), max(-stock, 0)}
			for j, route := range routes {
				made := lots[j*len(stocks)+t]
				lot, making := any(made), lotsize.Item{Demand: []int64{made}, UnitCost: lotsize.Series{route.UnitCost.At(t)}, SetupCost: lotsize.Series{route.SetupCost.At(t)}}
				lotCost, _ := making.Cost(making.Demand)
				cost = cost.Add(lotCost)
				for _, use := range route.Uses {
					r, used := v.index[use.Resource], use.Usage*float64(made)+*use.SetupTime*float64(min(made, 1))
					if _, paid := v.overtime(r, t); paid > 0 {
						cost = cost.Add(lotsize.Cost{Total: paid * used / v.loads[r][t], Overtime: paid * used / v.loads[r][t]})
					}
					all = append(all, slices.Concat([]any{it.Name, t + 1, p.Label(t)}, only(routed, textCell(route.Name)), only(named, v.resources[r].Name),
						[]any{units[0], lot}, only(supplied, units[1]), units[2:], []any{decimal.Tidy(used), v.loads[r][t], v.resources[r].Capacity[t]},
						costCells(cost, v.extras), []any{textCell(plan.Strategy), nil}))
					cost, lot, units = lotsize.Cost{}, nil, make([]any, len(units))
				}
			}
			if k := i*len(stocks) + t; k < len(packed) {
				all[first][len(header)-1] = packed[k]
			}
			before = stock
		}
		return all
	})
}

// stockCost costs one period's closing stock as a plant of its own, so that equation (1) stays in one place.
func stockCost(it *lotsize.Item, rates lotsize.Rates, t int, stock int64) lotsize.Cost {
	at := func(s lotsize.Series) lotsize.Series { return lotsize.Series{s.At(t)} }
	one := lotsize.Item{
		Demand: []int64{0}, InitialStock: stock, LostSaleCost: new(0.0), HoldingCost: at(it.HoldingCost), BackorderCost: at(rates.Backorder),
		SafetyStock: at(it.SafetyStock), ShortfallCost: new(rates.Shortfall.At(t)),
	}
	if t == len(it.Demand)-1 {
		one.LostSaleCost, one.SurplusCost = &rates.LostSale, it.SurplusCost
	}
	cost, _ := one.Cost(one.Demand)
	if rates.ShortPenalty {
		cost.Penalty += cost.Shortfall
	}
	if rates.LatePenalty {
		cost.Penalty += cost.Backorder
	}
	if rates.LostPenalty {
		cost.Penalty += cost.LostSales
	}
	return cost
}
