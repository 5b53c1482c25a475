package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// A shape says what to look for in a table of one number by item and period.
type shape struct {
	field                  field
	items, periods, values vocabulary
	// layout is empty unless the user has chosen one.
	layout string
}

func (r *reader) shapeOf(f field) shape {
	chosen := func(name string, usual vocabulary) vocabulary {
		if name == "" {
			return usual
		}
		return slices.Concat(vocabulary{func() map[string]bool { return map[string]bool{keyOf(name): true} }}, usual)
	}
	s := shape{field: f, items: chosen(r.ItemColumn, itemNames), periods: chosen(r.PeriodColumn, periodNames)}
	switch f.name {
	case demandField.name:
		s.values, s.layout = chosen(r.QuantityColumn, slices.Concat(quantityNames, openNames)), r.Layout
	case capacityField.name:
		s.items, s.values = nil, slices.Concat(capacityNames, quantityNames)
	case overtimeField.name, overtimeCostField.name:
		s.items, s.values = nil, slices.Concat(fieldNames[f.name], tiers("cost"), capacityNames, quantityNames)
	case receiptsField.name:
		s.values = slices.Concat(openNames, fieldNames[f.name], quantityNames)
		s.periods = slices.Concat(s.periods, arrivalNames)
	default:
		s.values = slices.Concat(fieldNames[f.name], tiers("cost"), quantityNames)
	}
	return s
}

// headerScore rates the table's first row as the header of this shape. A
// heading that is known counts for more than a row that merely looks like periods.
func (s shape) headerScore(t *table) int {
	filled := t.header.Filled()
	var widths []int
	for _, row := range t.body[:min(len(t.body), headerRows)] {
		widths = append(widths, row.Filled())
	}
	slices.Sort(widths)
	// A title, or a line of export details, is narrower than the rows under it.
	if len(widths) > 0 && 2*filled < widths[len(widths)/2] || len(t.header.Cells) < 2 {
		return 0
	}
	// Looking further down would take long in a table of many rows.
	t = t.sample()
	if slices.ContainsFunc(t.where(func(column int) bool { return isDate(t.header.At(column)) }), t.holdsDates) && !t.hasPeriodsAcross() {
		return 0 // A date over dates is data.
	}
	known := 0
	for _, names := range []vocabulary{s.items, s.periods, s.values} {
		known += min(1, len(t.columns(names)))
	}
	if s.hasResourceRows(t) {
		known++
	}
	const sure = 1 << 20
	switch {
	case known > 0 && t.isFigures() && !t.hasPeriodsAcross():
		return 2 // It may be data: an item called Model, counted in pcs.
	case known > 1 && filled > 1 && t.figures() == 0:
		return known*sure + filled
	case known > 0 && filled > 1 && (len(t.columns(s.values)) == 0 || len(t.body) > 0 && t.header.Number == t.Rows[0].Number):
		return sure + filled
	case t.hasPeriodsAcross() || t.periodsDown() >= 0 && !t.isFigures(), t.figures() == 0 && filled > 1 && (t.countsDown() || len(t.where(t.holdsDates)) > 0):
		return 2
	case s.layout != "" && filled > 1:
		return 1
	}
	return 0
}

// hasResourceRows knows a table of capacity whose rows are resources, whatever else stands beside the periods.
func (s shape) hasResourceRows(t *table) bool {
	return s.field.ofResource() && len(keep(t.columns(resourceNames), t.holdsText)) > 0 &&
		len(t.columns(s.periods))+len(t.sample().where(t.sample().holdsDates)) == 0 && t.periodsDown() < 0
}

// sample returns the table with only its first rows.
func (t *table) sample() *table {
	short := *t
	short.body = t.body[:min(len(t.body), headerRows)]
	return &short
}

// isFigures reports whether the header is more like a row of data.
func (t *table) isFigures() bool { return 2*t.figures() >= t.header.Filled() }

// figures counts the numbers in the header.
func (t *table) figures() (count int) {
	for _, cell := range t.header.Cells {
		if _, ok := estimate(cell); ok {
			count++
		}
	}
	return count
}

// periodColumns returns the columns headed by the commonest family of periods.
func (t *table) periodColumns() (columns []int, labels []calendar.Label) {
	count, commonest := map[string]int{}, ""
	all := make([]calendar.Label, len(t.keys))
	for column, cell := range t.header.Cells {
		if t.keys[column] == "" {
			continue
		}
		all[column] = calendar.Parse(cell.Text, t.Date1904)
		if family := all[column].Family(); family != "" {
			if count[family]++; count[family] > count[commonest] {
				commonest = family
			}
		}
	}
	for column, l := range all {
		if commonest != "" && l.Family() == commonest {
			columns, labels = append(columns, column), append(labels, l)
		}
	}
	return columns, labels
}

// hasPeriodsAcross reports whether the header is mostly periods. Bare numbers
// must count up by one, or any row of demand would pass.
func (t *table) hasPeriodsAcross() bool {
	_, labels := t.periodColumns()
	for i, l := range labels {
		if l.Kind == calendar.Number && (len(labels) == 1 || i > 0 && !l.Follows(labels[i-1])) {
			return false
		}
	}
	return len(labels) > 0 && 2*len(labels) >= t.header.Filled()
}

// firstColumn returns the first that holds anything.
func (t *table) firstColumn() int {
	first := len(t.keys)
	for _, row := range append([]sheet.Row{t.header}, t.body[:min(len(t.body), headerRows)]...) {
		if at := slices.IndexFunc(row.Cells, func(cell sheet.Cell) bool { return cell.Text != "" }); at >= 0 {
			first = min(first, at)
		}
	}
	return min(first, len(t.keys)-1)
}

// periodsDown returns the first column if it plainly holds periods, or -1.
func (t *table) periodsDown() int {
	if first := t.firstColumn(); t.holdsPeriods(first, false) {
		return first
	}
	return -1
}

// countsDown reports whether 1, 2, 3 stand under a blank corner.
func (t *table) countsDown() bool {
	first := t.firstColumn()
	return t.heading(first) == "" && t.holdsLineNumbers(first) && !t.repeats(first)
}

// layoutOf says what a row of the table is, or returns "" if it may be either.
func (s shape) layoutOf(t *table) string {
	items, periods, values := t.columns(s.items), t.columns(s.periods), t.columns(s.values)
	across, labels := t.periodColumns()
	switch {
	case s.layout != "":
		return s.layout
	case s.hasResourceRows(t), t.version > 0 && len(items) > 0 && len(across) == t.header.Filled()-1:
		return itemRows
	case len(items) > 0 && len(across) > 1 && (t.hasPeriodsAcross() || len(across) > 2 && labels[0].Kind != calendar.Number):
		return itemRows
	case len(periods) > 0 && len(values) > 0:
		return orderRows
	case len(items) > 0 && len(across) == 0 && len(periods)+len(values) > 0:
		return orderRows
	case len(across) < 2 && !t.hasPeriodsAcross() && s.looksLikeOrders(t):
		return orderRows
	case len(items) > 0, len(periods) == 0 && len(across) > 1 && labels[0].Kind > calendar.Counted && !t.holdsPeriods(t.firstColumn(), true):
		return itemRows
	case len(periods) > 0 && t.hasPeriodsAcross() && !t.holdsPeriods(periods[0], true):
		return itemRows // The corner names what runs across: "Week, 1, 2, 3".
	case len(periods) > 0:
		return periodRows
	case !t.hasPeriodsAcross() && !t.countsDown():
		return periodRows
	case t.hasPeriodsAcross() && t.periodsDown() < 0:
		return itemRows
	}
	return ""
}

// looksLikeOrders knows a list of orders whose headings do not tell, by contents
// that a grid of items and periods would not have.
func (s shape) looksLikeOrders(t *table) bool {
	if s.field.name == demandField.name && t.QuantityColumn != "" && len(t.find(t.QuantityColumn)) > 0 {
		return true
	}
	dates := append(t.sample().where(t.sample().holdsDates), t.columns(s.periods)...)
	numbers := t.where(func(column int) bool { return !slices.Contains(dates, column) && t.mostly(column, isNumber) })
	quantities := len(keep(numbers, t.mentions(quantityWords)))
	kinds := t.where(func(column int) bool { return placeNames.has(t.keys[column]) || measureNames.has(t.keys[column]) })
	switch hasItem := len(t.columns(s.items)) > 0; {
	case len(dates) == 0:
		return hasItem && (quantities == 1 || len(numbers) > 1 && len(keep(numbers, t.holdsSerials)) == 1)
	case !hasItem && quantities == 0 && len(kinds) > 0 && len(t.where(t.isFilled)) == 1+len(kinds)+len(numbers) &&
		!slices.ContainsFunc(numbers, t.mentions(slices.Concat(moneyWords, keyWords, itemWords))):
		return false // A period a row, for each plant or measure.
	case hasItem, t.holdsDates(dates[0]) && t.Repeats == "" && t.repeats(dates[0]):
		return true
	case dates[0] != t.firstColumn() && len(t.columns(s.periods)) == 0:
		return true
	}
	texts := t.where(func(column int) bool {
		return !slices.Contains(dates, column) && t.holdsText(column) && !t.holdsPeriods(column, false) &&
			!t.mentions(traitWords)(column) && 2*t.filled(column) > len(t.body)
	})
	return len(texts) > 0 && (len(numbers) < 2 || quantities == 1 || t.Repeats == "" && t.repeats(dates[0]) || slices.ContainsFunc(numbers, t.mentions(slices.Concat(moneyWords, keyWords))))
}
