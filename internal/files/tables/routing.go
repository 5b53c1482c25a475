package tables

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// What an item's rows are, in a routing table that names no routes.
const alternatives, steps = "alternatives", "steps"

// routeFields are what a row of the routing table may give: two for its use, and two for its route.
var routeFields = []field{itemField("usage"), itemField("setup_time"), itemField("unit_cost"), itemField("setup_cost")}

// A routing is a table with a row for each item, route and resource.
type routing struct {
	*table
	route, resource, operation int
	// fields has the column of each of routeFields, or -1.
	fields []int
}

// A stage is one row of it.
type stage struct {
	sheet.Row
	item, route string
}

// readRouting returns nil for a table that a plant with one capacity has no use for.
func (a *assembly) readRouting(s *sheet.Sheet) *routing {
	names, quiet := a.shapeOf(pinsField).items, newReader(a.Options)
	if t := quiet.tableWith(s, "", names, resourceNames); !a.hasResources && a.version < 2 &&
		(t == nil || !a.partial && !slices.Equal(t.values(t.columns(resourceNames)[0], 2), a.resourceNames())) {
		a.warnf(s.Place(0, -1), "was left out, since the plant has one capacity; for routes, give a table named capacity a row for each resource")
		return nil
	}
	t := a.tableWith(s, "a column for the item and one for the resource", names, resourceNames)
	if t == nil {
		return nil
	}
	found, _ := t.named(names, func(int) bool { return true })
	t.item, t.hasFields = t.takeOne(prefer(found, func(column int) bool { return !t.holdsLineNumbers(column) })), true
	g := &routing{table: t, resource: t.take(resourceNames), route: t.take(routeNames)}
	operations := t.where(func(column int) bool { return operationNames.has(t.keys[column]) })
	for _, column := range operations {
		t.taken[column] = true
	}
	g.operation = append(operations, -1)[0]
	for _, f := range routeFields {
		if g.fields = append(g.fields, t.take(fieldNames[f.name])); f.isTime() {
			t.noteUnitOf(g.fields[len(g.fields)-1])
		}
	}
	t.filter()
	if g.fields[0] < 0 {
		t.warnOfRest("; the time that a unit takes is read from a column named usage")
	} else {
		t.warnOfRest(t.nearestField())
	}
	return g
}

// stages returns the rows, each with its route. A row with no item continues the one above.
func (g *routing) stages() (all []stage) {
	unnamed, above := map[string]int{}, stage{}
	for _, row := range g.body {
		s := stage{row, g.name(row, g.item).name, g.name(row, g.route).name}
		if s.item == "" {
			s.item, s.route = above.item, cmp.Or(s.route, above.route)
		}
		switch above = s; {
		case s.item == "":
			g.faults.Addf(g.Place(row.Number, g.item), "the item's name is missing")
		case row.At(g.resource).Text == "" && mentionsTotal(s.item):
			g.leaveOutRow(g.Place(row.Number, -1), "totals", s.item)
		case row.At(g.resource).Text == "":
			g.faults.Addf(g.Place(row.Number, g.resource), "the resource's name is missing")
		case !g.ignores(g.IgnoreItems, s.item):
			if all = append(all, s); s.route == "" {
				unnamed[s.item]++
			}
		}
	}
	asked := g.Routing != ""
	for k, s := range all {
		switch {
		case s.route != "":
		case unnamed[s.item] > 1 && !asked:
			asked = true
			answers := []answer{{"--routing", alternatives}, {"--routing", steps}}
			if g.operation >= 0 {
				slices.Reverse(answers)
			}
			g.ask(g.Place(s.Number, -1), answers, "%.60q has several rows and no route; say with --routing alternatives that any one makes it, or with --routing steps that it takes all", s.item)
			fallthrough
		case unnamed[s.item] == 1 || g.Routing != steps:
			all[k].route = s.At(g.resource).Text
		default:
			all[k].route = "standard"
		}
	}
	return all
}

// applyRouting gives the items their routes.
func (a *assembly) applyRouting(g *routing) {
	before := a.faults.Count()
	stages := g.stages()
	if a.faults.Count() > before {
		return
	}
	for _, s := range stages {
		i, known := a.index[s.item]
		if !known {
			g.leaveOutRow(g.Place(s.Number, g.item), "routes of items that are in neither the demand nor the items", s.item)
			continue
		}
		it := &a.Items[i]
		j := routeIndex(it, s.route)
		if j < 0 && len(it.Routes) == lotsize.MaxRoutes {
			a.faults.Addf(g.Place(s.Number, -1), "%.60q has more routes than the limit of %d", s.item, lotsize.MaxRoutes)
			continue
		} else if j < 0 {
			j, it.Routes = len(it.Routes), append(it.Routes, lotsize.Route{Name: s.route})
		}
		a.checkResource(g.name(s.Row, g.resource), g.table)
		g.addUse(&it.Routes[j], s)
		for k, cost := range routeCosts(&it.Routes[j]) {
			value, given := g.number(s.Row, g.fields[2+k], routeFields[2+k])
			if given && len(*cost) > 0 && (*cost)[0] != value {
				a.faults.Addf(g.Place(s.Number, g.fields[2+k]), "%s of the route %.60q is %v here and %v above; a route has one, so state it once", routeFields[2+k].name, s.route, value, (*cost)[0])
			} else if given {
				*cost = lotsize.Series{value}
			}
		}
	}
}

func routeIndex(it *lotsize.Item, name string) int {
	return slices.IndexFunc(it.Routes, func(route lotsize.Route) bool { return route.Name == name })
}

func routeCosts(route *lotsize.Route) []*lotsize.Series {
	return []*lotsize.Series{&route.UnitCost, &route.SetupCost}
}

// checkResource leaves a name in an update to the plant, which may know it.
func (a *assembly) checkResource(m mention, t *table) {
	if _, known := a.supplyIndex[m.name]; !known && !a.partial {
		a.refuseResource(t.placeOf(m), m.name)
	}
}

// addUse adds a row to its route. Operations on one resource add up.
func (g *routing) addUse(route *lotsize.Route, s stage) {
	use := lotsize.Use{Resource: s.At(g.resource).Text}
	use.Usage, _ = g.number(s.Row, g.fields[0], routeFields[0])
	if time, given := g.number(s.Row, g.fields[1], routeFields[1]); given {
		use.SetupTime = &time
	}
	u := slices.IndexFunc(route.Uses, func(other lotsize.Use) bool { return other.Resource == use.Resource })
	switch {
	case u < 0 && len(route.Uses) == lotsize.MaxUses:
		g.faults.Addf(g.Place(s.Number, -1), "the route %.60q uses more resources than the limit of %d", s.route, lotsize.MaxUses)
	case u < 0:
		route.Uses = append(route.Uses, use)
	case g.operation < 0 && g.Routing != steps:
		g.faults.Addf(g.Place(s.Number, g.resource), "the route %.60q of %.60q uses %.60q already; keep one row, or add them up with --routing steps", s.route, s.item, use.Resource)
	default:
		g.warnOnce("operations", g.Place(s.Number, -1), "a route's operations on one resource were added up")
		sum := &route.Uses[u]
		if sum.Usage = decimal.Tidy(sum.Usage + use.Usage); use.SetupTime != nil {
			sum.SetupTime = new(decimal.Tidy(*use.SetupTime + *cmp.Or(sum.SetupTime, new(0.0))))
		}
	}
}

// applyMachines gives an item that has no route yet one on the resource that its row names.
func (a *assembly) applyMachines(g *grid) {
	if g == nil || g.details.fields == nil || g.details.resource < 0 {
		return
	}
	named := map[int]string{}
	for _, d := range g.details.rows {
		i, m := a.index[g.items[d.item].name], g.name(g.body[d.row], g.details.resource)
		switch it := &a.Items[i]; {
		case m.name == "":
		case len(it.Routes) == 0:
			a.checkResource(m, g.table)
			named[i], it.Routes = m.name, []lotsize.Route{{Name: m.name, Uses: []lotsize.Use{{Resource: m.name}}}}
		case cmp.Or(named[i], m.name) != m.name:
			g.askToDrop(g.placeOf(m), m.column, "%.60q is made on %.60q elsewhere, and several routes need a table named routing", it.Name, named[i])
		}
	}
}

// checkRouted refuses items that do not say which of several resources they use.
func (a *assembly) checkRouted() {
	var lacking []string
	for i := range a.Items {
		if len(a.Items[i].Routes) == 0 {
			lacking = append(lacking, a.Items[i].Name)
		}
	}
	switch g := cmp.Or(a.capacity, a.resources); {
	case len(lacking) == 0 || len(a.supplies) < 2 || a.partial:
	case a.routing != nil:
		a.faults.Addf(a.routing.Place(0, -1), "has no row for %s; with several resources, each item must say which it uses", calendar.Few(lacking))
	default:
		a.faults.Addf(g.placeOf(g.items[len(g.items)-1]), "there are several resources, %s, and nothing says which %s %s; add a table named routing with "+
			"item, route, resource, usage and setup time, or keep one capacity with --ignore-column, --ignore-item or --where",
			calendar.Few(a.resourceNames()), calendar.Few(lacking), plural(len(lacking), "uses", "use"))
	}
}

// applyRouteCosts reads the costs of routes that vary by period. Other periods keep the route's, or else the item's.
func (a *assembly) applyRouteCosts(s *sheet.Sheet) {
	t := a.tableWith(s, "the columns item, route and period", itemNames[:1], routeNames, periodNames)
	if t == nil {
		return
	}
	t.item, t.period = t.take(itemNames[:1]), t.take(periodNames)
	g, route := newGrid(t, routeFields[2], orderRows), t.take(routeNames)
	columns := []int{t.take(fieldNames["unit_cost"]), t.take(fieldNames["setup_cost"])}
	t.warnOfRest("")
	for _, row := range t.body {
		g.periods = append(g.periods, g.periodIn(row, -1))
	}
	before := a.faults.Count()
	if a.offer(a.axis.Locate(g.labels(), &a.faults)...); a.faults.Count() > before {
		return
	}
	for n, row := range t.body {
		i, known := a.index[row.At(t.item).Text]
		if !known || routeIndex(&a.Items[i], row.At(route).Text) < 0 {
			a.refuseRoute(t.Place(row.Number, route), row.At(t.item).Text, row.At(route).Text)
			continue
		}
		it, period := &a.Items[i], g.group.Periods[n]
		for k, cost := range routeCosts(&it.Routes[routeIndex(it, row.At(route).Text)]) {
			value, stated := t.number(row, columns[k], routeFields[2+k])
			if !stated || period == calendar.Past || period >= a.Horizon() {
				continue
			}
			if len(*cost) == 0 {
				*cost = given{}.over(*routeFields[2+k].series(it), a.Horizon(), 0)
			} else if len(*cost) == 1 {
				*cost = slices.Repeat(*cost, a.Horizon())
			}
			(*cost)[period] = value
		}
	}
}

func (a *assembly) refuseRoute(at source.Place, item, route string) {
	a.faults.Addf(at, "%.60q has no route %.60q", item, route)
}
