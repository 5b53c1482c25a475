package tables

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// sampleCells is how many of a column's first cells tell what it holds.
const sampleCells = 200

// where returns the columns not yet taken that pass the test.
func (t *table) where(test func(column int) bool) (columns []int) {
	for column := range t.keys {
		if !t.taken[column] && test(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func keep(columns []int, test func(column int) bool) []int {
	return slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !test(column) })
}

// prefer returns the columns that pass the test, or all if none does.
func prefer(columns []int, test func(column int) bool) []int {
	if passed := keep(columns, test); len(passed) > 0 {
		return passed
	}
	return columns
}

func (t *table) heading(column int) string { return t.header.At(column).Text }

// mostly reports whether most of the first filled cells of a column pass the test.
func (t *table) mostly(column int, test func(sheet.Cell) bool) bool {
	filled, passed := 0, 0
	for i := 0; i < len(t.body) && filled < sampleCells; i++ {
		if cell := t.body[i].At(column); cell.Text != "" {
			if filled++; test(cell) {
				passed++
			}
		}
	}
	return 2*passed > filled
}

func isNumber(cell sheet.Cell) bool {
	_, ok := estimate(cell)
	return ok
}

// isDate knows a cell that is on the calendar. Of plain numbers only those like 20270131 are.
func isDate(cell sheet.Cell) bool {
	_, err := strconv.ParseFloat(cell.Text, 64)
	return (err != nil || len(cell.Text) == 8 && !strings.Contains(cell.Text, ".")) && calendar.Parse(cell.Text, false).Kind >= calendar.Day
}

func (t *table) holdsDates(column int) bool { return t.mostly(column, isDate) }

// holdsSerials knows a spreadsheet's dates from 2009 to 2036 that have lost their format.
func (t *table) holdsSerials(column int) bool {
	return !t.anyRow(func(row sheet.Row) bool { return row.At(column).Text != "" && int(unitsIn(row, column)/10_000) != 4 })
}

// holdsPeriods reports whether most of a column's first cells are periods.
func (t *table) holdsPeriods(column int, bareNumbers bool) bool {
	return t.mostly(column, func(cell sheet.Cell) bool {
		kind := calendar.Parse(cell.Text, t.Date1904).Kind
		return kind > calendar.Number || kind == calendar.Number && bareNumbers
	})
}

func (t *table) holdsText(column int) bool {
	return t.mostly(column, func(cell sheet.Cell) bool { return !isNumber(cell) && !isDate(cell) })
}

// holdsWords reports whether most of a column's first cells begin with a letter.
func (t *table) holdsWords(column int) bool {
	return t.mostly(column, func(cell sheet.Cell) bool {
		return cell.Kind == sheet.Text && startsWithLetter(cell.Text) && !isNumber(cell)
	})
}

// holdsNumbers reports whether any cell of a column is a number, and whether any is filled.
func (t *table) holdsNumbers(column int) (numbers, filled bool) {
	for _, row := range t.body {
		if cell := row.At(column); cell.Text != "" {
			if isNumber(cell) || cell.Kind == sheet.Uncalculated {
				return true, true
			}
			filled = true
		}
	}
	return false, filled
}

// holdsUnits reports whether a column has numbers that are no dates.
func (t *table) holdsUnits(column int) bool {
	numbers, _ := t.holdsNumbers(column)
	return numbers && !t.holdsDates(column)
}

// holdsAny reports whether a column has a number other than 0.
func (t *table) holdsAny(column int) bool {
	return t.anyRow(func(row sheet.Row) bool { return unitsIn(row, column) != 0 })
}

// holdsMoney reports whether a column has cents or a currency's sign.
func (t *table) holdsMoney(column int) bool {
	return t.anyRow(func(row sheet.Row) bool {
		point, comma := readings(row.At(column))
		fraction := func(value float64) bool { return math.IsNaN(value) || math.Abs(value-math.Round(value)) > 1e-6 }
		return isNumber(row.At(column)) && (fraction(point) && fraction(comma) || strings.ContainsAny(row.At(column).Text, currencies))
	})
}

func (t *table) anyRow(test func(sheet.Row) bool) bool { return slices.ContainsFunc(t.body, test) }

func (t *table) isFilled(column int) bool { return len(t.values(column, 1)) > 0 }

// unitsIn returns a cell's number, or 0.
func unitsIn(row sheet.Row, column int) float64 {
	if value, ok := estimate(row.At(column)); ok {
		return value
	}
	return 0
}

func (t *table) filled(column int) (count int) {
	for _, row := range t.body {
		if row.At(column).Text != "" {
			count++
		}
	}
	return count
}

// values returns a column's first few different texts.
func (t *table) values(column, most int) (texts []string) {
	for i := 0; i < len(t.body) && len(texts) < most; i++ {
		if text := t.body[i].At(column).Text; text != "" && !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

// agree reports whether two columns say the same in every row.
func (t *table) agree(a, b int) bool {
	return !t.anyRow(func(row sheet.Row) bool { return row.At(a).Text != row.At(b).Text })
}

// decides reports whether each value of one column always stands beside the same value of another.
func (t *table) decides(column, other int) bool {
	beside := map[string]string{}
	return !t.anyRow(func(row sheet.Row) bool {
		key, value := row.At(column).Text, row.At(other).Text
		earlier, met := beside[key]
		beside[key] = value
		return met && key != "" && earlier != value
	})
}

// repeats reports whether a text stands twice in a column.
func (t *table) repeats(column int) bool {
	met := map[string]bool{}
	return t.anyRow(func(row sheet.Row) bool {
		text := row.At(column).Text
		again := met[text] && text != ""
		met[text] = true
		return again
	})
}

// holdsLineNumbers knows 1, 2, 3 and 10, 20, 10.
func (t *table) holdsLineNumbers(column int) bool {
	var numbers []int
	for _, text := range t.values(column, sampleCells) {
		if n, err := strconv.Atoi(text); err == nil {
			numbers = append(numbers, n)
		}
	}
	if len(numbers) == 0 || !t.mostly(column, isNumber) {
		return false
	}
	step := slices.Min(numbers)
	return slices.Contains([]int{1, 10, 100, 1000, 10000}, step) && slices.Max(numbers)/step <= 2*len(numbers) &&
		!slices.ContainsFunc(numbers, func(n int) bool { return n%step != 0 })
}

// holdsKeys knows line numbers, and numbers that all have one length of three digits or more.
func (t *table) holdsKeys(column int) bool {
	texts := t.values(column, sampleCells)
	return t.holdsLineNumbers(column) || !slices.ContainsFunc(texts, func(text string) bool { return len(text) < 3 || len(text) != len(texts[0]) })
}

func (t *table) showAll() string {
	var columns []int
	for column := range t.keys {
		if t.isFilled(column) {
			columns = append(columns, column)
		}
	}
	return t.show(columns...)
}

// show lists columns with a few of their values.
func (t *table) show(columns ...int) string {
	const most = 12
	var shown []string
	for _, column := range columns[:min(len(columns), most)] {
		values := t.values(column, 3)
		for i := range values {
			values[i] = fmt.Sprintf("%.24s", values[i])
		}
		shown = append(shown, fmt.Sprintf("%.60q (%s)", t.flagName(column), strings.Join(values, ", ")))
	}
	if len(columns) > most {
		shown = append(shown, fmt.Sprintf("%d more", len(columns)-most))
	}
	return strings.Join(shown, ", ")
}
