package tables

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// A stack is two rows that may be one header.
type stack struct {
	upper, lower sheet.Row
	// columns are those under a heading that may span several. over and under have their labels.
	columns     []int
	over, under []calendar.Label
}

// joinHeadings returns the sheet with a header of two rows made one: years over
// months or weeks, months over weeks, or periods over or under measures.
func (r *reader) joinHeadings(s *sheet.Sheet) *sheet.Sheet {
	for i, cells := 1, 0; i < min(len(s.Rows)-1, headerRows) && cells < headerCells; i++ {
		cells += len(s.Rows[i].Cells)
		st := newStack(s.Rows[i-1], s.Rows[i], s.Date1904)
		headings := st.periods()
		if headings == nil {
			headings = r.oneMeasure(s, st)
		}
		if headings != nil {
			joined := *s
			joined.Rows = slices.Concat(s.Rows[:i-1], []sheet.Row{st.header(headings)}, s.Rows[i+1:])
			return &joined
		}
		if r.newTable(s, i-1).hasPeriodsAcross() && st.lower.At(0).Text != "" && s.Rows[i-1].Filled() >= st.lower.Filled() {
			break // The header has one row, and data follows.
		}
	}
	return s
}

func newStack(upper, lower sheet.Row, date1904 bool) stack {
	st := stack{upper: upper, lower: lower}
	var over calendar.Label
	for column := range lower.Cells {
		if column == 0 && calendar.Parse(lower.At(0).Text, date1904).Kind <= calendar.Number {
			continue // The corner.
		}
		if text := upper.At(column).Text; text != "" {
			over = calendar.Parse(text, date1904)
		}
		under := calendar.Parse(lower.At(column).Text, date1904)
		if over.Text != "" && under.Text != "" && over.Text != under.Text && over.Kind+under.Kind != calendar.Unknown {
			st.columns, st.over, st.under = append(st.columns, column), append(st.over, over), append(st.under, under)
		}
	}
	return st
}

func distinct(labels []calendar.Label) (texts []string) {
	met := map[string]bool{}
	for _, l := range labels {
		if !met[l.Text] {
			met[l.Text], texts = true, append(texts, l.Text)
		}
	}
	return texts
}

// periods returns the headings if both rows name periods, and the lower is not enough.
func (st stack) periods() (headings []string) {
	corner := keyOf(st.lower.At(0).Text)
	spans := len(distinct(st.over)) < len(st.over)
	var last calendar.Label
	var dated bool
	for k, under := range st.under {
		over := st.over[k]
		year := over.Family() == "year"
		switch {
		case under.Kind == calendar.Unknown || over.Kind == calendar.Unknown:
			headings = append(headings, under.Text)
			continue
		case under.Kind >= calendar.Day || !year && over.Kind <= calendar.Counted:
			return nil
		case under.Kind == calendar.Number: // Demand does not count up by one.
			if !spans || corner != "" && !itemNames.has(corner) && !periodNames.has(corner) || last.Text != "" && !under.Follows(last) && over.Text == st.over[k-1].Text {
				return nil
			}
		}
		if last, dated = under, year; year && under.Kind == calendar.Number && weekWords.has(corner) {
			under.Text = "W" + under.Text
		}
		headings = append(headings, over.Text+" "+under.Text)
	}
	split := corner == "" && itemNames.has(keyOf(st.upper.At(0).Text))
	if last.Text != "" && (len(distinct(st.under)) < len(st.under) || dated && (split || len(distinct(st.over)) > 1)) {
		return headings
	}
	return nil
}

// oneMeasure returns the headings if each period has a column for each of
// several measures. Only those of the demand get one.
func (r *reader) oneMeasure(s *sheet.Sheet, st stack) (headings []string) {
	periods, measures := st.over, st.under
	if len(measures) > 0 && measures[0].Kind != calendar.Unknown {
		periods, measures = measures, periods
	}
	names := distinct(measures)
	notPeriod := func(l calendar.Label) bool { return l.Kind <= calendar.Number }
	notMeasure := func(l calendar.Label) bool { return l.Kind != calendar.Unknown || isNumber(sheet.Cell{Text: l.Text}) }
	if len(names) < 2 || len(names) == len(measures) || len(distinct(periods)) == len(periods) || slices.ContainsFunc(periods, notPeriod) || slices.ContainsFunc(measures, notMeasure) {
		return nil
	}
	likely := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		if r.QuantityColumn != "" {
			return !sameText(name, r.QuantityColumn)
		}
		return !quantityNames[:weakQuantity].has(keyOf(name)) && !isDemandRow(name)
	})
	if len(likely) != 1 {
		var answers []answer
		for _, name := range likely {
			answers = append(answers, answer{"--quantity-column", oneLine(name)})
		}
		r.ask(s.Place(st.lower.Number, -1), answers, "each period has %s; choose the demand with --quantity-column", calendar.Few(names))
	} else {
		r.warnf(s.Place(st.lower.Number, -1), "each period has %s, and only %.60q was read", calendar.Few(names), likely[0])
	}
	for k, period := range periods {
		if len(likely) == 0 || measures[k].Text != likely[0] {
			period.Text = ""
		}
		headings = append(headings, period.Text)
	}
	return headings
}

// header returns the one row, with the headings in the stack's columns.
func (st stack) header(headings []string) sheet.Row {
	row := sheet.Row{Number: st.lower.Number, Cells: make([]sheet.Cell, max(len(st.upper.Cells), len(st.lower.Cells)))}
	for column := range row.Cells {
		row.Cells[column].Text = cmp.Or(st.lower.At(column).Text, st.upper.At(column).Text)
	}
	for k, column := range st.columns {
		row.Cells[column].Text = headings[k]
	}
	return row
}
