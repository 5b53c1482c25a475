package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// misfits describes the items with unmet demand of which no open period can make one unit.
func (f *figures) misfits() (lines []string) {
	p := f.Problem
	if p.Frozen == p.Horizon() {
		return nil
	}
	largest := map[string]float64{}
	for _, r := range p.AllResources() {
		for t := p.Frozen; t < p.Horizon(); t++ {
			largest[r.Name] = max(largest[r.Name], decimal.Tidy(r.Capacity[t]+r.Overtime.At(t)))
		}
	}
	needs := func(use lotsize.Use) float64 { return decimal.Tidy(use.Usage + *use.SetupTime) }
	tooLarge := func(use lotsize.Use) bool { return needs(use) > largest[use.Resource] }
	fits := func(route lotsize.Route) bool { return !slices.ContainsFunc(route.Uses, tooLarge) }
	for i := range p.Items {
		if f.ByItem[i].Unmet == 0 {
			continue
		}
		if routes := routesOf(p, &p.Items[i]); !slices.ContainsFunc(routes, fits) {
			use := routes[0].Uses[slices.IndexFunc(routes[0].Uses, tooLarge)]
			lines = append(lines, Printable(fmt.Sprintf("%s: one unit and its setup take %s%s, and the largest capacity is %s",
				p.Items[i].Name, Number(needs(use)), named(" of ", use.Resource), Number(largest[use.Resource]))))
		}
	}
	return lines
}

// routesOf is [lotsize.Item.AllRoutes] with every use's resource named as the problem names it.
func routesOf(p *lotsize.Problem, item *lotsize.Item) []lotsize.Route {
	routes := item.AllRoutes()
	for _, route := range routes {
		for u := range route.Uses {
			route.Uses[u].Resource = cmp.Or(route.Uses[u].Resource, p.AllResources()[0].Name)
		}
	}
	return routes
}

// Obstacles warns of the items whose rules leave them no lot in any period.
func Obstacles(p *lotsize.Problem) (warnings []string) {
	for _, obstacle := range p.Obstacles() {
		warnings = append(warnings, Printable(obstacle.Message))
	}
	return warnings
}

// Warnings returns the [Overloads] and the [Obstacles].
func Warnings(p *lotsize.Problem) []string { return append(Overloads(p), Obstacles(p)...) }

// namesake returns the other period whose label is this period's number, or 0.
func namesake(p *lotsize.Problem, period int) int {
	if period < 1 || period > len(p.Periods) {
		return 0
	}
	isNumber := func(label string) bool {
		n, err := strconv.Atoi(label)
		return err == nil && n == period
	}
	if isNumber(p.Periods[period-1]) {
		return 0
	}
	return slices.IndexFunc(p.Periods, isNumber) + 1
}

func countsFromOne(p *lotsize.Problem, period, other int) string {
	return fmt.Sprintf("a number counts from 1, so %d is the period labelled %q; for the one labelled %q,", period, p.Label(period-1), p.Label(other-1))
}

// PeriodWarnings warns if the value of --period is also another period's label.
func PeriodWarnings(p *lotsize.Problem, when string) []string {
	_, warnings, _ := FlagPeriod(p, "--period", when) // A period that there is not has no namesake.
	return warnings
}

// FlagPeriod returns the period that a flag names by number, or else by label.
// It warns of a number that is also another period's label.
func FlagPeriod(p *lotsize.Problem, flag, when string) (period int, warnings []string, err error) {
	if period, err = p.Period(when); err != nil || strconv.Itoa(period) != when {
		return period, nil, err
	}
	if other := namesake(p, period); other > 0 {
		warnings = append(warnings, fmt.Sprintf("%s use %s %d", countsFromOne(p, period, other), flag, other))
	}
	return period, warnings, nil
}

// Overloads warns of the frozen periods that made more than their capacity.
func Overloads(p *lotsize.Problem) (warnings []string) {
	for _, overload := range p.Overloads() {
		warnings = append(warnings, Printable(overload.Message)+"; it is frozen, so that is taken as what happened")
	}
	return warnings
}

// ChangeWarnings warns of each number in the changes that is also another period's label.
func ChangeWarnings(p *lotsize.Problem, changes []lotsize.Change) (warnings []string) {
	seen := map[int]bool{}
	for _, c := range changes {
		for _, period := range []int{c.Period, c.Through} {
			if seen[period] {
				continue
			}
			seen[period] = true
			if other := namesake(p, period); other > 0 {
				warnings = append(warnings, fmt.Sprintf("%s write %q in quotes", countsFromOne(p, period, other), p.Label(other-1)))
			}
		}
		if c.Kind == lotsize.ChangeAdvance {
			// Later numbers count from another start.
			break
		}
	}
	return warnings
}
