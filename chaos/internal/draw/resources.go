package draw

import (
	"github.com/spillover-engine/spillover/lotsize"
)

func (d dice) resource(name string, items, periods int, overtime bool) lotsize.Resource {
	r := lotsize.Resource{Name: name}
	// From far too little room to plenty.
	room := items * pick(d, 3, 8, 15, 30)
	for range periods {
		r.Capacity = append(r.Capacity, float64(d.IntN(10*room))/pick(d, 10.0, 10, 100))
	}
	if overtime && d.strategy.Takes("overtime") && d.oneIn(3) {
		r.Overtime, r.OvertimeCost = d.series(periods, 12), d.series(periods, pick(d, 2, 20))
	}
	return r
}

// route takes its resources at random, so an item's routes often share some.
func (d dice) route(name string, plant *lotsize.Problem) lotsize.Route {
	route := lotsize.Route{Name: name}
	if d.oneIn(2) {
		route.UnitCost, route.SetupCost = d.series(plant.Horizon(), 5), d.series(plant.Horizon(), 40)
	}
	order := d.Perm(len(plant.Resources))
	for _, r := range order[:min(pick(d, 1, 1, 2, 2, 3), len(order))] {
		route.Uses = append(route.Uses, lotsize.Use{
			Resource: plant.Resources[r].Name, Usage: pick(d, 0, 0, 1, 2, 0.3, 1.5), SetupTime: pick(d, nil, nil, new(0.0), new(1.0), new(3.5)),
		})
	}
	return route
}

// someResource names a resource, or half of the time none.
func (d dice) someResource(plant *lotsize.Problem) string {
	if len(plant.Resources) == 0 || d.oneIn(2) {
		return ""
	}
	return pick(d, plant.Resources...).Name
}

func (d dice) anyRoute(item *lotsize.Item) string {
	if len(item.Routes) == 0 {
		return ""
	}
	return pick(d, item.Routes...).Name
}
