package tables

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// passed is how tables write a last period that is over.
const passed = "passed"

// OmitUnder returns the [Options.Omit] for a strategy.
func OmitUnder[S interface {
	~string
	Takes(field string) bool
}](strategy S) func(string) string {
	return func(field string) string {
		if strategy.Takes(field) {
			return ""
		}
		return fmt.Sprintf("the %s strategy cannot plan with %s; refined can", strategy, field)
	}
}

// omits reports whether a field is to be left out, and if so warns of what holds it.
func (r *reader) omits(field string, at source.Place, what string) bool {
	// Several resources cannot do without their routes.
	if r.Omit == nil || r.version > 1 || r.Omit(field) == "" || field == "routes" && r.hasResources {
		return false
	}
	warning := source.Fault{Place: at, Cause: fmt.Sprintf("left out %s: %s", what, r.Omit(field))}.String()
	if !slices.Contains(r.omitted, warning) {
		r.omitted, r.warnings = append(r.omitted, warning), append(r.warnings, warning)
	}
	return true
}

// takeRule returns the column of a rule, or -1. One that holds something else, as "Délai" may
// hold dates and "Multiple" yes and no, stays for the warning.
func (t *table) takeRule(f field) int {
	found, _ := t.named(fieldNames[f.name], func(column int) bool {
		switch {
		case !t.isFilled(column), f.name == firstPeriod, f.name == lastPeriod:
			return true
		case f.name == leadTime:
			return t.mostly(column, func(cell sheet.Cell) bool {
				_, unit := splitSpan(cell)
				return unit != nil || isNumber(cell) && !isDate(cell)
			})
		}
		// "Safety stock (days)" is a cover, and no level.
		return !t.holdsWords(column) && t.holdsUnits(column) && (!f.whole || spanIn(t.heading(column)) == nil && !strings.Contains(t.heading(column), "%"))
	})
	if len(found) == 0 {
		return -1
	}
	// Without a safety stock, its cost would be all that is left of the rule.
	name := map[bool]string{true: "safety_stock", false: f.name}[f.name == "shortfall_cost"]
	if found = slices.DeleteFunc(found, func(column int) bool {
		t.taken[column] = !t.isFilled(column) || t.omits(name, t.Place(0, -1), t.describe(column))
		return t.taken[column]
	}); len(found) == 0 {
		return -1
	}
	return t.takeOne(found)
}

// levels returns a level of stock for so many periods. One that the tables leave open
// keeps the old level if there is one, and has no rule otherwise.
func (v given) levels(f field, old lotsize.Series, horizon int) lotsize.Series {
	if v.known && v.value == 0 {
		v.value = f.slack()
	}
	levels := v.over(old, horizon, f.slack())
	if !v.literal && !slices.ContainsFunc(levels, func(level float64) bool { return level != f.slack() }) {
		return nil
	}
	return levels
}

// over returns a series for so many periods: what the tables give, else the old value, else
// the fallback. Past the tables' horizon, their last value stands in for the fallback.
func (v given) over(old lotsize.Series, horizon int, fallback float64) lotsize.Series {
	series := make(lotsize.Series, horizon)
	for t := range series {
		switch {
		case t < len(v.byPeriod) && !math.IsNaN(v.byPeriod[t]):
			series[t] = v.byPeriod[t]
		case v.known:
			series[t] = v.value
		case len(old) > 0:
			series[t] = old.At(t)
		case t >= len(v.byPeriod) && t > 0:
			series[t] = series[t-1]
		default:
			series[t] = fallback
		}
	}
	return series
}

// noDate is how exports write a date that is not set.
var noDate = regexp.MustCompile(`^[0\W]*$|\b9999\b|^99991231$`)

// readWindow gives the cells of a first or last period their values: a number counts from 1,
// and a label or a date may lie outside the horizon.
func (a *assembly) readWindow(g *grid, f field, entries []entry) {
	var labelled []*entry
	group := calendar.Group{Place: func(i int) source.Place { return g.placeOfEntry(*labelled[i]) }}
	for k := range entries {
		e := &entries[k]
		text := g.body[e.row].At(int(e.column)).Text
		number, err := strconv.Atoi(text)
		switch t := slices.Index(a.axis.Labels, text); {
		case t >= 0:
			e.value = float64(t + 1)
		case err == nil && number > 0 && number <= lotsize.MaxPeriods && !a.axis.Numbered():
			if e.value = float64(number); a.version < 2 {
				a.assume("%s counts periods from 1, which is %.60q", g.describe(int(e.column)), a.Label(0))
			}
		case noDate.MatchString(text):
		case slices.Contains(a.Periods, text) && err != nil:
			e.value = float64(slices.Index(a.Periods, text) + 1)
		case f.name == lastPeriod && passedWords.has(keyOf(text)):
			e.value = lotsize.Passed
		default:
			labelled, group.Labels = append(labelled, e), append(group.Labels, calendar.Parse(text, g.Date1904))
		}
	}
	a.offer(a.axis.Locate(&group, &a.faults)...)
	for i, t := range group.Periods {
		if labelled[i].value = float64(min(t+1, lotsize.MaxPeriods)); t == calendar.Past && f.name == lastPeriod {
			labelled[i].value = lotsize.Passed
		}
	}
}

// assume adds a line to the summary.
func (a *assembly) assume(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); !slices.Contains(a.assumed, line) {
		a.assumed = append(a.assumed, line)
	}
}

// A span is a unit of a lead time. Its days are 0 if no calendar tells them.
type span struct {
	name  string
	words vocabulary
	days  float64
}

// spanIn returns the unit that a text states, or nil.
func spanIn(text string) *span {
	words := splitWords(camelHump.ReplaceAllString(text, "$1 $2"))
	for _, lead := range words {
		// The unit may end a compound, as in LEADTIMEDAYS.
		if rest, ok := strings.CutPrefix(lead, "leadtime"); ok {
			words = append(words, strings.TrimPrefix(rest, "in"))
		}
	}
	for k := range spans {
		if slices.ContainsFunc(words, spans[k].words.has) {
			return &spans[k]
		}
	}
	return nil
}

var numberAndUnit = regexp.MustCompile(`^([\d.,]+) ?(\pL[\pL .()]*)$`)

// splitSpan reads a cell such as "10 days" or "2W". The unit is nil for any other.
func splitSpan(cell sheet.Cell) (number sheet.Cell, unit *span) {
	if parts := numberAndUnit.FindStringSubmatch(cell.Text); parts != nil && spanIn(parts[2]) != nil {
		return sheet.Cell{Text: parts[1]}, spanIn(parts[2])
	}
	return cell, nil
}

// readLeadTimes gives the cells their values in periods. A part of a period counts as a whole one.
func (a *assembly) readLeadTimes(g *grid, f field, column int, entries []entry) {
	headed, asked := spanIn(g.heading(column)), false
	for k := range entries {
		e := &entries[k]
		cell, unit := splitSpan(g.body[e.row].At(column))
		value, cause := g.interpret(cell, field{name: f.name}, func() source.Place { return g.placeOfEntry(*e) })
		if unit = cmp.Or(unit, headed); unit == nil && a.DaysPerPeriod > 0 {
			unit = spanIn("days")
		}
		switch periods := a.periodsIn(unit); {
		case cause != "" || value == 0:
		case periods == 0 && !asked:
			asked = true
			a.askForDays(g, column, unit)
		case unit != nil && unit.name != "periods":
			a.assume("%s is in %s: %.4g make a period, and a part of one counts as a whole", g.describe(column), unit.name, 1/periods)
			value *= periods
		case value != math.Trunc(value):
			a.assume("%s counts periods, and a part of one counts as a whole", g.describe(column))
		case unit == nil && a.version < 2:
			a.assume("%s counts periods; if it counts days, say how many make a period with --days-per-period", g.describe(column))
		}
		if e.value = math.Ceil(value - 1e-9); cause == "" && f.refuses(value) != "" {
			cause = fmt.Sprintf("%s %s, and is %.60s", f.name, f.refuses(value), cell.Text)
		}
		if cause != "" {
			g.refuse(g.placeOfEntry(*e), cause)
		}
	}
}

// periodsIn returns how many periods a unit is, or 0 if that is not known.
func (a *assembly) periodsIn(unit *span) float64 {
	const month = 28
	days := a.axis.Days()
	switch {
	case unit == nil || unit.name == "periods":
		return 1
	case a.DaysPerPeriod > 0 && (unit.days <= 1 || days == 0):
		return cmp.Or(unit.days, 1) / a.DaysPerPeriod
	case days == 0:
		return 0
	case unit.days == 1 && days > month:
		return 1 / math.Ceil(days) // 31 days are a month too.
	}
	return unit.days / days
}

func (a *assembly) askForDays(g *grid, column int, unit *span) {
	answers := []answer{{"--days-per-period", "7"}, {"--days-per-period", "1"}}
	if days := a.axis.Days(); days > 0 || unit.days == 0 {
		answers = []answer{{"--days-per-period", fmt.Sprint(math.Round(cmp.Or(days, 7) * 5 / 7))}}
	}
	g.ask(g.headerPlace(), append(answers, answer{"--ignore-column", g.flagName(column)}),
		"%s is in %s, and the labels do not say how many make a period; say so with --days-per-period, or use --ignore-column", g.show(column), unit.name)
}
