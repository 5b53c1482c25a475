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
	h.happened.Capacity[now] = window.Capacity[0]
	for i := range window.Items {
		seen, item := &window.Items[i], &h.happened.Items[i]
		item.Demand[now], h.made[i][now] = h.demand(window, i, 0), plan.Items[i].Production[0]
		if next != nil {
			// The stock has the last word, since a live plant may have lost an agent after this plan.
			h.made[i][now] = next.Items[i].InitialStock - seen.InitialStock + item.Demand[now]
		}
		item.LostSaleCost, item.SurplusCost = seen.LostSaleCost, seen.SurplusCost
		paid := costs(seen)
		for name, series := range costs(item) {
			setCost(series, now, h.truth.Horizon(), paid[name].At(0))
		}
		// Hindsight is held only to those of the history's pins that were kept.
		item.Pins = slices.DeleteFunc(item.Pins, func(pin lotsize.Pin) bool { return pin.Period == now+1 && pin.Quantity != h.made[i][now] })
	}
}

func setCost(series *lotsize.Series, t, horizon int, cost float64) {
	if series.At(t) == cost {
		return
	}
	if len(*series) < horizon {
		*series = slices.Repeat(lotsize.Series{series.At(0)}, horizon)
	}
	(*series)[t] = cost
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
		plan.Cost, plan.Items = plan.Cost.Add(cost), append(plan.Items, lotsize.ItemPlan{Name: item.Name, Production: made, Unmet: unmet})
	}
	return plan
}

// FillRate returns the share of the demand that a plan meets in its own period, after any backlog.
func FillRate(plan *lotsize.Plan) float64 {
	var demanded, short float64
	for i, item := range plan.Problem.Items {
		stock := item.InitialStock
		for t, demand := range item.Demand {
			stock += plan.Items[i].Production[t] - demand
			demanded, short = demanded+float64(demand), short+float64(min(demand, max(-stock, 0)))
		}
	}
	return 1 - short/max(demanded, 1)
}
