package history

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// costs are an item's series, by their names in files.
func costs(item *lotsize.Item) map[string]*lotsize.Series {
	return map[string]*lotsize.Series{
		"unit_cost": &item.UnitCost, "setup_cost": &item.SetupCost, "holding_cost": &item.HoldingCost, "backorder_cost": &item.BackorderCost,
	}
}

func routeCosts(route *lotsize.Route) [2]*lotsize.Series {
	return [...]*lotsize.Series{&route.UnitCost, &route.SetupCost}
}

var routeCostNames = [2]string{"unit_cost", "setup_cost"}

func head[S ~[]E, E any](values S, horizon int) S {
	return slices.Clone(values[:min(horizon, len(values))])
}

// cut returns the first periods of a problem, and shares nothing with it that is by period.
func cut(problem *lotsize.Problem, horizon int) *lotsize.Problem {
	p := *problem
	p.Periods, p.Resources, p.Items = head(p.Periods, horizon), slices.Clone(p.Resources), slices.Clone(p.Items)
	p.Capacity, p.Overtime, p.OvertimeCost = head(p.Capacity, horizon), head(p.Overtime, horizon), head(p.OvertimeCost, horizon)
	for r := range p.Resources {
		at := &p.Resources[r]
		at.Capacity, at.Overtime, at.OvertimeCost = head(at.Capacity, horizon), head(at.Overtime, horizon), head(at.OvertimeCost, horizon)
	}
	for i := range p.Items {
		item := &p.Items[i]
		item.Demand, item.Receipts, item.Routes = head(item.Demand, horizon), head(item.Receipts, horizon), slices.Clone(item.Routes)
		item.SafetyStock, item.MaxStock = head(item.SafetyStock, horizon), head(item.MaxStock, horizon)
		// A pin comes into view with the period in which its lot arrives.
		item.Pins = slices.DeleteFunc(slices.Clone(item.Pins), func(pin lotsize.Pin) bool { return pin.Period+item.LeadTime > horizon })
		for _, series := range costs(item) {
			*series = head(*series, horizon)
		}
		for j := range item.Routes {
			for _, series := range routeCosts(&item.Routes[j]) {
				*series = head(*series, horizon)
			}
		}
	}
	return &p
}
