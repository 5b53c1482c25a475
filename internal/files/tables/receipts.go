package tables

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/files/tables/calendar"
	"github.com/spillover-engine/spillover/internal/files/tables/sheet"
	"github.com/spillover-engine/spillover/lotsize"
)

var customerWords = tiers("customer client kunde kunden cliente sales")

// takeReceipts returns the table of receipts. Open orders are taken for them only beside
// another table of demand, and if nothing suggests that they are the customers'.
func (b *book) takeReceipts(demand *sheet.Sheet) *sheet.Sheet {
	if demand == nil && len(b.pages) < 2 {
		return nil
	}
	if s := b.takeWider(receiptsField.name, tableNames["receipts"]); s != nil || demand == nil {
		return s
	}
	pages := slices.Clone(b.pages)
	s := b.takeWider(receiptsField.name, tableNames["open orders"])
	if s == nil {
		return nil
	}
	t := b.findTable(s, b.shapeOf(receiptsField).headerScore)
	if t == nil || len(t.where(t.mentions(customerWords))) > 0 || tiers("forecast forecasts").has(keyOf(demand.Name)) {
		b.warnf(s.Place(0, -1), "was left out, since these may be customers' orders; if they are supply on its way, name the table receipts")
		b.pages = slices.DeleteFunc(pages, func(p page) bool { return p.name == s.Name })
		return nil
	}
	b.warnf(s.Place(0, -1), "was read as receipts, which join the stock; if these are customers' orders, move them to the demand")
	return s
}

// prepareReceipts looks at a list of orders for what will not come, or has come already.
func (g *grid) prepareReceipts() {
	if !openNames.has(g.keys[max(g.quantity, 0)]) {
		g.delivered = g.take(receivedNames)
	}
	g.doubtStatus()
}

// splitReceipts reads a column of receipts beside the demand, where each row is one item's period.
func (g *grid) splitReceipts() {
	if !g.isDemand() || g.group.Repeats {
		return
	}
	found, _ := g.named(fieldNames[receiptsField.name][:1], g.holdsUnits)
	if column := g.takeOne(found); column >= 0 && !g.omits(receiptsField.name, g.Place(0, -1), g.describe(column)) {
		part := g.partFor(receiptsField)
		part.items, part.periods = g.items, g.periods
		for _, e := range g.lines {
			g.read(&part.entries, receiptsField, int(e.item), int(e.period), int(e.row), column)
		}
	}
}

// applyReceipts adds a grid's entries to the items. They do not stretch the horizon, nor bring
// items of their own: a list of open orders also has those for materials.
func (a *assembly) applyReceipts(g *grid) {
	a.statesReceipts = true
	before := a.faults.Count()
	if a.offer(a.axis.Locate(g.labels(), &a.faults)...); a.faults.Count() > before {
		return
	}
	for _, e := range g.entries {
		i, known := a.index[g.items[e.item].name]
		switch t := g.periodOf(e); {
		case e.value == 0:
		case !known:
			g.leaveOutRow(g.placeOfEntry(e), "receipts of items that are in neither the demand nor the items", g.items[e.item].name)
		case t >= a.Horizon():
			g.leaveOutRow(g.placeOfEntry(e), "receipts after the last period", g.items[e.item].name)
		default:
			if t == calendar.Past {
				a.warnOnce("overdue receipts", g.placeOfEntry(e), "receipts that are overdue were taken to arrive in the first period")
			}
			it, t := &a.Items[i], max(t, 0)
			it.Receipts = padded(it.Receipts, a.Horizon())
			if it.Receipts[t] += int64(e.value); it.Receipts[t] > lotsize.MaxQuantity {
				a.faults.Addf(g.placeOfEntry(e), "this brings the period's receipts past the limit of %g", receiptsField.most)
				it.Receipts[t] = 0
			}
		}
	}
}
