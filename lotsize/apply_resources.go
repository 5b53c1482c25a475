package lotsize

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// editResources calls edit with each of [Problem.AllResources].
func (p *Problem) editResources(edit func(*Resource) error) error {
	if len(p.Resources) == 0 {
		r := p.AllResources()[0]
		err := edit(&r)
		p.Capacity, p.Overtime, p.OvertimeCost = r.Capacity, r.Overtime, r.OvertimeCost
		return err
	}
	for r := range p.Resources {
		if err := edit(&p.Resources[r]); err != nil {
			return err
		}
	}
	return nil
}

func (e *editor) noResource(name string) error {
	if len(e.Resources) == 0 {
		return errors.New("the problem has one capacity, and no resources")
	}
	hint := ""
	if e.change < source.MaxFaults { // A suggestion reads every name.
		hint = source.Suggest(name, e.resourceNames())
	}
	return fmt.Errorf("there is no resource %q%s", name, hint)
}

func (e *editor) knownResources() map[string]int {
	if e.resources == nil {
		e.resources = e.resourceIndex()
	}
	return e.resources
}

func (e *editor) hasResource(name string) bool {
	_, known := e.knownResources()[name]
	return known
}

// editNamed calls edit with the resource of this name, or with each if there is none.
func (e *editor) editNamed(name string, edit func(*Resource) error) error {
	switch {
	case name == "":
		return e.editResources(edit)
	case !e.hasResource(name):
		return e.noResource(name)
	}
	return edit(&e.Resources[e.resources[name]])
}

// changeResources changes one of resourceFields.
func (e *editor) changeResources(c Change, field string) error {
	if c.Item != "" || c.Route != "" {
		return fmt.Errorf("%s belongs to a resource, and takes no item or route", field)
	}
	if field == "overtime_cost" {
		return e.editNamed(c.Resource, func(r *Resource) error { return e.changeSeries(&r.OvertimeCost, r.OvertimeCost, c, c.cost) })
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
	return e.editNamed(c.Resource, func(r *Resource) error {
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
	case e.hasResource(r.Name):
		return errors.New("there is already a resource of that name")
	}
	if err := checkResourceCount(len(e.Resources)+1, e.Horizon()); err != nil {
		return err
	}
	v := validator{horizon: e.Horizon()}
	if v.checkResource("resource.", r); v.faults.Count() > 0 {
		return v.faults.Err()
	}
	for i := 0; i < len(e.Items) && len(e.Resources) == 1; i++ {
		e.spellOutRoute(&e.Items[i])
	}
	e.resources[r.Name] = len(e.Resources)
	e.Resources = append(e.Resources, *r)
	return nil
}

func (e *editor) removeResource(name string) error {
	r, known := e.knownResources()[name]
	switch {
	case !known:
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
	e.Items, e.Resources, e.resources = items, slices.Delete(e.Resources, r, r+1), nil
	return nil
}
