package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// readOrders reads a table with an item, a period and a number in each row.
func (g *grid) readOrders() {
	year, capacity := g.takeYear(), -1
	if g.isDemand() {
		g.details, capacity = g.takeDetails(), g.take(plainCapacity, "--ignore-column")
		g.noteUnitOf(capacity)
	}
	if g.field.name == capacityField.name {
		g.noteUnitOf(g.quantity)
		g.take(labelNames, "--ignore-column")
	} else if g.item < 0 && !g.checkSingleItem() {
		return
	}
	items, periods := map[string]int{}, map[string]int{}
	intern := func(index map[string]int, list *[]mention, m mention) int {
		if _, seen := index[m.name]; !seen {
			index[m.name], *list = len(*list), append(*list, m)
		}
		return index[m.name]
	}
	for i, row := range g.body {
		item, period := g.name(row, g.item), g.periodIn(row, year)
		if g.item < 0 {
			item.name = g.Name
		}
		if _, met := items[item.name]; !g.isOrder(row, item, period, met) {
			continue
		}
		k, t := intern(items, &g.items, item), intern(periods, &g.periods, period)
		g.read(&g.entries, g.field, k, t, i, g.quantity)
		g.read(&g.capacities, capacityField, k, t, i, capacity)
		if g.details.any() {
			g.details.rows = append(g.details.rows, detailRow{k, i})
			g.details.periods = append(g.details.periods, t)
		}
		if row.At(g.quantity).Text == "" && g.isDemand() {
			g.warnOnce("no quantity", g.Place(row.Number, g.quantity), "the quantity is empty; such rows count as 0")
		}
	}
	for _, item := range g.items {
		g.doubtTotal(item)
		g.doubtCapacity(item)
	}
	g.group.Repeats = g.hasRepeats()
	g.group.Orders = g.item >= 0 || g.group.Repeats
	g.warnOfRest(g.otherPeriodHint())
}

// otherPeriodHint says which column gave the periods, if one left out could have.
func (g *grid) otherPeriodHint() string {
	for column, key := range g.keys {
		if !g.taken[column] && g.PeriodColumn == "" && (periodNames.has(key) || g.holdsPeriods(column, false)) {
			return " (the periods come from " + g.describe(g.period) + "; --period-column chooses another)"
		}
	}
	return ""
}

// checkSingleItem reports whether a table without a column for the item is
// plainly about one. Any other column might be that of the item.
func (g *grid) checkSingleItem() bool {
	for column, key := range g.keys {
		if _, filled := g.holdsNumbers(column); filled && !g.taken[column] && key != "" && !periodNames.has(key) {
			g.faults.Addf(g.Place(g.header.Number, -1), "no column is known to hold the item; name it with --item-column, "+
				"or for a single item leave out the others, as with --ignore-column %s", g.describe(column))
			return false
		}
	}
	return true
}

// isOrder sorts out the rows that are totals, notes or incomplete.
func (g *grid) isOrder(row sheet.Row, item, period mention, met bool) bool {
	if met && period.name != "" && !startsWithLetter(period.name) {
		return true
	}
	at := g.Place(row.Number, -1)
	isTotal := func(cell sheet.Cell) bool { return mentionsTotal(cell.Text) }
	switch incomplete := item.name == "" || period.name == ""; {
	case g.ignores(g.IgnoreItems, item.name), slices.Equal(row.Cells, g.header.Cells):
	case incomplete && slices.ContainsFunc(row.Cells, isTotal), mentionsTotal(period.name):
		g.leaveOut(at, "totals", firstText(row))
	case totalNames.has(keyOf(item.name)) && g.item >= 0 && !g.KeepTotals && !g.listed[item.name]:
		g.leaveOut(at, "totals (--keep-totals keeps them)", item.name)
	case incomplete && row.At(g.quantity).Text == "",
		row.Filled() == 1 && row.At(g.quantity).Text == "" && calendar.Parse(period.name, g.Date1904).Kind == calendar.Unknown:
		g.leaveOut(at, "rows that hold no data", firstText(row))
	case row.Filled() == 1 && row.Number == g.body[len(g.body)-1].Number && incomplete:
		g.leaveOut(at, "totals", firstText(row))
	case item.name == "":
		g.faults.Addf(g.placeOf(item), "the item's name is missing")
	case period.name == "":
		g.faults.Addf(g.placeOf(period), "the period is missing")
	default:
		return true
	}
	return false
}

func startsWithLetter(text string) bool { return text[0] > '9' }

func (g *grid) hasRepeats() bool {
	pairs := make([]int64, len(g.entries))
	for i, e := range g.entries {
		pairs[i] = int64(e.item)<<32 | int64(e.period)
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs)) < len(g.entries)
}
