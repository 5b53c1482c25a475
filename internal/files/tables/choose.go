package tables

import (
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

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
	if g.item < 0 && form.items != nil {
		if c := g.itemChoice(); len(c.columns) > 0 {
			g.item = g.settle("item", c)
		}
	}
}

// takeGiven returns the column that a flag names, or -1. Only the demand must have it.
func (g *grid) takeGiven(role, name string) int {
	found := g.find(name)
	switch {
	case name == "" || !g.isDemand() && (role == "quantity" || role == "item" && g.field.name == capacityField.name || len(found) == 0):
		return -1
	case len(found) == 0:
		g.faults.Addf(g.headerPlace(), "no column is named %q, as --%s-column says; there are %s", name, role, g.show(g.where(g.isFilled)...))
		return -1
	}
	return g.settle(role, choice{columns: found})
}

func (t *table) isFilled(column int) bool { return len(t.values(column, 1)) > 0 }

// settle takes the likeliest column, and asks unless it is the only one.
func (g *grid) settle(role string, c choice) int {
	if len(c.columns) == 0 {
		g.faults.Addf(g.headerPlace(), "no column looks like the %s; export it too, or name it with --%[1]s-column among %s", role, g.show(g.where(g.isFilled)...))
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
		if columns = t.where(func(column int) bool { return names[tier][t.keys[column]] && fits(column) }); len(columns) > 0 {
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

func (g *grid) periodChoice() choice {
	names := periodNames
	named, tier := g.named(names, func(column int) bool {
		return g.holdsPeriods(column, true) || names[0][g.keys[column]] && g.isFilled(column)
	})
	dates := g.fullestFirst(keep(g.unknown(), g.holdsDates))
	due := slices.DeleteFunc(slices.Clone(dates), g.mentions(recordWords))
	switch {
	case len(named) > 0 && tier >= weakPeriod && g.isDemand():
		return choice{columns: g.fullestFirst(append(due, named...))}
	case len(named) > 0:
		return choice{columns: prefer(named, func(column int) bool { return g.holdsPeriods(column, false) })}
	case len(dates) == 1 && dateWords.within(g.heading(dates[0])):
		return choice{columns: dates}
	case len(dates) > 0:
		return choice{prefer(dates, func(column int) bool { return slices.Contains(due, column) }), true}
	}
	return g.orElse(keep(g.unknown(moneyWords, quantityWords), func(column int) bool {
		return g.holdsPeriods(column, dateWords.within(g.heading(column))) && (dateWords.within(g.heading(column)) || !keyWords.within(g.heading(column)))
	}), names)
}

func (g *grid) quantityChoice(names vocabulary) choice {
	named, tier := g.named(names, g.holdsUnits)
	if !g.isDemand() {
		if len(named) > 0 {
			return choice{columns: named}
		}
		return g.orElse(prefer(keep(g.unknown(keyWords, dateWords), g.holdsUnits), g.mentions(names)), names)
	}
	open, _ := g.named(openNames, g.holdsUnits)
	likely := keep(keep(g.unknown(moneyWords), g.mentions(quantityWords)), g.holdsUnits)
	switch {
	case len(named) > 0 && tier < weakQuantity:
		return choice{columns: named}
	case len(open) > 0:
		return choice{columns: open}
	case len(likely) > 0:
		return choice{likely, true}
	case len(named) > 0:
		return choice{columns: named}
	}
	guesses := keep(g.unknown(moneyWords, keyWords, traitWords, itemWords, dateWords), func(column int) bool { return g.mostly(column, isNumber) && !g.holdsDates(column) })
	guesses = prefer(guesses, func(column int) bool { return !g.holdsMoney(column) })
	return g.orElse(append(slices.DeleteFunc(slices.Clone(guesses), g.holdsKeys), keep(guesses, g.holdsKeys)...), names)
}

// doubtQuantity asks if the chosen column may be money, or may count what has been delivered.
func (g *grid) doubtQuantity() {
	if g.quantity < 0 || !g.isDemand() || g.delivered >= 0 || openNames.has(g.keys[g.quantity]) {
		return
	}
	// other knows a column that is neither the quantity again nor all 0, as it is in a history of sales.
	other := func(column int) bool {
		return g.anyRow(func(row sheet.Row) bool { return unitsIn(row, column) != 0 }) &&
			g.anyRow(func(row sheet.Row) bool { return unitsIn(row, column) != unitsIn(row, g.quantity) })
	}
	open, _ := g.named(openNames, func(column int) bool {
		return other(column) && !g.holdsMoney(column) || other(column) && g.mentions(quantityWords)(column)
	})
	delivered, _ := g.named(deliveredNames, func(column int) bool { return other(column) && g.holdsUnits(column) })
	switch {
	case len(open) > 0:
		g.ask(g.headerPlace(), []answer{{"--quantity-column", g.flagName(open[0])}},
			"the demand may be what is still open, %s, or all that was ordered, %s; choose with --quantity-column", g.show(open...), g.show(g.quantity))
	case len(delivered) > 0:
		g.ask(g.headerPlace(), []answer{{"--quantity-column", g.flagName(g.quantity), "--delivered-column", g.flagName(delivered[0])}},
			"part of %s has been delivered, %s; take that off with --delivered-column, or plan it all with --quantity-column alone", g.show(g.quantity), g.show(delivered[0]))
	case quantityNames.tier(g.keys[g.quantity]) >= weakQuantity && g.Round == "" && g.holdsMoney(g.quantity):
		g.faults.Addf(g.headerPlace(), "%s looks like money; export the quantity, or if these are units say so with --quantity-column", g.show(g.quantity))
	}
}

func unitsIn(row sheet.Row, column int) float64 {
	if value, ok := estimate(row.At(column)); ok {
		return value
	}
	return 0
}

func (g *grid) itemChoice() choice {
	names := itemNames
	named, tier := g.named(names, g.isFilled)
	others := slices.DeleteFunc(g.unknown(moneyWords, quantityWords, traitWords), g.holdsDates)
	likely := slices.DeleteFunc(keep(others, g.mentions(itemWords)), g.holdsLineNumbers)
	if len(named) > 0 && tier < weakItem {
		rivals := append(g.where(func(column int) bool {
			return names.has(g.keys[column]) && names.tier(g.keys[column]) != tier && g.isFilled(column)
		}), likely...)
		if items := slices.DeleteFunc(slices.Clone(named), g.holdsLineNumbers); len(items) > 0 {
			return choice{columns: items}
		}
		return g.withoutLineNumbers(named, rivals)
	}
	switch {
	case len(likely) > 0:
		return choice{likely, true}
	case len(named) > 0 && g.keys[named[0]] != "id":
		return choice{columns: named}
	}
	// An ID may be the order's, if another column may be the item.
	guesses := slices.DeleteFunc(others, g.mentions(keyWords))
	if texts := keep(guesses, g.holdsText); len(named) > 0 && (len(texts) == 0 || g.repeats(named[0])) {
		return choice{columns: named}
	}
	guesses = prefer(prefer(guesses, g.holdsText), g.repeats)
	return g.orElse(append(guesses, named...), names)
}

// withoutLineNumbers returns the rivals of a column such as "Item" with 10, 20
// and 10 again, if they show that it numbers lines and not products.
func (g *grid) withoutLineNumbers(named, rivals []int) choice {
	line := named[0]
	rivals = keep(rivals, func(rival int) bool {
		if g.keys[rival] == "id" || g.holdsLineNumbers(rival) {
			return false
		}
		tens := strings.HasSuffix(g.values(line, 1)[0], "0") && itemNames[:weakItem-1].has(g.keys[rival])
		return tens || !g.decides(line, rival) || !g.repeats(line) && g.repeats(rival)
	})
	if len(rivals) == 0 {
		return choice{columns: named}
	}
	slices.SortStableFunc(rivals, func(a, b int) int {
		return int(uint8(itemNames.tier(g.keys[a]))) - int(uint8(itemNames.tier(g.keys[b])))
	})
	g.ask(g.headerPlace(), []answer{{"--item-column", g.flagName(rivals[0])}},
		"%s looks like line numbers, and the item may be %s; choose with --item-column", g.show(line), g.show(rivals...))
	return choice{columns: rivals[:1]}
}
