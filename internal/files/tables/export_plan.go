package tables

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/decimal"
)

var costColumns = []any{"total_cost", "production_cost", "setup_cost", "holding_cost", "backorder_cost", "lost_sale_cost", "surplus_cost", "of_which_penalty"}

func costCells(c lotsize.Cost) (cells []any) {
	for _, part := range []float64{c.Total, c.Production, c.Setup, c.Holding, c.Backorder, c.LostSales, c.Surplus, c.Penalty} {
		cells = append(cells, decimal.Tidy(part))
	}
	return cells
}

// balance returns an item's stock at the end of each period, times the sign,
// with what is negative as 0.
func balance(it *lotsize.Item, production []int64, sign int64) []int64 {
	levels, stock := make([]int64, len(production)), it.InitialStock
	for t, made := range production {
		stock += made - it.Demand[t]
		levels[t] = max(0, sign*stock)
	}
	return levels
}

// OfPlan returns the sheets of a plan's workbook. The plan must be one for p.
func OfPlan(p *lotsize.Problem, plan *lotsize.Plan) []sheet.Table {
	periods := make([]any, p.Horizon())
	for t := range periods {
		periods[t] = periodCell(p, t)
	}
	load := p.Load(plan)
	orders, late := actions(p, plan, load)
	packed := resumeCells(p, plan, math.MaxInt)
	return []sheet.Table{
		orders, late,
		byPeriod("production", p, periods, func(i int) []int64 { return plan.Items[i].Production }),
		byPeriod("stock", p, periods, func(i int) []int64 { return balance(&p.Items[i], plan.Items[i].Production, 1) }),
		byPeriod("backorders", p, periods, func(i int) []int64 { return balance(&p.Items[i], plan.Items[i].Production, -1) }),
		{Name: "capacity", Header: []any{"period", "capacity", "used", "free", "used_percent"}, Rows: rows(p.Horizon(), func(t int) []any {
			row := []any{periods[t], p.Capacity[t], load[t], decimal.Tidy(math.Round((p.Capacity[t]-load[t])*1e6) / 1e6), nil}
			if p.Capacity[t] > 0 {
				row[4] = math.Round(1000*load[t]/p.Capacity[t]) / 10
			}
			return row
		})},
		{Name: "costs", Header: slices.Concat([]any{"item", "unmet"}, costColumns), Rows: rows(len(p.Items), func(i int) []any {
			cost, unmet := p.Items[i].Cost(plan.Items[i].Production)
			return append([]any{p.Items[i].Name, unmet}, costCells(cost)...)
		})},
		summary(p, plan),
		{Name: resumeName, Header: []any{resumeName}, Rows: rows(len(packed), func(i int) []any { return packed[i : i+1] })},
	}
}

func summary(p *lotsize.Problem, plan *lotsize.Plan) sheet.Table {
	lines := [][]any{{"version", formatVersion}}
	if plan.Strategy != "" && plan.Status != "" {
		lines = append(lines, []any{"strategy", plan.Strategy}, []any{"status", string(plan.Status)})
	}
	cost, _ := lotsize.Check(p, plan)
	for k, cell := range costCells(cost) {
		lines = append(lines, []any{costColumns[k], cell})
	}
	if plan.LowerBound != nil {
		lines = append(lines, []any{"lower_bound", decimal.Tidy(*plan.LowerBound)})
	}
	return sheet.Table{Name: "summary", Header: []any{"figure", "value"}, Rows: slices.Values(lines)}
}

// FlatPlan returns a plan as one table, with a row for each item and period.
// The columns of costs add up to the plan's.
func FlatPlan(p *lotsize.Problem, plan *lotsize.Plan) sheet.Table {
	header := []any{"item", "period", "label", "demand", "production", "stock", "backorders", "capacity_used", "period_used", "period_capacity"}
	header = append(append(header, costColumns...), "strategy", resumeName)
	load, packed := p.Load(plan), resumeCells(p, plan, len(p.Items)*p.Horizon())
	return sheet.Table{Name: "plan", Header: header, Rows: func(yield func([]any) bool) {
		for i := range p.Items {
			it, production := &p.Items[i], plan.Items[i].Production
			rates, stock := it.Rates(), it.InitialStock
			for t, made := range production {
				cost := periodCost(it, rates, t, stock, made)
				stock += made - it.Demand[t]
				used := it.UnitUsage()*float64(made) + it.SetupTime*float64(min(made, 1))
				row := []any{it.Name, t + 1, p.Label(t), it.Demand[t], made, max(stock, 0), max(-stock, 0), decimal.Tidy(used), load[t], p.Capacity[t]}
				row = append(append(row, costCells(cost)...), textCell(plan.Strategy), nil)
				if k := i*len(production) + t; k < len(packed) {
					row[len(row)-1] = packed[k]
				}
				if !yield(row) {
					return
				}
			}
		}
	}}
}

// periodCost costs one period as a plant of its own, so that equation (1) stays in one place.
func periodCost(it *lotsize.Item, rates lotsize.Rates, t int, stock, made int64) lotsize.Cost {
	at := func(s lotsize.Series) lotsize.Series { return lotsize.Series{s.At(t)} }
	one := lotsize.Item{
		Demand: it.Demand[t : t+1], InitialStock: stock, LostSaleCost: new(0.0),
		UnitCost: at(it.UnitCost), SetupCost: at(it.SetupCost), HoldingCost: at(it.HoldingCost), BackorderCost: at(rates.Backorder),
	}
	if t == len(it.Demand)-1 {
		one.LostSaleCost, one.SurplusCost = &rates.LostSale, it.SurplusCost
	}
	cost, _ := one.Cost([]int64{made})
	if rates.LatePenalty {
		cost.Penalty += cost.Backorder
	}
	if rates.LostPenalty {
		cost.Penalty += cost.LostSales
	}
	return cost
}
