package tables

import (
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// periodChoice prefers a due date to any other date, and a date to a bare number.
func (g *grid) periodChoice() choice {
	names := periodNames
	if g.field.name == receiptsField.name {
		names = slices.Concat(arrivalNames, names)
	}
	named, tier := g.named(names, func(column int) bool {
		return !g.mentions(paymentWords)(column) && (g.holdsPeriods(column, true) || names[0]()[g.keys[column]] && g.isFilled(column))
	})
	dates := g.fullestFirst(keep(g.unknown(), g.holdsDates))
	due := slices.DeleteFunc(slices.Clone(dates), g.mentions(recordWords))
	due = append(keep(due, g.mentions(dueWords)), slices.DeleteFunc(due, g.mentions(dueWords))...)
	switch {
	case len(named) > 0 && (tier >= weakPeriod || tier == plainDate) && g.isDemand():
		return choice{columns: g.fullestFirst(append(due, named...))}
	case len(named) > 0:
		return choice{columns: prefer(named, func(column int) bool { return g.holdsPeriods(column, false) })}
	case len(dates) == 1 && dateWords.within(g.heading(dates[0])):
		return choice{columns: dates}
	case len(due) > 0:
		return choice{due, true}
	}
	return g.orElse(keep(g.unknown(moneyWords, quantityWords), func(column int) bool {
		told := g.mentions(dateWords)(column)
		return g.holdsPeriods(column, told) && (told || !g.mentions(keyWords)(column))
	}), names)
}

// quantityChoice goes by a known name, else by a word such as "qty", else by
// numbers that are no dates, money or keys.
func (g *grid) quantityChoice(names vocabulary) choice {
	named, tier := g.named(names, g.holdsUnits)
	if !g.isDemand() {
		if len(named) > 0 {
			return choice{columns: named}
		}
		return g.orElse(prefer(keep(g.unknown(keyWords, dateWords), g.holdsUnits), g.mentions(names)), names)
	}
	open := g.openColumns()
	likely := keep(keep(g.unknown(moneyWords), g.mentions(quantityWords)), g.holdsUnits)
	switch {
	case len(named) > 0 && tier < weakQuantity:
		return choice{columns: prefer(prefer(named, g.holdsAny), func(column int) bool { return !g.mentions(placeNames)(column) })}
	case len(open) > 0:
		return choice{columns: open}
	case len(likely) > 0:
		return choice{likely, true}
	case len(named) > 0:
		return choice{columns: named}
	}
	guesses := keep(g.unknown(moneyWords, keyWords, traitWords, itemWords, dateWords), func(column int) bool { return g.mostly(column, isNumber) && !g.holdsDates(column) })
	guesses = prefer(guesses, func(column int) bool { return !g.holdsMoney(column) })
	guesses = prefer(guesses, func(column int) bool { return !g.holdsLineNumbers(column) || g.repeats(column) })
	return g.orElse(append(slices.DeleteFunc(slices.Clone(guesses), g.holdsKeys), keep(guesses, g.holdsKeys)...), names)
}

// doubtQuantity asks if the chosen column may be money, or may count what has been delivered.
func (g *grid) doubtQuantity() {
	if g.quantity < 0 || !g.isDemand() || g.delivered >= 0 || openNames.has(g.keys[g.quantity]) {
		return
	}
	// other knows a column that is neither the quantity again nor all 0, as it is in a history of sales.
	other := func(column int) bool {
		return g.holdsAny(column) && g.anyRow(func(row sheet.Row) bool { return unitsIn(row, column) != unitsIn(row, g.quantity) })
	}
	open := keep(g.openColumns(), func(column int) bool {
		return other(column) && (!g.holdsMoney(column) || g.mentions(quantityWords)(column))
	})
	delivered, _ := g.named(deliveredNames, func(column int) bool { return other(column) && g.holdsUnits(column) })
	switch {
	case len(open) > 0:
		g.ask(g.headerPlace(), []answer{{"--quantity-column", g.flagName(open[0])}},
			"the demand may be what is still open, %s, or all that was ordered, %s; choose with --quantity-column", g.show(open...), g.show(g.quantity))
	case len(delivered) > 0:
		g.ask(g.headerPlace(), []answer{{"--quantity-column", g.flagName(g.quantity), "--delivered-column", g.flagName(delivered[0])}},
			"part of %s has been delivered, %s; take that off with --delivered-column, or plan it all with --quantity-column alone", g.show(g.quantity), g.show(delivered[0]))
	case quantityNames.tier(g.keys[g.quantity]) >= weakQuantity && (g.Round == "" && g.holdsMoney(g.quantity) || g.isLineTotal() || len(g.columns(profitNames)) > 0 && !g.mentions(quantityWords)(g.quantity)):
		g.faults.Addf(g.headerPlace(), "%s looks like money; export the quantity, or if these are units say so with --quantity-column", g.show(g.quantity))
	}
}

// openColumns returns those that may count the units still to deliver.
func (g *grid) openColumns() []int {
	return g.where(func(column int) bool {
		named := openNames.has(g.keys[column]) || g.mentions(openWords)(column) && g.mentions(quantityWords)(column)
		return named && !g.mentions(slices.Concat(moneyWords, paymentWords))(column) && g.holdsUnits(column)
	})
}

// isLineTotal reports whether the quantity's column is a multiple of a price in every row.
func (g *grid) isLineTotal() bool {
	return slices.ContainsFunc(g.where(g.mentions(priceWords)), func(price int) bool {
		return !g.anyRow(func(row sheet.Row) bool {
			_, whole := decimal.Whole(unitsIn(row, g.quantity) / unitsIn(row, price))
			return !whole || unitsIn(row, price) == 1
		})
	})
}

// itemChoice goes by a known name, else by a word such as "product", else by
// text that stands on every order.
func (g *grid) itemChoice() choice {
	names := itemNames
	named, tier := g.named(names, g.isFilled)
	others := slices.DeleteFunc(g.unknown(moneyWords, quantityWords, traitWords), g.holdsDates)
	likely := slices.DeleteFunc(keep(others, g.mentions(itemWords)), g.holdsLineNumbers)
	if len(named) > 0 && tier < weakItem {
		if items := slices.DeleteFunc(slices.Clone(named), g.holdsLineNumbers); len(items) > 0 {
			return choice{columns: g.withoutRecordIDs(items)}
		}
		if g.inTens(named[0]) {
			likely = keep(others, func(column int) bool {
				return slices.Contains(likely, column) || g.holdsText(column) && !g.mentions(keyWords)(column)
			})
		}
		return g.withoutLineNumbers(named, likely)
	}
	switch codes := g.bareCodes(); {
	case len(codes) > 0 && (len(named) == 0 || !g.decides(codes[0], named[0]) || !g.decides(named[0], codes[0])):
		return choice{codes, true}
	case len(likely) > 0:
		return choice{likely, true}
	case len(named) > 0 && g.keys[named[0]] != "id":
		return choice{columns: named}
	}
	// An ID may be the order's, if another column may be the item.
	guesses := keep(others, func(column int) bool { return !g.mentions(keyWords)(column) && g.standsByQuantity(column) })
	if texts := keep(guesses, g.holdsText); len(named) > 0 && (len(texts) == 0 || g.repeats(named[0])) {
		return choice{columns: named}
	}
	guesses = slices.DeleteFunc(guesses, func(column int) bool { return isMeasure(g.heading(column)) })
	guesses = prefer(prefer(guesses, g.holdsText), g.repeats)
	return g.orElse(append(guesses, named...), names)
}

// withoutRecordIDs takes "Product" for "Product/ID", which holds the database's own keys.
func (g *grid) withoutRecordIDs(columns []int) []int {
	for _, column := range columns {
		if name, nested := strings.CutSuffix(fold(g.heading(column)), "/id"); nested {
			if found := g.find(name); len(found) == 1 && g.decides(found[0], column) {
				return found
			}
		}
	}
	return columns
}

// bareCodes returns a column "No." if it is not the order's, since that has one of its own.
func (g *grid) bareCodes() []int {
	if !slices.ContainsFunc(g.keys, documentNames.has) {
		return nil
	}
	return g.where(func(column int) bool {
		return bareCodeNames.has(g.keys[column]) && g.isFilled(column) && !g.holdsLineNumbers(column)
	})
}

// standsByQuantity reports whether a column is filled in every row with a quantity, but for totals.
func (g *grid) standsByQuantity(column int) bool {
	return !g.anyRow(func(row sheet.Row) bool {
		return row.At(column).Text == "" && row.At(g.quantity).Text != "" && row.Filled() > 1 && !mentionsTotal(firstText(row))
	})
}

// inTens tells line numbers such as 10 and 20 from 1 and 2, which may well number products.
func (t *table) inTens(column int) bool { return strings.HasSuffix(t.values(column, 1)[0], "0") }

// withoutLineNumbers asks for another column than one such as "Item" with 10, 20
// and 10 again, if that shows it to number lines and not products.
func (g *grid) withoutLineNumbers(named, rivals []int) choice {
	line := named[0]
	for _, tier := range slices.Backward(itemNames) {
		found := g.where(func(column int) bool { return tier()[g.keys[column]] && g.isFilled(column) })
		rivals = slices.Concat(found, slices.DeleteFunc(rivals, func(column int) bool { return slices.Contains(found, column) }))
	}
	rivals = keep(rivals, func(rival int) bool {
		if g.keys[rival] == "id" || g.holdsLineNumbers(rival) {
			return false
		}
		tens := g.inTens(line) && itemNames[:weakItem-1].has(g.keys[rival])
		return tens || !g.decides(line, rival) || !g.repeats(line) && g.repeats(rival)
	})
	if len(rivals) == 0 {
		return choice{columns: named}
	}
	rivals = prefer(rivals, func(rival int) bool { return itemNames.has(g.keys[rival]) })
	g.ask(g.headerPlace(), []answer{{"--item-column", g.flagName(rivals[0])}},
		"%s looks like line numbers, and the item may be %s; choose with --item-column", g.show(line), g.show(rivals...))
	return choice{columns: rivals[:1]}
}
