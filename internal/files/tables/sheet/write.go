package sheet

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"strconv"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// maxWrittenCells keeps a workbook small enough to be read again.
const maxWrittenCells = 5_000_000

// A Table is a sheet to write. A cell is a string, an int, an int64, a float64,
// or nil for an empty one. A string never becomes a formula.
type Table struct {
	Name   string
	Header []any
	Rows   iter.Seq[[]any]
}

func (t Table) all(yield func([]any) bool) {
	if yield(t.Header) {
		t.Rows(yield)
	}
}

// Empty reports whether the table has only its header.
func (t Table) Empty() bool {
	for range t.Rows {
		return false
	}
	return true
}

// WriteCSV writes one table as UTF-8. It starts with a byte-order mark if it
// has text that Excel would garble without one.
func WriteCSV(w io.Writer, t Table, separator rune) error {
	if t.needsMark() {
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	writer := csv.NewWriter(w)
	writer.Comma = separator
	var record []string
	for row := range t.all {
		record = record[:0]
		for _, cell := range row {
			record = append(record, csvText(cell))
		}
		if err := writer.Write(record); err != nil {
			return err
		}
	}
	writer.Flush()
	return writer.Error()
}

func (t Table) needsMark() bool {
	for row := range t.all {
		for _, cell := range row {
			if text, ok := cell.(string); ok && utf8.RuneCountInString(text) != len(text) {
				return true
			}
		}
	}
	return false
}

func csvText(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case string:
		if cell = spell(cell); needsGuard(cell) {
			return "'" + cell
		}
		return cell
	case float64:
		return decimal.Format(cell)
	default:
		return fmt.Sprint(cell)
	}
}

// WriteWorkbook writes the tables as the sheets of an .xlsx file, each with its
// header and first column held in view.
func WriteWorkbook(w io.Writer, tables []Table) error {
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	heading, err := book.NewStyle(&excelize.Style{
		Font: &excelize.Font{Bold: true},
		Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E4E9F0"}},
	})
	if err := cmp.Or(err, book.SetSheetName("Sheet1", tables[0].Name)); err != nil {
		return err
	}
	cells := 0
	for _, t := range tables {
		widths := t.measure(&cells)
		if cells > maxWrittenCells {
			return fmt.Errorf("a workbook takes at most %d cells; write JSON or CSV instead", maxWrittenCells)
		}
		if err := t.addTo(book, widths, heading); err != nil {
			return err
		}
	}
	return book.Write(w)
}

// workbookValue keeps as text a number with more digits than a spreadsheet holds.
func workbookValue(cell any) any {
	switch value := cell.(type) {
	case string:
		return spell(value)
	case float64:
		if decimal.Tidy(value) != value {
			return decimal.Format(value)
		}
	}
	return cell
}

// measure returns the width of each column in characters, and adds to the count of cells.
func (t Table) measure(cells *int) []int {
	const narrowest, widest = 6, 40
	widths := make([]int, len(t.Header))
	for row := range t.all {
		if *cells += len(row); *cells > maxWrittenCells {
			break
		}
		for i, cell := range row {
			widths[i] = max(widths[i], narrowest, min(utf8.RuneCountInString(csvText(cell)), widest))
		}
	}
	return widths
}

func (t Table) addTo(book *excelize.File, widths []int, heading int) error {
	if _, err := book.NewSheet(t.Name); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(t.Name)
	if err != nil {
		return err
	}
	err = stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"})
	// One width for the columns after the first: excelize is quadratic in their number.
	rest := 0
	for _, width := range widths[1:] {
		rest = max(rest, width)
	}
	err = cmp.Or(err, stream.SetColWidth(1, 1, float64(widths[0]+2)), stream.SetColWidth(2, max(2, len(widths)), float64(rest+2)))
	number := 0
	var values []any
	for row := range t.all {
		number++
		values = values[:0]
		for _, cell := range row {
			if cell = workbookValue(cell); number == 1 {
				cell = excelize.Cell{StyleID: heading, Value: cell}
			}
			values = append(values, cell)
		}
		if err = cmp.Or(err, stream.SetRow("A"+strconv.Itoa(number), values)); err != nil {
			return err
		}
	}
	return stream.Flush()
}
