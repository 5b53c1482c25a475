package metrics

import "github.com/spillover-engine/spillover/lotsize"

// stockFigures are what the items' rules do to their stock.
type stockFigures struct{ shortfall, leftover float64 }

func (f *stockFigures) add(item *lotsize.Item, lots []int64) {
	least, _, _ := item.LotSizes()
	if least == 1 && len(item.SafetyStock) == 0 {
		return
	}
	var spare float64
	for t, level := range item.Stock(lots) {
		spare = float64(max(level, 0)) - item.SafetyStock.At(t)
		f.shortfall += max(-spare, 0)
	}
	if least > 1 {
		// What would be left over with no free lot is not the rules' doing.
		last := len(item.Demand) - 1
		anyway := max(float64(item.Stock(item.PinnedLots())[last])-item.SafetyStock.At(last), 0)
		f.leftover += max(spare-anyway, 0)
	}
}

func readStock(m *catalog) func(scrape, *figures) {
	shortfall := m.gauge("shortfall_units", "Stock under safety stock, summed over periods.")
	leftover := m.gauge("leftover_units", "Final stock, beyond safety stock, of items with a smallest lot or a multiple.")
	return func(s scrape, f *figures) {
		if f.wide {
			s.put(shortfall, f.stock.shortfall)
			s.put(leftover, f.stock.leftover)
		}
	}
}
