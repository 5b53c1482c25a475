package tables

import (
	"cmp"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

// continueRows completes the rows that continue the one above: an order's
// further lines, or an item's further dates, measures or warehouses.
func (g *grid) continueRows() {
	lead := g.orderColumn()
	numbered := !g.isKey(lead) && !placeNames.has(g.keys[lead]) && !g.mentions(traitWords)(lead)
	continues := func(i int) bool { return g.continuesOrder(i, lead, numbered) }
	if g.layout != orderRows {
		kinds := append(g.measures(), g.where(func(column int) bool { return placeNames.has(g.keys[column]) })...)
		lead, continues = g.item, func(i int) bool {
			return g.body[i].At(lead).Text == "" && slices.ContainsFunc(kinds, func(column int) bool { return g.body[i].At(column).Text != "" })
		}
	}
	var rows []int
	for i := 1; i < len(g.body); i++ {
		if continues(i) {
			rows = append(rows, i)
		}
	}
	if len(rows) == 0 || g.body[0].At(lead).Text == "" || g.layout == orderRows && g.isKey(lead) && lead == g.firstColumn() && g.repeats(lead) {
		return // A list that repeats its items or dates has lost one, and does not group by them.
	}
	rows = slices.DeleteFunc(rows, func(i int) bool {
		return slices.ContainsFunc(g.body[i].Cells, func(cell sheet.Cell) bool {
			return g.body[i].At(lead).Text == "" && mentionsTotal(cell.Text) && !isDemandRow(cell.Text)
		})
	})
	// What no such row states belongs to the whole order, except for figures, which would count twice.
	var shared []int
	for column := range g.keys {
		if (g.isKey(column) || column == lead || !g.mostly(column, isNumber)) && column != g.quantity &&
			!slices.ContainsFunc(rows, func(i int) bool { return g.body[i].At(column).Text != "" }) {
			shared = append(shared, column)
		}
	}
	// A line may have a date of its own, or else has its order's.
	if g.layout == orderRows && numbered && !slices.Contains(shared, g.period) &&
		!slices.ContainsFunc(rows, func(i int) bool { return g.body[i].At(lead).Text != "" }) {
		shared = append(shared, g.period)
	}
	g.inherit(rows, lead, shared)
}

// orderColumn returns the column that is empty, or the same, on an order's further
// lines. That is the first, unless it belongs to the lines.
func (g *grid) orderColumn() int {
	first := g.firstColumn()
	if g.layout != orderRows || g.filled(first) < len(g.body) || g.filled(g.period) == len(g.body) {
		return first
	}
	if found := g.columns(orderNames); len(found) > 0 {
		return found[0]
	}
	if lines, _, nested := strings.Cut(g.heading(g.item), "/"); nested && lineWords.within(lines) && !strings.HasPrefix(g.heading(g.period), lines) {
		return g.period
	}
	return first
}

func (g *grid) isKey(column int) bool { return column == g.item || column == g.period }

// continuesOrder knows a row with an item or a date of its own, whose first
// cell is empty or repeats the order's number.
func (g *grid) continuesOrder(i, lead int, numbered bool) bool {
	row := g.body[i]
	own := row.At(lead).Text
	return (row.At(g.item).Text != "" || row.At(g.period).Text != "") && lead != g.quantity &&
		(own == "" || numbered && own == g.body[i-1].At(lead).Text)
}

func (g *grid) inherit(rows []int, lead int, shared []int) {
	count, first, head := 0, 0, 0
	for n, i := range rows {
		// The order's first row may lie past rows that hold other parts of it.
		if n == 0 || rows[n-1] != i-1 {
			head = i - 1
			for head > 0 && g.body[head].At(lead).Text == "" {
				head--
			}
		}
		row, copied, keyed := &g.body[i], false, false
		for _, column := range shared {
			if cell := g.body[head].At(column); cell.Text != "" && row.At(column).Text == "" {
				if !copied { // The sheet's own cells may be read again.
					row.Cells, copied = padded(slices.Clone(row.Cells), len(g.keys)), true
				}
				row.Cells[column], keyed = cell, keyed || g.isKey(column)
			}
		}
		if keyed {
			count, first = count+1, cmp.Or(first, row.Number)
		}
	}
	if count > 0 {
		g.warnf(g.Place(first, -1), "%d %s no %s, and %s taken to continue the row above",
			count, plural(count, "row has", "rows have"), g.describe(keep(shared, g.isKey)[0]), plural(count, "was", "were"))
	}
}
