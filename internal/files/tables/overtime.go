package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
)

// These stand in an entry of overtime that holds for all periods, or all resources.
const everyPeriod, everyResource = calendar.Past - 1, -1

// takeOvertime takes the columns of overtime and its cost beside a capacity.
func (g *grid) takeOvertime() {
	if g.field.name != capacityField.name {
		return
	}
	for _, f := range resourceFields[1:] {
		found, _ := g.named(fieldNames[f.name], func(column int) bool { return !g.holdsWords(column) })
		column := g.takeOne(found)
		if column >= 0 && g.omits(overtimeField.name, g.Place(0, -1), g.describe(column)) {
			column = -1
		}
		if g.overtime = append(g.overtime, column); f.isTime() {
			g.noteUnitOf(column)
		}
	}
}

func (g *grid) readOvertime(resource, period, row int) {
	for k, column := range g.overtime {
		g.read(&g.extras[k], resourceFields[1+k], resource, period, row, column)
	}
}

// readOvertimeLine reads a line named overtime, or its cost, among those of capacity, and reports whether it was one.
func (g *grid) readOvertimeLine(l line, slots []int) bool {
	k := slices.IndexFunc(resourceFields[1:], func(f field) bool { return fieldNames[f.name].has(keyOf(l.name)) })
	if k < 0 || g.omits(overtimeField.name, g.Place(0, -1), sprintf("%.60q", l.name)) {
		return k >= 0
	}
	if k == 0 {
		g.noteUnit(l.mention)
	}
	for period, slot := range slots {
		row, column := g.cell(l, slot)
		g.read(&g.extras[k], resourceFields[1+k], everyResource, period, row, column)
	}
	return true
}
