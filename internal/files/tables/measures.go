package tables

import (
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
)

// measures returns the columns that say what each row counts, as in Demand, Production and Stock.
func (g *grid) measures() []int {
	const most = 30
	return g.where(func(column int) bool {
		if !g.holdsText(column) || itemNames.has(g.keys[column]) || g.mentions(statusWords)(column) {
			return false
		}
		values := g.values(column, most)
		if len(values) < 2 || measureNames.has(g.keys[column]) {
			return len(values) > 1
		}
		// In a grid, orders may be part of the forecast. In a list, each row is one or the other.
		rivals := slices.ContainsFunc(values, otherWords.within) || g.layout == itemRows && !slices.ContainsFunc(values, func(value string) bool { return !isMeasure(value) })
		if g.layout == orderRows && !slices.ContainsFunc(values, isMeasure) {
			return false // Customers may be called Net Sales Ltd.
		}
		return len(values) < most && slices.ContainsFunc(values, isDemandRow) && rivals &&
			(g.repeats(g.item) || g.filled(g.item) < len(g.body))
	})
}

func isDemandRow(measure string) bool {
	return demandWords.within(measure) && !otherWords.within(measure) && !moneyWords.within(strings.TrimPrefix(fold(measure), "total"))
}

// doubtMeasures asks which rows are the demand. Only rows that are all demand may be added up.
func (g *grid) doubtMeasures() {
	for _, column := range g.measures() {
		values := g.values(column, sampleCells)
		var answers []answer
		for _, value := range values {
			if isDemandRow(value) {
				answers = append(answers, g.whereAnswer(column, "=", append([]string{value}, g.ruleRows...)...))
			}
		}
		if g.Repeats == "" || len(answers) < len(values) {
			if len(answers) == len(values) {
				answers = append(answers, answer{"--repeats", "sum"})
			}
			g.ask(g.headerPlace(), answers, "the rows count different things, %s; choose the demand with %s, or read them all with --ignore-column",
				calendar.Few(values), shellLine(g.whereAnswer(column, "=", "VALUE")))
		}
	}
}

// isMeasure knows a name such as "Closing stock", and no "Stock pot".
func isMeasure(name string) bool {
	words, nouns := splitWords(name), slices.Concat(demandWords, otherWords)
	return slices.ContainsFunc(words, nouns.has) && !slices.ContainsFunc(words, func(word string) bool { return !nouns.has(word) && !measureWords.has(word) })
}

// withoutMeasures deals with measures that stand where items do: those of a
// single item, or each item's under a line with its name.
func (g *grid) withoutMeasures(lines []line, slots []int) (kept []line) {
	var demands, others []string
	for _, l := range lines {
		if !g.listed[l.name] && !g.ignores(g.IgnoreItems, l.name) && isMeasure(l.name) {
			if isDemandRow(l.name) {
				demands = append(demands, l.name)
			} else {
				others = append(others, l.name)
			}
		}
	}
	names, rest := slices.Compact(slices.Sorted(slices.Values(demands))), slices.Compact(slices.Sorted(slices.Values(others)))
	outline := len(names) > 0 && g.layout == itemRows && !isMeasure(lines[0].name) && !g.hasFigures(lines[0], slots)
	switch {
	case len(names) > 1 && (outline || len(rest) > 0) && g.Repeats == "", len(names) == 1 && !outline && len(rest) > 0:
		var answers []answer
		for i := range names {
			var a answer
			for _, name := range slices.Concat(names[:i], names[i+1:], rest) {
				a = append(a, "--ignore-item", name)
			}
			answers = append(answers, a)
		}
		g.ask(g.headerPlace(), answers, "%s count different things; leave out all but the demand with --ignore-item, or if they are items, list them in a table named items",
			calendar.Few(slices.Concat(names, rest)))
		return lines
	case !outline:
		return lines
	}
	var item mention
	for _, l := range lines {
		switch {
		case !isMeasure(l.name) && !g.hasFigures(l, slots):
			item = l.mention
		case slices.Contains(names, l.name):
			kept = append(kept, line{item, l.index})
		case g.keepRuleLine(item, l, slots):
		default:
			g.leaveOutRow(g.placeOf(l.mention), "rows under an item that are not its demand", l.name)
		}
	}
	return kept
}

func (g *grid) hasFigures(l line, slots []int) bool {
	return slices.ContainsFunc(slots, func(slot int) bool {
		row, column := g.cell(l, slot)
		return isNumber(g.body[row].At(column))
	})
}
