package draw

import (
	"fmt"

	"github.com/spillover-engine/spillover/lotsize"
)

func (d dice) plant(resources bool) *lotsize.Problem {
	items, periods := d.roll(5), d.roll(6)
	// Routes multiply the plans, and brute force needs some plants that are still tiny.
	if resources && d.oneIn(3) {
		items, periods = d.roll(3), d.roll(3)
	}
	p := &lotsize.Problem{}
	if resources {
		for r := range pick(d, 1, 2, 2, 3, 3) {
			p.Resources = append(p.Resources, d.resource(fmt.Sprintf("machine-%d", r+1), items, periods, true))
		}
	} else {
		pool := d.resource("", items, periods, d.rules)
		p.Capacity, p.Overtime, p.OvertimeCost = pool.Capacity, pool.Overtime, pool.OvertimeCost
	}
	if d.oneIn(2) {
		for t := range periods {
			p.Periods = append(p.Periods, label(t+1))
		}
	}
	for i := range items {
		p.Items = append(p.Items, d.item(fmt.Sprintf("item-%d", i+1), p))
	}
	for d.rules && !HasRules(p) {
		d.addRules(&p.Items[d.IntN(items)])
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
func (d dice) item(name string, plant *lotsize.Problem) lotsize.Item {
	periods := plant.Horizon()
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
	// With one resource an item may do without routes.
	if resources := len(plant.Resources); resources > 1 || resources == 1 && d.oneIn(2) {
		for j := range pick(d, 1, 1, 2, 2, 3) {
			item.Routes = append(item.Routes, d.route(fmt.Sprintf("route-%d", j+1), plant))
		}
	}
	if d.rules && !d.oneIn(3) {
		d.addRules(&item)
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
