package lp

// standard is an item in the paper's form.
type standard struct{ *item }

func (it standard) objective(w *writer) (constant float64) {
	for t := range it.Demand {
		holding, owing := it.HoldingCost.At(t), it.rates.Backorder.At(t)
		if t == len(it.Demand)-1 {
			holding, owing = holding+it.SurplusCost, owing+it.rates.LostSale
		}
		w.term(holding, it.at("s", t))
		w.term(owing, it.at("b", t))
	}
	return 0
}

func (it standard) constraints(w *writer) {
	for t, demand := range it.Demand {
		w.start(it.at("balance", t))
		for _, l := range it.arriving(t) {
			w.term(1, it.of("x", l))
		}
		w.term(-1, it.at("s", t))
		w.term(1, it.at("b", t))
		if len(it.Receipts) > 0 {
			demand -= it.Receipts[t]
		}
		if t == 0 {
			demand -= it.InitialStock
		} else {
			w.term(1, it.at("s", t-1))
			w.term(-1, it.at("b", t-1))
		}
		w.end("=", float64(demand))
	}
}
