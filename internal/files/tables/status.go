package tables

import (
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
)

// doubtStatus asks about rows that are marked as no demand, and warns of those that may be none.
func (g *grid) doubtStatus() {
	conditions := g.conditions()
	for column, key := range g.keys {
		// "Work Orders/Status" is that of something else.
		outer, _, nested := strings.Cut(g.heading(column), "/")
		chosen := slices.ContainsFunc(conditions[column], func(c condition) bool { return !c.negated })
		if key == "" || nested && !lineWords.within(outer) || chosen || g.isKey(column) {
			continue
		}
		switch {
		case markNames.has(key), g.mentions(cancelWords)(column) && g.holdsDates(column):
			g.doubtMarks(column)
		case g.mentions(statusWords)(column), g.mentions(cancelWords)(column):
			g.doubtStates(column, "cancelled", cancelWords.within)
		case g.mentions(typeWords)(column):
			sells := slices.ContainsFunc(g.values(column, sampleCells), isDemandRow)
			g.doubtStates(column, "returns or purchases", func(kind string) bool {
				return returnNames.has(keyOf(kind)) || sells && supplyNames.has(keyOf(kind))
			})
		}
	}
}

// states returns a column's different texts in the rows that would count as demand.
func (g *grid) states(column int) (met []string) {
	for i := 0; i < len(g.body) && len(met) < sampleCells; i++ {
		row := g.body[i]
		if state := row.At(column).Text; state != "" && !slices.Contains(met, state) && unitsIn(row, g.quantity) > unitsIn(row, g.delivered) {
			met = append(met, state)
		}
	}
	return met
}

func (g *grid) askToExclude(column int, what string, a answer) {
	g.ask(g.headerPlace(), []answer{a}, "%s marks orders as %s; leave them out with %s, or plan them with --ignore-column", g.show(column), what, shellLine(a))
}

// doubtMarks takes a column such as "Cancelled", with yes and no, or with a date or reason in some rows.
func (g *grid) doubtMarks(column int) {
	const what = "cancelled or returned"
	met := g.states(column)
	marks := slices.DeleteFunc(slices.Clone(met), func(mark string) bool { return noWords.has(keyOf(mark)) })
	switch {
	case len(marks) == 0:
	case len(marks) == 1 && !g.holdsDates(column), len(marks) < len(met):
		g.askToExclude(column, what, g.whereAnswer(column, "!=", marks...))
	default:
		g.askToExclude(column, what, g.whereAnswer(column, "=", ""))
	}
}

// doubtStates takes a column of states or kinds, of which some are no demand.
func (g *grid) doubtStates(column int, what string, isVoid func(string) bool) {
	var void, idle []string
	met := g.states(column)
	for _, state := range met {
		if isVoid(state) {
			void = append(void, state)
		} else if key := keyOf(state); idleNames.has(key) || doneWords.has(key) && !openNames.has(g.keys[g.quantity]) {
			idle = append(idle, state)
		}
	}
	if len(void) > 0 {
		g.askToExclude(column, what, g.whereAnswer(column, "!=", void...))
	}
	if len(idle) > 0 {
		a := g.whereAnswer(column, "!=", idle...)
		g.warnf(g.Place(0, column), "orders that are %s count as %s; if they %s, add %s", calendar.Few(idle), g.field.name,
			map[bool]string{true: "need no making", false: "are not on their way"}[g.isDemand()], shellLine(a))
		if len(idle)+len(void) < len(met) {
			g.offer(nil, a)
		}
	}
}

// doubtUnits warns of an item that is ordered both by the piece and by the box.
func (g *grid) doubtUnits() {
	for _, column := range g.columns(unitNames) {
		if g.holdsText(column) && g.item >= 0 && !g.decides(g.item, column) {
			g.warnf(g.Place(0, column), "%s differs between an item's rows, and their quantities were added as they stand; export them in one unit", g.show(column))
		}
	}
}
