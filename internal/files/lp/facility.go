package lp

import (
	"strconv"

	"github.com/spillover-engine/spillover/lotsize"
)

// facility is an item in the facility-location form. Initial stock is netted
// off the demand, so what it costs to hold is a constant.
type facility struct{ item }

func (it facility) flow(made, due int) string {
	return it.at("z", made) + "_" + strconv.Itoa(due+1)
}

func (it facility) costOfInitialStock() float64 {
	stockAlone := lotsize.Item{
		Demand: it.Demand, InitialStock: it.InitialStock, HoldingCost: it.HoldingCost, SurplusCost: it.SurplusCost,
	}
	cost, _ := stockAlone.Cost(make([]int64, len(it.Demand)))
	return cost.Holding + cost.Surplus
}

func (it facility) objective(w *writer) {
	for due, demand := range it.net {
		if demand == 0 {
			continue
		}
		holding, owing := 0.0, 0.0
		for made := due - 1; made >= 0; made-- {
			if holding += it.HoldingCost.At(made); it.most[made] > 0 {
				w.term(holding, it.flow(made, due))
			}
		}
		for made := due; made < len(it.net); made++ {
			if it.most[made] > 0 {
				w.term(owing, it.flow(made, due))
			}
			owing += it.rates.Backorder.At(made)
		}
		w.term(owing+it.rates.LostSale, it.at("u", due))
	}
	leftOver := it.SurplusCost
	for made := len(it.net) - 1; made >= 0; made-- {
		if leftOver += it.HoldingCost.At(made); it.fixed[made] {
			w.term(leftOver, it.at("w", made))
		}
	}
}

func (it facility) constraints(w *writer) {
	for due, demand := range it.net {
		if demand > 0 {
			it.writeDemand(w, due)
		}
	}
	for made, most := range it.most {
		w.start(it.at("lot", made))
		w.term(1, it.at("x", made))
		for due, demand := range it.net {
			if demand > 0 && most > 0 {
				w.term(-1, it.flow(made, due))
			}
		}
		if it.fixed[made] {
			w.term(-1, it.at("w", made))
		}
		w.end("=", 0)
	}
}

func (it facility) writeDemand(w *writer, due int) {
	w.start(it.at("demand", due))
	w.term(1, it.at("u", due))
	for made, most := range it.most {
		if most > 0 {
			w.term(1, it.flow(made, due))
		}
	}
	w.end("=", float64(it.net[due]))
	for made, most := range it.most {
		if most > 0 {
			w.start("open_" + it.flow(made, due))
			w.term(1, it.flow(made, due))
			w.term(-float64(min(most, it.net[due])), it.at("y", made))
			w.end("<=", 0)
		}
	}
}
