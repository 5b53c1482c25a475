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
		g.details, capacity = g.takeDetails(), g.take(plainCapacity)
		g.doubtStatus()
		g.doubtUnits()
		g.noteUnitOf(capacity)
	}
	switch g.field.name {
	case pinsField.name:
		g.route = g.take(routeNames)
	case receiptsField.name:
		g.prepareReceipts()
	}
	if g.field.ofResource() {
		g.takeOvertime()
		g.take(labelNames)
		if g.field.isTime() {
			g.noteUnitOf(g.quantity)
		}
	} else if g.item < 0 && !g.checkSingleItem() {
		return
	}
	receives := g.isDemand() && len(g.columns(fieldNames[receiptsField.name][:1])) > 0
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
		k, t := intern(items, &g.items, item), calendar.Past
		if _, met := periods[period.name]; met || !g.isDemand() && g.field.name != receiptsField.name || !isPastDue(period.name) {
			t = intern(periods, &g.periods, period)
		}
		g.readQuantity(k, t, i)
		g.read(&g.capacities, capacityField, k, t, i, capacity)
		g.readOvertime(k, t, i)
		if receives {
			g.lines = append(g.lines, entry{item: int32(k), period: int32(t), row: int32(i)})
		}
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
	g.doubtStrayPeriods()
	g.group.Repeats = g.hasRepeats()
	g.group.Orders = g.item >= 0 && !g.field.ofResource() || g.group.Repeats
	g.splitReceipts()
	g.warnOfRest(g.otherPeriodHint())
}

// readQuantity reads an order, less what has been delivered of it.
func (g *grid) readQuantity(item, period, row int) {
	before := len(g.entries)
	g.read(&g.entries, g.field, item, period, row, g.quantity)
	if len(g.entries) > before && g.entries[before].value > 0 {
		delivered, _ := g.number(g.body[row], g.delivered, g.field)
		g.entries[before].value = max(0, g.entries[before].value-delivered)
	}
}

// doubtStrayPeriods asks about "TBD" or 9999-12-31 among the dates of orders.
func (g *grid) doubtStrayPeriods() {
	if !g.isDemand() || g.Bucket == calendar.AsListed || !g.holdsDates(g.period) {
		return
	}
	for _, m := range g.periods {
		if calendar.Parse(m.name, g.Date1904).Kind < calendar.Day && g.faults.Count() < listedAlike {
			without := g.whereAnswer(g.period, "!=", m.name)
			g.ask(g.placeOf(m), []answer{without}, "%.60q is not a period; correct it, or leave such rows out with %s", m.name, shellLine(without))
			g.hasStrays = true
		}
	}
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
	others := g.where(func(column int) bool {
		return g.keys[column] != "" && !periodNames.has(g.keys[column]) && g.isFilled(column)
	})
	var ignore answer
	for _, column := range others {
		ignore = append(ignore, "--ignore-column", g.flagName(column))
	}
	if len(others) > 0 {
		g.faults.Addf(g.headerPlace(), "no column looks like the item: there are %s; export it too, or name it with --item-column, or for a single item add %s",
			g.show(others...), shellLine(ignore))
	}
	return len(others) == 0
}

// askMissing reports an empty key. Another column may have it in every row, or such rows can be left out.
func (g *grid) askMissing(m mention, role, what string, names vocabulary) {
	var answers []answer
	if g.needing[role]++; g.needing[role] > listedAlike {
		g.faults.More++
		return
	}
	if g.needing[role] == 1 && g.isDemand() {
		others, _ := g.named(names, func(column int) bool { return (role == "item" || g.holdsDates(column)) && g.standsByQuantity(column) })
		without := g.whereAnswer(m.column, "!=", "")
		what += "; fill it in, or leave such rows out with " + shellLine(without)
		if len(others) > 0 {
			what += ", or take " + g.show(others[0]) + " with --" + role + "-column"
			answers = append(answers, answer{"--" + role + "-column", g.flagName(others[0])})
		}
		answers = append(answers, without)
	}
	g.ask(g.placeOf(m), answers, "%s", what)
}

// isOrder sorts out the rows that are totals, notes or incomplete.
func (g *grid) isOrder(row sheet.Row, item, period mention, met bool) bool {
	if met && period.name != "" && !startsWithLetter(period.name) {
		return true
	}
	at := g.Place(row.Number, -1)
	isTotal := func(cell sheet.Cell) bool { return mentionsTotal(cell.Text) }
	switch incomplete := item.name == "" || period.name == ""; {
	case g.ignores(g.IgnoreItems, item.name):
		g.skip("rows that --ignore-item names", 1)
	case slices.Equal(row.Cells, g.header.Cells):
		g.skip("repeats of the header", 1)
	case incomplete && slices.ContainsFunc(row.Cells, isTotal), mentionsTotal(period.name):
		g.leaveOutRow(at, "totals", firstText(row))
	case totalNames.has(keyOf(item.name)) && g.item >= 0 && !g.KeepTotals && !g.listed[item.name] && !g.namesResources():
		g.leaveOutRow(at, "totals (--keep-totals keeps them)", item.name)
	case incomplete && (row.At(g.quantity).Text == "" || g.isDemand() && isZero(row.At(g.quantity))),
		row.Filled() == 1 && row.At(g.quantity).Text == "" && calendar.Parse(period.name, g.Date1904).Kind == calendar.Unknown:
		g.leaveOutRow(at, "rows that hold no data", firstText(row))
	case row.Filled() == 1 && row.Number == g.body[len(g.body)-1].Number && incomplete:
		g.leaveOutRow(at, "totals", firstText(row))
	case item.name == "" && g.field.ofResource():
		g.faults.Addf(g.placeOf(item), "the resource's name is missing")
	case item.name == "":
		g.askMissing(item, "item", "the item's name is missing", itemNames[:weakItem])
	case period.name == "":
		g.askMissing(period, "period", "the period is missing", periodNames)
	default:
		return true
	}
	return false
}

func isZero(cell sheet.Cell) bool {
	value, ok := estimate(cell)
	return ok && value == 0
}

func startsWithLetter(text string) bool { return text[0] > '9' }

func (g *grid) hasRepeats() bool {
	pairs := make([]int64, len(g.entries))
	for i, e := range g.entries {
		pairs[i] = int64(e.item)<<32 | int64(uint32(e.period))
	}
	slices.Sort(pairs)
	return len(slices.Compact(pairs)) < len(g.entries)
}
