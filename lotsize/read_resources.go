package lotsize

import (
	"cmp"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// decodeResources reads the capacity or the resources, and reports whether the plant is within the limits.
func (p *Problem) decodeResources(root, items *source.Node) bool {
	capacity, resources := root.Get("capacity"), root.Get("resources")
	if resources == nil {
		capacity = root.Need("capacity")
	} else if resources.Kind() == source.List && resources.Len() == 0 {
		resources.Faultf("is empty: a plant needs at least one resource")
		return false
	}
	horizon := capacity.Len()
	for _, resource := range resources.All() {
		horizon = max(horizon, resource.Get("capacity").Len())
	}
	err := cmp.Or(CheckSize(items.Len(), horizon), checkResourceCount(resources.Len(), max(horizon, 1)))
	if err == nil && resources != nil {
		err = checkRouteCount(countRoutes(items), horizon)
	}
	if err != nil {
		root.Include(err)
		return false
	}
	p.Capacity = capacity.Floats()
	p.Overtime, p.OvertimeCost = decodeSeries(root.Get("overtime"), horizon), decodeSeries(root.Get("overtime_cost"), horizon)
	for _, resource := range resources.All() {
		p.Resources = append(p.Resources, decodeResource(resource))
	}
	return true
}

func countRoutes(items *source.Node) (routes int) {
	if items.Kind() == source.List {
		for _, item := range items.All() {
			routes += max(item.Get("routes").Len(), 1)
		}
	}
	return routes
}

func decodeResource(n *source.Node) Resource {
	if !n.Fields(append([]string{"name"}, resourceFields...)...) {
		return Resource{}
	}
	r := Resource{Name: n.Need("name").Text(), Capacity: perPeriod(n.Need("capacity")).Floats()}
	r.Overtime, r.OvertimeCost = decodeSeries(n.Get("overtime"), len(r.Capacity)), decodeSeries(n.Get("overtime_cost"), len(r.Capacity))
	return r
}

func decodeRoute(n *source.Node, horizon int) Route {
	if !n.Fields("name", "unit_cost", "setup_cost", "uses") {
		return Route{}
	}
	route := Route{Name: n.Need("name").Text()}
	for _, name := range routeCostNames {
		*route.series(name) = decodeSeries(n.Get(name), horizon)
	}
	for _, use := range atMost(n.Get("uses"), MaxUses).All() {
		use.Fields("resource", "usage", "setup_time")
		route.Uses = append(route.Uses, Use{use.Need("resource").Text(), decodeUsage(use, "the item's"), optionalFloat(use.Get("setup_time"))})
	}
	return route
}
