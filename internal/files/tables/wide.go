package tables

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
)

// A line is an item's row or column in a wide table.
type line struct {
	mention
	// index is that of the row in the body, or of the column.
	index int
}

// cell returns where a line crosses a period's row or column.
func (g *grid) cell(l line, slot int) (row, column int) {
	if g.layout == itemRows {
		return l.index, slot
	}
	return slot, l.index
}

func (g *grid) readItemRows() {
	if g.isDemand() {
		g.details = g.takeDetails()
		if found := keep(g.where(func(column int) bool { return isPastDue(g.heading(column)) }), g.holdsUnits); len(found) > 0 {
			g.pastDue = g.takeOne(found)
		}
	}
	if g.field.name == receiptsField.name {
		g.pastDue = g.takeOne(g.where(func(column int) bool { return isPastDue(g.heading(column)) }))
	}
	g.takeOvertime()
	slots, _ := g.periodColumns()
	hint := " (not among the periods; --bucket none reads every column of numbers as one)"
	if len(slots) == 0 || g.Bucket == calendar.AsListed {
		slots, hint = g.columnsOfNumbers(slots), ""
	}
	slots = slices.DeleteFunc(slots, func(column int) bool { return g.taken[column] })
	for _, column := range slots {
		g.taken[column] = true
		g.periods = append(g.periods, g.name(g.header, column))
	}
	var lines []line
	for i, row := range g.body {
		lines = append(lines, line{g.name(row, g.item), i})
	}
	g.readLines(lines, slots)
	g.warnOfRest(hint)
}

// columnsOfNumbers adds to some columns all others that have a name, hold
// numbers or nothing, and are no totals.
func (g *grid) columnsOfNumbers(some []int) (columns []int) {
	for column, cell := range g.header.Cells {
		if _, known := slices.BinarySearch(some, column); known {
			columns = append(columns, column)
		} else if cell.Text != "" && !g.taken[column] && !mentionsTotal(cell.Text) && vagueNames[g.keys[column]] == "" && g.mayBeDemand(column) {
			if numbers, filled := g.holdsNumbers(column); numbers || !filled {
				columns = append(columns, column)
			}
		}
	}
	return columns
}

// mayBeDemand rules out dates, prices, keys and planning rules, which may all be numbers.
func (g *grid) mayBeDemand(column int) bool {
	key := g.keys[column]
	if !g.isDemand() || totalNames.has(key) {
		return true
	}
	return !g.holdsDates(column) && !ruleNames.has(key) && !moneyWords.has(key) && !keyWords.has(key) &&
		(g.layout == periodRows || !isRule(key) && !g.mentions(moneyWords)(column) && !itemNames.has(key))
}

func (g *grid) readPeriodRows() {
	year := g.takeYear()
	var slots []int
	for i, row := range g.body {
		switch m := g.periodIn(row, year); {
		case mentionsTotal(m.name) || m.name == "" && (mentionsTotal(firstText(row)) || i == len(g.body)-1):
			g.leaveOutRow(g.Place(row.Number, -1), "totals", firstText(row))
		case g.isDemand() && g.pastDue < 0 && isPastDue(m.name):
			g.pastDue = i
		case m.name == "":
			g.faults.Addf(g.placeOf(m), "the period is missing")
		case row.Filled() == 1 && calendar.Parse(m.name, g.Date1904).Kind == calendar.Unknown:
			g.leaveOutRow(g.Place(row.Number, -1), "rows that hold no data", m.name)
		default:
			slots, g.periods = append(slots, i), append(g.periods, m)
		}
	}
	var lines []line
	for column, cell := range g.header.Cells {
		key := g.keys[column]
		if g.taken[column] || cell.Text == "" || (periodNames.has(key) && len(key) > 2 || isField(key) || !g.mayBeDemand(column)) && !g.listed[cell.Text] {
			continue
		}
		if numbers, filled := g.holdsNumbers(column); numbers || !filled {
			g.taken[column] = true
			lines = append(lines, line{g.name(g.header, column), column})
		}
	}
	g.readLines(lines, slots)
	g.warnOfRest("")
}

func (g *grid) readLines(lines []line, slots []int) {
	if !g.field.ofResource() || len(lines) > 1 {
		lines = g.withoutTotals(lines, slots)
	}
	if g.isDemand() {
		lines = g.withoutMeasures(lines, slots)
	}
	lines, overtime := g.splitOvertime(lines)
	var blank []string
	for _, l := range lines {
		into, f := &g.entries, g.field
		switch {
		case g.ignores(g.IgnoreItems, l.name):
			g.skip("rows that --ignore-item names", 1)
			continue
		case g.isDates(l, slots):
			g.leaveOutRow(g.placeOf(l.mention), "rows of dates", l.name)
			continue
		case g.isCapacity(l):
			into, f = &g.capacities, capacityField
		case l.name == "" && !f.ofResource():
			g.faults.Addf(g.placeOf(l.mention), "the item's name is missing")
			continue
		default:
			g.doubtCapacity(l.mention)
			g.items = append(g.items, l.mention)
			g.details.rows = append(g.details.rows, detailRow{len(g.items) - 1, l.index})
		}
		if f.ofResource() && f.isTime() {
			g.noteUnit(l.mention)
		}
		if g.layout == itemRows {
			g.readOvertime(len(g.items)-1, everyPeriod, l.index)
		}
		before := len(*into)
		for period, slot := range slots {
			row, column := g.cell(l, slot)
			g.read(into, f, len(g.items)-1, period, row, column)
		}
		if row, column := g.cell(l, g.pastDue); g.pastDue >= 0 {
			g.read(into, f, len(g.items)-1, calendar.Past, row, column)
		}
		if len(*into) == before && g.isDemand() && !g.listed[l.name] {
			blank = append(blank, l.name)
		}
	}
	if len(blank) > 0 {
		g.warnf(g.Place(0, -1), "there are no figures for %s; --ignore-item leaves out what is no item", calendar.Few(blank))
	}
	g.readOvertimeLines(overtime, slots)
	g.settleRepeats()
}

// isDates knows a line that gives each week its date, as a second header.
func (g *grid) isDates(l line, slots []int) bool {
	return len(slots) > 0 && !slices.ContainsFunc(slots, func(slot int) bool {
		row, column := g.cell(l, slot)
		return isNumber(g.body[row].At(column)) || !isDate(g.body[row].At(column))
	})
}

// withoutTotals drops the lines that add up others. "Total" alone is enough to
// tell; "Total care kit" or a line with no name must also hold the sum of all
// the lines before it, or of those since the last total.
func (g *grid) withoutTotals(lines []line, slots []int) (kept []line) {
	if g.KeepTotals || !slices.ContainsFunc(lines, func(l line) bool { return l.name == "" || mentionsTotal(l.name) }) {
		return lines
	}
	var all, section float64
	for _, l := range lines {
		sum := 0.0
		for _, slot := range slots {
			row, column := g.cell(l, slot)
			if value, ok := estimate(g.body[row].At(column)); ok {
				sum += value
			}
		}
		suspect := (l.name == "" || mentionsTotal(l.name)) && !g.listed[l.name]
		addsUp := math.Abs(sum-all) <= 1e-9*sum || math.Abs(sum-section) <= 1e-9*sum
		switch {
		case suspect && l.name == "" && sum == 0:
			g.leaveOutRow(g.placeOf(l.mention), "rows that hold no data", firstText(g.body[l.index]))
		case suspect && (totalNames.has(keyOf(l.name)) || addsUp && sum > 0):
			g.leaveOutRow(g.placeOf(l.mention), "totals (--keep-totals keeps them)", l.name)
			section = 0
		default:
			g.doubtTotal(l.mention)
			kept, all, section = append(kept, l), all+sum, section+sum
		}
	}
	return kept
}
