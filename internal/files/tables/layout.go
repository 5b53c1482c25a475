package tables

import (
	"cmp"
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
		switch {
		case name == "":
			return usual
		case f.name == demandField.name:
			return vocabulary{{keyOf(name)}}
		}
		return slices.Concat(vocabulary{{keyOf(name)}}, usual)
	}
	s := shape{field: f, items: chosen(r.ItemColumn, itemNames), periods: chosen(r.PeriodColumn, periodNames)}
	switch f.name {
	case demandField.name:
		s.values, s.layout = chosen(r.QuantityColumn, quantityNames), r.Layout
	case capacityField.name:
		s.items, s.values = nil, slices.Concat(capacityNames, quantityNames)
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
	known := 0
	for _, names := range []vocabulary{s.items, s.periods, s.values} {
		known += min(1, len(t.columns(names)))
	}
	const sure = 1 << 20
	switch {
	case known > 0 && t.isFigures() && !t.hasPeriodsAcross():
		return 2 // It may be data: an item called Model, counted in pcs.
	case known > 1 && filled > 1 && t.figures() == 0:
		return known*sure + filled
	case known > 0 && filled > 1 && (len(t.columns(s.values)) == 0 || len(t.body) > 0 && t.header.Number == t.Rows[0].Number):
		return sure + filled
	case t.hasPeriodsAcross() || t.periodsDown() >= 0 && !t.isFigures():
		return 2
	case s.layout != "" && filled > 1:
		return 1
	}
	return 0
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

// holdsPeriods reports whether most of a column's first cells are periods.
func (t *table) holdsPeriods(column int, bareNumbers bool) bool {
	sample, periods := t.body[:min(len(t.body), headerRows)], 0
	for _, row := range sample {
		if kind := calendar.Parse(row.At(column).Text, t.Date1904).Kind; kind > calendar.Number || kind == calendar.Number && bareNumbers {
			periods++
		}
	}
	return 2*periods > len(sample)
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

// layoutOf says what a row of the table is, or returns "" if it may be either.
func (s shape) layoutOf(t *table) string {
	items, periods, values := t.columns(s.items), t.columns(s.periods), t.columns(s.values)
	across, _ := t.periodColumns()
	switch {
	case s.layout != "":
		return s.layout
	case len(items) > 0 && len(across) > 1 && t.hasPeriodsAcross():
		return itemRows
	case len(periods) > 0 && len(values) > 0:
		return orderRows
	case len(items) > 0 && len(across) == 0 && len(periods)+len(values) > 0:
		return orderRows
	case len(items) > 0:
		return itemRows
	case len(periods) > 0 && t.hasPeriodsAcross() && !t.holdsPeriods(periods[0], true):
		return itemRows // The corner names what runs across: "Week, 1, 2, 3".
	case len(periods) > 0:
		return periodRows
	case !t.hasPeriodsAcross():
		return periodRows
	case t.periodsDown() < 0:
		return itemRows
	}
	return ""
}

// readGrid finds the table in a sheet and reads it, or returns nil.
func (r *reader) readGrid(s *sheet.Sheet, f field) *grid {
	form := r.shapeOf(f)
	t := r.findTable(s, form.headerScore)
	if t == nil {
		r.explainNoHeader(s, f)
		return nil
	}
	before := r.faults.Count()
	g := &grid{table: t, field: f, layout: form.layoutOf(t), quantity: -1}
	g.takeKeys(form)
	if r.faults.Count() > before {
		return nil
	}
	t.trim()
	switch g.layout {
	case orderRows:
		g.readOrders()
	case itemRows:
		g.readItemRows()
	default:
		g.readPeriodRows()
	}
	return g
}

func (r *reader) explainNoHeader(s *sheet.Sheet, f field) {
	switch {
	case len(s.Rows) == 0:
		r.faults.Addf(s.Place(0, -1), "is empty")
	case f.name == capacityField.name:
		r.faults.Addf(s.Place(0, -1), "no row names the columns period and capacity")
	default:
		r.faults.Addf(s.Place(0, -1), "no row is a header: one needs columns such as item, period and quantity, or a column for each period; "+
			"name other headings with --item-column, --period-column and --quantity-column")
	}
}

// takeKeys chooses the columns that name the item, the period and the quantity.
func (g *grid) takeKeys(form shape) {
	header := g.Place(g.header.Number, -1)
	need := func(names vocabulary, what, given string, required bool) int {
		column := g.take(names, "--"+what+"-column")
		if column < 0 && given != "" && g.isDemand() {
			g.faults.Addf(header, "no column is named %q, as --%s-column says", given, what)
		} else if column < 0 && required {
			g.faults.Addf(header, "no column is known to hold the %s; name it with --%[1]s-column", what)
		}
		return column
	}
	switch g.layout {
	case orderRows:
		g.item = need(form.items, "item", g.ItemColumn, false)
		g.period = need(form.periods, "period", g.PeriodColumn, true)
		g.quantity = need(form.values, "quantity", g.QuantityColumn, true)
	case itemRows:
		across, _ := g.periodColumns()
		if g.item = need(form.items, "item", g.ItemColumn, false); g.item < 0 && !slices.Contains(across, g.firstColumn()) {
			g.item = g.firstColumn()
			g.taken[g.item] = true
		}
	case periodRows:
		g.period = cmp.Or(need(form.periods, "period", g.PeriodColumn, false)+1, g.firstColumn()+1) - 1
		g.taken[g.period] = true
	default:
		g.faults.Addf(header, "both the header and the first column look like periods; say what the rows are with --layout items or --layout periods")
	}
}
