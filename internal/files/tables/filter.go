package tables

import (
	"errors"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// A condition is one --where.
type condition struct {
	column, value string
	negated       bool
}

func parseCondition(text string) (c condition, err error) {
	column, value, found := strings.Cut(text, "=")
	c.value = strings.TrimSpace(value)
	if c.column, c.negated = strings.CutSuffix(column, "!"); !found || strings.TrimSpace(c.column) == "" {
		return c, errors.New("write COLUMN=VALUE or COLUMN!=VALUE")
	}
	return c, nil
}

// conditions returns those of --where that name one of the table's columns, by column.
func (t *table) conditions() map[int][]condition {
	byColumn := map[int][]condition{}
	for _, text := range t.Where {
		c, _ := parseCondition(text)
		if found := t.find(c.column); len(found) > 0 {
			byColumn[found[0]], t.matched[text] = append(byColumn[found[0]], c), true
		}
	}
	return byColumn
}

// passes reports whether a cell has one of the values wanted, and none of those unwanted.
func passes(cell sheet.Cell, conditions []condition) bool {
	var wanted, found bool
	for _, c := range conditions {
		equal := sameText(cell.Text, c.value)
		if c.negated && equal {
			return false
		}
		wanted, found = wanted || !c.negated, found || equal
	}
	return found || !wanted
}

// filter leaves out the rows that --where excludes.
func (t *table) filter() {
	conditions := t.conditions()
	for column := range t.keys {
		if conditions[column] == nil {
			continue
		}
		for _, c := range conditions[column] {
			if !c.negated && !t.anyRow(func(row sheet.Row) bool { return sameText(row.At(column).Text, c.value) }) {
				t.warnf(t.Place(0, column), "no row has %.60q, as --where asks; there are %s", c.value, calendar.Few(t.values(column, sampleCells)))
			}
		}
		before := len(t.body)
		t.body = slices.DeleteFunc(t.body, func(row sheet.Row) bool { return !passes(row.At(column), conditions[column]) })
		if t.taken[column] = true; len(t.body) == 0 && before > 0 {
			t.faults.Addf(t.Place(0, column), "--where leaves no row")
		}
		t.skip("rows that --where excludes", before-len(t.body))
	}
}

// whereAnswer keeps the rows with a value, or with "!=" the others.
func (t *table) whereAnswer(column int, test string, values ...string) (a answer) {
	for _, value := range values {
		a = append(a, "--where", t.flagName(column)+test+oneLine(value))
	}
	return a
}

// doubtStatus asks about cancelled orders, and warns of those that are done.
func (g *grid) doubtStatus() {
	conditions := g.conditions()
	for column, key := range g.keys {
		// "Work Orders/Status" is that of something else.
		nested := strings.Contains(g.heading(column), "/") && !lineWords.within(g.heading(column))
		chosen := slices.ContainsFunc(conditions[column], func(c condition) bool { return !c.negated })
		if key == "" || nested || chosen || !g.mentions(statusWords)(column) && !g.mentions(cancelWords)(column) {
			continue
		}
		var cancelled, done, met []string
		for _, row := range g.body {
			status := row.At(column).Text
			if status == "" || len(met) == sampleCells || slices.Contains(met, status) || unitsIn(row, g.quantity) <= unitsIn(row, g.delivered) {
				continue
			}
			if met = append(met, status); cancelWords.within(status) {
				cancelled = append(cancelled, status)
			} else if doneWords.has(keyOf(status)) {
				done = append(done, status)
			}
		}
		const ask = "%s marks orders as cancelled; leave them out with %s, or plan them with --ignore-column"
		switch {
		case len(cancelled) > 0:
			a := g.whereAnswer(column, "!=", cancelled...)
			g.ask(g.headerPlace(), []answer{a}, ask, g.show(column), shellLine(a))
		case len(met) > 0 && g.mentions(cancelWords)(column) && g.holdsDates(column):
			a := g.whereAnswer(column, "=", "")
			g.ask(g.headerPlace(), []answer{a}, ask, g.show(column), shellLine(a))
		}
		if len(done) > 0 && !openNames.has(g.keys[g.quantity]) {
			a := g.whereAnswer(column, "!=", done...)
			g.warnf(g.Place(0, column), "orders that are %s count as demand; if they need no making, add %s", calendar.Few(done), shellLine(a))
			if len(done)+len(cancelled) < len(met) {
				g.offer(nil, a)
			}
		}
	}
}

// measures returns the columns that say what each row counts, as in Demand, Production and Stock.
func (t *table) measures() []int {
	const most = 30
	return t.where(func(column int) bool {
		if !t.holdsText(column) || itemNames.has(t.keys[column]) {
			return false
		}
		values := t.values(column, most)
		if len(values) < 2 || measureNames.has(t.keys[column]) {
			return len(values) > 1
		}
		return len(values) < most && slices.ContainsFunc(values, isDemandRow) && slices.ContainsFunc(values, otherWords.within) &&
			(t.repeats(t.item) || t.filled(t.item) < len(t.body))
	})
}

func isDemandRow(measure string) bool {
	return demandWords.within(measure) && !otherWords.within(measure) && !moneyWords.within(strings.TrimPrefix(fold(measure), "total"))
}

// doubtMeasures asks which rows are the demand. Only rows that are all demand may be added up.
func (g *grid) doubtMeasures() {
	for _, column := range g.measures() {
		values := g.values(column, sampleCells)
		var answers []answer
		for _, value := range values {
			if isDemandRow(value) {
				answers = append(answers, g.whereAnswer(column, "=", value))
			}
		}
		if g.Repeats == "" || len(answers) < len(values) {
			g.ask(g.headerPlace(), answers, "the rows count different things, %s; choose the demand with %s, or read them all with --ignore-column",
				calendar.Few(values), shellLine(g.whereAnswer(column, "=", "VALUE")))
		}
	}
}

// whereHint names a column by which some of the rows could be chosen.
func (t *table) whereHint() string {
	found := prefer(t.where(func(column int) bool { return t.holdsText(column) && len(t.values(column, 2)) > 1 }),
		func(column int) bool { return placeNames.has(t.keys[column]) })
	if len(found) == 0 {
		return ""
	}
	return "; --where chooses rows by " + t.show(found...)
}
