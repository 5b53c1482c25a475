package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// maxColumns leaves room for a column for each item of the largest plant.
const maxColumns = 250_000

// separatorLine is how a file tells Excel its separator.
var separatorLine = regexp.MustCompile(`^"?(?i:sep)=([,;|\t])"?[,;\t]*\n`)

// Stem returns a file's name without its folder and extension.
func Stem(path string) string { return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) }

// ParseCSV reads text that is separated by commas, semicolons, tabs or bars.
// The character set may be empty.
func ParseCSV(data []byte, path, charset string) (*Sheet, error) {
	s := &Sheet{File: path, Name: Stem(path)}
	if err := s.parseCSV(data, charset); err != nil {
		return nil, source.Errorf(source.Place{File: path}, "%w", err)
	}
	return s, nil
}

func (s *Sheet) parseCSV(data []byte, charset string) (err error) {
	if isZip(data) || isCompound(data) {
		return errors.New("is a workbook, not text; save it as .xlsx or as CSV")
	}
	if data, s.Warning, err = decode(data, charset); err != nil {
		return err
	}
	if bytes.ContainsRune(data, '\r') {
		data = bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	}
	if told := separatorLine.FindSubmatch(data); told != nil {
		// Its line end stays, to keep the numbers of the rows.
		s.Separator, data = rune(told[1][0]), data[len(told[0])-1:]
	} else {
		s.Separator = guessSeparator(data)
	}
	if bytes.Count(data, []byte{byte(s.Separator)})+bytes.Count(data, []byte("\n")) > maxCells {
		return errTooManyCells
	}
	// A bare quote, as in 5" pipe, needs the lenient reader.
	if err = s.readRecords(data, false); errors.Is(err, csv.ErrBareQuote) {
		err = s.readRecords(data, true)
	}
	if broken, ok := errors.AsType[*csv.ParseError](err); ok {
		return fmt.Errorf("row %d: a quote is not closed, or text follows it; inside a quoted cell, write a quote twice", broken.StartLine)
	}
	return err
}

func newReader(data []byte, separator rune, lenient bool) *csv.Reader {
	reader := csv.NewReader(bytes.NewReader(data))
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, lenient, separator != '\t'
	reader.FieldsPerRecord, reader.ReuseRecord = -1, true
	return reader
}

func (s *Sheet) readRecords(data []byte, lenient bool) error {
	s.Rows = nil
	reader := newReader(data, s.Separator, lenient)
	for {
		record, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		line, _ := reader.FieldPos(0)
		// The lenient reader lets an open quote swallow the rows after it.
		if lenient && slices.ContainsFunc(record, func(field string) bool { return strings.Contains(field, "\n") }) {
			return &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
		}
		if len(record) > maxColumns {
			return fmt.Errorf("row %d has more than %d cells, the limit for a row", line, maxColumns)
		}
		row := Row{Number: line, Cells: make([]Cell, len(record))}
		for i, field := range record {
			if guarded, ok := strings.CutPrefix(field, "'"); ok && needsGuard(guarded) {
				field = guarded
			}
			row.Cells[i].Text = clean(field)
		}
		s.add(row)
	}
}

// guessSeparator picks the one that splits the most rows, and splits them alike.
// A comma comes last, since it is also a decimal mark.
func guessSeparator(data []byte) rune {
	const sampleRows, sampleBytes = 100, 4 << 20
	best, most := ',', 0
	for _, separator := range "\t;|," {
		reader := newReader(data[:min(len(data), sampleBytes)], separator, true)
		rowsOfWidth, split, alike := map[int]int{}, 0, 0
		for range sampleRows {
			if record, _ := reader.Read(); len(record) > 1 {
				rowsOfWidth[len(record)]++
				split, alike = split+1, max(alike, rowsOfWidth[len(record)])
			}
		}
		if split+alike > most {
			best, most = separator, split+alike
		}
	}
	return best
}

// needsGuard reports whether a spreadsheet would run this CSV cell as a formula,
// or drop its first character. An apostrophe before it keeps it text.
func needsGuard(text string) bool {
	return text != "" && strings.ContainsRune("=+-@", rune(text[0])) || strings.HasPrefix(text, "'") && needsGuard(strings.TrimLeft(text, "'"))
}
