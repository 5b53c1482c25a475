package draw

import (
	"fmt"

	"github.com/spillover-engine/spillover/lotsize"
)

func (d dice) plant() *lotsize.Problem {
	items, periods := d.roll(5), d.roll(6)
	p := &lotsize.Problem{}
	// From far too little room to plenty.
	room := items * pick(d, 3, 8, 15, 30)
	for range periods {
		p.Capacity = append(p.Capacity, float64(d.IntN(10*room))/pick(d, 10.0, 10, 100))
	}
	if d.oneIn(2) {
		for t := range periods {
			p.Periods = append(p.Periods, label(t+1))
		}
	}
	for i := range items {
		p.Items = append(p.Items, d.item(fmt.Sprintf("item-%d", i+1), periods))
	}
	return p
}

func label(period int) string { return fmt.Sprintf("W%d", period) }

// period names a period by number or else, if it can, by label.
func (d dice) period(problem *lotsize.Problem, period int) (int, string) {
	if period > 0 && len(problem.Periods) > 0 && d.oneIn(2) {
		return 0, label(period)
	}
	return period, ""
}

// item draws small whole costs, so that ties are common.
func (d dice) item(name string, periods int) lotsize.Item {
	item := lotsize.Item{
		Name: name, Owner: pick(d, "", "acme", "bolt"), Demand: make([]int64, periods),
		Usage: pick(d, 1, 1, 2, 3, 0.1, 0.7, 1.5), SetupTime: pick(d, 0, 0, 0, 1, 2.5, 6),
		InitialStock: pick[int64](d, 0, 0, 0, 0, 3, 15, -4), SurplusCost: pick(d, 0.0, 0, 2),
		UnitCost: d.series(periods, 5), SetupCost: d.series(periods, 40), HoldingCost: d.series(periods, 3), BackorderCost: d.series(periods, 8),
	}
	if !d.oneIn(4) {
		item.LostSaleCost = new(pick(d, 0, 4, 12.5, 50, 50, 1000))
	}
	for t := range item.Demand {
		if !d.oneIn(4) {
			item.Demand[t] = d.Int64N(13)
		}
	}
	return item
}

func (d dice) series(periods, most int) lotsize.Series {
	series := make(lotsize.Series, pick(d, 0, 1, 1, 1, periods, periods))
	scale := pick(d, 1, 1, 10)
	for t := range series {
		series[t] = float64(d.IntN(most*scale+1)) / float64(scale)
	}
	return series
}
