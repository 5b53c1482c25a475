package calendar

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"
)

var countedParts = regexp.MustCompile(`^(\D*)(0*)(\d+)`)

// countedScale serves labels that have a number or a month's name, and no year.
func (b *builder) countedScale() scale {
	var model Label
	var listed []int
	names := map[int]string{}
	for l, place := range b.labels() {
		if model.Kind < l.Kind || model.Kind == l.Kind && model.unit == l.unit && l.n < model.n {
			model = l
		}
		if l.Kind == Counted && l.unit != model.unit {
			b.faults.Addf(place(), "%q does not count the same periods as %q", l.Text, model.Text)
		}
		if _, seen := names[l.n]; !seen {
			names[l.n], listed = l.Text, append(listed, l.n)
		}
	}
	cycle := 0
	switch {
	case model.Kind == MonthName:
		cycle = 12
	case model.unit == 'Q':
		cycle = 4
	case model.unit == 'W':
		cycle = max(52, slices.Max(listed))
	}
	start := b.startOfCycle(listed, cycle, names)
	return scale{
		index: func(l Label) int {
			if l.n < start {
				return l.n + cycle
			}
			return l.n
		},
		name: func(n int) string {
			if start > 0 && n > cycle {
				n -= cycle
			}
			if name, ok := names[n]; ok && model.Kind != Number {
				return name
			}
			return model.renumbered(n)
		},
	}
}

// renumbered returns a label in the style of l.
func (l Label) renumbered(n int) string {
	if l.Kind == MonthName {
		return time.Month(n).String()[:3]
	}
	if parts := countedParts.FindStringSubmatch(l.Text); parts != nil && l.Kind == Counted {
		return fmt.Sprintf("%s%0*d", parts[1], len(parts[2])+1, n)
	}
	return strconv.Itoa(n)
}

// startOfCycle returns the first number of labels that run over a new year, as
// in Nov, Dec, Jan, and 0 for those that do not.
func (b *builder) startOfCycle(listed []int, cycle int, names map[int]string) int {
	const longestYear = 53
	sorted := slices.Sorted(slices.Values(listed))
	first, last := sorted[0], sorted[len(sorted)-1]
	overNewYear := first + cycle - last
	if cycle == 0 || cycle > longestYear || first == 0 || slices.Equal(listed, sorted) || overNewYear > max(1, cycle/4) {
		return 0
	}
	at := slices.Index(sorted, listed[0])
	if slices.Equal(listed, slices.Concat(sorted[at:], sorted[:at])) && (len(listed) == cycle || sorted[at]-sorted[at-1] > overNewYear) {
		b.warnf("%q was taken to follow %q, in the next year", names[first], names[last])
		return listed[0]
	}
	for i, n := range sorted[1:] {
		if n-sorted[i] > max(overNewYear, cycle/3) {
			_, place := b.first()
			b.faults.Addf(place, "%q may come before %q or in the year after it; add the year, or keep the listed order with --bucket none", names[first], names[last])
			break
		}
	}
	return 0
}
