package calendar

import (
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// Locate is [Build] for a group that must not shape the axis, such as the dates of receipts.
// A period before the first is Past, and one after the last is counted on. It returns the
// flags that would settle a fault.
func (x Axis) Locate(group *Group, faults *source.Error) (answers [][]string) {
	b, before := builder{Rules: x.rules, groups: []*Group{group}, faults: faults}, faults.Count()
	if b.orderDates(); faults.Count() > before {
		return b.Answers
	}
	named := make(map[string]int, len(x.Labels))
	for t, label := range x.Labels {
		named[label] = t
	}
	group.Periods = make([]int, len(group.Labels))
	for i, l := range group.Labels {
		t, ok := named[l.canonical()]
		if !ok {
			t, ok = x.periodOf(l)
		}
		if group.Periods[i] = t; !ok {
			faults.Addf(group.Place(i), "%.60q is none of the periods, which run from %.60q to %.60q", l.Text, x.Labels[0], x.Labels[len(x.Labels)-1])
		}
	}
	return nil
}

func (x Axis) periodOf(l Label) (t int, ok bool) {
	if x.example.Kind == Week && l.Family() == x.example.Family() {
		l = l.asWeek()
	}
	switch class := l.Kind.class(); {
	case x.rules.Bucket == AsListed || class == Unknown || class != x.example.Kind.class():
		return Past, false
	case l.Kind == Counted && l.unit != x.example.unit:
		return Past, false
	case class == Day && l.Kind != x.example.Kind:
		l = l.firstDay()
	}
	index, last := x.scale.index(l), len(x.indices)-1
	switch t, _ := slices.BinarySearch(x.indices, index); {
	case index < x.indices[0]:
		return Past, true
	case t <= last:
		return t, true
	}
	return last + index - x.indices[last], true
}

// Days returns the length of a period in calendar days, or 0 if the labels do not tell.
func (x Axis) Days() float64 {
	const week, month, quarter = 7, 365.25 / 12, 365.25 / 4
	first := Parse(x.Labels[0], false)
	switch {
	case x.rules.Bucket == AsListed:
	case first.Kind == Week, first.Kind == Counted && first.unit == 'W':
		return week
	case first.Kind == Month, first.Kind == MonthName:
		return month
	case first.Kind == Quarter, first.Kind == Counted && first.unit == 'Q':
		return quarter
	case first.Kind == Day && len(x.Labels) > 1:
		return float64(Parse(x.Labels[1], false).dayNumber() - first.dayNumber())
	case x.rules.Bucket == "day":
		return 1
	}
	return 0
}

// Numbered reports whether the labels are bare numbers, so that a number is a label and no count.
func (x Axis) Numbered() bool {
	_, err := strconv.Atoi(x.Labels[0])
	return err == nil && x.example.Kind == Number && x.example.Family() != "year" && x.rules.Bucket != AsListed
}
