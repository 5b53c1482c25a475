package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// readGrid finds the table in a sheet and reads it, or returns nil.
func (r *reader) readGrid(s *sheet.Sheet, f field) *grid {
	form, before := r.shapeOf(f), r.faults.Count()
	joined := r.joinHeadings(s)
	if joined != s && form.layout == "" {
		form.layout = itemRows
	}
	t := r.findTable(joined, form.headerScore)
	if t == nil {
		r.explainNoHeader(s, f)
		return nil
	}
	g := newGrid(t, f, form.layoutOf(t))
	if g.takeKeys(form); r.faults.Count() > before {
		return nil
	}
	if t.trim(); g.layout != periodRows {
		g.continueRows()
	}
	before = r.faults.Count()
	measure := g.ruleMeasures()
	if t.filter(); g.isDemand() && (g.layout != periodRows || g.repeats(g.period)) {
		g.splitMeasures(measure)
		g.doubtMeasures()
	}
	if r.faults.Count() > before {
		return nil
	}
	g.readBody()
	for _, part := range g.parts {
		if part.pending {
			part.readPart(g)
		}
	}
	return g
}

func (g *grid) readBody() {
	switch g.layout {
	case orderRows:
		g.readOrders()
	case itemRows:
		g.readItemRows()
	default:
		g.readPeriodRows()
	}
}

func (r *reader) explainNoHeader(s *sheet.Sheet, f field) {
	switch {
	case len(s.Rows) == 0:
		r.faults.Addf(s.Place(0, -1), "is empty")
	case f.ofResource():
		r.faults.Addf(s.Place(0, -1), "no row names the columns period and %s", f.name)
	default:
		r.faults.Addf(s.Place(0, -1), "no row is a header: one needs columns such as item, period and quantity, or a column for each period; "+
			"name other headings with --item-column, --period-column and --quantity-column")
	}
}

// takeKeys chooses the columns that name the item, the period and the quantity.
func (g *grid) takeKeys(form shape) {
	// key returns the column given or named so, or else the first.
	key := func(role, given string, names vocabulary) int {
		if column := g.takeGiven(role, given); column >= 0 {
			return column
		}
		if found := g.columns(names); len(found) > 0 {
			found = prefer(found, func(column int) bool { return !g.holdsLineNumbers(column) })
			if role == "item" && g.holdsLineNumbers(found[0]) && g.repeats(found[0]) {
				return g.settle(role, g.withoutLineNumbers(found, nil))
			}
			return g.settle(role, choice{columns: found})
		}
		if across, _ := g.periodColumns(); g.layout == itemRows && (slices.Contains(across, g.firstColumn()) || isPastDue(g.heading(g.firstColumn()))) {
			return -1
		}
		g.taken[g.firstColumn()] = true
		return g.firstColumn()
	}
	switch g.layout {
	case orderRows:
		g.takeOrderKeys(form)
	case itemRows:
		if g.field.ofResource() {
			form.items = resourceNames
		}
		g.item = key("item", g.ItemColumn, form.items)
	case periodRows:
		g.period = key("period", g.PeriodColumn, form.periods)
	default:
		answers := []answer{{"--layout", periodRows}, {"--layout", itemRows}}
		if g.hasPeriodsAcross() {
			slices.Reverse(answers)
		}
		g.ask(g.headerPlace(), answers, "the periods may run across, or down %s; say what the rows are with --layout items or --layout periods", g.show(g.firstColumn()))
	}
}
