// Package history plays a problem as what really happens. It shows a planner a
// window of forecasts, and keeps the books as each period runs.
package history

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// Settings are those of chaos.Rolling.
type Settings struct {
	Window                        int
	ForecastError                 float64
	Known                         int
	BreakdownRate, BreakdownScale float64
}

// A History is for one goroutine at a time.
type History struct {
	// Breakdowns counts those so far, and Degraded the periods run on a degraded plan.
	Breakdowns, Degraded int

	settings Settings
	truth    *lotsize.Problem
	// forecast is by item and period, and broken by period.
	forecast [][]int64
	broken   []bool
	played   int
	// happened is the truth with the periods run as they were, and made has their lots.
	happened *lotsize.Problem
	made     [][]int64
}

// Begin returns a history and its first window. The errors and breakdowns of a seed
// are the same for every window and strategy, so that those can be compared.
func Begin(truth *lotsize.Problem, settings Settings, seed uint64) (*History, *lotsize.Problem) {
	h := &History{settings: settings, truth: truth, happened: cut(truth, truth.Horizon())}
	noise, luck := rand.New(rand.NewPCG(seed, 0xf0ca57)), rand.New(rand.NewPCG(seed, 0xb4ea4))
	// A log-normal factor with a mean of 1 is never negative, and leans neither way.
	variance := math.Log1p(settings.ForecastError * settings.ForecastError)
	for _, item := range truth.Items {
		forecast := make([]int64, truth.Horizon())
		for t, demand := range item.Demand {
			factor := math.Exp(math.Sqrt(variance)*noise.NormFloat64() - variance/2)
			forecast[t] = int64(min(math.Round(factor*float64(demand)), lotsize.MaxQuantity))
		}
		h.forecast, h.made = append(h.forecast, forecast), append(h.made, make([]int64, truth.Horizon()))
	}
	for range truth.Capacity {
		h.broken = append(h.broken, luck.Float64() < settings.BreakdownRate)
	}
	window := cut(truth, min(settings.Window, truth.Horizon()))
	if Unlabelled(truth, settings.Window) {
		window.Periods = nil
	}
	for i := range window.Items {
		for t := range window.Items[i].Demand {
			window.Items[i].Demand[t] = h.seen(i, t, 0)
		}
	}
	if h.breaks(window, 0, 0) {
		window.Capacity[0] = math.Round(window.Capacity[0]*settings.BreakdownScale*1e6) / 1e6
		h.Breakdowns++
	}
	return h, window
}

// Unlabelled reports a history whose windows go without labels, since an advance
// would refuse one of them: for the gap of a shutdown, say.
func Unlabelled(truth *lotsize.Problem, window int) bool {
	for t := window; t < len(truth.Periods); t++ {
		calendar := lotsize.Problem{Periods: truth.Periods[t-window : t], Capacity: truth.Capacity[:window]}
		advance := lotsize.Change{Kind: lotsize.ChangeAdvance, Through: 1, Append: &[]lotsize.NewPeriod{{Label: truth.Periods[t]}}}
		if _, err := calendar.Apply([]lotsize.Change{advance}, nil); err != nil {
			return true
		}
	}
	return false
}

// Played returns the number of periods that have run, which is 0 without a history.
func (h *History) Played() int {
	if h == nil {
		return 0
	}
	return h.played
}

// Over reports whether every period has run.
func (h *History) Over() bool { return h.played == h.truth.Horizon() }

// seen is an item's demand in a period, as it looks once so many have run.
func (h *History) seen(item, period, played int) int64 {
	if period-played < h.settings.Known {
		return h.truth.Items[item].Demand[period]
	}
	return h.forecast[item][period]
}

// breaks spares a period with a pinned lot, which no plan may cut. It is at an index of the window.
func (h *History) breaks(window *lotsize.Problem, index, period int) bool {
	if index == window.Horizon() {
		window, index = h.truth, period
	}
	return h.broken[period] && !slices.ContainsFunc(window.Items, func(item lotsize.Item) bool {
		return slices.ContainsFunc(item.Pins, func(pin lotsize.Pin) bool { return pin.Period == index+1 && pin.Quantity > 0 })
	})
}

// costs are an item's series, by their names in files.
func costs(item *lotsize.Item) map[string]*lotsize.Series {
	return map[string]*lotsize.Series{
		"unit_cost": &item.UnitCost, "setup_cost": &item.SetupCost, "holding_cost": &item.HoldingCost, "backorder_cost": &item.BackorderCost,
	}
}

// cut returns the first periods of a problem, and shares nothing with it that is by period.
func cut(problem *lotsize.Problem, horizon int) *lotsize.Problem {
	p := *problem
	p.Periods, p.Capacity, p.Items = slices.Clone(p.Periods[:min(horizon, len(p.Periods))]), slices.Clone(p.Capacity[:horizon]), slices.Clone(p.Items)
	for i := range p.Items {
		item := &p.Items[i]
		item.Demand = slices.Clone(item.Demand[:horizon])
		item.Pins = slices.DeleteFunc(slices.Clone(item.Pins), func(pin lotsize.Pin) bool { return pin.Period > horizon })
		for _, series := range costs(item) {
			*series = slices.Clone((*series)[:min(horizon, len(*series))])
		}
	}
	return &p
}
