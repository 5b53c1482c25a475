package lp

import (
	"strconv"

	"github.com/spillover-engine/spillover/lotsize"
)

// facility is an item in the facility-location form. Initial stock is netted
// off the demand, so what it costs to hold is a constant.
type facility item

func (f facility) flow(made, due int) string {
	return item(f).at("z", made) + "_" + strconv.Itoa(due+1)
}

func (f facility) costOfInitialStock() float64 {
	stockAlone := lotsize.Item{
		Demand: f.Demand, InitialStock: f.InitialStock, HoldingCost: f.HoldingCost, SurplusCost: f.SurplusCost,
	}
	cost, _ := stockAlone.Cost(make([]int64, len(f.Demand)))
	return cost.Holding + cost.Surplus
}

func (f facility) objective(w *writer) {
	it := item(f)
	for due, demand := range it.net {
		if demand == 0 {
			continue
		}
		holding, owing := 0.0, 0.0
		for made := due - 1; made >= 0; made-- {
			if holding += it.HoldingCost.At(made); it.most[made] > 0 {
				w.term(holding, f.flow(made, due))
			}
		}
		for made := due; made < len(it.net); made++ {
			if it.most[made] > 0 {
				w.term(owing, f.flow(made, due))
			}
			owing += it.rates.Backorder.At(made)
		}
		w.term(owing+it.rates.LostSale, it.at("u", due))
	}
	leftOver := it.SurplusCost
	for made := len(it.net) - 1; made >= 0; made-- {
		if leftOver += it.HoldingCost.At(made); it.fixed[made] {
			w.term(leftOver, it.at("e", made))
		}
	}
}

func (f facility) constraints(w *writer) {
	it := item(f)
	for due, demand := range it.net {
		if demand > 0 {
			f.writeDemand(w, due)
		}
	}
	for made, most := range it.most {
		w.start(it.at("lot", made))
		w.term(1, it.at("x", made))
		for due, demand := range it.net {
			if demand > 0 && most > 0 {
				w.term(-1, f.flow(made, due))
			}
		}
		if it.fixed[made] {
			w.term(-1, it.at("e", made))
		}
		w.end("=", 0)
	}
}

func (f facility) writeDemand(w *writer, due int) {
	it := item(f)
	w.start(it.at("demand", due))
	w.term(1, it.at("u", due))
	for made, most := range it.most {
		if most > 0 {
			w.term(1, f.flow(made, due))
		}
	}
	w.end("=", float64(it.net[due]))
	for made, most := range it.most {
		if most > 0 {
			w.start("open_" + f.flow(made, due))
			w.term(1, f.flow(made, due))
			w.term(-float64(min(most, it.net[due])), it.at("y", made))
			w.end("<=", 0)
		}
	}
}
