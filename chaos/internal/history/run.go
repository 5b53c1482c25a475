package history

import (
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// Run runs the first period of a settled plan, and describes that. Unless it is
// the last, submit gets the changes that lead to the next window, and returns that window.
func (h *History) Run(plan *lotsize.Plan, submit func([]lotsize.Change) (*lotsize.Problem, error)) (string, error) {
	window, now := plan.Problem, h.played
	text := fmt.Sprintf("period %s has run", h.truth.Label(now))
	var next *lotsize.Problem
	if now+1 < h.truth.Horizon() {
		changes := slices.Concat(h.corrections(window), h.advance(window))
		broken := h.breakdowns(window, 1)
		if len(broken) > 0 {
			text += ", and the next has a breakdown"
		}
		for k, r := range broken {
			name := h.truth.AllResources()[r].Name
			changes = append(changes, lotsize.Change{Kind: lotsize.ChangeCapacity, Resource: name, Period: 1, Scale: &h.settings.BreakdownScale})
			if name != "" {
				text += fmt.Sprintf("%s %q", [...]string{" of", " and"}[min(k, 1)], name)
			}
		}
		var err error
		if next, err = submit(changes); err != nil {
			return text, fmt.Errorf("running period %s: %w", h.truth.Label(now), err)
		}
		h.Breakdowns += len(broken)
	}
	h.book(plan, next)
	h.played++
	return text, nil
}

// demand is that of a period of the window, once its first has run. A forecast is
// put right by its error, so that an experiment's own change to it stays.
func (h *History) demand(window *lotsize.Problem, item, index int) int64 {
	period := h.played + index
	demand := window.Items[item].Demand[index] + h.seen(item, period, h.played+1) - h.seen(item, period, h.played)
	return min(max(demand, 0), lotsize.MaxQuantity)
}

// corrections put right the forecasts of the period that becomes known.
func (h *History) corrections(window *lotsize.Problem) (changes []lotsize.Change) {
	index := h.settings.Known
	if index >= window.Horizon() {
		return nil
	}
	for i, item := range window.Items {
		if demand := h.demand(window, i, index); demand != item.Demand[index] {
			changes = append(changes, lotsize.Change{Kind: lotsize.ChangeDemand, Item: item.Name, Period: index + 1, Set: new(float64(demand))})
		}
	}
	return changes
}

// advance closes the first period, and brings the next of the history into view.
func (h *History) advance(window *lotsize.Problem) []lotsize.Change {
	changes, t := []lotsize.Change{{Kind: lotsize.ChangeAdvance, Through: 1}}, h.played+window.Horizon()
	if t == h.truth.Horizon() {
		return changes
	}
	period := lotsize.NewPeriod{Demand: map[string]int64{}}
	if len(window.Periods) > 0 {
		period.Label = h.truth.Periods[t]
	}
	for r, resource := range h.truth.AllResources() {
		if resource.Name == "" {
			period.Capacity = &resource.Capacity[t]
		} else {
			state(&period.Resources, "capacity", resource.Name, resource.Capacity[t])
		}
		if len(resource.Overtime)+len(window.AllResources()[r].Overtime) > 0 {
			state(&period.Resources, "overtime", resource.Name, resource.Overtime.At(t))
		}
		stateIfVaried(&period.Resources, "overtime_cost", resource.Name, resource.OvertimeCost, t)
	}
	for i := range h.truth.Items {
		item := &h.truth.Items[i]
		period.Demand[item.Name] = h.seen(i, t, h.played+1)
		for name, series := range costs(item) {
			stateIfVaried(&period.Costs, name, item.Name, *series, t)
		}
		stateIfVaried(&period.Rules, "safety_stock", item.Name, item.SafetyStock, t)
		stateIfVaried(&period.Rules, "max_stock", item.Name, item.MaxStock, t)
		if units := received(item, t); units > 0 {
			state(&period.Rules, "receipts", item.Name, float64(units))
		}
		changes = append(changes, revealed(item, t, window.Horizon())...)
	}
	changes[0].Append = &[]lotsize.NewPeriod{period}
	return changes
}

func state(fields *map[string]map[string]float64, field, name string, value float64) {
	if *fields == nil {
		*fields = map[string]map[string]float64{}
	}
	if (*fields)[field] == nil {
		(*fields)[field] = map[string]float64{}
	}
	(*fields)[field][name] = value
}

// stateIfVaried leaves one number for all periods unsaid, so that an experiment's own change to it stays.
func stateIfVaried(fields *map[string]map[string]float64, field, name string, series lotsize.Series, t int) {
	if len(series) > 1 {
		state(fields, field, name, series[t])
	}
}

// revealed has what a new period cannot state: its routes' costs, and the pinned lots that arrive in it.
// The period has the index t in the history, and the number last in the window.
func revealed(item *lotsize.Item, t, last int) (changes []lotsize.Change) {
	for _, route := range item.Routes {
		for k, series := range routeCosts(&route) {
			if len(*series) > 1 {
				changes = append(changes, lotsize.Change{Kind: lotsize.ChangeCost, Item: item.Name, Route: route.Name, Cost: routeCostNames[k], Period: last, Set: &(*series)[t]})
			}
		}
	}
	for _, pin := range item.Pins {
		if pin.Period+item.LeadTime == t+1 && item.LeadTime < last {
			changes = append(changes, lotsize.Change{Kind: lotsize.ChangePin, Item: item.Name, Route: pin.Route, Period: last - item.LeadTime, Quantity: &pin.Quantity})
		}
	}
	return changes
}
