package fuzz

import (
	"slices"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/lotsize"
)

// withAdded lists what the problem has of something, and then what its changes add.
func withAdded[T any](e *chaos.Experiment, own []T, added func(*lotsize.Change) *T) (all []*T) {
	for i := range own {
		all = append(all, &own[i])
	}
	for _, f := range e.Faults {
		if f.Change != nil && added(f.Change) != nil {
			all = append(all, added(f.Change))
		}
	}
	return all
}

func items(e *chaos.Experiment) []*lotsize.Item {
	return withAdded(e, e.Problem.Items, func(c *lotsize.Change) *lotsize.Item { return c.NewItem })
}

func resources(e *chaos.Experiment) []*lotsize.Resource {
	return withAdded(e, e.Problem.Resources, func(c *lotsize.Change) *lotsize.Resource { return c.NewResource })
}

func routes(e *chaos.Experiment) []*lotsize.Route {
	all := withAdded(e, nil, func(c *lotsize.Change) *lotsize.Route { return c.NewRoute })
	for _, item := range items(e) {
		for j := range item.Routes {
			all = append(all, &item.Routes[j])
		}
	}
	return all
}

// fewerResources takes away a resource with its uses. The last one becomes the plant's capacity.
func fewerResources(e *chaos.Experiment) (edits []edit) {
	for r, gone := range e.Problem.Resources {
		edits = append(edits, func(e *chaos.Experiment) {
			p := e.Problem
			if p.Resources = slices.Concat(p.Resources[:r], p.Resources[r+1:]); p.Resources == nil {
				p.Capacity, p.Overtime, p.OvertimeCost = gone.Capacity, gone.Overtime, gone.OvertimeCost
			}
			for _, route := range routes(e) {
				route.Uses = slices.DeleteFunc(route.Uses, func(use lotsize.Use) bool { return use.Resource == gone.Name })
			}
			for _, item := range items(e) {
				item.Routes = slices.DeleteFunc(item.Routes, func(route lotsize.Route) bool { return len(route.Uses) == 0 })
			}
		})
	}
	return edits
}

// fewerRoutes takes away a route, or one use of a route.
func fewerRoutes(e *chaos.Experiment) (edits []edit) {
	for i, item := range items(e) {
		for j := range item.Routes {
			edits = append(edits, func(e *chaos.Experiment) { items(e)[i].Routes = slices.Delete(items(e)[i].Routes, j, j+1) })
		}
	}
	for j, route := range routes(e) {
		for u := range route.Uses {
			edits = append(edits, func(e *chaos.Experiment) { routes(e)[j].Uses = slices.Delete(routes(e)[j].Uses, u, u+1) })
		}
	}
	return edits
}

func fewerRules(e *chaos.Experiment) []edit {
	return omit(e, func(e *chaos.Experiment) (fields []any) {
		for _, it := range items(e) {
			fields = append(fields, &it.MinLot, &it.MaxLot, &it.LotMultiple, &it.FirstPeriod, &it.LastPeriod, &it.LeadTime, &it.Receipts, &it.SafetyStock, &it.ShortfallCost, &it.MaxStock)
		}
		return fields
	})
}

func plainerResources(e *chaos.Experiment) []edit {
	return omit(e, func(e *chaos.Experiment) []any {
		fields := []any{&e.Problem.Overtime, &e.Problem.OvertimeCost}
		for _, r := range resources(e) {
			fields = append(fields, &r.Overtime, &r.OvertimeCost)
		}
		for _, route := range routes(e) {
			fields = append(fields, &route.UnitCost, &route.SetupCost)
			for u := range route.Uses {
				fields = append(fields, &route.Uses[u].Usage, &route.Uses[u].SetupTime)
			}
		}
		for _, f := range e.Faults {
			if f.Change != nil {
				fields = append(fields, &f.Change.Resource, &f.Change.Route)
			}
		}
		return fields
	})
}
