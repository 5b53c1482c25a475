package lotsize

import (
	"io"
	"slices"
)

// WriteProblem writes the problem as JSON, an item on a line.
func WriteProblem(w io.Writer, p *Problem) error {
	e := encoder{w: w}
	e.problem(p)
	return e.flush()
}

// MarshalJSON returns what [WriteProblem] writes.
func (p Problem) MarshalJSON() ([]byte, error) { return marshal(func(e *encoder) { e.problem(&p) }) }

func (e *encoder) problem(p *Problem) {
	e.raw(`{"version": `).whole(int64(p.Version()))
	if len(p.Periods) > 0 {
		encodeList(e.line("periods"), p.Periods, e.text)
	}
	if len(p.Resources) > 0 {
		e.line("resources").raw("[")
		for r := range p.Resources {
			if r > 0 {
				e.raw(",")
			}
			e.raw("\n  ").resource(&p.Resources[r])
		}
		e.raw("]")
	}
	if len(p.Resources) == 0 || len(p.Capacity) > 0 {
		encodeList(e.line("capacity"), p.Capacity, e.real)
	}
	e.series("overtime", p.Overtime)
	e.series("overtime_cost", p.OvertimeCost)
	if p.Frozen != 0 {
		e.line("frozen_through").whole(int64(p.Frozen))
	}
	// A last_period of 0 is read only beside this field.
	if p.Elapsed != 0 || slices.ContainsFunc(p.Items, func(it Item) bool { return it.LastPeriod == Passed }) {
		e.line("elapsed").whole(int64(p.Elapsed))
	}
	encodeItems(e, p.Items, e.item)
}

func (e *encoder) item(it *Item) {
	e.raw(`{"name": `).text(it.Name)
	if it.Owner != "" {
		e.key("owner").text(it.Owner)
	}
	unlessZero := func(name string, value float64) {
		if value != 0 {
			e.key(name).real(value)
		}
	}
	unlessZero("usage", it.Usage)
	unlessZero("setup_time", it.SetupTime)
	unlessZero("initial_stock", float64(it.InitialStock))
	for _, name := range seriesNames {
		e.series(name, *it.series(name))
	}
	if it.LostSaleCost != nil {
		e.key("lost_sale_cost").real(*it.LostSaleCost)
	}
	unlessZero("surplus_cost", it.SurplusCost)
	e.rules(it)
	encodeList(e.key("demand"), it.Demand, e.whole)
	if len(it.Routes) > 0 {
		encodeList(e.key("routes"), it.Routes, e.route)
	}
	if len(it.Pins) > 0 {
		encodeList(e.key("pins"), it.Pins, func(pin Pin) {
			e.raw(`{"period": `).whole(int64(pin.Period))
			e.key("quantity").whole(pin.Quantity)
			if pin.Route != "" {
				e.key("route").text(pin.Route)
			}
			e.raw("}")
		})
	}
	e.raw("}")
}

func (e *encoder) series(name string, s Series) {
	if len(s) == 1 {
		e.key(name).real(s[0])
	} else if len(s) > 1 {
		encodeList(e.key(name), s, e.real)
	}
}

func (e *encoder) rules(it *Item) {
	for _, name := range plainRules {
		if value := it.rule(name); value == Passed && name == "last_period" {
			e.key(name).whole(0)
		} else if value != 0 {
			e.key(name).whole(value)
		}
	}
	for _, name := range levelNames {
		e.series(name, *it.series(name))
	}
	if it.ShortfallCost != nil {
		e.key("shortfall_cost").real(*it.ShortfallCost)
	}
	if len(it.Receipts) > 0 {
		encodeList(e.key("receipts"), it.Receipts, e.whole)
	}
}

func (e *encoder) resource(r *Resource) {
	e.raw(`{"name": `).text(r.Name)
	encodeList(e.key("capacity"), r.Capacity, e.real)
	e.series("overtime", r.Overtime)
	e.series("overtime_cost", r.OvertimeCost)
	e.raw("}")
}

func (e *encoder) route(route Route) {
	e.raw(`{"name": `).text(route.Name)
	for _, name := range routeCostNames {
		e.series(name, *route.series(name))
	}
	encodeList(e.key("uses"), route.Uses, func(use Use) {
		e.raw(`{"resource": `).text(use.Resource)
		if use.Usage != 0 {
			e.key("usage").real(use.Usage)
		}
		if use.SetupTime != nil {
			e.key("setup_time").real(*use.SetupTime)
		}
		e.raw("}")
	})
	e.raw("}")
}
