// Package lp writes a problem as a mixed-integer programme in the LP format,
// for an exact solver. Its objective is equation (1) of the paper, with no
// constant dropped.
//
// Variables are named by the numbers of items, periods, routes and resources, counted from 1.
// Users' text appears only in comments, escaped.
package lp

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"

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

// maxFlows bounds the variables of the facility form, one for each liquid and lot.
const maxFlows = 20_000_000

// A form is what differs between the models, for one item.
type form interface {
	// objective writes the terms for stock and lateness, and returns what no plan can alter.
	objective(*writer) (constant float64)
	constraints(*writer)
}

// Write writes the model of a valid problem in the named form, by default
// the standard one. A model that is too large is a [lotsize.InputError].
func Write(out io.Writer, p *lotsize.Problem, name string) error {
	resources, items, forms := newResources(p), make([]*item, len(p.Items)), make([]form, len(p.Items))
	var flows int64
	for i := range items {
		items[i] = newItem(p, i, resources)
		if forms[i] = (standard{items[i]}); name == Facility {
			f := newFacility(items[i])
			forms[i], flows = f, flows+f.flows()
		}
	}
	if flows > maxFlows {
		return source.Errorf(source.Place{}, "the facility form would have %d flows, past the limit of %d; use the standard form", flows, maxFlows)
	}
	w := &writer{Writer: bufio.NewWriter(out)}
	writeLegend(w, p, cmp.Or(name, Standard))
	w.line("Minimize")
	w.start("cost")
	constant := 0.0
	for i, it := range items {
		it.writeCosts(w)
		constant += forms[i].objective(w)
	}
	resources.writeCosts(w)
	// Solvers differ on a bare constant, so it multiplies a variable fixed at 1.
	w.term(constant, "one")
	w.line("\nSubject To")
	w.line(" constant: one = 1")
	for i, it := range items {
		forms[i].constraints(w)
		it.writeLots(w)
		it.writeLevels(w)
	}
	resources.writeCapacity(w, items, p.Overloads())
	writeDomains(w, items)
	return w.Flush()
}

func writeLegend(w *writer, p *lotsize.Problem, name string) {
	version := 1
	if len(p.Resources) > 0 || p.HasOvertime() || slices.ContainsFunc(p.Items, func(it lotsize.Item) bool { return it.Rules() != nil }) {
		version = 2
	}
	w.line(fmt.Sprintf(`\ Spillover lot-sizing model, version %d, %s form`, version, name))
	w.line(`\ x_i_t: units of item i made in period t; y_i_t: its setup`)
	switch {
	case name != Facility:
		w.line(`\ s_i_t: stock at the end of t; b_i_t: back orders at the end of t`)
	case version == 1:
		w.line(`\ z_i_t_d: made in t for the demand of d; u_i_d: unmet; w_i_t: pinned beyond all demand`)
	default:
		w.line(`\ z_i_t_d: made in t for the demand of d; u_i_d: unmet; w_i_t: made beyond all demand`)
		w.line(`\ v_i_t_d, g_i_t: as z and w, for a receipt; s_i_t: stock at the end of t`)
	}
	if version == 2 {
		w.line(`\ k_i_t: multiples in a lot; q_i_t: shortfall; o_t, o_m_t: overtime, of resource m`)
		w.line(`\ _r2 after t: on the item's second route`)
	}
	for r, resource := range p.Resources {
		w.line(fmt.Sprintf(`\ resource %d: %+.40q`, r+1, resource.Name))
	}
	for i := range p.Items {
		w.line(fmt.Sprintf(`\ item %d: %+.40q`, i+1, p.Items[i].Name))
		for j, route := range p.Items[i].Routes {
			w.line(fmt.Sprintf(`\   route %d: %+.40q`, j+1, route.Name))
		}
	}
}

func writeDomains(w *writer, items []*item) {
	for _, domain := range [][2]string{{"Generals", "x"}, {"Binaries", "y"}} {
		if len(items) > 0 {
			w.line(domain[0])
		}
		for _, it := range items {
			for l := range it.lots() {
				if w.word(it.of(domain[1], l)); domain[1] == "x" && it.counted(l) {
					w.word(it.of("k", l))
				}
			}
			w.line("")
		}
	}
	w.line("End")
}
