// Package history plays a problem as what really happens. It shows a planner a
// window of forecasts, and keeps the books as each period runs.
package history

import (
	"cmp"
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
	BreakdownResource             string
}

// A History is for one goroutine at a time.
type History struct {
	// Breakdowns counts those so far, and Degraded the periods run on a degraded plan.
	Breakdowns, Degraded int

	settings Settings
	truth    *lotsize.Problem
	// forecast is by item and period, and broken by resource and period.
	forecast [][]int64
	broken   [][]bool
	played   int
	// happened is the truth with the periods run as they were, and made has their lots, as lotsize.Item.Lots gives them.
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
		h.forecast, h.made = append(h.forecast, forecast), append(h.made, make([]int64, max(len(item.Routes), 1)*truth.Horizon()))
	}
	for _, resource := range truth.AllResources() {
		broken := make([]bool, truth.Horizon())
		for t := range broken {
			broken[t] = luck.Float64() < settings.BreakdownRate && cmp.Or(settings.BreakdownResource, resource.Name) == resource.Name
		}
		h.broken = append(h.broken, broken)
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
	for _, r := range h.breakdowns(window, 0) {
		capacity := window.AllResources()[r].Capacity
		capacity[0] = math.Round(capacity[0]*settings.BreakdownScale*1e6) / 1e6
		h.Breakdowns++
	}
	return h, window
}

// Unlabelled reports a history whose windows go without labels, since an advance
// would refuse one of them: for the gap of a shutdown, say.
func Unlabelled(truth *lotsize.Problem, window int) bool {
	for t := window; t < len(truth.Periods); t++ {
		calendar := lotsize.Problem{Periods: truth.Periods[t-window : t], Capacity: make([]float64, window)}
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

// breakdowns lists the resources that fail in the period at an index of the window.
// It spares those with a pinned lot, which no plan may cut.
func (h *History) breakdowns(window *lotsize.Problem, index int) (failed []int) {
	for r, resource := range h.truth.AllResources() {
		if h.broken[r][h.played+index] && !h.pinnedOn(resource.Name, window, index) {
			failed = append(failed, r)
		}
	}
	return failed
}

func (h *History) pinnedOn(resource string, window *lotsize.Problem, index int) bool {
	for i := range window.Items {
		item, t := &window.Items[i], index
		if index+item.LeadTime >= window.Horizon() {
			item, t = &h.truth.Items[i], h.played+index
		}
		for _, pin := range item.Pins {
			uses := func(use lotsize.Use) bool { return use.Resource == resource || use.Resource == "" }
			if pin.Period == t+1 && pin.Quantity > 0 && slices.ContainsFunc(item.AllRoutes()[item.LotOf(pin)/len(item.Demand)].Uses, uses) {
				return true
			}
		}
	}
	return false
}
