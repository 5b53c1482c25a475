package lp

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// An item is an item's data as both forms use it. Its number counts from 1.
type item struct {
	*lotsize.Item
	number int
	rates  lotsize.Rates
	routes []lotsize.Route
	// most bounds each lot, and fixed marks the lots that equal their bound. Both go by route and then period.
	most  []int64
	fixed []bool
}

// A lot is an item's production on one route, in the period with index t.
type lot struct {
	route, t int
	most     int64
	fixed    bool
}

func newItem(p *lotsize.Problem, i int, resources resources) *item {
	it := &item{Item: &p.Items[i], number: i + 1, rates: p.Items[i].Rates(), routes: p.Items[i].AllRoutes()}
	it.most = it.PinnedLots()
	it.fixed = make([]bool, len(it.most))
	for _, pin := range it.Pins {
		it.fixed[it.LotOf(pin)] = true
	}
	least, _, step := it.LotSizes()
	useful := it.usefulLots()
	for at := range it.most {
		t := at % len(it.Demand)
		if it.fixed[at] = it.fixed[at] || t < p.Frozen; it.fixed[at] {
			continue
		}
		most := useful[t]
		for _, use := range it.routes[at/len(it.Demand)].Uses {
			r := &resources.all[resources.index[use.Resource]]
			// Rounded generously: the row of the capacity has the last word.
			fits := math.Floor(((r.Capacity[t]+r.Overtime.At(t))*(1+1e-12) - *use.SetupTime) / use.Usage)
			most = min(most, int64(max(0, fits)))
		}
		if most -= most % step; most >= least {
			it.most[at] = most
		}
	}
	return it
}

// usefulLots returns each period's largest free lot that the rules allow and that could pay.
// No cost is negative, so more than fills the demand and the safety stock never does.
func (it *item) usefulLots() []int64 {
	useful, idle, headroom := make([]int64, len(it.Demand)), it.Stock(nil), it.Headroom()
	least, most, step := it.LotSizes()
	first, end := it.Window()
	var wanted int64
	for arrival, stock := range slices.Backward(idle) {
		wanted = max(wanted, int64(it.SafetyStock.At(arrival))-stock)
		if t := arrival - it.LeadTime; first <= t && t < end && wanted > 0 {
			if useful[t] = min(most, max(least, (wanted+step-1)/step*step)); headroom != nil {
				useful[t] = min(useful[t], headroom[arrival])
			}
		}
	}
	return useful
}

func (it *item) lot(route, t int) lot {
	at := route*len(it.Demand) + t
	return lot{route, t, it.most[at], it.fixed[at]}
}

func (it *item) lots() iter.Seq[lot] {
	return func(yield func(lot) bool) {
		for at := range it.most {
			if !yield(it.lot(at/len(it.Demand), at%len(it.Demand))) {
				return
			}
		}
	}
}

// arriving returns the lots that join the stock in the period with index t.
func (it *item) arriving(t int) (lots []lot) {
	for route := 0; route < len(it.routes) && t >= it.LeadTime; route++ {
		lots = append(lots, it.lot(route, t-it.LeadTime))
	}
	return lots
}

// at names one of the item's variables or rows, for the period with index t.
func (it *item) at(letter string, t int) string {
	return fmt.Sprintf("%s_%d_%d", letter, it.number, t+1)
}

// of is at for a lot. It names the route where there are several.
func (it *item) of(letter string, l lot) string {
	if len(it.routes) == 1 {
		return it.at(letter, l.t)
	}
	return fmt.Sprintf("%s_r%d", it.at(letter, l.t), l.route+1)
}

// counted reports whether a lot has a variable that counts its multiples.
func (it *item) counted(l lot) bool { return it.LotMultiple > 1 && !l.fixed && l.most > 0 }

func (it *item) writeCosts(w *writer) {
	for l := range it.lots() {
		w.term(it.routes[l.route].UnitCost.At(l.t), it.of("x", l))
		w.term(it.routes[l.route].SetupCost.At(l.t), it.of("y", l))
	}
	for t := range it.Demand {
		if it.SafetyStock.At(t) > 0 {
			w.term(it.rates.Shortfall.At(t), it.at("q", t))
		}
	}
}

func (it *item) writeLots(w *writer) {
	least, _, step := it.LotSizes()
	against := func(row string, l lot, factor int64, letter, relation string) {
		w.start(it.of(row, l))
		w.term(1, it.of("x", l))
		w.term(-float64(factor), it.of(letter, l))
		w.end(relation, 0)
	}
	for l := range it.lots() {
		if l.fixed {
			w.line(fmt.Sprintf(" %s: %s = %d", it.of("pin", l), it.of("x", l), l.most))
		}
		against("setup", l, l.most, "y", "<=")
		if it.MinLot > 1 && !l.fixed && l.most > 0 {
			against("min_lot", l, least, "y", ">=")
		}
		if it.counted(l) {
			against("multiple", l, step, "k", "=")
		}
	}
}

// writeLevels holds the stock between its levels. To raise stock and back orders together
// would hide a shortfall, and never pays, because a shortfall costs at most what lateness does.
func (it *item) writeLevels(w *writer) {
	for t, idle := range it.Stock(it.PinnedLots()) {
		if safety := it.SafetyStock.At(t); safety > 0 {
			w.start(it.at("safety_stock", t))
			w.term(1, it.at("s", t))
			w.term(1, it.at("q", t))
			w.end(">=", safety)
		}
		if len(it.MaxStock) > 0 {
			w.start(it.at("max_stock", t))
			w.term(1, it.at("s", t))
			w.end("<=", max(it.MaxStock.At(t), float64(idle)))
		}
	}
}
