package tables

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

var labelNames = tiers("label")

// A supply is what the tables say of a resource, for each of resourceFields. A pooled capacity has no name.
type supply struct {
	name   string
	givens [3]given
}

func (a *assembly) refuseNoCapacity() {
	if a.partial {
		return
	}
	a.ask(a.demand.Place(0, -1), []answer{anyCapacity}, "there is no capacity; give that of a period with --capacity, "+
		"or add a table named capacity to a workbook or folder")
}

// resourceNames returns those that the tables of capacity have. A table with only periods has none.
func (a *assembly) resourceNames() (names []string) {
	seen := map[string]bool{}
	for _, g := range []*grid{a.capacity, a.resources} {
		if g == nil || g.layout == orderRows && g.item < 0 {
			continue
		}
		for _, m := range g.items {
			if !seen[m.name] {
				seen[m.name], names = true, append(names, m.name)
			}
		}
	}
	return names
}

// sumCapacity gives each resource, in each period, the capacity and overtime of the labels that fall in it.
func (a *assembly) sumCapacity() bool {
	names := a.resourceNames()
	if len(names)*a.Horizon() > lotsize.MaxResourcePeriods {
		a.faults.Addf(cmp.Or(a.capacity, a.resources).Place(0, -1), "%d resources by %d periods are past the limit of %d resource-periods", len(names), a.Horizon(), lotsize.MaxResourcePeriods)
		return false
	}
	a.supplies, a.supplyIndex = make([]supply, max(len(names), 1)), map[string]int{}
	for r, name := range names {
		a.supplies[r].name, a.supplyIndex[name] = name, r
	}
	if entries := a.demand.capacities; a.capacity != nil && len(entries) > 0 {
		a.faults.Addf(a.demand.placeOfEntry(entries[0]), "capacity stands both here and in a table of its own; keep one")
	} else {
		a.addSupply(a.demand, 0, entries)
	}
	for _, g := range []*grid{a.demand, a.resources, a.capacity} {
		if g == nil {
			continue
		}
		if !g.isDemand() {
			a.addSupply(g, 0, g.entries)
		}
		if g.layout == "" && g.quantity >= 0 {
			a.assume("%s is the capacity of a resource in each period", g.describe(g.quantity))
		}
		for k, entries := range g.extras {
			a.addSupply(g, 1+k, entries)
		}
	}
	for k, g := range a.overtime {
		if g != nil {
			a.addSupply(g, 1+k, g.entries)
		}
	}
	a.relabel()
	for r := range a.supplies {
		a.fillCapacity(&a.supplies[r])
	}
	return true
}

// addSupply records entries of the k-th of resourceFields.
func (a *assembly) addSupply(g *grid, k int, entries []entry) {
	hint := sync.OnceValue(g.whereHint)
	stated := map[[2]int]float64{}
	for _, e := range entries {
		if e.period != everyPeriod && g.periodOf(e) == calendar.Past {
			continue
		}
		first, end := a.suppliesOf(g, e)
		for r := first; r < end; r++ {
			// Beside orders, a period's capacity is repeated on each of its rows.
			earlier, seen := stated[[2]int{r, int(e.period)}]
			switch v := &a.supplies[r].givens[k]; {
			case e.period == everyPeriod:
				v.value, v.known = e.value, true
			case !seen:
				a.addToPeriod(g, k, v, e)
			case k == 0 && (earlier != e.value || !g.isDemand()):
				a.faults.Addf(g.placeOfEntry(e), "period %.60q has a capacity already, and a %s has one a period%s", g.periods[e.period].name, plural(len(a.supplies), "plant", "resource"), hint())
			case k > 0:
				a.faults.Addf(g.placeOfEntry(e), "period %.60q has its %s already", g.periods[e.period].name, resourceFields[k].name)
			}
			stated[[2]int{r, int(e.period)}] = e.value
		}
	}
}

// addToPeriod adds up the days of a week or a month. Their costs must agree.
func (a *assembly) addToPeriod(g *grid, k int, v *given, e entry) {
	t := g.periodOf(e)
	if v.byPeriod != nil && !math.IsNaN(v.byPeriod[t]) && resourceFields[k].isTime() {
		v.byPeriod[t] = decimal.Tidy(v.byPeriod[t] + e.value)
	} else if v.setPeriod(a.Horizon(), t, e.value) {
		a.faults.Addf(g.placeOfEntry(e), "%s has two values in period %.60q", resourceFields[k].name, a.Label(t))
	}
}

// suppliesOf returns the range of resources that an entry is about.
func (a *assembly) suppliesOf(g *grid, e entry) (first, end int) {
	if e.item == everyResource || g.isDemand() || g.layout == orderRows && g.item < 0 {
		if len(a.supplies) > 1 && (g.isDemand() || g == a.capacity && e.item != everyResource) && !a.warned["whose"] {
			a.warned["whose"] = true
			a.faults.Addf(g.placeOfEntry(e), "there are several resources, and this capacity names none; add a column resource")
		}
		return 0, len(a.supplies)
	}
	m := g.items[e.item]
	r, known := a.supplyIndex[m.name]
	if !known && len(a.supplies)+len(g.items) > 2 {
		if topic := "resource " + m.name; !a.warned[topic] {
			a.warned[topic] = true
			a.refuseResource(g.placeOf(m), m.name)
		}
		return 0, 0
	}
	return r, r + 1
}

func (a *assembly) refuseResource(at source.Place, name string) {
	hint := ""
	if a.faults.Count() < source.MaxFaults {
		hint = source.Suggest(name, a.resourceNames())
	}
	a.faults.Addf(at, "there is no resource %.60q in the capacity%s", name, hint)
}

// fillCapacity asks for the capacity of the periods that have none, unless the flag gives it.
func (a *assembly) fillCapacity(s *supply) {
	_, given := a.Fill[capacityField.name]
	var missing []string
	for t := range a.Horizon() {
		if !s.givens[0].states(t) {
			missing = append(missing, a.Label(t))
		}
	}
	whose := ""
	if len(a.supplies) > 1 {
		whose = sprintf(" of %.60q", s.name)
	}
	g := cmp.Or(a.capacity, a.resources, a.demand)
	switch a.filled[capacityField.name] = a.filled[capacityField.name] || len(missing) > 0; {
	case given || len(missing) == 0 || a.partial:
	case len(missing) == a.Horizon() && g == a.demand:
		a.refuseNoCapacity()
	default:
		a.ask(g.Place(0, -1), []answer{anyCapacity}, "there is no capacity%s for %s; add it, or fill the gaps with --capacity (0 for a plant that is shut)", whose, calendar.Few(missing))
	}
}

func (v given) any() bool { return v.known || v.byPeriod != nil }

func (v given) states(t int) bool {
	return v.known || t < len(v.byPeriod) && !math.IsNaN(v.byPeriod[t])
}

// overtimeOnto gives a resource the overtime that the tables state.
func (s *supply) overtimeOnto(r *lotsize.Resource) {
	for k, series := range []*lotsize.Series{&r.Overtime, &r.OvertimeCost} {
		if v := s.givens[1+k]; v.any() {
			if *series = v.over(*series, len(r.Capacity), 0); slices.Max(*series) == 0 {
				*series = nil
			} else if slices.Min(*series) == slices.Max(*series) {
				*series = (*series)[:1]
			}
		}
	}
}

// settleResources gives the problem its resources if they are named, and else its one capacity.
func (a *assembly) settleResources(named bool) {
	var free []string
	resources := make([]lotsize.Resource, len(a.supplies))
	for r, s := range a.supplies {
		resources[r] = lotsize.Resource{Name: s.name, Capacity: s.givens[0].over(lotsize.Series{a.Fill[capacityField.name]}, a.Horizon(), 0)}
		s.overtimeOnto(&resources[r])
		for t := range a.Horizon() {
			if resources[r].Overtime.At(t) > 0 && !s.givens[2].states(t) {
				free = append(free, s.name)
				break
			}
		}
	}
	if len(free) > 0 && !a.partial {
		a.warnf(source.Place{File: a.demand.File}, "overtime with no overtime_cost is free%s", map[bool]string{true: ", for " + calendar.Few(free)}[named])
	}
	if named {
		a.Capacity, a.Resources = nil, resources
	} else {
		a.Capacity, a.Overtime, a.OvertimeCost = resources[0].Capacity, resources[0].Overtime, resources[0].OvertimeCost
	}
}

// relabel names the periods by the capacity table's column "label", if it has one.
func (a *assembly) relabel() {
	g := a.capacity
	if g == nil || g.layout != orderRows || len(g.columns(labelNames)) == 0 {
		return
	}
	column, labels := g.columns(labelNames)[0], make([]string, a.Horizon())
	for t := range labels {
		labels[t] = a.Label(t)
	}
	for _, e := range g.entries {
		if t := g.periodOf(e); t != calendar.Past {
			labels[t] = g.body[e.row].At(column).Text
		}
	}
	a.Periods = labels
}
