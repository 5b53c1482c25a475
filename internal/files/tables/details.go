package tables

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// details are the columns of a table that hold items' fields.
type details struct {
	// fields has the column of each of itemFields, or -1. It is nil where a
	// table cannot have any.
	fields []int
	owner  int
	// resource names the one that makes the item, in a plant with several.
	resource int
	// stock has the columns whose sum is the initial stock. The first is also among fields.
	stock []int
	rows  []detailRow
	// periods has the period of each row, in a list of orders.
	periods []int
}

// A detailRow is a row of the body, and the item that it is about.
type detailRow struct{ item, row int }

func (t *table) takeDetails() details {
	t.hasFields = true
	d := details{owner: t.take(ownerNames), resource: -1}
	if t.hasResources {
		d.resource = t.take(resourceNames)
	}
	for _, f := range itemFields {
		column := -1
		if f.rule {
			column = t.takeRule(f)
		} else if f.name != stockField {
			column = t.take(fieldNames[f.name])
		} else if d.stock = t.takeStock(); len(d.stock) > 0 {
			column = d.stock[0]
		}
		if d.fields = append(d.fields, column); f.isTime() {
			t.noteUnitOf(column)
		}
	}
	return d
}

func (d details) any() bool {
	return d.fields != nil && (d.owner >= 0 || d.resource >= 0 || slices.Max(d.fields) >= 0)
}

// readItems reads the table of items as a grid that has only details.
func (r *reader) readItems(s *sheet.Sheet) *grid {
	names := r.shapeOf(pinsField).items
	t := r.tableWith(s, "a column for the item", names)
	if t == nil {
		return nil
	}
	t.item = t.take(names)
	t.filter()
	g := &grid{table: t, details: t.takeDetails()}
	for i, row := range t.body {
		if m := t.name(row, t.item); m.name == "" {
			t.faults.Addf(t.placeOf(m), "the item's name is missing")
		} else if !t.ignores(t.IgnoreItems, m.name) {
			g.items, r.listed[m.name] = append(g.items, m), true
			g.details.rows = append(g.details.rows, detailRow{len(g.items) - 1, i})
		}
	}
	g.settleRepeats()
	t.warnOfRest(t.nearestField())
	return g
}

// A given is what the tables say of one field of one item.
type given struct {
	value float64
	known bool
	// byPeriod has NaN where no table gives a cost. It is nil if none gives any.
	byPeriod []float64
	// literal is set if a table of the field's own gave some, where 0 is 0.
	literal bool
}

func (v *given) setPeriod(horizon, t int, value float64) (conflict bool) {
	if v.byPeriod == nil {
		v.byPeriod = slices.Repeat([]float64{math.NaN()}, horizon)
	}
	conflict = !math.IsNaN(v.byPeriod[t]) && v.byPeriod[t] != value
	v.byPeriod[t] = value
	return conflict
}

// applyDetails reads the grid's details into the assembly.
func (a *assembly) applyDetails(g *grid) {
	if !g.details.any() {
		return
	}
	for _, d := range g.details.rows {
		it, owner := &a.Items[a.index[g.items[d.item].name]], g.body[d.row].At(g.details.owner).Text
		if owner != "" && it.Owner != "" && owner != it.Owner {
			g.askToDrop(g.Place(g.body[d.row].Number, g.details.owner), g.details.owner, "%.60q has another owner elsewhere, %.60q", it.Name, it.Owner)
		} else if owner != "" {
			it.Owner = owner
		}
	}
	for k, column := range g.details.fields {
		if column < 0 {
			continue
		}
		faults, answers := a.faults.Count(), len(a.answers)
		if a.applyColumn(g, k, column); itemFields[k].rule && a.faults.Count() > faults && len(a.answers) == answers {
			g.offer(answer{"--ignore-column", g.flagName(column)})
		}
	}
}

// askToDrop reports a cell that contradicts another.
func (g *grid) askToDrop(at source.Place, column int, format string, args ...any) {
	if topic := "drop " + g.Name + g.position(column); !g.warned[topic] && g.layout == orderRows && g.isDemand() {
		g.warned[topic] = true
		g.offer(answer{"--ignore-column", g.flagName(column)})
	}
	g.faults.Addf(at, format+"; correct one, or use --ignore-column", args...)
}

func (a *assembly) applyColumn(g *grid, k, column int) {
	f := itemFields[k]
	if g.layout == orderRows && g.isDemand() && !f.rule && g.holdsWords(column) {
		g.ask(g.headerPlace(), []answer{{"--ignore-column", g.flagName(column)}}, "%s holds text, and %s is a number; correct it, or use --ignore-column", g.show(column), f.name)
		return
	}
	var entries []entry
	for n, d := range g.details.rows {
		period := 0
		if g.details.periods != nil {
			period = g.details.periods[n]
		}
		switch f.name {
		case stockField:
			entries = g.addStock(entries, f, d, period)
		case firstPeriod, lastPeriod, leadTime:
			if g.body[d.row].At(column).Text != "" {
				entries = append(entries, entry{int32(d.item), int32(period), int32(d.row), int32(column), 0})
			}
		default:
			g.read(&entries, f, d.item, period, d.row, column)
		}
	}
	switch f.name {
	case stockField:
		entries = g.sumStock(entries)
	case firstPeriod, lastPeriod:
		a.readWindow(g, f, entries)
	case leadTime:
		a.readLeadTimes(g, f, column, entries)
	}
	// Among orders, a cost that differs between an item's rows varies by period.
	first, varies := map[int32]float64{}, map[int32]bool{}
	for _, e := range entries {
		if _, seen := first[e.item]; !seen {
			first[e.item] = e.value
		}
		varies[e.item] = varies[e.item] || e.value != first[e.item] && f.series != nil && g.details.periods != nil
	}
	for _, e := range entries {
		v := &a.givens[a.index[g.items[e.item].name]][k]
		switch {
		case varies[e.item]:
			a.applyCost(g, k, e)
		case v.known && v.value != e.value:
			g.askToDrop(g.placeOfEntry(e), column, "%s of %.60q is %v here and %v elsewhere", f.name, g.items[e.item].name, e.value, v.value)
		default:
			v.value, v.known = e.value, true
		}
	}
}

// applyCost records one item's cost in one period.
func (a *assembly) applyCost(g *grid, k int, e entry) {
	name := g.items[e.item].name
	i, ok := a.index[name]
	if !ok || g.periodOf(e) == calendar.Past {
		return
	}
	if a.givens[i][k].literal = g == a.costs[k]; e.value == 0 && g != a.costs[k] {
		e.value = itemFields[k].slack()
	}
	if a.givens[i][k].setPeriod(a.Horizon(), g.periodOf(e), e.value) {
		g.askToDrop(g.placeOfEntry(e), int(e.column), "%s of %.60q has two values in period %.60q", itemFields[k].name, name, a.Label(g.periodOf(e)))
	}
}

// settle gives an item a field: from a table by period, else from a column,
// else from the flag.
func (a *assembly) settle(it *lotsize.Item, f field, v given) {
	gap := slices.IndexFunc(v.byPeriod, math.IsNaN)
	if filled, ok := a.Fill[f.name]; ok && !v.known && (v.byPeriod == nil || gap >= 0) {
		v.value, v.known, a.filled[f.name] = filled, true, true
	}
	switch {
	case v.byPeriod == nil && v.known:
		f.set(it, v.value)
	case f.rule && v.byPeriod != nil:
		*f.series(it) = v.levels(f, nil, a.Horizon())
	case gap >= 0 && !v.known:
		a.faults.Addf(a.demand.Place(0, -1), "%s of %.60q varies by period, and has no value in %.60q; give one, or fill the gaps with --%s",
			f.name, it.Name, a.Label(gap), flagName(f.name))
	case v.byPeriod != nil:
		for t, cost := range v.byPeriod {
			if math.IsNaN(cost) {
				v.byPeriod[t] = v.value
			}
		}
		*f.series(it) = v.byPeriod
	}
}
