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
	p       *lotsize.Problem
	room    []int64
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
	o := &oracle{p: p, lots: [][]int64{}}
	for _, capacity := range p.Capacity {
		o.room = append(o.room, tenths(capacity))
	}
	for i, item := range p.Items {
		o.lots = append(o.lots, make([]int64, p.Horizon()))
		for t, units := range item.NetDemand() {
			o.liquids = append(o.liquids, &demand{item: i, due: t, left: units})
		}
	}
	return o
}

func (o *oracle) setup(i, k int) int64 {
	if o.lots[i][k] > 0 {
		return 0
	}
	return tenths(o.p.Items[i].SetupTime)
}

func (o *oracle) fits(i, k int) int64 {
	return max(o.room[k]-o.setup(i, k), 0) / tenths(o.p.Items[i].UnitUsage())
}

func (o *oracle) give(d *demand, k int, want int64) {
	if units := min(want, o.fits(d.item, k)); units > 0 {
		o.room[k] -= o.setup(d.item, k) + units*tenths(o.p.Items[d.item].UnitUsage())
		o.lots[d.item][k] += units
		d.left -= units
	}
}

func sum(series lotsize.Series, from, to int) (total float64) {
	for t := from; t < to; t++ {
		total += series.At(t)
	}
	return total
}

// ranked returns the periods that pass, by cost, then distance, then number.
func (o *oracle) ranked(due int, cost func(k int) float64, passes func(k int) bool) []int {
	var periods []int
	for k := range o.room {
		if passes(k) {
			periods = append(periods, k)
		}
	}
	slices.SortStableFunc(periods, func(j, k int) int {
		return cmp.Or(cmp.Compare(cost(j), cost(k)), cmp.Compare(max(j-due, due-j), max(k-due, due-k)))
	})
	return periods
}

func byPriority(x, y *demand) int { return cmp.Compare(y.priority, x.priority) }

// standingLoop lets liquids choose one after another, in order of priority.
func standingLoop(p *lotsize.Problem) [][]int64 {
	o := newOracle(p)
	for _, d := range o.liquids {
		item := &p.Items[d.item]
		d.priority = (item.Rates().LostSale - item.UnitCost.At(d.due)) / item.UnitUsage()
	}
	slices.SortStableFunc(o.liquids, byPriority)
	for _, d := range o.liquids {
		item, rates := &p.Items[d.item], p.Items[d.item].Rates()
		cost := func(k int) float64 {
			return item.UnitCost.At(k) + sum(item.HoldingCost, k, d.due) + sum(rates.Backorder, d.due, k)
		}
		loss := rates.LostSale + sum(rates.Backorder, d.due, p.Horizon())
		for _, k := range o.ranked(d.due, cost, func(k int) bool { return cost(k) <= loss }) {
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
			for _, k := range o.ranked(d.due, upc, func(k int) bool { return o.fits(d.item, k) > 0 }) {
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
