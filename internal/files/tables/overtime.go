package tables

import (
	"slices"
	"strings"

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

// overtimeIn returns which of overtime and its cost a name stands for, or -1, and the
// resource that it names beside that, as "Crew overtime" and "Overtime (crew)" do.
func overtimeIn(name string, resources map[string]int) (k, resource int) {
	words := splitWords(name)
	for cut := 1; cut <= len(words); cut++ {
		head, tail := strings.Join(words[:cut], " "), strings.Join(words[cut:], " ")
		for k, f := range resourceFields[1:] {
			for _, pair := range [][2]string{{head, tail}, {tail, head}} {
				if r, known := resources[keyOf(pair[0])]; known && fieldNames[f.name].has(keyOf(pair[1])) {
					return k, r
				}
			}
		}
	}
	return slices.IndexFunc(resourceFields[1:], func(f field) bool { return fieldNames[f.name].has(keyOf(name)) }), everyResource
}

// splitOvertime sets aside the lines of overtime among those of capacity. A column beside the name may mark them.
func (g *grid) splitOvertime(lines []line) (kept, extra []line) {
	if len(lines) < 2 || g.field.name != capacityField.name && !slices.ContainsFunc(lines, g.isCapacity) {
		return lines, nil
	}
	names, marks := map[string]int{}, []int(nil)
	if !g.isDemand() {
		for k, l := range lines {
			names[keyOf(l.name)] = k
		}
		if g.layout == itemRows {
			marks = g.where(g.holdsText)
		}
	}
	for _, l := range lines {
		for _, column := range marks {
			if k, _ := overtimeIn(g.body[l.index].At(column).Text, nil); k >= 0 {
				l.name, g.taken[column] = l.name+" "+g.body[l.index].At(column).Text, true
			}
		}
		if k, _ := overtimeIn(l.name, names); k >= 0 && !g.listed[l.name] && !g.ignores(g.IgnoreItems, l.name) {
			extra = append(extra, l)
		} else {
			kept = append(kept, l)
		}
	}
	return kept, extra
}

func (g *grid) isCapacity(l line) bool {
	return g.isDemand() && plainCapacity.has(keyOf(l.name)) && !g.listed[l.name]
}

// readOvertimeLines reads those lines, once the resources are known.
func (g *grid) readOvertimeLines(lines []line, slots []int) {
	resources := map[string]int{}
	for r := 0; r < len(g.items) && len(lines) > 0; r++ {
		resources[keyOf(g.items[r].name)] = r
	}
	for _, l := range lines {
		k, r := overtimeIn(l.name, resources)
		if k < 0 {
			g.leaveOutRow(g.placeOf(l.mention), "overtime of what has no capacity", l.name)
			continue
		}
		if g.omits(overtimeField.name, g.Place(0, -1), sprintf("%.60q", l.name)) {
			continue
		}
		if k == 0 {
			g.noteUnit(l.mention)
		}
		for period, slot := range slots {
			row, column := g.cell(l, slot)
			g.read(&g.extras[k], resourceFields[1+k], r, period, row, column)
		}
	}
}
