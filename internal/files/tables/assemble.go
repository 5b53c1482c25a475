package tables

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// An assembly puts the grids together as a problem. Only demand is always there.
type assembly struct {
	*reader
	lotsize.Problem
	demand, items, capacity, pins *grid
	// resources lists them without periods, and overtime has its table and that of its cost.
	receipts, resources *grid
	overtime            [2]*grid
	routing             *routing
	routeCosts          *sheet.Sheet
	// costs has a place for each of itemFields.
	costs []*grid

	index       map[string]int
	givens      [][]given
	axis        calendar.Axis
	supplies    []supply
	supplyIndex map[string]int
	// assumed has the lines that the summary adds for rules.
	assumed        []string
	statesReceipts bool
	// filled marks the keys of Fill that were needed.
	filled map[string]bool
	// overdue counts the units that fell due before the first period.
	overdue int64
}

func (a *assembly) assemble() {
	a.checkUnits()
	if a.demand.hasStrays || !a.layOutPeriods() || !a.listItems() {
		if _, given := a.Fill[capacityField.name]; !given && a.capacity == nil && a.resources == nil && len(a.demand.capacities) == 0 {
			a.refuseNoCapacity()
		}
		return
	}
	a.checkOnePeriodEach()
	if !a.sumCapacity() {
		return
	}
	a.doubtStart()
	backlog := a.sumDemand()
	a.applyDetails(a.demand)
	if a.items != nil {
		a.applyDetails(a.items)
	}
	a.applyParts()
	if a.receipts != nil {
		a.applyReceipts(a.receipts)
	}
	for k, g := range a.costs {
		if g != nil && a.knowsItems(g) {
			for _, e := range g.entries {
				a.applyCost(g, k, e)
			}
		}
	}
	for i := range a.Items {
		for k, f := range itemFields {
			a.settle(&a.Items[i], f, a.givens[i][k])
		}
		a.Items[i].InitialStock -= backlog[i]
	}
	a.applyRoutes()
	if a.pins != nil && a.knowsItems(a.pins) {
		a.applyPins()
	}
	for _, name := range slices.Sorted(maps.Keys(a.Fill)) {
		if !a.filled[name] {
			a.warnf(source.Place{}, "--%s was not used: it only fills in what the tables lack", flagName(name))
		}
	}
}

func (a *assembly) layOutPeriods() bool {
	var groups []*calendar.Group
	for _, g := range append([]*grid{a.capacity, a.demand, a.pins, a.overtime[0], a.overtime[1]}, a.costs...) {
		if g != nil && len(g.periods) > 0 {
			groups = append(groups, g.labels())
		}
	}
	if len(groups) == 0 || len(a.demand.items) == 0 && a.capacity == nil && len(a.demand.capacities) == 0 {
		if a.faults.Count() == 0 {
			a.faults.Addf(a.demand.Place(a.demand.header.Number, -1), "there is no demand under this header")
		}
		return false
	}
	axis := calendar.Build(groups, calendar.Rules{Bucket: a.Bucket, Dates: a.Dates, Start: a.Start}, &a.faults)
	a.axis = axis
	a.offer(axis.Answers...)
	if a.Frozen > 0 && slices.ContainsFunc(groups, func(g *calendar.Group) bool { return slices.Contains(g.Periods, calendar.Past) }) {
		a.faults.Addf(source.Place{File: a.demand.File}, "--start would drop periods that are frozen; leave it out")
	}
	for _, warning := range axis.Warnings {
		a.warnf(source.Place{File: a.demand.File}, "%s", warning)
	}
	a.Capacity = make([]float64, len(axis.Labels))
	for t, label := range axis.Labels {
		if label != strconv.Itoa(t+1) {
			a.Periods = axis.Labels
		}
	}
	return a.Horizon() > 0
}

// checkOnePeriodEach refuses two labels of a wide table that mean one period,
// such as W1 and Week 1, unless the user asked for sums.
func (a *assembly) checkOnePeriodEach() {
	g := a.demand
	if g.layout == orderRows || a.Bucket != "" || a.Repeats == "sum" {
		return
	}
	first := map[int]string{}
	for i, m := range g.periods {
		t := g.group.Periods[i]
		if first[t] = cmp.Or(first[t], m.name); first[t] != m.name && t != calendar.Past {
			a.faults.Addf(g.placeOf(m), "%q and %q fall in one period; add them up with --bucket or --repeats sum", first[t], m.name)
			return
		}
	}
}

func (a *assembly) listItems() bool {
	a.index = map[string]int{}
	var names, unlisted []string
	folded := map[string]string{}
	for _, g := range []*grid{a.demand, a.items} {
		for _, m := range cmp.Or(g, &grid{}).items {
			if _, seen := a.index[m.name]; seen {
				continue
			}
			a.index[m.name], names = len(names), append(names, m.name)
			if other, seen := folded[strings.ToLower(m.name)]; seen {
				a.warnf(g.placeOf(m), "%.60q and %.60q differ only in letter case, and were read as two items", other, m.name)
			}
			if folded[strings.ToLower(m.name)] = m.name; a.items != nil && !a.listed[m.name] {
				unlisted = append(unlisted, m.name)
			}
		}
	}
	if len(unlisted) > 0 {
		a.warnf(a.items.Place(0, -1), "has no row for %s, so only flags and defaults apply there", calendar.Few(unlisted))
	}
	if err := lotsize.CheckSize(len(names), a.Horizon()); err != nil {
		a.faults.Addf(a.demand.Place(0, -1), "%v", err)
		return false
	}
	for _, name := range names {
		a.Items = append(a.Items, lotsize.Item{Name: name, Demand: make([]int64, a.Horizon())})
		a.givens = append(a.givens, make([]given, len(itemFields)))
	}
	return true
}

// knowsItems reports whether every item of a grid is in the problem.
func (a *assembly) knowsItems(g *grid) bool {
	before := a.faults.Count()
	for _, m := range g.items {
		if _, known := a.index[m.name]; !known {
			a.faults.Addf(g.placeOf(m), "%.60q is in neither the demand nor the items", m.name)
		}
	}
	return a.faults.Count() == before
}

func (a *assembly) applyPins() {
	g := a.pins
	routeOf := func(e entry) int {
		return routeIndex(&a.Items[a.index[g.items[e.item].name]], g.body[e.row].At(g.route).Text)
	}
	slices.SortStableFunc(g.entries, func(x, y entry) int { return cmp.Or(g.periodOf(x)-g.periodOf(y), routeOf(x)-routeOf(y)) })
	for _, e := range g.entries {
		if g.periodOf(e) == calendar.Past {
			g.leaveOutRow(g.placeOfEntry(e), "pins before --start", g.items[e.item].name)
			continue
		}
		it := &a.Items[a.index[g.items[e.item].name]]
		pin := lotsize.Pin{Period: g.periodOf(e) + 1, Quantity: int64(e.value), Route: g.body[e.row].At(g.route).Text}
		if len(it.Routes) == 0 && !a.partial && len(a.Resources) == 0 && pin.Route != "" {
			a.warnOnce("pinned routes", g.Place(0, g.route), "was left out, since the plant has no routes")
			pin.Route = ""
		}
		switch last := len(it.Pins) - 1; {
		case pin.Route == "" && len(it.Routes) > 1:
			a.faults.Addf(g.placeOfEntry(e), "%.60q has several routes; say which is pinned in a column route", it.Name)
		case pin.Route != "" && routeOf(e) < 0 && !a.partial:
			a.refuseRoute(g.Place(g.body[e.row].Number, g.route), it.Name, pin.Route)
		case last >= 0 && it.Pins[last].Period == pin.Period && it.Pins[last].Route == pin.Route:
			a.faults.Addf(g.placeOfEntry(e), "%.60q is pinned twice in period %.60q", it.Name, a.Label(pin.Period-1))
		}
		it.Pins = append(it.Pins, pin)
	}
}
