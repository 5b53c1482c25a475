package lotsize

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// editResources calls edit with the resource of this name, or with each if there is none.
func (p *Problem) editResources(name string, edit func(*Resource) error) error {
	if name != "" && !slices.Contains(p.resourceNames(), name) {
		return p.noResource(name)
	}
	if len(p.Resources) == 0 {
		r := p.AllResources()[0]
		err := edit(&r)
		p.Capacity, p.Overtime, p.OvertimeCost = r.Capacity, r.Overtime, r.OvertimeCost
		return err
	}
	for r := range p.Resources {
		if name == "" || p.Resources[r].Name == name {
			if err := edit(&p.Resources[r]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Problem) noResource(name string) error {
	if len(p.Resources) == 0 {
		return errors.New("the problem has one capacity, and no resources")
	}
	return fmt.Errorf("there is no resource %q%s", name, source.Suggest(name, p.resourceNames()))
}

// changeResources changes one of resourceFields.
func (e *editor) changeResources(c Change, field string) error {
	if c.Item != "" || c.Route != "" {
		return fmt.Errorf("%s belongs to a resource, and takes no item or route", field)
	}
	if field == "overtime_cost" {
		return e.editResources(c.Resource, func(r *Resource) error { return e.changeSeries(&r.OvertimeCost, r.OvertimeCost, c, c.cost) })
	}
	span := e.span
	if field == "overtime" {
		span = e.openSpan
	}
	first, end, err := span(c)
	if err != nil {
		return err
	}
	for t := first; t < end; t++ {
		e.tightened[t] = e.change
	}
	return e.editResources(c.Resource, func(r *Resource) error {
		if field == "overtime" {
			return e.changeSeries(&r.Overtime, r.Overtime, c, c.capacity)
		}
		r.Capacity = own(e, r.Capacity)
		for t := first; t < end; t++ {
			capacity, err := c.capacity(r.Capacity[t])
			if err != nil {
				return err
			}
			r.Capacity[t] = capacity
		}
		return nil
	})
}

func (c Change) capacity(old float64) (float64, error) {
	capacity, err := c.amount(old, MaxCapacity)
	if c.Scale != nil {
		capacity, _ = strconv.ParseFloat(strconv.FormatFloat(capacity, 'f', 6, 64), 64)
	}
	return capacity, err
}

func (e *editor) addResource(r *Resource) error {
	switch {
	case r == nil:
		return errors.New("the resource is missing")
	case len(e.Resources) == 0:
		return errors.New("the problem has one capacity; write that as a resource first")
	case slices.Contains(e.resourceNames(), r.Name):
		return errors.New("there is already a resource of that name")
	}
	if err := checkResourceCount(len(e.Resources)+1, e.Horizon()); err != nil {
		return err
	}
	v := validator{horizon: e.Horizon()}
	if v.checkResource("resource.", r); v.faults.Count() > 0 {
		return v.faults.Err()
	}
	for i := range e.Items {
		e.spellOutRoute(&e.Items[i])
	}
	e.Resources = append(e.Resources, *r)
	return nil
}

// spellOutRoute gives an item of a plant with one resource the route that it has taken so far.
func (e *editor) spellOutRoute(it *Item) {
	if name := e.Resources[0].Name; len(it.Routes) == 0 && it.Name != "" {
		it.Routes = []Route{{Name: name, Uses: []Use{{Resource: name}}}}
	}
}

func (e *editor) removeResource(name string) error {
	r := slices.Index(e.resourceNames(), name)
	switch {
	case r < 0:
		return e.noResource(name)
	case len(e.Resources) == 1:
		return errors.New("it is the only one")
	}
	items := slices.Clone(e.Items)
	for i := range items {
		it := &items[i]
		for j := len(it.Routes) - 1; j >= 0; j-- {
			if !slices.ContainsFunc(it.Routes[j].Uses, func(use Use) bool { return use.Resource == name }) {
				continue
			}
			if err := e.dropRoute(it, j); err != nil {
				return fmt.Errorf("%q uses it on route %q, and %w", it.Name, it.Routes[j].Name, err)
			}
		}
	}
	e.Items, e.Resources = items, slices.Delete(e.Resources, r, r+1)
	return nil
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
		*it = next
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
