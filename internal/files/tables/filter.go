package tables

import (
	"errors"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

const excludedRows = "rows that --where excludes"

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
		t.skip(excludedRows, before-len(t.body))
	}
}

// whereAnswer keeps the rows with a value, or with "!=" the others.
func (t *table) whereAnswer(column int, test string, values ...string) (a answer) {
	for _, value := range values {
		a = append(a, "--where", t.flagName(column)+test+oneLine(value))
	}
	return a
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
