package sheet

import (
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A merge is the first column of a range of merged cells. Columns count from 0.
type merge struct{ column, top, bottom int }

// scanMerges reads the rest of a sheet after its cells. excelize would build a
// tree of the whole sheet to list them.
func scanMerges(decoder *xml.Decoder) (merges []merge, err error) {
	for {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return merges, nil
		} else if err != nil {
			return nil, err
		}
		if element, ok := token.(xml.StartElement); ok && element.Name.Local == "mergeCell" {
			from, to, _ := strings.Cut(attribute(element, "ref"), ":")
			column, top, err := excelize.CellNameToCoordinates(from)
			if _, bottom, _ := excelize.CellNameToCoordinates(to); err == nil {
				merges = append(merges, merge{column - 1, top, bottom})
			}
		}
	}
}

// anchor returns the cell that holds a merge's value, and the index of its row.
func (s *Sheet) anchor(m merge) (cell Cell, row int) {
	row, found := slices.BinarySearchFunc(s.Rows, m.top, func(row Row, number int) int { return row.Number - number })
	if !found {
		return Cell{}, len(s.Rows)
	}
	return s.Rows[row].At(m.column), row
}

// mergesNumbers reports whether a merged cell may be a number, which excelize's
// calculator would count once for each cell under it.
func (s *Sheet) mergesNumbers(merges []merge) bool {
	return slices.ContainsFunc(merges, func(m merge) bool {
		cell, _ := s.anchor(m)
		return cell.Kind != Text
	})
}

// fillMerged repeats a merged cell in the rows under it, within a budget of
// cells. It is not repeated across, where it would turn a title into a header.
func (s *Sheet) fillMerged(merges []merge, budget *int) error {
	for _, m := range merges {
		cell, top := s.anchor(m)
		cell.Merged = true
		for i := top + 1; i < len(s.Rows) && s.Rows[i].Number <= m.bottom; i++ {
			row := &s.Rows[i]
			added := max(0, m.column+1-len(row.Cells))
			if *budget -= 1 + added; *budget < 0 {
				return errTooManyCells
			}
			row.Cells = append(row.Cells, make([]Cell, added)...)
			row.Cells[m.column] = cell
		}
	}
	return nil
}
