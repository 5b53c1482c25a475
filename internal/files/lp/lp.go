// Package lp writes a problem as a mixed-integer programme in the LP format,
// for an exact solver. Its objective is equation (1) of the paper, with no
// constant dropped.
//
// Variables are named by the numbers of items and periods, counted from 1.
// Users' text appears only in comments, escaped.
package lp

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// The forms of the model. They have the same optimum.
const (
	// Standard is the paper's model, with a balance of stock in each period.
	Standard = "standard"
	// Facility says for each unit when it is made and when it is due. It is
	// larger, and its linear relaxation is far tighter.
	Facility = "facility"
)

// maxFlows bounds the variables of the facility form, one for each liquid and period.
const maxFlows = 20_000_000

// A form is what differs between the models, for one item.
type form interface {
	objective(*writer)
	constraints(*writer)
}

// An item is an item's data as both forms use it. Its number counts from 1.
type item struct {
	*lotsize.Item
	number int
	rates  lotsize.Rates
	net    []int64
	// most bounds each period's lot, and fixed marks the lots that equal their bound.
	most  []int64
	fixed []bool
}

func newItem(p *lotsize.Problem, i int) item {
	it := item{Item: &p.Items[i], number: i + 1, most: make([]int64, p.Horizon()), fixed: make([]bool, p.Horizon())}
	it.rates, it.net = it.Rates(), it.NetDemand()
	// No cost is negative, so making more than is wanted never pays.
	var wanted int64
	for _, demand := range it.net {
		wanted += demand
	}
	for t, capacity := range p.Capacity {
		// Rounded generously: the row of the capacity has the last word.
		fits := math.Floor((capacity*(1+1e-12) - it.SetupTime) / it.UnitUsage())
		if it.fixed[t] = t < p.Frozen; !it.fixed[t] {
			it.most[t] = min(wanted, int64(max(0, fits)))
		}
	}
	for _, pin := range it.Pins {
		it.most[pin.Period-1], it.fixed[pin.Period-1] = pin.Quantity, true
	}
	return it
}

// at names one of the item's variables or rows, for the period with index t.
func (it item) at(letter string, t int) string {
	return fmt.Sprintf("%s_%d_%d", letter, it.number, t+1)
}

func checkSize(p *lotsize.Problem, name string) error {
	liquids := 0
	for i := range p.Items {
		for _, demand := range p.Items[i].NetDemand() {
			liquids += int(min(demand, 1))
		}
	}
	if flows := int64(liquids) * int64(p.Horizon()); name == Facility && flows > maxFlows {
		return source.Errorf(source.Place{}, "the facility form would have %d flows, past the limit of %d; use the standard form", flows, maxFlows)
	}
	return nil
}

// Write writes the model of a valid problem in the named form, by default
// the standard one. A model that is too large is a [lotsize.InputError].
func Write(out io.Writer, p *lotsize.Problem, name string) error {
	if err := checkSize(p, name); err != nil {
		return err
	}
	items, forms := make([]item, len(p.Items)), make([]form, len(p.Items))
	for i := range items {
		items[i] = newItem(p, i)
		forms[i] = standard{items[i]}
		if name == Facility {
			forms[i] = facility{items[i]}
		}
	}
	w := &writer{Writer: bufio.NewWriter(out)}
	writeLegend(w, items, cmp.Or(name, Standard))
	w.line("Minimize")
	w.start("cost")
	constant := 0.0
	for i, it := range items {
		for t := range it.most {
			w.term(it.UnitCost.At(t), it.at("x", t))
			w.term(it.SetupCost.At(t), it.at("y", t))
		}
		forms[i].objective(w)
		if f, ok := forms[i].(facility); ok {
			constant += f.costOfInitialStock()
		}
	}
	// Solvers differ on a bare constant, so it multiplies a variable fixed at 1.
	w.term(constant, "one")
	w.line("\nSubject To")
	w.line(" constant: one = 1")
	for i, it := range items {
		forms[i].constraints(w)
		it.writeSetups(w)
	}
	writeCapacity(w, p, items)
	writeDomains(w, items)
	return w.Flush()
}

func writeLegend(w *writer, items []item, name string) {
	w.line(`\ Spillover lot-sizing model, version 1, ` + name + " form")
	w.line(`\ x_i_t: units of item i made in period t; y_i_t: its setup`)
	if name == Facility {
		w.line(`\ z_i_t_d: made in t for the demand of d; u_i_d: unmet; w_i_t: pinned beyond all demand`)
	} else {
		w.line(`\ s_i_t: stock at the end of t; b_i_t: back orders at the end of t`)
	}
	for _, it := range items {
		w.line(fmt.Sprintf(`\ item %d: %+.40q`, it.number, it.Name))
	}
}

func (it item) writeSetups(w *writer) {
	for t, most := range it.most {
		if it.fixed[t] {
			w.line(fmt.Sprintf(" %s: %s = %d", it.at("pin", t), it.at("x", t), most))
		}
		w.start(it.at("setup", t))
		w.term(1, it.at("x", t))
		w.term(-float64(most), it.at("y", t))
		w.end("<=", 0)
	}
}

func writeCapacity(w *writer, p *lotsize.Problem, items []item) {
	// What a frozen period made is what happened, even if it was too much.
	overfull := map[int]bool{}
	for _, overload := range p.Overloads() {
		overfull[overload.Period-1] = true
	}
	for t, capacity := range p.Capacity {
		if len(items) == 0 || overfull[t] {
			continue
		}
		w.start(fmt.Sprintf("capacity_%d", t+1))
		for _, it := range items {
			w.term(it.UnitUsage(), it.at("x", t))
			w.term(it.SetupTime, it.at("y", t))
		}
		w.end("<=", capacity)
	}
}

func writeDomains(w *writer, items []item) {
	for _, domain := range [][2]string{{"Generals", "x"}, {"Binaries", "y"}} {
		if len(items) > 0 {
			w.line(domain[0])
		}
		for _, it := range items {
			for t := range it.most {
				w.word(it.at(domain[1], t))
			}
			w.line("")
		}
	}
	w.line("End")
}
