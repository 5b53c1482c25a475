package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// A header is looked for in this many rows, and this many cells.
const headerRows, headerCells = 50, 50_000

// A table is a sheet whose header has been found.
type table struct {
	*reader
	*sheet.Sheet
	header sheet.Row
	body   []sheet.Row
	// keys has the key of each heading, and "" for a column that is ignored.
	keys []string
	// taken marks the columns that have been read or are to be ignored.
	taken []bool
	// item and period are the columns that name them, or -1.
	item, period int
	mark         *byte
	// hasFields is set where columns may hold items' fields.
	hasFields bool
}

// newTable takes the row with this index as the header.
func (r *reader) newTable(s *sheet.Sheet, header int) *table {
	t := &table{reader: r, Sheet: s, header: s.Rows[header], body: s.Rows[header+1:], item: -1, period: -1}
	t.keys, t.taken = make([]string, len(t.header.Cells)), make([]bool, len(t.header.Cells))
	for column, cell := range t.header.Cells {
		if t.taken[column] = len(r.IgnoreColumns) > 0 && (r.ignores(r.IgnoreColumns, cell.Text) || r.ignores(r.IgnoreColumns, t.position(column))); !t.taken[column] {
			t.keys[column] = keyOf(cell.Text)
		}
	}
	return t
}

// findTable returns the sheet under the row that scores highest as a header,
// the first of equals, or nil if none scores above 0.
func (r *reader) findTable(s *sheet.Sheet, score func(*table) int) (best *table) {
	most, cells := 0, 0
	for header := 0; header < min(len(s.Rows), headerRows) && cells < headerCells; header++ {
		t := r.newTable(s, header)
		cells += len(t.keys)
		// Numbers under a full row of periods are data, whatever their item is called.
		if best != nil && best.header.Filled() >= max(2, t.header.Filled()-1) && t.figures() > 0 && best.hasPeriodsAcross() {
			break
		}
		if points := score(t); points > most {
			best, most = t, points
		}
	}
	return best
}

// tableWith returns the sheet under the fullest row with a column of each name.
func (r *reader) tableWith(s *sheet.Sheet, what string, names ...vocabulary) *table {
	t := r.findTable(s, func(t *table) int {
		if slices.ContainsFunc(names, func(v vocabulary) bool { return len(t.columns(v)) == 0 }) {
			return 0
		}
		return min(t.header.Filled(), len(names)+1)
	})
	if t == nil {
		r.faults.Addf(s.Place(0, -1), "no row names %s", what)
		return nil
	}
	t.trim()
	return t
}

// columns returns those with a name from the best tier that any has.
func (t *table) columns(names vocabulary) (found []int) {
	best := len(names)
	for column, key := range t.keys {
		if tier := names.tier(key); tier >= 0 && tier <= best {
			if tier < best {
				best, found = tier, nil
			}
			found = append(found, column)
		}
	}
	return found
}

// position names a column by its letters, as in "column C".
func (t *table) position(column int) string {
	path := t.Place(0, column).Path
	return path[strings.LastIndex(path, "column"):]
}

// find returns the columns that a flag means: by heading, else by its key, else by position.
func (t *table) find(name string) (found []int) {
	key := keyOf(name)
	for _, matches := range []func(int) bool{
		func(column int) bool { return sameText(t.heading(column), name) },
		func(column int) bool { return key != "" && keyOf(t.heading(column)) == key },
		func(column int) bool { return sameText(t.position(column), name) },
	} {
		for column := 0; column < len(t.keys) && name != ""; column++ {
			if matches(column) {
				found = append(found, column)
			}
		}
		if len(found) > 0 {
			break
		}
	}
	return found
}

// flagName returns what a flag must call a column.
func (t *table) flagName(column int) string {
	if name := oneLine(t.heading(column)); len(t.find(name)) == 1 && !strings.ContainsAny(name, "=!") {
		return name
	}
	return t.position(column)
}

func (t *table) headerPlace() source.Place { return t.Place(t.header.Number, -1) }

// take returns the column with one of the names, or -1. It asks if several are equally likely.
func (t *table) take(names vocabulary) int {
	found, _ := t.named(names, func(int) bool { return true })
	return t.takeOne(found)
}

func (t *table) takeOne(found []int) int {
	if len(found) == 0 {
		return -1
	}
	if len(found) > 1 {
		t.askToIgnore(found)
	}
	t.taken[found[0]] = true
	return found[0]
}

// trim drops the rows of the body that are no data, and checks the others' widths.
func (t *table) trim() {
	if above := len(t.Rows) - len(t.body) - 1; above > 0 {
		t.warnf(t.Place(0, -1), "the header is row %d; what stands above it was left out", t.header.Number)
	}
	body := make([]sheet.Row, 0, len(t.body))
	for i, row := range t.body {
		switch {
		case t.Separator != 0 && len(row.Cells) == 1 && len(t.header.Cells) > 1, i == 0 && t.version < 2 && t.givesUnits(row):
			t.leaveOutRow(t.Place(row.Number, -1), "rows that hold no data", firstText(row))
		case t.Separator != 0 && (sheet.Row{Cells: row.Cells[min(len(row.Cells), len(t.keys)):]}).Filled() > 0:
			t.faults.Addf(t.Place(row.Number, -1), "has %d cells, and the header has %d; a cell that holds %q needs quotes",
				len(row.Cells), len(t.keys), t.Separator)
		default:
			if t.Separator != 0 && t.header.At(len(row.Cells)).Text != "" {
				t.warnOnce("short rows", t.Place(row.Number, -1), "is shorter than the header; missing cells count as empty")
			}
			body = append(body, row)
		}
	}
	t.body = body
}

// givesUnits knows a row such as ",,pcs" or "(code),(date),(pcs)" under the header.
func (t *table) givesUnits(row sheet.Row) bool {
	hasValue := func(cell sheet.Cell) bool {
		return strings.ContainsFunc(cell.Text, unicode.IsDigit) || cell.Kind == sheet.Uncalculated
	}
	first := row.At(max(t.item, t.period, 0)).Text
	return !slices.ContainsFunc(row.Cells, hasValue) && (first == "" || strings.ContainsAny(first[:1], "([-") && row.Filled() > 1 || keyOf(first) == "unit")
}

func firstText(row sheet.Row) string {
	return row.At(slices.IndexFunc(row.Cells, func(cell sheet.Cell) bool { return cell.Text != "" })).Text
}

// warnOfRest names the columns that nothing has read.
func (t *table) warnOfRest(hint string) {
	filled := map[int]bool{}
	widest := len(t.keys)
	for _, row := range t.body {
		for column, cell := range row.Cells {
			if cell.Text != "" && (column >= len(t.taken) || !t.taken[column]) {
				filled[column], widest = true, max(widest, column+1)
			}
		}
	}
	var names, rules []string
	const dated = "; receipts are read from a table named receipts, with their periods"
	remedy := ""
	for column := range widest {
		switch name := t.header.At(column).Text; {
		case !filled[column]:
		case t.isVague(column):
			t.warnf(t.Place(0, -1), "left out the column %.60q; to have it read, name it %s", name, vagueNames[t.keys[column]])
		case isRule(keyOf(name)) || ruleIn(keyOf(name)) >= 0:
			if rules = append(rules, t.describe(column)); fieldNames[receiptsField.name].has(keyOf(name)) {
				remedy = dated
			}
		case name != "":
			names = append(names, name)
		default:
			names = append(names, "the unnamed "+t.position(column))
		}
	}
	if len(rules) > 0 {
		t.warnf(t.Place(0, -1), "left out %s: the plan does not keep to such planning rules%s", strings.Join(rules, ", "), remedy)
	}
	if len(names) > 0 {
		t.warnf(t.Place(0, -1), "left out %s %s%s", plural(len(names), "the column", "the columns"), calendar.Few(names), hint)
	}
}

// isVague reports whether a column of numbers has a heading such as "Cost".
func (t *table) isVague(column int) bool {
	if !t.hasFields || column >= len(t.keys) || vagueNames[t.keys[column]] == "" {
		return false
	}
	numbers, _ := t.holdsNumbers(column)
	return numbers
}

func plural(count int, one, many string) string {
	if count == 1 {
		return one
	}
	return many
}

// A mention is a name and the cell that holds it.
type mention struct {
	name        string
	row, column int
}

func (t *table) placeOf(m mention) source.Place { return t.Place(m.row, m.column) }

// name returns a cell that names an item or a period.
func (t *table) name(row sheet.Row, column int) mention {
	if row.At(column).Kind == sheet.Uncalculated {
		t.number(row, column, demandField)
	}
	return mention{row.At(column).Text, row.Number, column}
}

func (t *table) describe(column int) string {
	if t.heading(column) == "" {
		return t.position(column)
	}
	return fmt.Sprintf("%.60q", t.heading(column))
}

// nearestField suggests the field that a column not yet read may be meant for.
func (t *table) nearestField() string {
	var names []string
	for _, f := range itemFields {
		names = append(names, f.name)
	}
	for column, cell := range t.header.Cells {
		if hint := source.Suggest(cell.Text, names); hint != "" && !t.taken[column] {
			return hint
		}
	}
	return ""
}
