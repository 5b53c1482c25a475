package sheet

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"iter"
	"slices"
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
	// Optional marks a sheet that is left empty, with a note, if the workbook has no room for it.
	Optional bool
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
// header and first column held in view, and filters.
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
	cells, sizes := 0, make([]size, len(tables))
	for i, t := range tables {
		if sizes[i] = t.measure(); !t.Optional {
			cells += sizes[i].cells()
		}
	}
	if cells > maxWrittenCells {
		return fmt.Errorf("a workbook takes at most %d cells; write JSON or CSV instead", maxWrittenCells)
	}
	for i, t := range tables {
		if t.Optional && cells+sizes[i].cells() > maxWrittenCells {
			t.Rows = slices.Values([][]any{{"too many rows for a workbook"}})
			sizes[i] = t.measure()
		} else if t.Optional {
			cells += sizes[i].cells()
		}
		if err := t.addTo(book, sizes[i], heading); err != nil {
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

// A size is a table's rows, with the header, and the width of each column in characters.
type size struct {
	rows   int
	widths []int
}

func (s size) cells() int { return s.rows * len(s.widths) }

func (t Table) measure() size {
	const narrowest, widest, filterButton = 6, 70, 2
	s := size{widths: make([]int, len(t.Header))}
	for row := range t.all {
		if s.rows++; s.cells() > maxWrittenCells {
			break
		}
		for i, cell := range row {
			width := utf8.RuneCountInString(csvText(cell))
			if s.rows == 1 {
				width += filterButton
			}
			s.widths[i] = max(s.widths[i], narrowest, min(width, widest))
		}
	}
	return s
}

func (t Table) addTo(book *excelize.File, s size, heading int) error {
	_, err := book.NewSheet(t.Name)
	corner, tooWide := excelize.CoordinatesToCellName(len(s.widths), s.rows)
	// A stream has no filters of its own, but keeps those that the sheet had before it.
	if err := cmp.Or(err, tooWide, book.AutoFilter(t.Name, "A1:"+corner, nil)); err != nil {
		return err
	}
	stream, err := book.NewStreamWriter(t.Name)
	if err != nil {
		return err
	}
	err = stream.SetPanes(&excelize.Panes{Freeze: true, XSplit: 1, YSplit: 1, TopLeftCell: "B2", ActivePane: "bottomRight"})
	// The later columns share a width: excelize is quadratic in the number of widths.
	own := min(len(s.widths)-1, 12)
	for i, width := range s.widths[:own] {
		err = cmp.Or(err, stream.SetColWidth(i+1, i+1, float64(width+2)))
	}
	err = cmp.Or(err, stream.SetColWidth(own+1, len(s.widths), float64(slices.Max(s.widths[own:])+2)))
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
