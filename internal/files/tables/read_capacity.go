package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// takeResource returns the column that names the resource of each row, or -1.
func (g *grid) takeResource() int {
	found, _ := g.named(resourceNames, func(column int) bool { return g.filled(column) == len(g.body) || len(g.values(column, 2)) > 1 })
	return g.takeOne(found)
}

// namesResources reports whether a grid's names are resources, whatever they are called.
func (g *grid) namesResources() bool {
	return g.field.ofResource() && g.version > 1 && resourceNames.has(keyOf(g.heading(g.item)))
}

// resourceList returns a table with a row for each resource and no periods, or nil if the sheet is none.
func (r *reader) resourceList(s *sheet.Sheet) *table {
	names := slices.Concat(resourceNames, tiers("name"))
	t := r.findTable(s, func(t *table) int {
		return min(1, len(t.columns(names))) * min(1, len(t.columns(slices.Concat(capacityNames, fieldNames[overtimeField.name]))))
	})
	if t == nil {
		return nil
	}
	if across, _ := t.periodColumns(); len(across) > 0 || len(t.columns(periodNames)) > 0 || len(t.where(t.holdsDates)) > 0 {
		return nil
	}
	t.item = t.take(names)
	return t
}

// readCapacity reads a table of capacity by period, or one that gives each resource the same in all.
func (r *reader) readCapacity(s *sheet.Sheet) *grid {
	t := r.resourceList(s)
	if t == nil {
		return r.readGrid(s, capacityField)
	}
	t.trim()
	t.filter()
	g := newGrid(t, capacityField, "")
	g.quantity = g.take(capacityNames)
	g.noteUnitOf(g.quantity)
	g.takeOvertime()
	for i, row := range g.body {
		switch m := g.name(row, g.item); {
		case g.ignores(g.IgnoreItems, m.name):
		case m.name == "":
			g.faults.Addf(g.placeOf(m), "the resource's name is missing")
		case totalNames.has(keyOf(m.name)) && !g.KeepTotals:
			g.leaveOutRow(g.placeOf(m), "totals (--keep-totals keeps them)", m.name)
		default:
			g.read(&g.entries, capacityField, len(g.items), everyPeriod, i, g.quantity)
			g.readOvertime(len(g.items), everyPeriod, i)
			g.items = append(g.items, m)
		}
	}
	if names, first := repeated(g.items); len(names) > 0 {
		g.faults.Addf(g.placeOf(first), "resource names repeat: %s%s", calendar.Few(names), g.whereHint())
	}
	g.warnOfRest("")
	return g
}
