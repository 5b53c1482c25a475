package tables

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// RestatePlant gives a problem the capacity, overtime and routes that the tables state, and alters no
// slice in place but Items. It must have the tables' items, and its horizon must begin with theirs.
// Options.Fill counts only for a new resource, and for the periods after the known ones.
func (u *Update) RestatePlant(p *lotsize.Problem, known int) (notes []string, err error) {
	a, pooled := u.a, len(p.Resources) == 0 && !u.a.hasResources
	resources, horizon := slices.Clone(p.AllResources()), p.Horizon()
	if len(p.Resources) == 0 && !pooled {
		resources = nil
	}
	index := map[string]int{}
	for r := range resources {
		index[resources[r].Name] = r
	}
	filler, filled := a.Fill[capacityField.name]
	var added []string
	for _, s := range a.supplies {
		r, old := index[s.name]
		switch stated := slices.ContainsFunc(s.givens[:], given.any); {
		case old:
		case len(resources) == 1 && len(a.supplies) == 1 && (pooled || a.routing == nil):
			r, old = 0, true
		case s.name == "" && !stated:
			continue
		case len(a.supplies) == 1 && a.routing == nil || s.name == "":
			return nil, source.Errorf(source.Place{File: u.book.path}, "has a capacity for none of the plant's resources; name one in a column resource")
		default:
			r, added = len(resources), append(added, s.name)
			resources = append(resources, lotsize.Resource{Name: s.name})
		}
		capacity := s.givens[0].over(resources[r].Capacity, horizon, 0)
		for t := range a.Horizon() {
			if stated := s.givens[0].states(t); !stated && filled && (t >= known || !old) {
				capacity[t] = filler
			} else if !stated && !old {
				return nil, source.Errorf(source.Place{File: u.book.path}, "has no capacity of the new resource %.60q for %.60q", s.name, p.Label(t))
			}
		}
		resources[r].Capacity = capacity
		s.overtimeOnto(&resources[r])
	}
	if pooled {
		p.Capacity, p.Overtime, p.OvertimeCost = resources[0].Capacity, resources[0].Overtime, resources[0].OvertimeCost
		if a.routing != nil {
			notes = append(notes, "Leaves out the routing, since the plant has one capacity")
		}
		return notes, nil
	}
	p.Capacity, p.Overtime, p.OvertimeCost, p.Resources = nil, nil, nil, resources
	if added != nil {
		notes = append(notes, fmt.Sprintf("Adds %s: %s", count(len(added), "resource"), calendar.Few(added)))
	}
	for i := range p.Items {
		if from, stated := a.index[p.Items[i].Name]; stated && len(a.Items[from].Routes) > 0 {
			u.restateRoutes(&p.Items[i], a.Items[from].Routes)
		}
	}
	return notes, nil
}

// restateRoutes replaces an item's routes. One that stays keeps what the routing has no column for.
func (u *Update) restateRoutes(it *lotsize.Item, routes []lotsize.Route) {
	lacks := func(k int) bool { return u.a.routing == nil || u.a.routing.fields[k] < 0 }
	// A column of machines beside the items names one resource, and does not say that the others are gone.
	if u.a.routing == nil && slices.ContainsFunc(it.Routes, func(route lotsize.Route) bool { return useOf(route, routes[0].Name) != nil }) {
		return
	}
	routes = slices.Clone(routes)
	for j := range routes {
		route, old := &routes[j], lotsize.Route{}
		if at := routeIndex(it, route.Name); at >= 0 {
			old = it.Routes[at]
		}
		for k, cost := range routeCosts(route) {
			if was := *routeCosts(&old)[k]; len(*cost) > 1 {
				*cost = given{byPeriod: *cost}.over(was, len(it.Demand), 0)
			} else if len(*cost) == 0 && lacks(2+k) {
				*cost = was
			}
		}
		route.Uses = slices.Clone(route.Uses)
		for n, use := range route.Uses {
			was := cmp.Or(useOf(old, use.Resource), &use)
			if lacks(0) {
				route.Uses[n].Usage = was.Usage
			}
			if lacks(1) {
				route.Uses[n].SetupTime = was.SetupTime
			}
		}
	}
	it.Routes = routes
}

func useOf(route lotsize.Route, resource string) *lotsize.Use {
	if n := slices.IndexFunc(route.Uses, func(use lotsize.Use) bool { return use.Resource == resource }); n >= 0 {
		return &route.Uses[n]
	}
	return nil
}
