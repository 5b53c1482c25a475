package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

func isZip(data []byte) bool { return bytes.HasPrefix(data, []byte("PK\x03\x04")) }

// isCompound knows the container of .xls files and of encrypted workbooks.
func isCompound(data []byte) bool { return bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")) }

// ParseWorkbook reads every sheet of an .xlsx file.
func ParseWorkbook(data []byte, path string) ([]*Sheet, error) {
	sheets, err := parseWorkbook(data, path)
	if err != nil {
		return nil, source.Errorf(source.Place{File: path}, "%w", err)
	}
	return sheets, nil
}

func damaged(cause any) error { return fmt.Errorf("is a damaged workbook: %v", cause) }

func parseWorkbook(data []byte, path string) (sheets []*Sheet, err error) {
	switch {
	case len(data) == 0:
		return nil, errors.New("is empty")
	case isCompound(data):
		return nil, errors.New("has a password or is in the old .xls format; save it as .xlsx without a password")
	case !isZip(data):
		return nil, errors.New("is not an .xlsx workbook; if it is text, name it .csv")
	}
	surveyed, err := survey(data)
	if err != nil {
		return nil, err
	}
	// excelize trusts the indices that it finds in a file.
	defer func() {
		if cause := recover(); cause != nil {
			sheets, err = nil, damaged(cause)
		}
	}()
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxBytes, UnzipXMLSizeLimit: MaxBytes})
	if err != nil {
		return nil, damaged(err)
	}
	defer func() { _ = book.Close() }()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return nil, damaged(err)
	}
	for _, found := range surveyed {
		s := &Sheet{File: path, Name: found.name, Date1904: properties.Date1904 != nil && *properties.Date1904}
		if err := s.readValues(book, found.rows); err != nil {
			return nil, damaged(err)
		}
		if found.strings > 0 && found.strings > len(book.SharedStrings.SI) {
			return nil, damaged("it lacks some of its text")
		}
		sheets = append(sheets, s)
	}
	return sheets, nil
}

func (s *Sheet) readValues(book *excelize.File, surveyed []surveyedRow) error {
	rows, err := book.Rows(s.Name)
	if err != nil {
		return err
	}
	for number := 1; len(surveyed) > 0 && rows.Next(); number++ {
		values, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		if number < surveyed[0].number {
			continue
		}
		row := Row{Number: number, Cells: make([]Cell, len(surveyed[0].kinds))}
		for i, kind := range surveyed[0].kinds[:min(len(values), len(row.Cells))] {
			row.Cells[i] = cellOf(values[i], kind)
		}
		s.add(row)
		surveyed = surveyed[1:]
	}
	if len(surveyed) > 0 {
		return fmt.Errorf("row %d of sheet %q cannot be read", surveyed[0].number, s.Name)
	}
	return rows.Close()
}

func cellOf(value string, kind Kind) Cell {
	switch {
	case kind == Uncalculated:
		return Cell{"=…", kind}
	case kind == boolean:
		return Cell{Text: strings.ToUpper(strconv.FormatBool(value == "1"))}
	case kind == Number && strings.ContainsAny(value, ".eE"):
		// Excel stores 1.1 as 1.1000000000000001, which matters in a part number.
		if number, err := strconv.ParseFloat(value, 64); err == nil {
			value = decimal.Format(number)
		}
	}
	return Cell{clean(value), kind}
}
