package tables

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// A view is a plan with what its tables share.
type view struct {
	*lotsize.Problem
	plan      *lotsize.Plan
	resources []lotsize.Resource
	index     map[string]int
	loads     [][]float64
	// extras names the parts of the cost that only some problems have.
	extras []string
}

func newView(p *lotsize.Problem, plan *lotsize.Plan) *view {
	v := &view{p, plan, p.AllResources(), map[string]int{}, p.Loads(plan), p.ExtraCosts()}
	for r := range v.resources {
		v.index[v.resources[r].Name] = r
	}
	return v
}

func (v *view) lots(item int) []int64 { return v.Items[item].Lots(&v.plan.Items[item]) }

// overtime returns how much of it a resource works in a period, and what that costs.
func (v *view) overtime(r, t int) (used, cost float64) {
	at := &v.resources[r]
	used = min(max(v.loads[r][t]-at.Capacity[t], 0), at.Overtime.At(t))
	return used, used * at.OvertimeCost.At(t)
}

func costColumns(extras []string) []any {
	columns := []any{"total_cost", "production_cost", "setup_cost", "holding_cost", "backorder_cost", "lost_sale_cost", "surplus_cost"}
	for _, name := range extras {
		columns = append(columns, name+"_cost")
	}
	return append(columns, "of_which_penalty")
}

func costCells(c lotsize.Cost, extras []string) (cells []any) {
	parts := []float64{c.Total, c.Production, c.Setup, c.Holding, c.Backorder, c.LostSales, c.Surplus}
	for _, name := range extras {
		if parts = append(parts, c.Shortfall); name == overtimeField.name {
			parts[len(parts)-1] = c.Overtime
		}
	}
	for _, part := range append(parts, c.Penalty) {
		cells = append(cells, decimal.Tidy(part))
	}
	return cells
}

// balance returns an item's stock at the end of each period, times the sign,
// with what is negative as 0.
func (v *view) balance(item int, sign int64) []int64 {
	levels := v.Items[item].Stock(v.lots(item))
	for t, stock := range levels {
		levels[t] = max(0, sign*stock)
	}
	return levels
}

// OfPlan returns the sheets of a plan's workbook. The plan must be one for p.
func OfPlan(p *lotsize.Problem, plan *lotsize.Plan) []sheet.Table {
	v, periods := newView(p, plan), make([]any, p.Horizon())
	for t := range periods {
		periods[t] = periodCell(p, t)
	}
	orders, late := v.actions()
	packed := resumeCells(p, plan, math.MaxInt)
	own := slices.DeleteFunc(slices.Clone(v.extras), func(name string) bool { return name == overtimeField.name })
	return []sheet.Table{
		orders, late, v.production(periods),
		byPeriod("stock", p, periods, func(i int) []int64 { return v.balance(i, 1) }),
		byPeriod("backorders", p, periods, func(i int) []int64 { return v.balance(i, -1) }),
		v.use(periods),
		{Name: "costs", Header: slices.Concat([]any{"item", "unmet"}, costColumns(own)), Rows: rows(len(p.Items), func(i int) []any {
			cost, unmet := p.Items[i].Cost(v.lots(i))
			return append([]any{p.Items[i].Name, unmet}, costCells(cost, own)...)
		})},
		v.summary(),
		{Name: resumeName, Header: []any{resumeName}, Rows: rows(len(packed), func(i int) []any { return packed[i : i+1] })},
	}
}

// production has a row for each route and no totals, so that a lot is edited in one cell.
func (v *view) production(periods []any) sheet.Table {
	routed := hasRoutes(v.Problem)
	return eachItem("production", slices.Concat([]any{"item"}, only(routed, "route"), periods), v.Problem, func(i int) (all [][]any) {
		lots := v.lots(i)
		for j, route := range v.Items[i].AllRoutes() {
			row := append([]any{v.Items[i].Name}, only(routed, textCell(route.Name))...)
			for _, lot := range lots[j*len(periods):][:len(periods)] {
				row = append(row, lot)
			}
			all = append(all, row)
		}
		return all
	})
}

// use has the load of each resource in each period.
func (v *view) use(periods []any) sheet.Table {
	named, extra := len(v.Resources) > 0, v.HasOvertime()
	round := func(value float64) float64 { return decimal.Tidy(math.Round(value*1e6) / 1e6) }
	header := slices.Concat(only(named, "resource"), []any{"period", "capacity", "used", "free", "used_percent"}, only(extra, "overtime", "overtime_used", "overtime_cost"))
	return sheet.Table{Name: "capacity", Header: header, Rows: rows(len(v.resources)*len(periods), func(k int) []any {
		r, t := k/len(periods), k%len(periods)
		at, load := &v.resources[r], v.loads[r][t]
		var percent any
		if at.Capacity[t] > 0 {
			percent = math.Round(1000*load/at.Capacity[t]) / 10
		}
		over, cost := v.overtime(r, t)
		return slices.Concat(only(named, at.Name), []any{periods[t], at.Capacity[t], load, round(at.Capacity[t] + over - load), percent},
			only(extra, at.Overtime.At(t), round(over), round(cost)))
	})}
}

func (v *view) summary() sheet.Table {
	lines := [][]any{{"version", 1}}
	if len(v.Resources)+len(v.extras) > 0 {
		lines[0][1] = formatVersion
	}
	if v.plan.Strategy != "" && v.plan.Status != "" {
		lines = append(lines, []any{"strategy", v.plan.Strategy}, []any{"status", string(v.plan.Status)})
	}
	cost, _ := lotsize.Check(v.Problem, v.plan)
	for k, cell := range costCells(cost, v.extras) {
		lines = append(lines, []any{costColumns(v.extras)[k], cell})
	}
	if v.plan.LowerBound != nil {
		lines = append(lines, []any{"lower_bound", decimal.Tidy(*v.plan.LowerBound)})
	}
	return sheet.Table{Name: "summary", Header: []any{"figure", "value"}, Rows: slices.Values(lines)}
}
