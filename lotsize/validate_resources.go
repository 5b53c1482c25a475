package lotsize

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// resourcePath returns what stands before a resource's fields in a path.
func (p *Problem) resourcePath(r int) string {
	if len(p.Resources) == 0 {
		return ""
	}
	return fmt.Sprintf("resources[%d].", r)
}

func (v *validator) checkResources(p *Problem) {
	if len(p.Resources) > 0 && len(p.Capacity) > 0 {
		v.addf("capacity", -1, "stands beside resources, and a problem has one or the other")
	} else if len(p.Resources) > 0 && len(p.Overtime)+len(p.OvertimeCost) > 0 {
		v.addf("overtime", -1, "belongs to one of the resources")
	}
	first := map[string]int{}
	for r, resource := range p.AllResources() {
		path := p.resourcePath(r)
		v.checkResource(path, &resource)
		if earlier, repeated := first[resource.Name]; repeated {
			v.addf(path+"name", -1, "repeats the name of resources[%d]", earlier)
		}
		first[resource.Name] = r
	}
}

func (v *validator) checkResource(path string, r *Resource) {
	if path != "" && strings.TrimSpace(r.Name) == "" {
		v.addf(path+"name", -1, "must not be empty")
	}
	v.checkName(path+"name", -1, r.Name)
	if len(r.Capacity) == 0 {
		v.addf(path+"capacity", -1, "needs one number a period, for at least one period")
		return
	}
	v.checkLength(path+"capacity", len(r.Capacity))
	for t, capacity := range r.Capacity {
		v.checkNumber(path+"capacity", t, capacity, 0, MaxCapacity)
	}
	v.checkSeries(path+"overtime", r.Overtime, MaxCapacity)
	v.checkSeries(path+"overtime_cost", r.OvertimeCost, MaxCost)
}

func (v *validator) checkRoutes() {
	it := v.item
	if len(it.Routes) > MaxRoutes {
		v.addf("routes", -1, "%d are past the limit of %d", len(it.Routes), MaxRoutes)
		return
	}
	for j := range it.Routes {
		route, path := &it.Routes[j], fmt.Sprintf("routes[%d].", j)
		if strings.TrimSpace(route.Name) == "" {
			v.addf(path+"name", -1, "must not be empty")
		} else if earlier := it.routeIndex(route.Name); earlier < j {
			v.addf(path+"name", -1, "repeats the name of routes[%d]", earlier)
		}
		v.checkName(path+"name", -1, route.Name)
		for _, name := range routeCostNames {
			v.checkSeries(path+name, *route.series(name), MaxCost)
		}
		v.checkUses(path+"uses", route.Uses)
	}
}

func (v *validator) checkUses(path string, uses []Use) {
	switch {
	case len(uses) == 0:
		v.addf(path, -1, "a route needs at least one use of a resource")
	case len(uses) > MaxUses:
		v.addf(path, -1, "%d are past the limit of %d", len(uses), MaxUses)
		return
	}
	for u, use := range uses {
		at := fmt.Sprintf("%s[%d].", path, u)
		if slices.ContainsFunc(uses[:u], func(earlier Use) bool { return earlier.Resource == use.Resource }) {
			v.addf(at+"resource", -1, "the route already uses %q", use.Resource)
		}
		v.checkNumber(at+"usage", -1, cmp.Or(use.Usage, 1), MinUsage, MaxUsage)
		if use.SetupTime != nil {
			v.checkNumber(at+"setup_time", -1, *use.SetupTime, 0, MaxSetupTime)
		}
	}
}
