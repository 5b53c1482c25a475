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

// LoadChart draws each period's load, split by the demand that it is for, against the capacity.
// Of several resources it draws the tightest. A difference, unless it is nil, adds the capacity before.
func LoadChart(p *lotsize.Problem, plan *lotsize.Plan, d *Difference) chart.Chart {
	resource := p.AllResources()[0]
	if len(p.Resources) > 1 {
		resource = p.Resources[Bottlenecks(p, plan)[0].index]
	}
	series := loadBars(p, plan, resource.Name)
	if before := d.capacityBefore(resource); before != nil && !slices.Equal(before, resource.Capacity) {
		series = append(series, chart.Series{Name: "capacity before", Mark: chart.Levels, Y: before, Color: chart.Red, Dashed: true})
	}
	if sum(resource.Overtime) > 0 {
		most := slices.Clone(resource.Capacity)
		for t := range most {
			most[t] += resource.Overtime.At(t)
		}
		series = append(series, chart.Series{Name: "with overtime", Mark: chart.Levels, Y: most, Color: chart.Ink, Dashed: true})
	}
	series = append(series, chart.Series{Name: "capacity" + named(" of ", resource.Name), Mark: chart.Levels, Y: resource.Capacity, Color: chart.Ink})
	return chart.Chart{X: chart.Axis{Names: labels(p)}, Y: chart.Axis{FromZero: true}, Series: series, Height: 180}
}

func loadBars(p *lotsize.Problem, plan *lotsize.Plan, resource string) []chart.Series {
	horizon := p.Horizon()
	bars := func(name string, fill color.Color) chart.Series {
		return chart.Series{Name: name, Mark: chart.Bars, Color: fill, Y: make([]float64, horizon)}
	}
	own, ahead, behind := bars("for this period", onTimeFill), bars("made early", earlyFill), bars("made late", lateFill)
	setups, surplus := bars("setup time", chart.Grey), bars("surplus", chart.Purple)
	for i := range p.Items {
		item := &p.Items[i]
		spare, uses := slices.Clone(item.Lots(&plan.Items[i])), usesOf(routesOf(p, item), resource)
		if item.LeadTime > 0 {
			own.Name = "made on time"
		}
		if len(item.SafetyStock) > 0 {
			surplus.Name = "closing stock"
		}
		for at, made := range spare {
			if made > 0 {
				setups.Y[at%horizon] += *uses[at/horizon].SetupTime
			}
		}
		for _, a := range oldestFirst(item, spare) {
			series := own
			switch {
			case a.made == 0:
				continue
			case a.arrives < a.due:
				series = ahead
			case a.arrives > a.due:
				series = behind
			}
			series.Y[a.made-1] += float64(a.quantity) * uses[a.route].Usage
			spare[a.route*horizon+a.made-1] -= a.quantity
		}
		for at, units := range spare {
			surplus.Y[at%horizon] += float64(units) * uses[at/horizon].Usage
		}
	}
	return slices.DeleteFunc([]chart.Series{own, ahead, behind, surplus, setups}, func(s chart.Series) bool { return slices.Max(s.Y) == 0 })
}

// usesOf returns what each route takes of a resource, which may be nothing.
func usesOf(routes []lotsize.Route, resource string) []lotsize.Use {
	uses := make([]lotsize.Use, len(routes))
	for j, route := range routes {
		uses[j].SetupTime = new(0.0)
		if u := slices.IndexFunc(route.Uses, func(use lotsize.Use) bool { return use.Resource == resource }); u >= 0 {
			uses[j] = route.Uses[u]
		}
	}
	return uses
}

// capacityBefore returns a resource's old capacity in the new plan's periods, or nil if it is not known.
func (d *Difference) capacityBefore(now lotsize.Resource) []float64 {
	if d == nil || d.oldProblem == nil {
		return nil
	}
	for _, old := range d.oldProblem.AllResources() {
		if old.Name == now.Name {
			capacity := slices.Clone(now.Capacity)
			for t := d.first; t < d.end; t++ {
				capacity[t] = old.Capacity[t+d.shift]
			}
			return capacity
		}
	}
	return nil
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
	if cost.X[0] == last.Seconds || len(trace) <= 2 {
		// Steps would have no length, as after a replan that publishes once.
		cost.Mark, bound.Mark = chart.Dots, chart.Dots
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
