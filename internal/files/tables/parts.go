package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// This file reads the rows of a planning grid that hold receipts or levels of stock.

// measureField returns the field that a measure such as "Scheduled receipts" gives by period.
func measureField(measure string) (f field, ok bool) {
	key := keyOf(measure)
	if k := ruleIn(key); k >= 0 && itemFields[k].series != nil {
		return itemFields[k], true
	}
	return receiptsField, fieldNames[receiptsField.name].has(key)
}

// ruleMeasures returns the column of measures that has such rows beside those of demand, or -1.
func (g *grid) ruleMeasures() int {
	const most = 30
	if !g.isDemand() || g.item < 0 {
		return -1
	}
	for _, column := range g.where(g.holdsText) {
		values := g.values(column, most)
		rules := slices.DeleteFunc(slices.Clone(values), func(value string) bool { _, ok := measureField(value); return !ok })
		if len(rules) > 0 && len(values) < most && slices.ContainsFunc(values, isDemandRow) && !itemNames.has(g.keys[column]) && !g.mentions(statusWords)(column) {
			g.ruleRows = rules
			return column
		}
	}
	return -1
}

// splitMeasures sets those rows aside, and names any that --where has excluded.
func (g *grid) splitMeasures(column int) {
	for _, measure := range g.ruleRows {
		f, _ := measureField(measure)
		var rows []sheet.Row
		g.body = slices.DeleteFunc(g.body, func(row sheet.Row) bool {
			if row.At(column).Text == measure {
				rows = append(rows, row)
			}
			return row.At(column).Text == measure
		})
		if rows == nil {
			g.warnf(g.Place(0, column), "left out the rows %.60q, as --where asks; to have them read, add %s", measure, shellLine(g.whereAnswer(column, "=", measure)))
		} else if !g.omits(f.name, g.Place(0, column), sprintf("the rows %.60q", measure)) {
			own := *g.table
			own.body, own.hasFields = rows, false
			part := newGrid(&own, f, g.layout)
			part.quantity, part.pending = g.quantity, true
			g.parts = append(g.parts, part)
		}
	}
	if column >= 0 && len(g.values(column, 2)) < 2 {
		g.taken[column] = true
	}
}

// readPart reads rows that were set aside, by the columns that the demand was read by.
func (g *grid) readPart(demand *grid) {
	g.keys, g.taken = slices.Clone(g.keys), slices.Repeat([]bool{true}, len(g.taken))
	for column := range g.keys {
		slot := slices.ContainsFunc(demand.periods, func(m mention) bool { return m.column == column })
		if g.layout == itemRows && (slot || column == demand.pastDue && g.field.name == receiptsField.name) {
			g.taken[column] = false
		} else if key := g.keys[column]; !g.isKey(column) && !yearNames.has(key) {
			g.keys[column] = ""
		}
	}
	g.month = demand.month
	g.readBody()
}

// partFor returns the part that shares the grid's rows, for a field.
func (g *grid) partFor(f field) *grid {
	k := slices.IndexFunc(g.parts, func(part *grid) bool { return part.field.name == f.name && part.table == g.table })
	if k < 0 {
		k, g.parts = len(g.parts), append(g.parts, newGrid(g.table, f, g.layout))
	}
	return g.parts[k]
}

// keepRuleLine reads such a line under an item's name, and reports whether it was one.
func (g *grid) keepRuleLine(item mention, l line, slots []int) bool {
	f, ok := measureField(l.name)
	if !ok || g.omits(f.name, g.Place(0, -1), sprintf("the rows %.60q", l.name)) {
		return ok
	}
	part := g.partFor(f)
	part.items, part.periods = append(part.items, item), g.periods
	for period, slot := range slots {
		g.read(&part.entries, f, len(part.items)-1, period, l.index, slot)
	}
	return true
}

// applyParts gives the items what stands among their demand.
func (a *assembly) applyParts() {
	for _, g := range a.demand.parts {
		a.assume("%s by period: from among the demand", g.field.name)
		if g.field.name == receiptsField.name {
			a.applyReceipts(g)
			continue
		}
		before := a.faults.Count()
		if a.offer(a.axis.Locate(g.labels(), &a.faults)...); a.faults.Count() > before {
			continue
		}
		k := slices.IndexFunc(itemFields, func(f field) bool { return f.name == g.field.name })
		for _, e := range g.entries {
			if g.periodOf(e) < a.Horizon() {
				a.applyCost(g, k, e)
			}
		}
	}
}
