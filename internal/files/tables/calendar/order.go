package calendar

import (
	"slices"
	"strings"
)

// The orders in which a date's numbers may stand.
const (
	DayFirst   = "day-first"
	MonthFirst = "month-first"
	YearFirst  = "year-first"
)

func (l Label) inOrder(order string) (day Label, ok bool) {
	a, b, c := l.unordered[0], l.unordered[1], l.unordered[2]
	day.Text = l.Text
	switch order {
	case DayFirst:
		ok = day.setDay(fullYear(c), b, a)
	case MonthFirst:
		ok = day.setDay(fullYear(c), a, b)
	default:
		ok = day.setDay(fullYear(a), b, c)
	}
	return day, ok
}

// orders returns those in which an unordered label is a date.
func (l Label) orders() []string {
	return slices.DeleteFunc([]string{DayFirst, MonthFirst, YearFirst}, func(order string) bool {
		_, ok := l.inOrder(order)
		return !ok
	})
}

// customary reports whether people write this label's marks in that order:
// with points the day comes first, and a short year comes first only with dashes.
func (l Label) customary(order string) bool {
	if strings.Count(l.Text, ".") >= 2 {
		return order == DayFirst
	}
	return order != YearFirst || strings.Contains(l.Text, "-")
}

// orderDates settles the order of day and month, for each table on its own.
func (b *builder) orderDates() {
	for _, group := range b.groups {
		if order := b.orderOf(group); order != "" {
			for i, l := range group.Labels {
				if l.unordered == nil || l.Kind != Day {
					continue
				}
				var ok bool
				if group.Labels[i], ok = l.inOrder(order); !ok {
					b.faults.Addf(group.Place(i), "%q is not a %s date; check it and --dates", l.Text, order)
				}
			}
		}
	}
}

// suggestOrders puts first an order that makes every date the first of a month,
// or else the one that keeps the dates closest together.
func (b *builder) suggestOrders(group *Group, unordered []int, orders []string) {
	spread := func(order string) int {
		days, monthly := make([]int, len(unordered)), true
		for k, i := range unordered {
			day, _ := group.Labels[i].inOrder(order)
			days[k], monthly = day.dayNumber(), monthly && day.n == 1
		}
		if monthly {
			return -1
		}
		return slices.Max(days) - slices.Min(days)
	}
	b.Answers = nil
	for _, order := range slices.SortedStableFunc(slices.Values(orders), func(x, y string) int { return spread(x) - spread(y) }) {
		b.Answers = append(b.Answers, []string{"--dates", order})
	}
}

func (b *builder) orderOf(group *Group) string {
	if b.Dates != "" {
		return b.Dates
	}
	possible := []string{DayFirst, MonthFirst, YearFirst}
	var unordered []int
	for i, l := range group.Labels {
		if l.unordered == nil || l.Kind != Day {
			continue
		}
		unordered = append(unordered, i)
		own := l.orders()
		if possible = slices.DeleteFunc(possible, func(order string) bool { return !slices.Contains(own, order) }); len(possible) == 0 {
			b.faults.Addf(group.Place(i), "%q has its day and month in another order than the dates before it; "+
				"--dates day-first or --dates month-first lists those that do not fit", l.Text)
			return ""
		}
	}
	if len(unordered) == 0 {
		return ""
	}
	first := group.Labels[unordered[0]]
	if likely := slices.DeleteFunc(slices.Clone(possible), func(order string) bool { return !first.customary(order) }); len(likely) > 0 {
		possible = likely
	}
	for _, i := range unordered {
		l := group.Labels[i]
		one, _ := l.inOrder(possible[0])
		for _, order := range possible[1:] {
			if other, _ := l.inOrder(order); one.date() != other.date() {
				b.faults.Addf(group.Place(i), "%q may be %s or %s; settle it with --dates %s", l.Text,
					one.date().Format("2 January 2006"), other.date().Format("2 January 2006"), strings.Join(possible, " or --dates "))
				b.suggestOrders(group, unordered, possible)
				return ""
			}
		}
	}
	return possible[0]
}
