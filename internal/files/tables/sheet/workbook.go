package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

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
	w := workbook{book, properties.Date1904 != nil && *properties.Date1904, map[int32]look{}}
	return w.readSheets(path, surveyed)
}

func (w *workbook) readSheets(path string, surveyed []surveyedSheet) (sheets []*Sheet, err error) {
	var formulas []pending
	plain := true
	for _, found := range surveyed {
		s := &Sheet{File: path, Name: found.name, Date1904: w.date1904}
		if err := w.readValues(s, found.rows, &formulas); err != nil {
			return nil, damaged(err)
		}
		if found.strings > 0 && found.strings > len(w.SharedStrings.SI) {
			return nil, damaged("it lacks some of its text")
		}
		sheets, plain = append(sheets, s), plain && !found.unusual && !s.mergesNumbers(found.merges)
	}
	if plain && len(formulas) <= maxComputed {
		w.compute(formulas)
	}
	budget := maxCells
	for i, s := range sheets {
		s.Rows = slices.DeleteFunc(s.Rows, func(row Row) bool { return row.Filled() == 0 })
		if err := s.fillMerged(surveyed[i].merges, &budget); err != nil {
			return nil, err
		}
	}
	return sheets, nil
}

func (w *workbook) readValues(s *Sheet, surveyed []surveyedRow, formulas *[]pending) error {
	rows, err := w.Rows(s.Name)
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
		row := Row{Number: number, Cells: make([]Cell, len(surveyed[0].cells))}
		for i, found := range surveyed[0].cells[:min(len(values), len(row.Cells))] {
			if row.Cells[i] = w.cell(values[i], found); found.kind == Uncalculated && len(*formulas) <= maxComputed {
				name, _ := excelize.CoordinatesToCellName(i+1, number)
				*formulas = append(*formulas, pending{s, name, &row.Cells[i], found.style})
			}
		}
		s.add(row)
		surveyed = surveyed[1:]
	}
	if len(surveyed) > 0 {
		return fmt.Errorf("row %d of sheet %q cannot be read", surveyed[0].number, s.Name)
	}
	return rows.Close()
}
