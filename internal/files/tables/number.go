package tables

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// spellings match a number, by its decimal mark. Thousands come in threes, or
// in twos before the last three, as in India.
var spellings = map[byte]*regexp.Regexp{
	'.': regexp.MustCompile(`^[+-]?((\d+|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?|\.\d+)([eE][+-]?\d+)?$`),
	',': regexp.MustCompile(`^[+-]?((\d+|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?|,\d+)([eE][+-]?\d+)?$`),
}

var (
	decimalMarks = map[string]byte{"point": '.', "comma": ','}
	typography   = strings.NewReplacer("−", "-", "–", "-", "—", "-", "’", "'")
	// Ledgers write -5 as (5) or 5-.
	ledgerMinus = regexp.MustCompile(`^\(([\d., ]+)\)$|^([\d., ]+)-$`)
	pieces      = regexp.MustCompile(`^([\d., '-]*\d) (?i:pcs?|ea|stk?|stück|units?)\.?$`)
	toPlain     = map[byte]*strings.Replacer{
		'.': strings.NewReplacer(",", "", " ", "", "'", ""),
		',': strings.NewReplacer(".", "", " ", "", "'", "", ",", "."),
	}
)

// The remedies that settle many cells at once.
const (
	useRound   = "use --round up or --round nearest"
	useDecimal = "settle it with --decimal point or --decimal comma"
	useReturns = "take returns off the demand with --returns net, or leave them out with --returns skip"
)

// listedAlike is how many faults with one remedy are listed.
const listedAlike = 10

const currencies = "$€£¥"

// refuse records a bad cell. Of those that one flag would settle it lists only
// a few, so that they do not crowd out the others.
func (t *table) refuse(at source.Place, cause string) {
	marks := []answer{{"--decimal", "point"}, {"--decimal", "comma"}}
	if t.Separator == ';' {
		slices.Reverse(marks)
	}
	for remedy, answers := range map[string][]answer{useRound: {{"--round", "up"}}, useDecimal: marks, useReturns: {{"--returns", "net"}}} {
		if strings.HasSuffix(cause, remedy) {
			t.offer(answers...)
			if t.needing[remedy]++; t.needing[remedy] > listedAlike {
				t.faults.More++
				return
			}
		}
	}
	t.faults.Addf(at, "%s", cause)
}

// readings returns a cell's value with a decimal point and with a decimal
// comma. NaN stands for no reading.
func readings(cell sheet.Cell) (point, comma float64) {
	if whole, err := strconv.ParseInt(cell.Text, 10, 64); err == nil {
		return float64(whole), float64(whole)
	}
	if value, err := strconv.ParseFloat(cell.Text, 64); err == nil && cell.Kind == sheet.Number {
		return value, value
	}
	text := strings.Trim(typography.Replace(width.Fold.String(cell.Text)), currencies+" ")
	if text == "-" { // Accounting formats show 0 so.
		return 0, 0
	}
	text = ledgerMinus.ReplaceAllString(pieces.ReplaceAllString(text, "$1"), "-$1$2")
	read := func(mark byte) float64 {
		if !spellings[mark].MatchString(text) {
			return math.NaN()
		}
		// On overflow this is infinite, which is past every limit.
		value, _ := strconv.ParseFloat(toPlain[mark].Replace(text), 64)
		return value
	}
	return read('.'), read(',')
}

// estimate reads a cell without settling its decimal mark.
func estimate(cell sheet.Cell) (value float64, ok bool) {
	point, comma := readings(cell)
	if math.IsNaN(point) {
		point = comma
	}
	return point, !math.IsNaN(point)
}

// shownMark returns the decimal mark that the table's other numbers show, or 0.
func (t *table) shownMark() byte {
	if t.mark == nil {
		var points, commas bool
		for _, row := range t.body {
			for column, cell := range row.Cells {
				if column != t.item && column != t.period && strings.ContainsAny(cell.Text, ".,") {
					point, comma := readings(cell)
					points = points || !math.IsNaN(point) && math.IsNaN(comma)
					commas = commas || math.IsNaN(point) && !math.IsNaN(comma)
				}
			}
		}
		t.mark = new(map[[2]bool]byte{{true, false}: '.', {false, true}: ','}[[2]bool{points, commas}])
	}
	return *t.mark
}

// settleMark chooses the decimal mark for text such as 1,200, or returns 0.
func (t *table) settleMark(text string, f field, at source.Place) byte {
	if mark := t.shownMark(); mark != 0 {
		return mark
	}
	hasComma := strings.Contains(text, ",")
	if t.Separator == ',' && (!f.whole || hasComma || t.Round != "") {
		return '.'
	}
	// A count of units has no decimals, where the file's kind agrees.
	if f.whole && t.Round == "" && hasComma != (t.Separator == ';') {
		t.warnOnce("thousands", at, "%q and its like were read as thousands; if they are fractions, say so with --decimal", text)
		return map[bool]byte{true: '.', false: ','}[hasComma]
	}
	return 0
}

// number reads the cell as a value of the field. It is false for an empty
// cell, and for a bad one, which is recorded.
func (t *table) number(row sheet.Row, column int, f field) (float64, bool) {
	cell := row.At(column)
	// Units that are merged over several rows count once.
	if cell.Text == "" || cell.Merged && f.whole && !f.rule {
		return 0, false
	}
	at := func() source.Place { return t.Place(row.Number, column) }
	value, cause := t.interpret(cell, f, at)
	if f.isTime() && cause != "" {
		if parts := duration.FindStringSubmatch(cell.Text); parts != nil {
			value, cause = t.readDuration(parts, column, at())
		}
	}
	switch returned := f.name == demandField.name && value < 0 && value >= -f.most; {
	case cause != "", returned && t.Returns == "net":
	case returned && t.Returns == "skip":
		t.skip("negative quantities", 1)
		return 0, false
	case returned:
		cause = fmt.Sprintf("demand must not be negative, and is %.60s; %s", cell.Text, useReturns)
	case f.refuses(value) != "":
		cause = fmt.Sprintf("%s %s, and is %.60s", f.name, f.refuses(value), cell.Text)
	}
	if cause != "" {
		t.refuse(at(), cause)
	}
	return value, cause == ""
}

func (t *table) interpret(cell sheet.Cell, f field, at func() source.Place) (value float64, cause string) {
	point, comma := readings(cell)
	mark := decimalMarks[t.Decimal]
	switch {
	case cell.Kind == sheet.Uncalculated:
		return 0, "the formula has no stored result, and could not be computed; open the workbook in a spreadsheet program and save it"
	case math.IsNaN(point) && math.IsNaN(comma):
		return 0, fmt.Sprintf("%.60q is not a number", cell.Text)
	case mark != 0 || point == comma:
	case math.IsNaN(point):
		mark = ','
	case !math.IsNaN(comma):
		if mark = t.settleMark(cell.Text, f, at()); mark == 0 {
			return 0, fmt.Sprintf("%q may be %v or %v; %s", cell.Text, point, comma, useDecimal)
		}
	}
	if value = point; mark == ',' {
		value = comma
	}
	if math.IsNaN(value) {
		return 0, fmt.Sprintf("%.60q is not a number with --decimal %s", cell.Text, t.Decimal)
	}
	if f.whole {
		return t.wholeUnits(value, cell, f)
	}
	return value, ""
}

var roundings = map[string]func(float64) float64{
	"up":   math.Ceil,
	"down": math.Floor,
	// With its float noise, a half may be 223.4999999999999.
	"nearest": func(value float64) float64 { return math.Round(value + 1e-9) },
}

func (t *table) wholeUnits(value float64, cell sheet.Cell, f field) (whole float64, cause string) {
	if whole, ok := decimal.Whole(value); ok {
		return whole, ""
	}
	if math.Abs(value) > f.most {
		return value, ""
	}
	round := roundings[t.Round]
	if round == nil {
		return 0, fmt.Sprintf("%.60s is not a whole number of units; %s", cell.Text, useRound)
	}
	t.rounded++
	return round(value), ""
}
