package lotsize

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// Period returns the number of the period that a user has named, by number or else by label.
func (p *Problem) Period(name string) (int, error) {
	if number, err := strconv.Atoi(name); err == nil && (number >= 1 && number <= p.Horizon() || !slices.Contains(p.Periods, name)) {
		return p.resolve(number, "")
	}
	return p.resolve(0, name)
}

// successor returns the label that is due after some, if they follow a pattern
// that the proposed one breaks. Otherwise it returns the proposed one.
func successor(labels []string, proposed string) string {
	for _, layout := range []string{"2006-01-02", "2006-01", "Jan 2006", "Jan-06", "January 2006", "Jan", "January"} {
		if due, dated := nextDate(layout, append(slices.Clip(labels), proposed)); dated {
			return due
		}
	}
	return nextCount(labels, proposed)
}

// nextDate returns what the last of some dates should be, going by the step between the others.
func nextDate(layout string, labels []string) (due string, dated bool) {
	dates := make([]time.Time, len(labels))
	for i, label := range labels {
		var err error
		if dates[i], err = time.Parse(layout, label); err != nil {
			return "", false
		}
	}
	last := len(labels) - 1
	steps := [][2]int{{1, 0}, {3, 0}}
	if last >= 2 && layout == "2006-01-02" {
		// Fewer than six days in a row may be a working week, with a weekend to come.
		if days := int(dates[1].Sub(dates[0]).Hours() / 24); days > 1 || last > 6 {
			steps = append(steps, [2]int{0, days})
		}
	}
	for _, step := range steps {
		after := func(i int) string { return dates[i].AddDate(0, step[0], step[1]).Format(layout) }
		regular := last >= 2
		for i := 1; i < last; i++ {
			regular = regular && after(i-1) == dates[i].Format(layout)
		}
		if regular && after(last-1) != dates[last].Format(layout) {
			return after(last - 1), true
		}
	}
	return labels[last], true
}

var (
	digits = regexp.MustCompile(`\d{1,9}`)
	// wraps are the counts after which quarters, months, days and weeks begin again.
	wraps = []int{4, 7, 12, 13, 23, 24, 28, 29, 30, 31, 52, 53}
)

// nextCount is for labels such as W7 or 2026-W07, in which one number counts and another may be the year.
func nextCount(labels []string, proposed string) string {
	last := labels[len(labels)-1]
	shape := digits.ReplaceAllString(last, "#")
	if digits.ReplaceAllString(proposed, "#") != shape || shape == last {
		return proposed
	}
	for i := 1; i < len(labels); i++ {
		if digits.ReplaceAllString(labels[i-1], "#") != shape || !follows(labels[i-1], labels[i]) {
			return proposed
		}
	}
	if follows(last, proposed) {
		return proposed
	}
	at := digits.FindAllStringIndex(last, -1)[counter(last)]
	count, _ := strconv.Atoi(last[at[0]:at[1]])
	return fmt.Sprintf("%s%0*d%s", last[:at[0]], at[1]-at[0], count+1, last[at[1]:])
}

// counter says which of a label's numbers counts periods: the last that is no year.
func counter(label string) int {
	numbers := digits.FindAllString(label, -1)
	at := len(numbers) - 1
	if at > 0 && len(numbers[at]) == 4 {
		at--
	}
	return at
}

func follows(before, after string) bool {
	was, now, at := digits.FindAllString(before, -1), digits.FindAllString(after, -1), counter(before)
	from, _ := strconv.Atoi(was[at])
	to, _ := strconv.Atoi(now[at])
	if to <= 1 && slices.Contains(wraps, from) || len(was[at]) == 6 && to/100 == from/100+1 && to%100 == 1 {
		return true
	}
	was[at], now[at] = "", ""
	return to == from+1 && slices.Equal(was, now)
}
