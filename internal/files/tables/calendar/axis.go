package calendar

import (
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// AsListed is the bucket that takes each label as a period, in the order met.
const AsListed = "none"

// Past stands for every period before the first.
const Past = -1

// Rules are what the user has settled. Any may be empty.
type Rules struct {
	// Bucket is day, week, month, quarter or AsListed.
	Bucket string
	// Dates is DayFirst, MonthFirst or YearFirst.
	Dates string
	// Start is the first period, as a label or a date.
	Start string
}

// A Group is the labels of one table.
type Group struct {
	Labels []Label
	// Place says where a label stands.
	Place func(label int) source.Place
	// Orders marks a list of orders, whose dates say when things fall due and
	// not how long a period is. Repeats marks one with several for an item on a date.
	Orders, Repeats bool
	// Periods is filled in with the index of each label's period, or Past.
	Periods []int
}

// An Axis is the periods that the tables span.
type Axis struct {
	// Labels names every period.
	Labels []string
	// Warnings say what was filled in or assumed.
	Warnings []string
	// Answers are the flags, any one of which would settle a fault, the likeliest first.
	Answers [][]string

	// What follows places further labels. indices has each period's on the scale.
	rules   Rules
	scale   scale
	indices []int
	example Label
}

type builder struct {
	Rules
	Axis
	groups []*Group
	faults *source.Error
}

// A scale numbers periods so that neighbours differ by one.
type scale struct {
	index func(Label) int
	name  func(index int) string
	// skip marks an index that is no period unless a label has it. It may be nil.
	skip func(index int) bool
}

// Build lays out the labels of all groups on one axis. What stands in the way
// goes to faults, and the axis then has no labels.
func Build(groups []*Group, rules Rules, faults *source.Error) Axis {
	b := builder{Rules: rules, groups: groups, faults: faults}
	before := faults.Count()
	if s, ok := b.chooseScale(); ok && faults.Count() == before {
		b.layOut(s)
	}
	if faults.Count() > before {
		return Axis{Answers: b.Answers}
	}
	return b.Axis
}

// labels walks every label, with a function that gives its place.
func (b *builder) labels() iter.Seq2[Label, func() source.Place] {
	return func(yield func(Label, func() source.Place) bool) {
		for _, group := range b.groups {
			for i, l := range group.Labels {
				if !yield(l, func() source.Place { return group.Place(i) }) {
					return
				}
			}
		}
	}
}

func (b *builder) first() (l Label, at source.Place) {
	for l, place := range b.labels() {
		return l, place()
	}
	return l, at
}

func (b *builder) warnf(format string, args ...any) {
	b.Warnings = slices.Compact(append(b.Warnings, fmt.Sprintf(format, args...)))
}

// class is the same for kinds that can share an axis.
func (k Kind) class() Kind {
	if k == Counted {
		return Number
	}
	return min(k, Day)
}

func (b *builder) chooseScale() (s scale, ok bool) {
	if b.Bucket == AsListed {
		return b.listedScale(), true
	}
	var count [Day + 1]int
	var example [Day + 1]string
	for l := range b.labels() {
		if count[l.Kind.class()]++; example[l.Kind.class()] == "" {
			example[l.Kind.class()] = l.Text
		}
	}
	class := Kind(1 + slices.Index(count[1:], slices.Max(count[1:])))
	if count[class] == 0 {
		class = Unknown
	}
	before := b.faults.Count()
	for l, place := range b.labels() {
		if l.Kind.class() != class {
			b.faults.Addf(place(), "%.60q is not a period like %q; correct it, or take the labels as they come with --bucket none", l.Text, example[class])
		}
	}
	if first, at := b.first(); class != Day && b.Bucket != "" && first.Text != "" && !b.isBucket(first) {
		b.faults.Addf(at, "--bucket %s needs dates with their year, and %.60q is none", b.Bucket, first.Text)
	}
	if class == Day {
		b.orderDates()
	}
	switch {
	case b.faults.Count() > before:
		return s, false
	case class == Day:
		return b.datedScale(), true
	case class != Unknown:
		return b.countedScale(), true
	case count[Unknown] > 0:
		b.warnf("periods such as %.60q are not on a calendar, so they were taken in the order listed", example[Unknown])
	}
	return b.listedScale(), true
}

// isBucket reports whether a label without a year is already of the length asked for.
func (b *builder) isBucket(l Label) bool {
	return b.Bucket == "week" && l.unit == 'W' || b.Bucket == "month" && l.Kind == MonthName
}

func (b *builder) listedScale() scale {
	var names []string
	index := map[string]int{}
	for l := range b.labels() {
		if _, seen := index[l.canonical()]; !seen {
			index[l.canonical()] = len(names)
			names = append(names, l.canonical())
		}
	}
	return scale{index: func(l Label) int { return index[l.canonical()] }, name: func(i int) string { return names[i] }}
}

func (b *builder) layOut(s scale) {
	position := map[int]int{}
	for l := range b.labels() {
		position[s.index(l)] = Past
	}
	if len(position) == 0 {
		return
	}
	used := slices.Sorted(maps.Keys(position))
	first, last := used[0], used[len(used)-1]
	if b.Start != "" {
		var ok bool
		if first, ok = b.startOn(s, used); !ok {
			return
		}
		last = max(last, first)
	}
	b.rules, b.scale = b.Rules, s
	for l := range b.labels() {
		if l.Kind > b.example.Kind {
			b.example = l
		}
	}
	var gaps []string
	for i := first; i <= last; i++ {
		if _, named := position[i]; named {
			position[i] = len(b.Labels)
		} else if s.skip != nil && s.skip(i) {
			continue
		} else {
			gaps = append(gaps, s.name(i))
		}
		b.indices = append(b.indices, i)
		if b.Labels = append(b.Labels, s.name(i)); len(b.Labels) > lotsize.MaxPeriods {
			_, at := b.first()
			b.faults.Addf(source.Place{File: at.File}, "from %.60q to %.60q is past the limit of %d periods; look for a mistyped date, or use a longer --bucket",
				s.name(first), s.name(last), lotsize.MaxPeriods)
			return
		}
	}
	if len(gaps) > 0 {
		hint := "--bucket none takes only the periods listed"
		if b.Start == "" && slices.ContainsFunc(b.groups, func(g *Group) bool { return g.Orders }) {
			hint += ", and --start makes overdue orders backlog"
		}
		b.warnf("no table lists %s, so there is no demand then; %s", Few(gaps), hint)
	}
	for _, group := range b.groups {
		group.Periods = make([]int, len(group.Labels))
		for i, l := range group.Labels {
			group.Periods[i] = position[s.index(l)]
		}
	}
}

// Few quotes the first few names, and counts the rest.
func Few(names []string) string {
	const most = 6
	text := ""
	for i, name := range names[:min(len(names), most)] {
		if i > 0 {
			text += ", "
		}
		text += fmt.Sprintf("%.60q", name)
	}
	if len(names) > most {
		text += fmt.Sprintf(" and %d more", len(names)-most)
	}
	return text
}
