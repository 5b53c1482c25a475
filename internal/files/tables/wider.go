package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// takeWider is take for a table that holds a field of the wider model. It returns nil for one that is
// left out, or has only the header that a folder keeps of a table that is no longer needed.
func (b *book) takeWider(field string, names vocabulary) *sheet.Sheet {
	switch s := b.take(names); {
	case s == nil:
	case len(s.Rows) == 0:
		b.warnf(s.Place(0, -1), "is empty")
	case len(s.Rows) > 1 && !b.omits(field, s.Place(0, -1), "this table"):
		return s
	}
	return nil
}

func (b *book) has(names vocabulary) bool {
	return slices.ContainsFunc(b.pages, func(p page) bool { return names.has(keyOf(p.name)) })
}

// readResources reads the tables that say what the plant has and how it makes things, and reports whether it could.
func (b *book) readResources(a *assembly) (ok bool) {
	if s := b.take(tableNames["capacity"]); s != nil && len(s.Rows) > 0 {
		a.capacity = b.readCapacity(s)
	}
	ok = a.capacity != nil || b.faults.Count() == 0
	// Beside a pooled capacity, a list of machines is only something else that the book holds.
	_, filled := b.Fill[capacityField.name]
	routed := b.has(tableNames["routing"])
	named := a.capacity != nil && resourceNames.has(keyOf(a.capacity.heading(a.capacity.item)))
	if len(a.resourceNames()) > 1 || named && routed || a.capacity == nil && (routed || !filled && !b.partial) {
		if s := b.takeWider("resources", tableNames["resources"]); s != nil {
			b.readMachines(a, s)
		}
	}
	b.hasResources = len(a.resourceNames()) > 1
	for k, f := range resourceFields[1:] {
		if s := b.takeWider(overtimeField.name, fieldNames[f.name]); s != nil {
			a.overtime[k] = b.readGrid(s, f)
		}
	}
	if s := b.takeWider("routes", tableNames["routing"]); s != nil && ok {
		before := b.faults.Count()
		a.routing = a.readRouting(s)
		ok = a.routing != nil || b.faults.Count() == before
	}
	a.routeCosts = b.takeWider("routes", tableNames["route_costs"])
	return ok
}

func (b *book) readMachines(a *assembly, s *sheet.Sheet) {
	t := b.findTable(s, b.shapeOf(capacityField).headerScore)
	switch {
	case b.resourceList(s) != nil:
		a.resources = b.readCapacity(s)
	case a.capacity == nil && t != nil && (t.hasPeriodsAcross() || len(t.columns(periodNames)) > 0):
		a.capacity = b.readCapacity(s)
	default:
		b.warnf(s.Place(0, -1), "was left out: it has no columns resource and capacity")
	}
}

// applyRoutes gives the items their routes, and the problem its capacity or its resources.
func (a *assembly) applyRoutes() {
	before := a.faults.Count()
	if a.routing != nil {
		a.applyRouting(a.routing)
	}
	a.applyMachines(a.items)
	a.applyMachines(a.demand)
	if a.faults.Count() == before {
		a.checkRouted()
	}
	if a.routeCosts != nil && a.faults.Count() == before {
		a.applyRouteCosts(a.routeCosts)
	}
	a.settleResources(a.supplies[0].name != "" && (a.routing != nil || a.capacity != nil && a.capacity.namesResources()) || a.hasResources)
}
