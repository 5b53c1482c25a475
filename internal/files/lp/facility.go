package lp

import (
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/lotsize"
)

// facility is an item in the facility-location form. Initial stock is netted
// off the demand, so what it costs to hold is a constant. Receipts are not: which
// demand they serve depends on the backlog that they meet.
type facility struct {
	*item
	alone *lotsize.Item
	net   []int64
}

func newFacility(it *item) facility {
	alone := &lotsize.Item{Demand: it.Demand, InitialStock: it.InitialStock, HoldingCost: it.HoldingCost, SurplusCost: it.SurplusCost}
	return facility{it, alone, alone.NetDemand()}
}

// A supply is a lot or a receipt, from which units flow to the demand.
type supply struct {
	// flows begins the names of its flows. A receipt has no setup.
	flows, setup string
	// spare is the variable for what no demand takes, if there can be any.
	spare string
	most  int64
}

func (s supply) flow(due int) string { return s.flows + "_" + strconv.Itoa(due+1) }

// spareUnits bounds what a free lot has beyond all demand. With more, a smaller lot or none would do.
func (it facility) spareUnits() int64 {
	least, _, _ := it.LotSizes()
	return least - 1 + int64(slices.Max(append([]float64{0}, it.SafetyStock...)))
}

func (it facility) supplyOf(l lot, spareUnits int64) supply {
	s := supply{flows: it.of("z", l), setup: it.of("y", l), most: l.most}
	if l.fixed || l.most > 0 && spareUnits > 0 {
		s.spare = it.of("w", l)
	}
	return s
}

func (it facility) receipt(t int) supply {
	return supply{flows: it.at("v", t), spare: it.at("g", t), most: it.Receipts[t]}
}

// supplies lists them by the period in which they arrive.
func (it facility) supplies() [][]supply {
	supplies, spareUnits := make([][]supply, len(it.net)), it.spareUnits()
	for t := range supplies {
		for _, l := range it.arriving(t) {
			supplies[t] = append(supplies[t], it.supplyOf(l, spareUnits))
		}
		if len(it.Receipts) > 0 && it.Receipts[t] > 0 {
			supplies[t] = append(supplies[t], it.receipt(t))
		}
	}
	return supplies
}

// flows bounds the number of the item's flows.
func (it facility) flows() int64 {
	positive := func(values []int64) (count int64) {
		for _, value := range values {
			count += min(value, 1)
		}
		return count
	}
	return positive(it.net) * (int64(len(it.most)) + positive(it.Receipts))
}

// writeFlows writes a term for each of these supplies' flows to one demand.
func (it facility) writeFlows(w *writer, coefficient float64, supplies []supply, due int) {
	for _, s := range supplies {
		if s.most > 0 && it.net[due] > 0 {
			w.term(coefficient, s.flow(due))
		}
	}
}

func writeSpares(w *writer, coefficient float64, supplies ...supply) {
	for _, s := range supplies {
		if s.spare != "" {
			w.term(coefficient, s.spare)
		}
	}
}

func (it facility) objective(w *writer) (constant float64) {
	supplies := it.supplies()
	for due, demand := range it.net {
		if demand == 0 {
			continue
		}
		holding, owing := 0.0, 0.0
		for t := due - 1; t >= 0; t-- {
			holding += it.HoldingCost.At(t)
			it.writeFlows(w, holding, supplies[t], due)
		}
		for t := due; t < len(it.net); t++ {
			it.writeFlows(w, owing, supplies[t], due)
			owing += it.rates.Backorder.At(t)
		}
		w.term(owing+it.rates.LostSale, it.at("u", due))
	}
	leftOver := it.SurplusCost
	for t, arriving := range slices.Backward(supplies) {
		leftOver += it.HoldingCost.At(t)
		writeSpares(w, leftOver, arriving...)
	}
	cost, _ := it.alone.Cost(make([]int64, len(it.net)))
	return cost.Holding + cost.Surplus
}

func (it facility) constraints(w *writer) {
	supplies, spareUnits := it.supplies(), it.spareUnits()
	all := slices.Concat(supplies...)
	for due, demand := range it.net {
		if demand > 0 {
			it.writeDemand(w, all, due)
		}
	}
	for t := range it.net {
		for _, l := range it.arriving(t) {
			s := it.supplyOf(l, spareUnits)
			w.start(it.of("lot", l))
			w.term(1, it.of("x", l))
			it.writeOutflow(w, -1, s, 0)
			w.end("=", 0)
			if s.spare != "" && !l.fixed {
				writeOpen(w, s.spare, min(s.most, spareUnits), s.setup)
			}
		}
		if len(it.Receipts) > 0 && it.Receipts[t] > 0 {
			w.start(it.at("receipt", t))
			it.writeOutflow(w, 1, it.receipt(t), 0)
			w.end("=", float64(it.Receipts[t]))
		}
	}
	if len(it.SafetyStock)+len(it.MaxStock) > 0 {
		it.writeStock(w, supplies)
	}
}

// writeOutflow writes the terms for what a supply gives to the demand from one period on, or leaves over.
func (it facility) writeOutflow(w *writer, coefficient float64, s supply, from int) {
	for due := from; due < len(it.net); due++ {
		it.writeFlows(w, coefficient, []supply{s}, due)
	}
	writeSpares(w, coefficient, s)
}

func (it facility) writeDemand(w *writer, supplies []supply, due int) {
	w.start(it.at("demand", due))
	w.term(1, it.at("u", due))
	it.writeFlows(w, 1, supplies, due)
	w.end("=", float64(it.net[due]))
	for _, s := range supplies {
		if s.most > 0 && s.setup != "" {
			writeOpen(w, s.flow(due), min(s.most, it.net[due]), s.setup)
		}
	}
}

// writeOpen lets a flow run only with its setup.
func writeOpen(w *writer, flow string, most int64, setup string) {
	w.start("open_" + flow)
	w.term(1, flow)
	w.term(-float64(most), setup)
	w.end("<=", 0)
}

// writeStock counts the stock for the rules that need it: the flows that wait, and the rest of the initial stock.
func (it facility) writeStock(w *writer, supplies [][]supply) {
	var before int64
	for t, initial := range it.alone.Stock(nil) {
		w.start(it.at("stock", t))
		w.term(1, it.at("s", t))
		if t > 0 {
			w.term(-1, it.at("s", t-1))
		}
		for _, s := range supplies[t] {
			it.writeOutflow(w, -1, s, t+1)
		}
		for _, earlier := range supplies[:t] {
			it.writeFlows(w, 1, earlier, t)
		}
		w.end("=", float64(max(initial, 0)-before))
		before = max(initial, 0)
	}
}
