package sheet

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// maxTags bounds the parts that excelize holds as trees, such as styles and strings.
const maxTags = 5_000_000

type surveyedSheet struct {
	name string
	rows []surveyedRow
	// strings is how many shared strings the workbook must have for this sheet.
	strings int
	merges  []merge
	// unusual marks a sheet with a formula that is not plain.
	unusual bool
}

type surveyedRow struct {
	number int
	cells  []surveyedCell
}

type surveyedCell struct {
	style int32
	kind  Kind
}

type surveyor struct {
	parts map[string]*zip.File
	cells int
	// stale marks a workbook that asks to be computed when it is opened. Its
	// writer may have stored 0 for every formula.
	stale bool
}

// survey goes through a workbook before excelize does, to enforce the limits
// and to learn what excelize's row reader keeps quiet about: broken XML, which
// cells are numbers, their styles, merged cells, and formulas that have no result.
func survey(data []byte) ([]surveyedSheet, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	s := surveyor{parts: map[string]*zip.File{}}
	var unpacked uint64
	for _, part := range archive.File {
		// Package zip refuses a part that outgrows its stated size.
		if unpacked += min(part.UncompressedSize64, MaxBytes+1); unpacked > MaxBytes {
			return nil, fmt.Errorf("unpacks to more than %d MiB, the limit for a workbook", MaxBytes>>20)
		}
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		if s.parts[name] != nil {
			return nil, damaged("it holds a part twice")
		}
		s.parts[name] = part
	}
	if err := s.countTags(); err != nil {
		return nil, err
	}
	sheets, err := s.sheets()
	if err != nil && !errors.Is(err, errTooManyCells) {
		return nil, damaged(err)
	}
	return sheets, err
}

type tagCounter int

func (c *tagCounter) Write(data []byte) (int, error) {
	if *c += tagCounter(bytes.Count(data, []byte("<"))); *c > maxTags {
		return 0, errors.New("too many tags")
	}
	return len(data), nil
}

func (s *surveyor) countTags() error {
	var tags tagCounter
	for name := range s.parts {
		if strings.HasPrefix(name, "xl/worksheets/") || path.Ext(name) != ".xml" && path.Ext(name) != ".rels" {
			continue
		}
		err := s.open(name, func(r io.Reader) error {
			_, err := io.Copy(&tags, r)
			return err
		})
		if tags > maxTags {
			return fmt.Errorf("has more than %d XML tags outside its sheets, the limit for a workbook", maxTags)
		} else if err != nil {
			return damaged(err)
		}
	}
	return nil
}

func (s *surveyor) open(name string, read func(io.Reader) error) error {
	part := s.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("%s is missing", name)
	}
	r, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	return read(r)
}

func (s *surveyor) sheets() (sheets []surveyedSheet, err error) {
	var index struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			OnLoad string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Links []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	for _, name := range []string{"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} {
		if err := s.open(name, func(r io.Reader) error { return xml.NewDecoder(r).Decode(&index) }); err != nil {
			return nil, err
		}
	}
	s.stale, _ = strconv.ParseBool(index.Calculation.OnLoad)
	targets := map[string]string{}
	for _, link := range index.Links {
		if target, absolute := strings.CutPrefix(link.Target, "/"); path.Base(link.Type) != "worksheet" {
			continue
		} else if targets[link.ID] = target; !absolute {
			targets[link.ID] = path.Join("xl", target)
		}
	}
	for _, entry := range index.Sheets {
		target, isWorksheet := targets[entry.ID]
		if !isWorksheet {
			continue
		}
		found := surveyedSheet{name: entry.Name}
		if err := s.open(target, func(r io.Reader) error { return s.scan(&found, xml.NewDecoder(r)) }); err != nil {
			return nil, fmt.Errorf("sheet %q: %w", entry.Name, err)
		}
		delete(s.parts, strings.ToLower(target)) // So that no part is unpacked twice.
		sheets = append(sheets, found)
	}
	return sheets, nil
}

// A cursor is where a scan of a sheet stands.
type cursor struct {
	row, column int
	// cellType is the cell's attribute t, and style its attribute s.
	cellType string
	style    int32
	// inValue and inFormula mark the cell's elements v and f.
	inValue, inFormula, hasFormula bool
	depth                          int
}

func (s *surveyor) scan(found *surveyedSheet, decoder *xml.Decoder) error {
	var at cursor
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		kind, marks := Text, false
		switch token := token.(type) {
		case xml.StartElement:
			if err := at.enter(token); err != nil {
				return err
			}
			// A formula is uncalculated until a value follows. Only text may be an empty one.
			if marks = token.Name.Local == "is" || at.inValue && at.cellType == "str"; at.inFormula {
				kind, marks = Uncalculated, true
			}
		case xml.CharData:
			if kind, marks = kindOfType[at.cellType], at.inValue; marks && at.cellType == "s" {
				index, err := strconv.ParseUint(string(bytes.TrimSpace(token)), 10, 30)
				if err != nil {
					return fmt.Errorf("a cell of row %d refers to no text", at.row)
				}
				found.strings = max(found.strings, int(index)+1)
			}
			if s.stale && at.hasFormula && string(token) == "0" {
				kind = Uncalculated
			}
			found.unusual = found.unusual || at.inFormula && !isPlain(string(token))
		case xml.EndElement:
			if at.inValue, at.inFormula, at.depth = false, false, at.depth-1; token.Name.Local == "sheetData" {
				found.merges, err = scanMerges(decoder)
				return err
			}
		}
		if marks && at.column > 0 {
			if err := s.mark(found, at, kind); err != nil {
				return err
			}
		}
	}
}

var kindOfType = map[string]Kind{"": Number, "n": Number, "b": boolean}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (at *cursor) enter(element xml.StartElement) (err error) {
	const maxDepth = 32
	reference, last := attribute(element, "r"), *at
	switch at.inValue, at.inFormula = element.Name.Local == "v", element.Name.Local == "f"; element.Name.Local {
	case "f":
		at.hasFormula = true
	case "row":
		if at.row, at.column = at.row+1, 0; reference != "" {
			at.row, err = strconv.Atoi(reference)
		}
		if err != nil || at.row <= last.row || at.row > excelize.TotalRows {
			return fmt.Errorf("the row after row %d is out of place", last.row)
		}
	case "c":
		style, _ := strconv.ParseInt(cmp.Or(attribute(element, "s"), "0"), 10, 32)
		at.cellType, at.style, at.hasFormula = attribute(element, "t"), int32(style), false
		if at.column++; reference != "" {
			at.column, _, err = excelize.CellNameToCoordinates(reference)
		}
		if err != nil || at.column <= last.column || at.column > excelize.MaxColumns {
			return fmt.Errorf("a cell of row %d is out of place", at.row)
		}
	}
	if at.depth++; at.depth > maxDepth {
		return errors.New("its XML nests too deep")
	}
	return nil
}

func (s *surveyor) mark(found *surveyedSheet, at cursor, kind Kind) error {
	if len(found.rows) == 0 || found.rows[len(found.rows)-1].number != at.row {
		found.rows = append(found.rows, surveyedRow{number: at.row})
	}
	row := &found.rows[len(found.rows)-1]
	added := at.column - len(row.cells)
	if s.cells += added; s.cells > maxCells {
		return errTooManyCells
	}
	row.cells = append(row.cells, make([]surveyedCell, added)...)
	row.cells[at.column-1] = surveyedCell{at.style, kind}
	return nil
}
