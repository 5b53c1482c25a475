package calendar

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// startOn returns the index of the period that Start names or falls in.
func (b *builder) startOn(s scale, used []int) (index int, ok bool) {
	start := Parse(b.Start, false)
	if i := slices.IndexFunc(used, func(i int) bool { return s.name(i) == start.canonical() }); i >= 0 {
		return used[i], true
	}
	for l := range b.labels() {
		if l.Text == b.Start {
			return s.index(l), true
		}
	}
	example, at := b.first()
	if start.unordered != nil {
		orders := slices.DeleteFunc(start.orders(), func(order string) bool { return order != b.Dates && (b.Dates != "" || !start.customary(order)) })
		if len(orders) != 1 {
			b.faults.Addf(source.Place{File: at.File}, "--start %q is not plainly one date; write it as 2027-01-31", b.Start)
			return 0, false
		}
		start, _ = start.inOrder(orders[0])
	}
	if example.Kind == Week && start.Family() == example.Family() {
		start = start.asWeek()
	}
	switch class := start.Kind.class(); {
	case b.Bucket == AsListed || class == Unknown || class != example.Kind.class():
		b.faults.Addf(source.Place{File: at.File}, "--start %q is none of the periods, which run from %.60q to %.60q", b.Start, s.name(used[0]), s.name(used[len(used)-1]))
		return 0, false
	case class == Day:
		start = start.firstDay()
	}
	return s.index(start), true
}

// firstDay returns the day on which a label's period begins.
func (l Label) firstDay() (day Label) {
	d := l.date()
	switch l.Kind {
	case Week:
		d = d.AddDate(0, 0, -3)
	case Quarter:
		d = d.AddDate(0, -2, 0)
	}
	day.setDay(d.Year(), int(d.Month()), d.Day())
	return day
}

// Span returns the first and the last of a group's dates, or "" if it has other labels.
func (g *Group) Span() (first, last string) {
	for _, l := range g.Labels {
		if l.Kind != Day || l.unordered != nil {
			return "", ""
		}
		if day := l.canonical(); first == "" {
			first, last = day, day
		} else {
			first, last = min(first, day), max(last, day)
		}
	}
	return first, last
}
