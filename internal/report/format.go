// Package report turns plans into what a planner reads: the summary, the
// difference after a replan, the reasons behind a demand's fate, and a page.
package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/spillover-engine/spillover/lotsize"
)

// Printable spells out the characters of a user's text that a terminal would
// obey, or that would turn the rest of the line round.
func Printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Money writes a cost with two decimals, so that a column of them lines up.
func Money(v float64) string {
	if math.Abs(v) < 0.005 {
		v = 0
	}
	return grouped(strconv.FormatFloat(v, 'f', 2, 64))
}

// headline writes a cost short enough to read at a glance.
func headline(v float64) string {
	switch {
	case v >= 1e12:
		return Number(v/1e12) + " trillion"
	case v >= 1e9:
		return Number(v/1e9) + " billion"
	case v >= 1e5:
		return Number(math.Round(v))
	}
	return Money(v)
}

// Number writes a figure with up to two decimals, or three digits if it is small.
func Number(v float64) string {
	if v != 0 && math.Abs(v) < 1 {
		return strconv.FormatFloat(v, 'g', 3, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(Money(v), "0"), ".")
}

// Whole writes a whole number in groups of three digits.
func Whole[N int | int64](n N) string { return grouped(strconv.FormatInt(int64(n), 10)) }

// Count writes a number of things: "1 item", "2,000 items".
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Whole(n) + " " + noun
}

// Percent writes a fraction. It never rounds a little to none or most to all.
func Percent(fraction float64) string {
	percent := 100 * fraction
	switch size := math.Abs(percent); {
	case size < 1e-9:
		return "0%"
	case size < 0.001:
		return "<0.001%"
	case size < 1:
		return strconv.FormatFloat(percent, 'g', 2, 64) + "%"
	case size > 99.9 && size < 100-1e-9:
		return strconv.FormatFloat(math.Copysign(99.9, percent), 'f', 1, 64) + "%"
	}
	return strings.TrimSuffix(grouped(strconv.FormatFloat(percent, 'f', 1, 64)), ".0") + "%"
}

// Seconds writes a run's length.
func Seconds(s float64) string {
	if s < 1 {
		return Number(math.Round(s*1e4)/10) + " ms"
	}
	return Number(s) + " s"
}

func signed(text string, v float64) string {
	if v >= 0.005 {
		return "+" + text
	}
	return text
}

func grouped(number string) string {
	end := strings.IndexByte(number+".", '.')
	for at := end - 3; at > 0 && number[at-1] != '-'; at -= 3 {
		number = number[:at] + "," + number[at:]
	}
	return number
}

func ratio[N int | int64 | float64](part, whole N) float64 {
	if whole == 0 {
		return 0
	}
	return float64(part) / float64(whole)
}

// tidy rounds an amount of capacity to what the engine tells apart.
func tidy(amount float64) float64 { return math.Round(amount*1e6) / 1e6 }

// named returns a name after its preposition, or "" if there is none.
func named(before, name string) string {
	if name == "" {
		return ""
	}
	return before + Printable(name)
}

// periodName gives the number that flags and changes take, and the label too.
func periodName(p *lotsize.Problem, period int) string {
	number := strconv.Itoa(period)
	if period < 1 || period > p.Horizon() || p.Label(period-1) == number {
		return "period " + number
	}
	return fmt.Sprintf("period %s (%s)", number, Printable(p.Label(period-1)))
}
