package calendar

import (
	"regexp"
	"slices"
	"strconv"
)

var shortPair = regexp.MustCompile(`^(\d\d?)[/.-](\d\d?)$`)

// AsWeeks reads the labels under a heading that says they are weeks. With short
// set it also reads 49/26 or 26/49, where the year is the part that varies less.
func (g *Group) AsWeeks(short bool) {
	var parts [2][]int
	for i, l := range g.Labels {
		g.Labels[i] = l.asWeek()
		if match := shortPair.FindStringSubmatch(l.Text); match != nil {
			for k := range parts {
				n, _ := strconv.Atoi(match[k+1])
				parts[k] = append(parts[k], n)
			}
		}
	}
	if !short || len(parts[0]) < max(2, len(g.Labels)) {
		return
	}
	weeks, years := parts[0], parts[1]
	if spread(weeks) < spread(years) {
		weeks, years = years, weeks
	}
	// A smaller part may be the month of 1/3, 8/3.
	const earliestYear = 13
	if spread(weeks) > spread(years) && slices.Min(years) >= earliestYear {
		for i := range g.Labels {
			g.Labels[i].setSpan(Week, fullYear(years[i]), weeks[i])
		}
	}
}

func spread(numbers []int) int { return slices.Max(numbers) - slices.Min(numbers) }
