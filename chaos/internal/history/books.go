package history

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// book records the first period of a plan as it ran. The next window is nil after the last.
func (h *History) book(plan *lotsize.Plan, next *lotsize.Problem) {
	window, now := plan.Problem, h.played
	if len(plan.Lost) > 0 {
		h.Degraded++
	}
	h.bookResources(window)
	for i := range window.Items {
		seen, item := &window.Items[i], &h.happened.Items[i]
		item.Demand[now] = h.demand(window, i, 0)
		h.bookLots(i, seen.Lots(&plan.Items[i]), window, next)
		h.bookReceipt(i, seen)
		h.bookCosts(item, seen)
		// Hindsight is held only to those of the history's pins that were kept.
		item.Pins = slices.DeleteFunc(item.Pins, func(pin lotsize.Pin) bool { return pin.Period == now+1 && pin.Quantity != h.made[i][item.LotOf(pin)] })
	}
}

func (h *History) bookResources(window *lotsize.Problem) {
	for r, seen := range window.AllResources() {
		overtime, cost := &h.happened.Overtime, &h.happened.OvertimeCost
		if len(window.Resources) > 0 {
			overtime, cost = &h.happened.Resources[r].Overtime, &h.happened.Resources[r].OvertimeCost
		}
		h.happened.AllResources()[r].Capacity[h.played] = seen.Capacity[0]
		h.set(overtime, seen.Overtime.At(0))
		h.set(cost, seen.OvertimeCost.At(0))
	}
}

func (h *History) bookLots(i int, planned []int64, window, next *lotsize.Problem) {
	seen, horizon := &window.Items[i], h.truth.Horizon()
	// What the next window carries has the last word, since a live plant may have lost an agent after this plan.
	var left int64
	switch lead := seen.LeadTime; {
	case next == nil:
		left = seen.Part(planned).Production[0]
	case lead == 0:
		left = next.Items[i].InitialStock - seen.InitialStock - received(seen, 0) + h.happened.Items[i].Demand[h.played]
	case lead < window.Horizon():
		left = received(&next.Items[i], lead-1) - received(seen, lead)
	}
	for j := len(seen.Routes) - 1; j > 0; j-- {
		lot := min(planned[j*window.Horizon()], left)
		h.made[i][j*horizon+h.played], left = lot, left-lot
	}
	h.made[i][h.played] = left
}

// bookReceipt tells what was ordered from the plant's own lots, which a window also shows as receipts.
func (h *History) bookReceipt(i int, seen *lotsize.Item) {
	item, now, units := &h.happened.Items[i], h.played, received(seen, 0)
	if lead := item.LeadTime; lead > 0 && lead <= now {
		for lots := range slices.Chunk(h.made[i], h.truth.Horizon()) {
			units -= lots[now-lead]
		}
	}
	// Units that a change took out of transit were made and are gone, as if there had been demand for them.
	item.Demand[now] -= min(units, 0)
	if units = max(units, 0); units != received(item, now) {
		item.Receipts = append(item.Receipts, make([]int64, h.truth.Horizon()-len(item.Receipts))...)
		item.Receipts[now] = units
	}
}

func received(item *lotsize.Item, t int) int64 {
	if len(item.Receipts) == 0 {
		return 0
	}
	return item.Receipts[t]
}

func (h *History) bookCosts(item, seen *lotsize.Item) {
	if item.ShortfallCost != nil && len(item.BackorderCost) == 0 && len(seen.BackorderCost) > 0 {
		// Lateness has had no price so far, and may not come out cheaper than a shortfall.
		item.BackorderCost = lotsize.Series{min(item.Rates().Backorder.At(0), lotsize.MaxCost)}
	}
	item.LostSaleCost, item.SurplusCost = seen.LostSaleCost, seen.SurplusCost
	paid, own := costs(seen), costs(item)
	for name, series := range own {
		h.set(series, paid[name].At(0))
	}
	for j := range seen.Routes {
		for k, series := range routeCosts(&item.Routes[j]) {
			cost := *routeCosts(&seen.Routes[j])[k]
			if len(cost) == 0 {
				continue
			}
			if len(*series) == 0 {
				// Until now the route has had the item's cost.
				for t := range h.truth.Horizon() {
					*series = append(*series, own[routeCostNames[k]].At(t))
				}
			}
			h.set(series, cost.At(0))
		}
	}
}

// set gives a series its value in the period that has just run.
func (h *History) set(series *lotsize.Series, value float64) {
	t, horizon := h.played, h.truth.Horizon()
	if series.At(t) == value {
		return
	}
	if len(*series) < horizon {
		*series = slices.Repeat(lotsize.Series{series.At(0)}, horizon)
	}
	(*series)[t] = value
}

// Made returns all that was made, as a plan for what happened.
func (h *History) Made() *lotsize.Plan {
	plan := &lotsize.Plan{Status: lotsize.Converged, Periods: h.happened.Periods, Problem: h.happened}
	if !h.Over() {
		plan.Status = lotsize.Stopped
	} else if h.Degraded > 0 {
		plan.Status = lotsize.Degraded
	}
	for i, made := range h.made {
		item := &h.happened.Items[i]
		cost, unmet := item.Cost(made)
		plan.Cost, plan.Items = plan.Cost.Add(cost), append(plan.Items, item.Part(made))
		plan.Items[i].Unmet = unmet
	}
	for _, resource := range h.happened.Resources {
		plan.Resources = append(plan.Resources, resource.Name)
	}
	plan.Cost, plan.ExtraCosts = plan.Cost.Add(h.happened.CostOfOvertime(plan)), h.happened.ExtraCosts()
	return plan
}

// FillRate returns the share of the demand that a plan meets in its own period, after any backlog.
func FillRate(plan *lotsize.Plan) float64 {
	var demanded, short float64
	for i, item := range plan.Problem.Items {
		for t, stock := range item.Stock(item.Lots(&plan.Items[i])) {
			demand := item.Demand[t]
			demanded, short = demanded+float64(demand), short+float64(min(demand, max(-stock, 0)))
		}
	}
	return 1 - short/max(demanded, 1)
}
