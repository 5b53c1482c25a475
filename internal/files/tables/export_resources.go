package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

// only returns the cells of columns that a table has only if there is something to put in them.
func only(has bool, cells ...any) []any {
	if has {
		return cells
	}
	return nil
}

// costAt returns a series' cell for a period, which is empty if the series is left out.
func costAt(s lotsize.Series, t int) any {
	if len(s) == 0 {
		return nil
	}
	return s.At(t)
}

// capacityTable has a row for each resource and period.
func capacityTable(p *lotsize.Problem, periods []any, labelled bool) sheet.Table {
	resources, named := p.AllResources(), len(p.Resources) > 0
	extra := slices.ContainsFunc(resources, func(r lotsize.Resource) bool { return len(r.Overtime)+len(r.OvertimeCost) > 0 })
	header := slices.Concat(only(named, "resource"), []any{"period", "capacity"}, only(extra, "overtime", "overtime_cost"), only(labelled, "label"))
	return sheet.Table{Name: "capacity", Header: header, Rows: rows(len(resources)*len(periods), func(k int) []any {
		r, t := &resources[k/len(periods)], k%len(periods)
		return slices.Concat(only(named, r.Name), []any{periods[t], r.Capacity[t]}, only(extra, costAt(r.Overtime, t), costAt(r.OvertimeCost, t)), only(labelled, p.Label(t)))
	})}
}

// eachItem makes a table with any number of rows for each item.
func eachItem(name string, header []any, p *lotsize.Problem, rowsOf func(item int) [][]any) sheet.Table {
	return sheet.Table{Name: name, Header: header, Rows: func(yield func([]any) bool) {
		for i := range p.Items {
			for _, row := range rowsOf(i) {
				if !yield(row) {
					return
				}
			}
		}
	}}
}

// routingTable has a row for each use. A route's costs stand on its first.
func routingTable(p *lotsize.Problem) sheet.Table {
	header := []any{"item", "route", "resource", "usage", "setup_time", "unit_cost", "setup_cost"}
	return eachItem("routing", header, p, func(i int) (all [][]any) {
		for _, route := range p.Items[i].Routes {
			for u, use := range route.Uses {
				row := []any{p.Items[i].Name, route.Name, use.Resource, nil, nil, nil, nil}
				if use.Usage != 0 {
					row[3] = use.Usage
				}
				if use.SetupTime != nil {
					row[4] = *use.SetupTime
				}
				for k, cost := range routeCosts(&route) {
					if u == 0 && len(*cost) == 1 {
						row[5+k] = (*cost)[0]
					}
				}
				all = append(all, row)
			}
		}
		return all
	})
}

// routeCostsTable has the costs of routes that vary by period.
func routeCostsTable(p *lotsize.Problem, periods []any) sheet.Table {
	return eachItem("route_costs", []any{"item", "route", "period", "unit_cost", "setup_cost"}, p, func(i int) (all [][]any) {
		for _, route := range p.Items[i].Routes {
			for t := 0; t < len(periods) && max(len(route.UnitCost), len(route.SetupCost)) > 1; t++ {
				all = append(all, []any{p.Items[i].Name, route.Name, periods[t], nil, nil})
				for k, cost := range routeCosts(&route) {
					if len(*cost) > 1 {
						all[len(all)-1][3+k] = (*cost)[t]
					}
				}
			}
		}
		return all
	})
}

func hasRoutes(p *lotsize.Problem) bool {
	return slices.ContainsFunc(p.Items, func(it lotsize.Item) bool { return len(it.Routes) > 0 })
}
