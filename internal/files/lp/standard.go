package lp

// standard is an item in the paper's form.
type standard struct{ item }

func (it standard) objective(w *writer) {
	for t := range it.Demand {
		holding, owing := it.HoldingCost.At(t), it.rates.Backorder.At(t)
		if t == len(it.Demand)-1 {
			holding, owing = holding+it.SurplusCost, owing+it.rates.LostSale
		}
		w.term(holding, it.at("s", t))
		w.term(owing, it.at("b", t))
	}
}

func (it standard) constraints(w *writer) {
	for t, demand := range it.Demand {
		w.start(it.at("balance", t))
		w.term(1, it.at("x", t))
		w.term(-1, it.at("s", t))
		w.term(1, it.at("b", t))
		if t == 0 {
			demand -= it.InitialStock
		} else {
			w.term(1, it.at("s", t-1))
			w.term(-1, it.at("b", t-1))
		}
		w.end("=", float64(demand))
	}
}
