package actors_test

import (
	"cmp"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// The oracles are the strategies as plain loops, written for clarity and with
// no code of the engine's. Capacity is counted in tenths.
type oracle struct {
	p *lotsize.Problem
	// room is by resource and period, and lots by item, route and period.
	room    map[string][]int64
	lots    [][]int64
	liquids []*demand
}

type demand struct {
	item, due int
	left      int64
	priority  float64
}

func tenths(v float64) int64 { return int64(math.Round(10 * v)) }

func newOracle(p *lotsize.Problem) *oracle {
	o := &oracle{p: p, lots: [][]int64{}, room: map[string][]int64{}}
	for _, resource := range p.AllResources() {
		for _, capacity := range resource.Capacity {
			o.room[resource.Name] = append(o.room[resource.Name], tenths(capacity))
		}
	}
	for i, item := range p.Items {
		o.lots = append(o.lots, item.PinnedLots())
		for t, units := range item.NetDemand() {
			o.liquids = append(o.liquids, &demand{item: i, due: t, left: units})
		}
	}
	return o
}

// uses calls visit with the room of each buffer that a lot uses, and what a unit and its setup take there.
func (o *oracle) uses(i, lot int, visit func(room *int64, usage, setup int64)) {
	for _, use := range o.p.Items[i].AllRoutes()[lot/o.p.Horizon()].Uses {
		setup := tenths(*use.SetupTime)
		if o.lots[i][lot] > 0 {
			setup = 0
		}
		visit(&o.room[cmp.Or(use.Resource, o.p.AllResources()[0].Name)][lot%o.p.Horizon()], tenths(use.Usage), setup)
	}
}

func (o *oracle) fits(i, lot int) int64 {
	fits := int64(math.MaxInt64)
	o.uses(i, lot, func(room *int64, usage, setup int64) { fits = min(fits, max(*room-setup, 0)/usage) })
	return fits
}

func (o *oracle) give(d *demand, lot int, want int64) {
	if units := min(want, o.fits(d.item, lot)); units > 0 {
		o.uses(d.item, lot, func(room *int64, usage, setup int64) { *room -= setup + units*usage })
		o.lots[d.item][lot] += units
		d.left -= units
	}
}

func sum(series lotsize.Series, from, to int) (total float64) {
	for t := from; t < to; t++ {
		total += series.At(t)
	}
	return total
}

// ranked returns the lots that pass, by cost, then distance, then period, then route.
func (o *oracle) ranked(d *demand, cost func(lot int) float64, passes func(lot int) bool) (lots []int) {
	for lot := range o.lots[d.item] {
		if passes(lot) {
			lots = append(lots, lot)
		}
	}
	slices.SortStableFunc(lots, func(j, k int) int {
		s, t := o.arrival(d, j), o.arrival(d, k)
		return cmp.Or(cmp.Compare(cost(j), cost(k)), cmp.Compare(max(s-d.due, d.due-s), max(t-d.due, d.due-t)), s-t)
	})
	return lots
}

func (o *oracle) arrival(d *demand, lot int) int {
	return lot%o.p.Horizon() + o.p.Items[d.item].LeadTime
}

func byPriority(x, y *demand) int { return cmp.Compare(y.priority, x.priority) }

// standingLoop lets liquids choose one after another, in order of priority.
func standingLoop(p *lotsize.Problem) [][]int64 {
	o := newOracle(p)
	for _, d := range o.liquids {
		item := &p.Items[d.item]
		first := item.AllRoutes()[0]
		d.priority = (item.Rates().LostSale - first.UnitCost.At(d.due)) / first.Uses[0].Usage
	}
	slices.SortStableFunc(o.liquids, byPriority)
	for _, d := range o.liquids {
		item, rates := &p.Items[d.item], p.Items[d.item].Rates()
		cost := func(lot int) float64 {
			arrives := o.arrival(d, lot)
			return item.AllRoutes()[lot/p.Horizon()].UnitCost.At(lot%p.Horizon()) + sum(item.HoldingCost, arrives, d.due) + sum(rates.Backorder, d.due, arrives)
		}
		loss := rates.LostSale + sum(rates.Backorder, d.due, p.Horizon())
		open := func(lot int) bool {
			period := lot%p.Horizon() + 1
			return o.arrival(d, lot) < p.Horizon() && period >= item.FirstPeriod && period <= cmp.Or(item.LastPeriod, period) && cost(lot) <= loss
		}
		for _, k := range o.ranked(d, cost, open) {
			o.give(d, k, d.left)
		}
	}
	return o.lots
}

// paperLoop is Algorithms 1 and 2.
func paperLoop(p *lotsize.Problem) (lots [][]int64, rounds int) {
	type bid struct {
		*demand
		units int64
	}
	for o, horizon := newOracle(p), p.Horizon(); ; rounds++ {
		bids, made := make([][]bid, horizon), false
		for _, d := range o.liquids {
			item, late := &p.Items[d.item], p.Items[d.item].Rates().Backorder
			upc := func(k int) float64 {
				return item.UnitCost.At(k) + item.SetupCost.At(k) + sum(item.HoldingCost, k, d.due) + sum(late, d.due+1, k+1)
			}
			d.priority = 10_000 * (sum(late, d.due+1, horizon) + late.At(horizon-1))
			left := d.left
			for _, k := range o.ranked(d, upc, func(k int) bool { return o.fits(d.item, k) > 0 }) {
				d.priority += upc(k)
				if units := min(left, o.fits(d.item, k)); units > 0 {
					bids[k], left, made = append(bids[k], bid{d, units}), left-units, true
				}
			}
		}
		if !made {
			return o.lots, rounds
		}
		for k := range bids {
			slices.SortStableFunc(bids[k], func(x, y bid) int { return byPriority(x.demand, y.demand) })
			for _, b := range bids[k] {
				o.give(b.demand, k, b.units)
			}
		}
	}
}
