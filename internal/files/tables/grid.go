package tables

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// A grid is a table of one number by item and period, in whichever layout.
type grid struct {
	*table
	field  field
	layout string
	// These are the columns of an order's quantity and of what to take off it, or -1.
	quantity, delivered int
	// pastDue is the column or row of overdue demand in a wide table, or -1.
	pastDue int
	// month is the column that completes the days of a month, or -1.
	month int
	// route is the column that names a pin's, or -1.
	route int

	items, periods []mention
	entries        []entry
	// lines has a valueless entry for each row of a list of orders that may also hold receipts.
	lines []entry
	// details are the columns beside the demand that hold an item's fields.
	details details
	// capacities are those that stand among the demand. They have no item.
	capacities []entry
	// overtime has the columns of overtime and its cost beside a capacity, and extras their cells.
	overtime []int
	extras   [2][]entry
	// parts are the receipts and levels of stock that stand among the demand.
	parts []*grid
	// ruleRows are what the column of measures calls them.
	ruleRows []string
	// pending marks a part whose rows have been set aside, and not yet read.
	pending bool
	group   calendar.Group
	// hasStrays is set if some periods have been reported as none.
	hasStrays bool
}

// An entry is a cell with a number. Its indices are into the grid's items and
// periods and the table's body. The period may be calendar.Past.
type entry struct {
	item, period, row, column int32
	value                     float64
}

func newGrid(t *table, f field, layout string) *grid {
	return &grid{table: t, field: f, layout: layout, quantity: -1, delivered: -1, pastDue: -1, month: -1, route: -1}
}

func (g *grid) isDemand() bool { return g.field.name == demandField.name }

func (g *grid) placeOfEntry(e entry) source.Place {
	return g.Place(g.body[e.row].Number, int(e.column))
}

// periodOf returns the index of the entry's period on the axis.
func (g *grid) periodOf(e entry) int {
	if e.period == calendar.Past {
		return calendar.Past
	}
	return g.group.Periods[e.period]
}

func (g *grid) read(into *[]entry, f field, item, period, row, column int) {
	if value, ok := g.number(g.body[row], column, f); ok {
		*into = append(*into, entry{int32(item), int32(period), int32(row), int32(column), value})
	}
}

// periodIn returns the period that a row names. A bare number under "week" is a
// week, and a column for the year completes it.
func (g *grid) periodIn(row sheet.Row, year int) mention {
	m := g.name(row, g.period)
	_, err := strconv.Atoi(m.name)
	heading, inYear := g.keys[g.period], row.At(year).Text
	switch isNumber := err == nil && len(m.name) <= 2; {
	case isNumber && g.headsWeeks(g.period):
		m.name = "W" + m.name
	case isNumber && heading == "quarter":
		m.name = "Q" + m.name
	}
	if g.month >= 0 && err == nil {
		m.name = inYear + "-" + row.At(g.month).Text + "-" + m.name
	} else if year >= 0 && m.name != "" {
		if dated := inYear + " " + m.name; calendar.Parse(dated, false).Kind > calendar.Day {
			m.name = dated
		}
	}
	return m
}

func (g *grid) headsWeeks(column int) bool {
	return column >= 0 && (strings.Contains(g.keys[column], "week") || weekWords.has(g.keys[column]) || periodNames.has(g.keys[column]) && weekWords.within(g.heading(column)))
}

// takeYear returns the column that completes the periods, or -1. Days also need their month.
func (g *grid) takeYear() int {
	if found := g.columns(yearNames); len(found) == 1 && found[0] != g.period {
		if g.taken[found[0]] = true; g.period >= 0 && dayNames.has(g.keys[g.period]) {
			g.month = g.take(monthNames)
		}
		return found[0]
	}
	return -1
}

// doubtTotal warns of an item that is named like a total.
func (g *grid) doubtTotal(item mention) {
	if mentionsTotal(item.name) && !g.listed[item.name] && !g.KeepTotals && !g.field.ofResource() {
		g.warnf(g.placeOf(item), "%.60q was read as an item; if it is a total, leave it out with --ignore-item", item.name)
	}
}

// doubtCapacity warns of an item that is named like the capacity.
func (g *grid) doubtCapacity(item mention) {
	if g.isDemand() && !g.listed[item.name] && item.name != g.Name && mentionsCapacity(item.name) {
		g.warnf(g.placeOf(item), "%.60q was read as an item; if it is the capacity, name its row or column capacity, or leave it out with --ignore-item", item.name)
	}
}

// labels prepares the periods for the calendar.
func (g *grid) labels() *calendar.Group {
	g.group.Place = func(i int) source.Place { return g.placeOf(g.periods[i]) }
	weeks := g.headsWeeks(g.period) || g.layout == itemRows && g.headsWeeks(g.item)
	for _, m := range g.periods {
		g.group.Labels = append(g.group.Labels, calendar.Parse(m.name, g.Date1904))
	}
	if weeks {
		g.group.AsWeeks(g.Bucket != calendar.AsListed)
	}
	return &g.group
}

// repeated returns the first mention of each name that has been met before.
func repeated(mentions []mention) (names []string, first mention) {
	count := make(map[string]int, len(mentions))
	for _, m := range mentions {
		if count[m.name]++; count[m.name] == 2 {
			names, first = append(names, m.name), cmp.Or(first, m)
		}
	}
	return names, first
}

// settleRepeats deals with items and periods that a wide table names twice.
func (g *grid) settleRepeats() {
	if names, first := repeated(g.periods); len(names) > 0 && (g.Repeats != "sum" || !g.isDemand()) {
		if g.isDemand() && g.layout == periodRows && g.places() >= 0 {
			g.offer(answer{"--repeats", "sum"})
		}
		g.faults.Addf(g.placeOf(first), "periods repeat: %s; tell them apart, as with a year, or add up their demand with --repeats sum%s", calendar.Few(names), g.whereHint())
	}
	names, first := repeated(g.items)
	switch {
	case len(names) == 0 || g.field.ofResource() || g.field.name == receiptsField.name:
	case g.field.name == "" && g.places() >= 0: // The table of items, with stock by warehouse.
	case !g.isDemand():
		g.faults.Addf(g.placeOf(first), "item names repeat: %s%s", calendar.Few(names), g.whereHint())
	case g.Repeats == "":
		g.ask(g.placeOf(first), []answer{{"--repeats", "sum"}},
			"item names repeat: %s; add them up with --repeats sum, or keep them apart with --repeats separate%s", calendar.Few(names), g.whereHint())
	case g.Repeats == "separate":
		g.numberRepeats()
	}
}

func (g *grid) numberRepeats() {
	inUse, count := map[string]bool{}, map[string]int{}
	for _, m := range g.items {
		inUse[m.name] = true
	}
	for i, m := range g.items {
		if count[m.name]++; count[m.name] == 1 {
			continue
		}
		for inUse[fmt.Sprintf("%s (%d)", m.name, count[m.name])] {
			count[m.name]++
		}
		g.items[i].name = fmt.Sprintf("%s (%d)", m.name, count[m.name])
		inUse[g.items[i].name] = true
	}
}
