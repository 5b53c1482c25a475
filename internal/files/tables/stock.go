package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
)

const stockField = "initial_stock"

// takeStock returns the columns whose sum is an item's stock, as with one for each warehouse.
func (t *table) takeStock() (columns []int) {
	for _, name := range t.StockColumns {
		for _, column := range t.find(name) {
			if t.matched[name] = true; !t.taken[column] {
				columns, t.taken[column] = append(columns, column), true
			}
		}
	}
	if len(columns) > 0 {
		return columns
	}
	columns, _ = t.named(fieldNames[stockField], func(int) bool { return true })
	if len(columns) == 0 {
		if found := t.where(t.mayBeStock); len(found) > 0 {
			t.warnf(t.Place(0, -1), "%s may be stock on hand, and was not read; if so, add %s", t.show(found...), shellLine(t.stockAnswer(found)))
		}
		return nil
	}
	if columns = prefer(columns, func(column int) bool { return !t.mentions(moneyWords)(column) && !ruleNames.within(t.heading(column)) }); len(columns) > 1 {
		answers := []answer{t.stockAnswer(columns)}
		for _, column := range columns {
			answers = append(answers, t.stockAnswer([]int{column}))
		}
		t.ask(t.headerPlace(), answers, "the stock may be one of %s, or their sum; name each that counts with --stock-column", t.show(columns...))
	}
	t.taken[columns[0]] = true
	return columns[:1]
}

// mayBeStock knows a column such as "Stock North", and no tick box such as "Update stock".
func (t *table) mayBeStock(column int) bool {
	return t.mentions(stockWords)(column) && !isRule(t.keys[column]) && ruleIn(t.keys[column]) < 0 && !t.mentions(slices.Concat(moneyWords, keyWords, unitNames))(column) &&
		t.mostly(column, isNumber) && t.anyRow(func(row sheet.Row) bool { return unitsIn(row, column) > 1 })
}

func (t *table) stockAnswer(columns []int) (a answer) {
	for _, column := range columns {
		a = append(a, "--stock-column", t.flagName(column))
	}
	return a
}

// addStock adds a row's further columns of stock to its first.
func (g *grid) addStock(entries []entry, f field, d detailRow, period int) []entry {
	var row []entry
	for _, column := range g.details.stock {
		g.read(&row, f, d.item, period, d.row, column)
	}
	if len(row) == 0 {
		return entries
	}
	for _, e := range row[1:] {
		row[0].value += e.value
	}
	return append(entries, row[0])
}

// places returns the column that names a warehouse, or -1.
func (g *grid) places() int { return slices.IndexFunc(g.keys, placeNames.has) }

// sumStock adds up an item's stock over its warehouses, or over rows that differ
// in a grid. One figure that stands on all of an item's orders counts once.
func (g *grid) sumStock(entries []entry) (sums []entry) {
	column := g.places()
	same := len(entries) == 0 || g.decides(g.item, int(entries[0].column))
	if same && (column < 0 || g.layout == orderRows) || column < 0 && g.layout == orderRows {
		return entries
	}
	index, counted := map[string]int{}, map[[2]string]float64{}
	for _, e := range entries {
		name := g.items[e.item].name
		key := [2]string{name, g.body[e.row].At(column).Text}
		if earlier, met := counted[key]; met && column >= 0 {
			if earlier != e.value {
				return entries
			}
		} else if k, met := index[name]; met {
			sums[k].value += e.value
			g.warnOnce("stock", g.Place(0, int(e.column)), "the stock on an item's rows was added up")
		} else {
			index[name], sums = len(sums), append(sums, e)
		}
		counted[key] = e.value
	}
	return sums
}
