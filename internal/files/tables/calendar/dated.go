package calendar

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"time"
)

const secondsPerDay = 24 * 60 * 60

var buckets = map[string]Kind{"day": Day, "week": Week, "month": Month, "quarter": Quarter}

// date returns a day inside the label's period: for a week its Thursday, which
// decides the year and the month that it belongs to.
func (l Label) date() time.Time {
	switch l.Kind {
	case Week:
		fourth := date(l.year, 1, 4)
		return fourth.AddDate(0, 0, 3-(int(fourth.Weekday())+6)%7+7*(l.n-1))
	case Month:
		return date(l.year, l.n, 1)
	case Quarter:
		return date(l.year, 3*l.n, 1)
	default:
		return date(l.year, l.month, l.n)
	}
}

func (l Label) dayNumber() int { return int(l.date().Unix() / secondsPerDay) }

func dayName(number int) string {
	return time.Unix(int64(number)*secondsPerDay, 0).UTC().Format(time.DateOnly)
}

// canonical spells a date as ISO 8601 does, and any other label as it was.
func (l Label) canonical() string {
	if l.Kind == Day && l.unordered == nil {
		return dayName(l.dayNumber())
	}
	return l.Text
}

func (b *builder) datedScale() scale {
	b.settleWeeks()
	coarsest, hasDays := Day, false
	for l := range b.labels() {
		coarsest, hasDays = max(coarsest, l.Kind), hasDays || l.Kind == Day
	}
	b.checkShortYears()
	unit, chosen := buckets[b.Bucket]
	if !chosen && coarsest == Day {
		return b.inferScale()
	}
	for l, place := range b.labels() {
		if chosen && l.Kind > unit {
			b.faults.Addf(place(), "%q is longer than a %s, and cannot be split; use a longer --bucket", l.Text, b.Bucket)
			break
		}
	}
	b.checkOneLengthEach()
	return scaleOf(max(unit, coarsest), hasDays)
}

// checkOneLengthEach keeps one month among a table's days from turning them all into months.
func (b *builder) checkOneLengthEach() {
	for _, group := range b.groups {
		for i, l := range group.Labels {
			if b.Bucket == "" && l.Kind != group.Labels[0].Kind {
				b.faults.Addf(group.Place(i), "%q and %q are periods of different lengths; correct one, or group them with --bucket", group.Labels[0].Text, l.Text)
				return
			}
		}
	}
}

// settleWeeks reads 202603 or 03/2026 as a week if the 13th or a later one is there too.
func (b *builder) settleWeeks() {
	compact, bare := b.Bucket == "week", ""
	for l := range b.labels() {
		if compact = compact || l.compact && l.Kind == Week; l.bare && l.Kind == Week && l.n > 12 {
			bare = l.Text
		}
	}
	for _, group := range b.groups {
		for i, l := range group.Labels {
			if l.bare && l.Kind == Month && bare != "" {
				b.warnf("labels such as %q were read as weeks, since there is also %q", group.Labels[0].Text, bare)
			}
			if l.compact && compact || l.bare && bare != "" {
				group.Labels[i] = l.asWeek()
			}
		}
	}
}

// checkShortYears refuses Jan 5, Jan 12, Jan 19, which are days and not years.
func (b *builder) checkShortYears() {
	seen := map[int]bool{}
	for l := range b.labels() {
		if l.shortYear {
			seen[12*l.year+l.n] = true
		}
	}
	if used := slices.Sorted(maps.Keys(seen)); len(used) > 0 && used[len(used)-1]-used[0] >= 6*len(used) {
		first, at := b.first()
		b.faults.Addf(at, "%q may be a day or a month; write the year in full, or keep the listed order with --bucket none", first.Text)
	}
}

func scaleOf(unit Kind, hasDays bool) scale {
	switch unit {
	case Day:
		return scale{index: Label.dayNumber, name: dayName}
	case Week:
		return weekScale(hasDays)
	}
	count, format := perYear[unit], "%d-%02d"
	if unit == Quarter {
		format = "%d-Q%d"
	}
	return scale{
		index: func(l Label) int { return l.date().Year()*count + int(l.date().Month()-1)*count/12 },
		name:  func(i int) string { return fmt.Sprintf(format, i/count, i%count+1) },
	}
}

// weekScale has ISO weeks. Many planners count 52 in every year, so among
// numbered weeks a missing 53rd is no gap.
func weekScale(hasDays bool) scale {
	const count = 53
	return scale{
		index: func(l Label) int {
			year, week := l.year, l.n
			if l.Kind == Day {
				year, week = l.date().ISOWeek()
			}
			return year*count + week - 1
		},
		name: func(i int) string { return fmt.Sprintf("%d-W%02d", i/count, i%count+1) },
		skip: func(i int) bool {
			_, weeks := date(i/count, 12, 28).ISOWeek()
			return i%count == count-1 && (!hasDays || weeks < count)
		},
	}
}

// inferScale takes the length of a period from evenly spaced dates.
func (b *builder) inferScale() scale {
	byDay := map[int]Label{}
	for l := range b.labels() {
		byDay[l.dayNumber()] = l
	}
	days := slices.Sorted(maps.Keys(byDay))
	var candidates []scale
	if sameDayOfMonth(byDay) && len(days) > 1 {
		candidates = append(candidates, scaleOf(Month, true), scaleOf(Quarter, true))
	}
	if !slices.ContainsFunc(days, func(day int) bool { return (day-days[0])%7 != 0 }) {
		candidates = append(candidates, scale{
			index: func(l Label) int { return int(math.Floor(float64(l.dayNumber()-days[0]) / 7)) },
			name:  func(i int) string { return dayName(days[0] + 7*i) },
		})
	}
	for k, s := range append(candidates, scaleOf(Day, true)) {
		neighbours := 0
		for i, day := range days[1:] {
			if s.index(byDay[day])-s.index(byDay[days[i]]) == 1 {
				neighbours++
			}
		}
		if b.settles(neighbours, len(days)-1, k == len(candidates)) {
			return s
		}
	}
	_, at := b.first()
	b.faults.Addf(at, "the dates from %s to %s do not say how long a period is; group them with --bucket day, --bucket week or --bucket month",
		dayName(days[0]), dayName(days[len(days)-1]))
	b.Answers = [][]string{{"--bucket", fittingBucket(days[len(days)-1] - days[0])}}
	return scale{}
}

// fittingBucket returns the length of period that suits a horizon of so many days.
func fittingBucket(days int) string {
	switch {
	case days < 7:
		return "day"
	case days < 2*365:
		return "week"
	}
	return "month"
}

// settles reports whether this many neighbours among the steps from date to
// date show the length of a period. Busy order books have orders on every day,
// whatever the length.
func (b *builder) settles(neighbours, steps int, daily bool) bool {
	var orders, repeats, columns bool
	for _, group := range b.groups {
		orders, repeats, columns = orders || group.Orders, repeats || group.Repeats, columns || !group.Orders
	}
	if orders {
		return neighbours == steps && (columns || !repeats || !daily)
	}
	return 2*neighbours >= steps
}

func sameDayOfMonth(days map[int]Label) bool {
	seen, allLast := map[int]bool{}, true
	for _, l := range days {
		seen[l.n] = true
		allLast = allLast && l.date().AddDate(0, 0, 1).Day() == 1
	}
	return len(seen) == 1 || allLast
}
