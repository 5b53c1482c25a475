package lotsize

import (
	"cmp"
	"slices"
)

// A Resource is a machine, a crew or anything else with a capacity in each period.
type Resource struct {
	Name     string
	Capacity []float64
	// Overtime is capacity on top, at OvertimeCost for each unit of it that is used.
	Overtime, OvertimeCost Series
}

// A Route is one way to make an item. A lot on it takes all of its uses in one period.
type Route struct {
	Name string
	// A cost that is left empty is the item's.
	UnitCost, SetupCost Series
	Uses                []Use
}

// A Use is what a route takes of one resource. A Usage of 0 or a nil SetupTime is the item's.
type Use struct {
	Resource  string
	Usage     float64
	SetupTime *float64
}

// AllResources returns the resources. A problem with Capacity has one, with no name.
func (p *Problem) AllResources() []Resource {
	if len(p.Resources) > 0 {
		return p.Resources
	}
	return []Resource{{Capacity: p.Capacity, Overtime: p.Overtime, OvertimeCost: p.OvertimeCost}}
}

// resourceIndex finds a resource by name. A use that names none takes the first.
func (p *Problem) resourceIndex() map[string]int {
	index := make(map[string]int, len(p.Resources))
	for r := range p.Resources {
		index[p.Resources[r].Name] = r
	}
	return index
}

func (p *Problem) resourceNames() (names []string) {
	for _, r := range p.Resources {
		names = append(names, r.Name)
	}
	return names
}

// HasOvertime reports whether any resource has some.
func (p *Problem) HasOvertime() bool {
	return slices.ContainsFunc(p.AllResources(), func(r Resource) bool { return r.Overtime.peak() > 0 })
}

// AllRoutes returns the routes, with all that they leave out filled in. An item
// without routes has one, which names neither itself nor its resource.
func (it *Item) AllRoutes() []Route {
	routes := slices.Clone(it.Routes)
	if len(routes) == 0 {
		routes = []Route{{Uses: []Use{{}}}}
	}
	for j := range routes {
		route := &routes[j]
		route.UnitCost, route.SetupCost = it.routeCosts(j)
		route.Uses = slices.Clone(route.Uses)
		for u := range route.Uses {
			use := &route.Uses[u]
			use.Usage, use.SetupTime = cmp.Or(use.Usage, it.UnitUsage()), cmp.Or(use.SetupTime, new(it.SetupTime))
		}
	}
	return routes
}

func (it *Item) routeCosts(j int) (unit, setup Series) {
	unit, setup = it.UnitCost, it.SetupCost
	if j < len(it.Routes) && len(it.Routes[j].UnitCost) > 0 {
		unit = it.Routes[j].UnitCost
	}
	if j < len(it.Routes) && len(it.Routes[j].SetupCost) > 0 {
		setup = it.Routes[j].SetupCost
	}
	return unit, setup
}

func (it *Item) routeCount() int { return max(len(it.Routes), 1) }

// routeIndex returns a route's place, or -1. The only route needs no name.
func (it *Item) routeIndex(name string) int {
	if name == "" && len(it.Routes) <= 1 {
		return 0
	}
	return slices.IndexFunc(it.Routes, func(route Route) bool { return route.Name == name })
}

func (it *Item) routeName(j int) string {
	if len(it.Routes) == 0 {
		return ""
	}
	return it.Routes[j].Name
}

func (it *Item) routeNames() (names []string) {
	for _, route := range it.Routes {
		names = append(names, route.Name)
	}
	return names
}
