package tables

import "slices"

// A choice is the columns that may have a role in a list of orders, the likeliest first.
type choice struct {
	columns []int
	// guessed is set if their headings do not settle it, even if there is only one.
	guessed bool
}

// takeOrderKeys chooses the period, the quantity and the item, by heading and by contents.
func (g *grid) takeOrderKeys(form shape) {
	// What the flags name is no candidate for anything else.
	g.period, g.quantity, g.item = g.takeGiven("period", g.PeriodColumn), g.takeGiven("quantity", g.QuantityColumn), g.takeGiven("item", g.ItemColumn)
	if g.isDemand() {
		g.delivered = g.takeGiven("delivered", g.DeliveredColumn)
	}
	if g.period < 0 {
		g.period = g.settle("period", g.periodChoice())
	}
	if g.quantity < 0 {
		g.quantity = g.settle("quantity", g.quantityChoice(form.values))
		g.doubtQuantity()
	} else if g.holdsDates(g.quantity) {
		g.faults.Addf(g.headerPlace(), "%s holds dates, and a date is no quantity", g.show(g.quantity))
	}
	if g.field.ofResource() {
		g.item = g.takeResource()
	} else if g.item < 0 {
		if c := g.itemChoice(); len(c.columns) > 0 {
			g.item = g.settle("item", c)
		}
	}
}

// takeGiven returns the column that a flag names, or -1. Only the demand must have it.
func (g *grid) takeGiven(role, name string) int {
	found := g.find(name)
	switch {
	case name == "" || !g.isDemand() && (role == "quantity" || role == "item" && g.field.ofResource() || len(found) == 0):
		return -1
	case len(found) == 0:
		g.faults.Addf(g.headerPlace(), "no column is named %q, as --%s-column says; there are %s", name, role, g.showAll())
		return -1
	}
	return g.settle(role, choice{columns: found})
}

// settle takes the likeliest column, and asks unless it is the only one.
func (g *grid) settle(role string, c choice) int {
	if len(c.columns) == 0 {
		g.faults.Addf(g.headerPlace(), "no column looks like the %s: there are %s; export it too, or name it with --%[1]s-column", role, g.showAll())
		return -1
	}
	first := c.columns[0]
	columns := keep(c.columns, func(column int) bool { return column == first || !g.agree(column, first) })
	var answers []answer
	for _, column := range columns {
		answers = append(answers, answer{"--" + role + "-column", g.flagName(column)})
	}
	switch {
	case !g.isDemand() && len(columns) > 1:
		g.askToIgnore(columns)
	case len(columns) > 1:
		g.ask(g.headerPlace(), answers, "the %s may be any of %s; choose with --%[1]s-column", role, g.show(columns...))
	case c.guessed && g.isDemand():
		g.ask(g.headerPlace(), answers, "no heading is known to mean the %s; if it is %s, say so with --%[1]s-column", role, g.show(first))
	}
	g.taken[first] = true
	return first
}

// named returns the columns of the best tier among those that fit, the fullest first, and that tier.
func (t *table) named(names vocabulary, fits func(column int) bool) (columns []int, tier int) {
	for tier := range names {
		if columns = t.where(func(column int) bool { return names[tier]()[t.keys[column]] && fits(column) }); len(columns) > 0 {
			return t.fullestFirst(columns), tier
		}
	}
	return nil, len(names)
}

func (t *table) fullestFirst(columns []int) []int {
	slices.SortStableFunc(columns, func(a, b int) int { return t.filled(b) - t.filled(a) })
	return columns
}

// unknown returns the filled columns whose headings have no known meaning and none of the words.
func (t *table) unknown(without ...vocabulary) []int {
	known := slices.Concat(itemNames, periodNames, quantityNames, openNames, deliveredNames, plainCapacity, placeNames, measureNames)
	return t.where(func(column int) bool {
		key := t.keys[column]
		return !known.has(key) && !isField(key) && !isRule(key) && !slices.Concat(without...).within(t.heading(column)) && t.isFilled(column)
	})
}

func (t *table) mentions(words vocabulary) func(column int) bool {
	return func(column int) bool { return words.within(t.heading(column)) }
}

// orElse falls back on guesses, or on a name whose cells will be reported as bad.
func (t *table) orElse(guesses []int, names vocabulary) choice {
	if len(guesses) > 0 {
		return choice{guesses, true}
	}
	columns, _ := t.named(names, func(int) bool { return true })
	return choice{columns: columns}
}
