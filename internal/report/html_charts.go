package report

import (
	"image/color"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/internal/report/chart"
	"github.com/spillover-engine/spillover/lotsize"
)

// The fills match those of page.css.
var (
	onTimeFill = color.NRGBA{0xa9, 0xd8, 0xc3, 0xff}
	earlyFill  = color.NRGBA{0x5b, 0xa8, 0xdc, 0xff}
	lateFill   = color.NRGBA{0xf2, 0xb1, 0x34, 0xff}
)

func labels(p *lotsize.Problem) []string {
	names := make([]string, p.Horizon())
	for t := range names {
		names[t] = p.Label(t)
	}
	return names
}

// LoadChart draws each period's load, split by the demand that it is for, against
// the capacity. A difference, unless it is nil, adds the capacity before.
func LoadChart(p *lotsize.Problem, plan *lotsize.Plan, d *Difference) chart.Chart {
	bars := func(name string, fill color.Color) chart.Series {
		return chart.Series{Name: name, Mark: chart.Bars, Color: fill, Y: make([]float64, p.Horizon())}
	}
	own, ahead, behind := bars("for this period", onTimeFill), bars("made early", earlyFill), bars("made late", lateFill)
	setups, surplus := bars("setup time", chart.Grey), bars("surplus", chart.Purple)
	for i := range p.Items {
		item, spare := &p.Items[i], slices.Clone(plan.Items[i].Production)
		for t, made := range spare {
			if made > 0 {
				setups.Y[t] += item.SetupTime
			}
		}
		for _, a := range oldestFirst(item, spare) {
			series := own
			if a.Made < a.Due {
				series = ahead
			} else if a.Made > a.Due {
				series = behind
			}
			series.Y[a.Made-1] += float64(a.Quantity) * item.UnitUsage()
			spare[a.Made-1] -= a.Quantity
		}
		for t, units := range spare {
			surplus.Y[t] += float64(units) * item.UnitUsage()
		}
	}
	series := slices.DeleteFunc([]chart.Series{own, ahead, behind, surplus, setups}, func(s chart.Series) bool { return slices.Max(s.Y) == 0 })
	if before := d.capacityBefore(); before != nil && !slices.Equal(before, p.Capacity) {
		series = append(series, chart.Series{Name: "capacity before", Mark: chart.Levels, Y: before, Color: chart.Red, Dashed: true})
	}
	series = append(series, chart.Series{Name: "capacity", Mark: chart.Levels, Y: p.Capacity, Color: chart.Ink})
	return chart.Chart{X: chart.Axis{Names: labels(p)}, Y: chart.Axis{FromZero: true}, Series: series, Height: 180}
}

// capacityBefore returns the old capacity in the new plan's periods, or nil if it is not known.
func (d *Difference) capacityBefore() []float64 {
	if d == nil || d.oldProblem == nil {
		return nil
	}
	capacity := slices.Clone(d.problem.Capacity)
	for t := d.first; t < d.end; t++ {
		capacity[t] = d.oldProblem.Capacity[t+d.shift]
	}
	return capacity
}

// convergenceChart plots the trace, and ends it with the plan.
func convergenceChart(trace []Progress, plan *lotsize.Plan) (c chart.Chart, note string) {
	last := Progress{Seconds: plan.Stats.Seconds, Cost: plan.Cost.Total, Bound: Bound(plan)}
	if n := len(trace); n > 0 {
		last.Seconds = max(last.Seconds, trace[n-1].Seconds)
	}
	trace = append(slices.Clone(trace), last)

	// A run starts from making nothing, whose cost would flatten all the rest.
	ceiling := 3 * last.Cost
	if last.Bound == 0 {
		ceiling = math.Inf(1)
	}
	cost := chart.Series{Name: "best plan", Mark: chart.Steps, Color: chart.Blue}
	bound := chart.Series{Name: "lower bound", Mark: chart.Steps, Color: chart.Green, Dashed: true}
	for _, p := range trace {
		if p.Cost <= ceiling {
			cost.X, cost.Y = append(cost.X, p.Seconds), append(cost.Y, p.Cost)
		} else {
			note = "Earlier plans, at over three times the final cost, lie above the chart."
		}
		if p.Bound > 0 {
			bound.X, bound.Y = append(bound.X, p.Seconds), append(bound.Y, p.Bound)
		}
	}
	c = chart.Chart{X: chart.Axis{Label: "seconds", FromZero: true}, Series: []chart.Series{cost}, Width: 370, Height: 170}
	// Most of the gain tends to come in the first moments of a long run.
	c.X.Log = cost.X[0] > 0 && last.Seconds > 20*cost.X[0]
	c.Y.Log = last.Cost > 0 && cost.Y[0] > 30*last.Cost
	if len(bound.Y) > 0 {
		c.Series = append(c.Series, bound)
	}
	return c, note
}
