package report

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// A slot is where a lot may be made. The period counts from 1.
type slot struct{ period, route int }

func (x *explainer) at(s slot) int { return s.route*x.problem.Horizon() + s.period - 1 }

// An edit adds units to a lot, or takes them away.
type edit struct {
	slot
	units int64
}

// A trial is a change to the item's lots that might have been made. Its first edit is the lot that grows.
type trial []edit

// move grows a lot, and cuts those that served the units as far as the rules on their size allow.
func (x *explainer) move(units []delivery, to slot, growth int64) trial {
	m, extra := trial{{to, growth}}, max(growth-quantityOf(units), 0)
	for _, d := range units {
		cut := min(growth, d.quantity)
		if d.made > 0 {
			from := slot{d.made, d.route}
			lot := x.lots[x.at(from)]
			cut = max(lot-roundUp(x.item, lot-min(growth, d.quantity+extra)), 0)
			m, extra = append(m, edit{from, -cut}), extra-max(cut-d.quantity, 0)
		}
		growth -= min(max(cut, d.quantity), growth)
	}
	return m
}

func quantityOf(units []delivery) (all int64) {
	for _, d := range units {
		all += d.quantity
	}
	return all
}

// growths returns the least by which a lot may grow, and what it takes to hold the units as far as max_lot allows.
func (x *explainer) growths(units []delivery, to slot) (least, all int64) {
	_, most, _ := x.item.LotSizes()
	lot := x.lots[x.at(to)]
	return roundUp(x.item, lot+1) - lot, max(min(roundUp(x.item, lot+quantityOf(units)), most)-lot, 0)
}

// largest returns a move of the units that passes a test, as large as it finds, or nil.
func (x *explainer) largest(units []delivery, to slot, passes func(trial) bool) trial {
	least, all := x.growths(units, to)
	if all < least {
		return nil
	}
	if m := x.move(units, to, all); passes(m) {
		return m
	}
	best := x.move(units, to, least)
	if !passes(best) {
		return nil
	}
	_, _, step := x.item.LotSizes()
	for low, high := int64(0), (all-least)/step; high-low > 1; {
		middle := (low + high) / 2
		if m := x.move(units, to, least+middle*step); passes(m) {
			best, low = m, middle
		} else {
			high = middle
		}
	}
	return best
}

// saving returns what the item saves by a move, by equation (1).
func (x *explainer) saving(m trial) float64 {
	now, _ := x.item.Cost(x.lots)
	then, _ := x.item.Cost(x.moved(m))
	return now.Total - then.Total
}

func (x *explainer) moved(m trial) []int64 {
	lots := slices.Clone(x.lots)
	for _, e := range m {
		lots[x.at(e.slot)] += e.units
	}
	return lots
}

// overflow returns the first period in which a move takes the stock past max_stock, or 0.
func (x *explainer) overflow(m trial) int {
	for t := m[0].period - 1 + x.item.LeadTime; t < len(x.headroom); t++ {
		var more int64
		for _, e := range m {
			if e.period-1+x.item.LeadTime <= t {
				more += e.units
			}
		}
		if more > x.headroom[t] {
			return t + 1
		}
	}
	return 0
}

func (x *explainer) storable(m trial) bool { return x.overflow(m) == 0 }

// taken returns how much more of a resource a move takes in a period.
func (x *explainer) taken(m trial, resource string, period int) (more float64) {
	for _, e := range m {
		for _, use := range x.routes[e.route].Uses {
			if e.period != period || use.Resource != resource || e.units == 0 {
				continue
			}
			more += use.Usage * float64(e.units)
			if lot := x.lots[x.at(e.slot)]; lot == 0 {
				more += *use.SetupTime
			} else if lot+e.units == 0 {
				more -= *use.SetupTime
			}
		}
	}
	return more
}

// dust is half the finest amount of capacity that the engine tells apart.
const dust = 5e-7

// room returns the capacity and the overtime that a resource has free.
func (x *explainer) room(resource string, period int) (regular, overtime float64) {
	r, t := x.resources[resource], period-1
	return tidy(max(r.Capacity[t]-r.load[t], 0)), tidy(max(min(r.Overtime.At(t), r.Capacity[t]+r.Overtime.At(t)-r.load[t]), 0))
}

// blocker returns the first use whose resource has no room for a move, or nil.
func (x *explainer) blocker(m trial, withOvertime bool) *lotsize.Use {
	uses := x.routes[m[0].route].Uses
	for u, use := range uses {
		room, overtime := x.room(use.Resource, m[0].period)
		if withOvertime {
			room += overtime
		}
		if x.taken(m, use.Resource, m[0].period) > room+dust {
			return &uses[u]
		}
	}
	return nil
}

func (x *explainer) fits(m trial) bool { return x.blocker(m, false) == nil && x.storable(m) }

func (x *explainer) fitsOvertime(m trial) bool { return x.blocker(m, true) == nil && x.storable(m) }

// overtimeCost returns what a move adds to the plant's cost of overtime.
func (x *explainer) overtimeCost(m trial) (more float64) {
	type buffer struct {
		resource string
		period   int
	}
	seen := map[buffer]bool{}
	for _, e := range m {
		for _, use := range x.routes[e.route].Uses {
			if b := (buffer{use.Resource, e.period}); !seen[b] {
				r, t := x.resources[use.Resource], e.period-1
				over := func(load float64) float64 { return min(max(tidy(load-r.Capacity[t]), 0), r.Overtime.At(t)) }
				more += r.OvertimeCost.At(t) * (over(r.load[t]+x.taken(m, use.Resource, e.period)) - over(r.load[t]))
				seen[b] = true
			}
		}
	}
	return more
}
