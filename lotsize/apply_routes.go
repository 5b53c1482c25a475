package lotsize

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// spellOutRoute gives an item of a plant with one resource the route that it has taken so far.
func (e *editor) spellOutRoute(it *Item) {
	if name := e.Resources[0].Name; len(it.Routes) == 0 && it.Name != "" {
		it.Routes = []Route{{Name: name, Uses: []Use{{Resource: name}}}}
	}
}

func (e *editor) addRoute(it *Item, c Change) error {
	switch {
	case c.NewRoute == nil:
		return errors.New("the route is missing")
	case len(e.Resources) == 0:
		return e.noResource("")
	}
	next := *it
	e.spellOutRoute(&next)
	next.Pins = slices.Clone(next.Pins)
	for k := range next.Pins {
		next.Pins[k].Route = cmp.Or(next.Pins[k].Route, next.Routes[0].Name)
	}
	next.Routes = append(slices.Clip(next.Routes), *c.NewRoute)
	v := validator{horizon: e.Horizon(), item: &next, index: -1}
	if v.checkRoutes(); v.faults.Count() == 0 {
		*it, e.grown = next, e.change
	}
	return v.faults.Err()
}

func (e *editor) removeRoute(it *Item, c Change) error {
	j, err := it.findRoute(c.Route)
	if err != nil {
		return err
	}
	return e.dropRoute(it, j)
}

func (it *Item) findRoute(name string) (int, error) {
	j := it.routeIndex(name)
	if j < 0 || len(it.Routes) == 0 {
		return 0, fmt.Errorf("the item has no route %q%s", name, source.Suggest(name, it.routeNames()))
	}
	return j, nil
}

func (e *editor) dropRoute(it *Item, j int) error {
	if len(it.Routes) == 1 {
		return errors.New("that is its only route; add another or remove the item first")
	}
	onRoute := func(pin Pin) bool { return pin.Route == it.Routes[j].Name }
	for _, pin := range it.Pins {
		switch {
		case !onRoute(pin) || pin.Quantity == 0:
		case pin.Period <= e.Frozen:
			return fmt.Errorf("it ran in %s, which is frozen; advance past that first", e.periodName(pin.Period-1))
		default:
			return fmt.Errorf("it is pinned in %s; unpin it first", e.periodName(pin.Period-1))
		}
	}
	it.Pins = slices.DeleteFunc(slices.Clone(it.Pins), onRoute)
	it.Routes = slices.Concat(it.Routes[:j], it.Routes[j+1:])
	return nil
}

func (e *editor) changeRouteCost(it *Item, c Change) error {
	j, err := it.findRoute(c.Route)
	if err != nil {
		return err
	}
	if !slices.Contains(routeCostNames, c.Cost) {
		return errors.New("a route has only a unit_cost and a setup_cost")
	}
	it.Routes = own(e, it.Routes)
	return e.changeSeries(it.Routes[j].series(c.Cost), *it.AllRoutes()[j].series(c.Cost), c, c.cost)
}
