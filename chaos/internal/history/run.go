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
		broken := h.breaks(window, 1, now+1)
		if broken {
			changes = append(changes, lotsize.Change{Kind: lotsize.ChangeCapacity, Period: 1, Scale: &h.settings.BreakdownScale})
			text += ", and the next has a breakdown"
		}
		var err error
		if next, err = submit(changes); err != nil {
			return text, fmt.Errorf("running period %s: %w", h.truth.Label(now), err)
		}
		if broken {
			h.Breakdowns++
		}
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
	period := lotsize.NewPeriod{Capacity: &h.truth.Capacity[t], Demand: map[string]int64{}, Costs: map[string]map[string]float64{}}
	if len(window.Periods) > 0 {
		period.Label = h.truth.Periods[t]
	}
	for i := range h.truth.Items {
		item := &h.truth.Items[i]
		period.Demand[item.Name] = h.seen(i, t, h.played+1)
		for name, series := range costs(item) {
			if len(*series) < 2 {
				continue
			}
			if period.Costs[name] == nil {
				period.Costs[name] = map[string]float64{}
			}
			period.Costs[name][item.Name] = series.At(t)
		}
		if at := slices.IndexFunc(item.Pins, func(pin lotsize.Pin) bool { return pin.Period == t+1 }); at >= 0 {
			changes = append(changes, lotsize.Change{Kind: lotsize.ChangePin, Item: item.Name, Period: window.Horizon(), Quantity: &item.Pins[at].Quantity})
		}
	}
	changes[0].Append = &[]lotsize.NewPeriod{period}
	return changes
}
