// Package calendar reads the labels that people give to periods, and lays them
// out in order, with the gaps filled.
package calendar

import (
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"
)

// A Kind is a way of naming periods.
type Kind uint8

// The kinds of label. Those from Day on are on the calendar, finest first.
const (
	// Unknown is a label that says nothing of its place in time.
	Unknown Kind = iota
	// Number is a bare number, and Counted one after a word, as in W3 or Period 3.
	Number
	Counted
	// MonthName is a month without its year.
	MonthName
	Day
	Week
	Month
	Quarter
)

// A Label is what one cell says about a period.
type Label struct {
	Text string
	Kind Kind
	// year and n place a week, a month or a quarter; n alone a count. A day has
	// year, month and n, unless it is unordered.
	year, month, n int
	// unordered holds a date's numbers when the label alone cannot tell their order.
	unordered []int
	// unit is what a Counted label counts: W, Q or P.
	unit byte
	// compact marks 202603, a month or a week, and shortYear marks Jan-26.
	compact, shortYear bool
	// bare marks 03/2026 and 2026-03: months, unless 13/2026 or the like is there too.
	bare bool
}

var (
	timeOfDay = regexp.MustCompile(`[ t]\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m|z|utc|[+-]\d\d(:?\d\d)?)?$`)
	decimal   = regexp.MustCompile(`^(\d+)[.,]0$|^(\d{5})[.,]\d+$`)
	tokens    = regexp.MustCompile(`\d+|\pL+`)
)

// Parse reads a label. Date1904 says from when a spreadsheet's serial dates count.
func Parse(text string, date1904 bool) Label {
	const longest = 60
	l := Label{Text: text}
	if len(text) > longest || strings.HasPrefix(text, "-") {
		return l
	}
	text = timeOfDay.ReplaceAllString(strings.ToLower(width.Fold.String(text)), "")
	shape, n := tokenize(decimal.ReplaceAllString(text, "$1$2"))
	// In "Week of 5 Jan 2026" the date says it all.
	if len(shape) == 4 && shape[0] == 'W' {
		shape, n = shape[1:], n[1:]
	}
	if !l.readDay(shape, n, date1904) && !l.readSpan(shape, n) {
		l.readCount(shape, n)
	}
	return l
}

// tokenize gives each token a letter, and a value if it has one: n is a number
// of up to three digits, Y of four and N of more; M is a month's name; W, Q and
// P are words for a week, a quarter and any other period.
func tokenize(text string) (shape string, values []int) {
	for _, token := range tokens.FindAllString(text, -1) {
		value, err := strconv.Atoi(token)
		letter := "?"
		switch {
		case err == nil:
			letter = string("nnnYN"[min(len(token), 5)-1])
		case months[token] > 0:
			letter, value = "M", months[token]
		case words[token] != "":
			letter = words[token]
		}
		if letter != "-" {
			shape, values = shape+letter, append(values, value)
		}
	}
	return shape, values
}

func fullYear(year int) int {
	switch {
	case year < 70:
		return 2000 + year
	case year < 100:
		return 1900 + year
	}
	return year
}

func plausibleYear(year int) bool { return year >= 1900 && year < 2200 }

func date(year, month, day int) time.Time {
	return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
}

func (l *Label) setDay(year, month, day int) bool {
	if d := date(year, month, day); !plausibleYear(year) || int(d.Month()) != month || d.Day() != day {
		return false
	}
	l.Kind, l.year, l.month, l.n = Day, year, month, day
	return true
}

func (l *Label) readDay(shape string, n []int, date1904 bool) bool {
	// Serial dates from 1954 to 2064.
	const firstSerial, lastSerial = 20_000, 60_000
	switch shape {
	case "Ynn", "YMn":
		return l.setDay(n[0], n[1], n[2])
	case "nMY", "nMn":
		return l.setDay(fullYear(n[2]), n[1], n[0])
	case "MnY", "Mnn":
		return l.setDay(fullYear(n[2]), n[0], n[1])
	case "nnY", "nnn":
		l.unordered = n
		if len(l.orders()) > 0 {
			l.Kind = Day
		}
		return true
	case "N":
		if n[0] < firstSerial || n[0] > lastSerial {
			return l.setDay(n[0]/10000, n[0]/100%100, n[0]%100)
		}
		d := date(1899, 12, 30+n[0])
		if date1904 {
			d = date(1904, 1, 1+n[0])
		}
		return l.setDay(d.Year(), int(d.Month()), d.Day())
	}
	return false
}

func (l *Label) setSpan(kind Kind, year, n int) bool {
	if !plausibleYear(year) || n < 1 || n > perYear[kind] {
		return false
	}
	l.Kind, l.year, l.n = kind, year, n
	return true
}

var perYear = map[Kind]int{Week: 53, Month: 12, Quarter: 4}

func (l *Label) readSpan(shape string, n []int) bool {
	switch shape {
	case "Yn", "nY":
		year, number := max(n[0], n[1]), min(n[0], n[1])
		l.bare = l.setSpan(Month, year, number) || l.setSpan(Week, year, number)
		return l.bare
	case "YM":
		return l.setSpan(Month, n[0], n[1])
	case "MY", "Mn":
		l.shortYear = shape == "Mn"
		return l.setSpan(Month, fullYear(n[1]), n[0])
	case "YPn":
		return strings.ContainsAny(l.Text, "Mm") && l.setSpan(Month, n[0], n[2])
	case "PnY":
		return strings.ContainsAny(l.Text, "Mm") && l.setSpan(Month, n[2], n[1])
	case "YWn":
		return l.setSpan(Week, n[0], n[2])
	case "WnY", "Wnn":
		return l.setSpan(Week, fullYear(n[2]), n[1])
	case "YQn":
		return l.setSpan(Quarter, n[0], n[2])
	case "QnY", "Qnn":
		return l.setSpan(Quarter, fullYear(n[2]), n[1])
	case "N":
		l.compact = true
		return l.setSpan(Month, n[0]/100, n[0]%100) || l.setSpan(Week, n[0]/100, n[0]%100)
	}
	return false
}

func (l *Label) readCount(shape string, n []int) {
	switch shape {
	case "M":
		l.Kind, l.n = MonthName, n[0]
	case "n", "Y", "N":
		if n[0] < 20_000 {
			l.Kind, l.n = Number, n[0]
		}
	case "Wn", "Qn", "Pn", "PY":
		l.Kind, l.unit, l.n = Counted, shape[0], n[1]
	}
}

// Family is the same for labels that can stand side by side in one header. It
// is "" for an Unknown label.
func (l Label) Family() string {
	switch {
	case l.Kind == Unknown:
		return ""
	case l.compact:
		return "compact"
	case l.bare:
		return Label{Kind: Month}.Family()
	case l.Kind == Number && plausibleYear(l.n):
		return "year"
	}
	return string([]byte{'0' + byte(l.Kind), l.unit})
}

// asWeek returns 03/2026 or 202603 as a week, and any other label as it is.
func (l Label) asWeek() Label {
	if l.bare || l.compact && l.Kind == Month {
		l.Kind = Week
	}
	return l
}

// Follows reports whether l is the bare number after previous.
func (l Label) Follows(previous Label) bool {
	return l.Kind == Number && previous.Kind == Number && l.n == previous.n+1
}
