// Package sheet reads and writes grids of cells as CSV files and workbooks. It
// knows nothing of what the cells mean.
package sheet

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// The limits of a CSV file, and of a workbook once it is unpacked.
const (
	MaxBytes = 256 << 20
	maxCells = 25_000_000
)

// A Sheet is a CSV file, or one sheet of a workbook.
type Sheet struct {
	File string
	// Name is the sheet's name, or the CSV file's without its extension.
	Name string
	// Separator is 0 in a workbook.
	Separator rune
	// Date1904 marks a workbook that counts days from 1904.
	Date1904 bool
	// Rows leaves out the empty ones.
	Rows []Row
	// Warning says what had to be assumed to read the file.
	Warning string
}

// A Row is a line of cells. Number counts from 1.
type Row struct {
	Number int
	Cells  []Cell
}

// A Cell is a value as text, without the spaces around it.
type Cell struct {
	Text string
	Kind Kind
	// Merged marks the repeat of a cell above, with which this one is merged.
	Merged bool
}

// A Kind is what a workbook knows of a cell. In CSV every cell is Text.
type Kind uint8

// The kinds of cell.
const (
	Text Kind = iota
	// Number has a decimal point and no thousands separators, whatever the locale.
	Number
	// Uncalculated is a formula whose result the file does not hold, and that could not be computed.
	Uncalculated
	boolean
)

// At returns the cell in a column, which may be -1 or past the end of the row.
func (r Row) At(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// Filled counts the cells that are not empty.
func (r Row) Filled() (count int) {
	for _, cell := range r.Cells {
		if cell.Text != "" {
			count++
		}
	}
	return count
}

func (s *Sheet) add(row Row) {
	if row.Filled() > 0 {
		s.Rows = append(s.Rows, row)
	}
}

// Place names a cell. A row of 0 or a column of -1 is left out.
func (s *Sheet) Place(row, column int) source.Place {
	var parts []string
	if s.Separator == 0 {
		parts = append(parts, fmt.Sprintf("sheet %q", s.Name))
	}
	if row > 0 {
		parts = append(parts, "row "+strconv.Itoa(row))
	}
	if column >= 0 {
		letters, err := excelize.ColumnNumberToName(column + 1)
		if err != nil {
			letters = strconv.Itoa(column + 1)
		}
		parts = append(parts, "column "+letters)
	}
	return source.Place{File: s.File, Path: strings.Join(parts, ", ")}
}

// tidy removes what people cannot see: outer spaces, the kind of space, and how
// an accent is stored.
func tidy(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		text = strings.Map(func(r rune) rune {
			switch {
			case r == '\uFEFF' || r == '\u200B':
				return -1
			case unicode.Is(unicode.Zs, r):
				return ' '
			}
			return r
		}, norm.NFC.String(text))
	}
	return strings.Trim(text, " \t\r\n\x00")
}

var workbookEscape = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// survives reports whether text comes back unchanged from any kind of sheet.
func survives(text string) bool {
	unsafe := func(r rune) bool { return unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF }
	return text != "" && clean(text) == text && !strings.ContainsFunc(text, unsafe) && !workbookEscape.MatchString(text)
}

// spell puts text that a sheet would alter in quotes, with escapes, for clean to undo.
func spell(text string) string {
	if survives(text) {
		return text
	}
	return strings.ReplaceAll(strconv.QuoteToASCII(text), "_", `\x5f`)
}

func clean(text string) string {
	text = tidy(text)
	if strings.HasPrefix(text, `"`) {
		if inner, err := strconv.Unquote(text); err == nil && !survives(inner) {
			return inner
		}
	}
	return text
}

// ReadFile reads a file of at most MaxBytes.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, source.Unreadable(path, err)
	}
	defer func() { _ = file.Close() }()
	var data []byte
	info, err := file.Stat()
	if err == nil && info.Size() <= MaxBytes {
		data, err = io.ReadAll(io.LimitReader(file, MaxBytes+1))
	}
	if err != nil {
		return nil, source.Unreadable(path, err)
	}
	if max(info.Size(), int64(len(data))) > MaxBytes {
		return nil, source.Errorf(source.Place{File: path}, "is larger than %d MiB, the limit for a table", MaxBytes>>20)
	}
	return data, nil
}

var errTooManyCells = fmt.Errorf("has more than %d cells, the limit for tables", maxCells)
