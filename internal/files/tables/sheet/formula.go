package sheet

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// These bound the time, the recursion and the memory of excelize's calculator,
// which builds every cell of a range, filled or not.
const maxComputed, maxRange = 20_000, 100_000

var (
	call      = regexp.MustCompile(`[\w.]+\(`)
	cellRange = regexp.MustCompile(`(\pL+\d+):(\pL+\d+)`)
	// plainFunctions give the same on every day, and nothing larger than their input.
	plainFunctions = strings.Fields("SUM SUMIF SUMIFS SUMPRODUCT PRODUCT AVERAGE COUNT COUNTA COUNTIF MIN MAX ABS INT MOD ROUND ROUNDUP ROUNDDOWN " +
		"CEILING FLOOR IF IFERROR AND OR NOT VLOOKUP HLOOKUP INDEX MATCH DATE EDATE EOMONTH TIME")
)

// isPlain reports whether a formula stays inside the workbook, maxRange and plainFunctions.
func isPlain(formula string) bool {
	for _, ends := range cellRange.FindAllStringSubmatch(strings.ReplaceAll(formula, "$", ""), -1) {
		left, top, _ := excelize.CellNameToCoordinates(ends[1])
		right, bottom, _ := excelize.CellNameToCoordinates(ends[2])
		if (max(left-right, right-left)+1)*(max(top-bottom, bottom-top)+1) > maxRange {
			return false
		}
	}
	return !strings.Contains(formula, "[") && !slices.ContainsFunc(call.FindAllString(formula, -1), func(name string) bool {
		return !slices.Contains(plainFunctions, strings.ToUpper(strings.TrimSuffix(name, "(")))
	})
}

// A pending cell is a formula with no stored result.
type pending struct {
	sheet *Sheet
	name  string
	cell  *Cell
	style int32
}

// compute fills in all the cells or none, since excelize takes a cell that it
// cannot compute as empty in the formulas that refer to it.
func (w *workbook) compute(cells []pending) {
	results := make([]Cell, len(cells))
	for i, p := range cells {
		value, err := w.CalcCellValue(p.sheet.Name, p.name, excelize.Options{RawCellValue: true})
		if err != nil {
			return
		}
		found := surveyedCell{style: p.style}
		if _, err := strconv.ParseFloat(value, 64); err == nil {
			found.kind = Number
		}
		results[i] = w.cell(value, found)
	}
	for i, p := range cells {
		*p.cell = results[i]
		p.sheet.Warning = "has formulas with no stored result, which were computed; to have a spreadsheet program's own results, open and save it there"
	}
}
