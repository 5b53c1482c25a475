package lab

import (
	"html/template"
	"image/color"
	"math"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/report/chart"
	"github.com/spillover-engine/spillover/lotsize"
)

// dotsAcross is how many dots fit in a row of the timeline. More would only swell the file.
const dotsAcross = 400

func duration(seconds float64) string { return chaos.Time(seconds * float64(time.Second)).String() }

// end is where both charts stop, so that they line up.
func (r Run) end() float64 {
	end := max(r.Duration, r.BaselineDuration)
	if len(r.Journal) > 0 {
		end = max(end, r.Journal[len(r.Journal)-1].At)
	}
	return end.Seconds()
}

func (r Run) timeAxis() chart.Axis {
	return chart.Axis{Label: either(r.Runtime == chaos.Live, "Time", "Simulated time"), Format: duration, FromZero: true}
}

// CostChart draws the published cost of both runs.
func (r Run) CostChart() (template.HTML, error) {
	c := chart.Chart{X: r.timeAxis(), Y: chart.Axis{Label: "Cost"}}
	low, high := math.Inf(1), 0.0
	for i, points := range [][]chaos.CostPoint{r.BaselineCosts, r.Costs} {
		series := []chart.Series{{Name: "undisturbed", Color: chart.Grey, Dashed: true}, {Name: "with faults", Color: chart.Blue}}[i]
		series.Mark = chart.Steps
		for _, p := range points {
			series.X, series.Y = append(series.X, p.At.Seconds()), append(series.Y, p.Cost)
			low, high = min(low, p.Cost), max(high, p.Cost)
		}
		if len(points) > 0 {
			dots := chart.Series{Mark: chart.Dots, X: series.X, Y: series.Y, Color: series.Color}
			series.X, series.Y = append(series.X, r.end()), append(series.Y, points[len(points)-1].Cost)
			c.Series = append(c.Series, series, dots)
		}
	}
	// The first plans leave demand unmet, and would flatten all that follows.
	c.Y.Log = low > 0 && high > 20*low
	return c.SVG()
}

// Timeline draws a row for each kind of fault, and for what the supervisors did.
func (r Run) Timeline() (template.HTML, error) {
	var names []string
	for _, kind := range fault.Kinds() {
		names = append(names, string(kind))
	}
	names = append(names, "roll", "crashed", "restarted", "lost", "timeout", "violation", "settled")
	c := chart.Chart{X: r.timeAxis()}
	for _, name := range slices.Backward(names) {
		dots := chart.Series{Mark: chart.Dots, Color: colorOf(name)}
		for _, entry := range r.Journal {
			at := entry.At.Seconds()
			if entry.What == name && (dots.X == nil || at-dots.X[len(dots.X)-1] >= r.end()/dotsAcross) {
				dots.X, dots.Y = append(dots.X, at), append(dots.Y, float64(len(c.Y.Names)))
			}
		}
		if dots.X != nil {
			c.Series, c.Y.Names = append(c.Series, dots), append(c.Y.Names, name)
		}
	}
	rows := float64(len(c.Y.Names))
	frame := chart.Series{Mark: chart.Dots, Color: color.Transparent, X: []float64{0, r.end()}, Y: []float64{-0.5, rows - 0.5}}
	c.Series, c.Height = append(c.Series, frame), 50+22*rows
	return c.SVG()
}

func colorOf(what string) color.Color {
	switch kind := fault.Kind(what); {
	case what == "restarted" || what == "settled":
		return chart.Green
	case what == "lost" || what == "violation" || what == "timeout":
		return chart.Ink
	case slices.Contains(messageFaults, kind):
		return chart.Orange
	case what == "roll" || slices.Contains(lotsize.ChangeKinds(), what):
		return chart.Blue
	}
	return chart.Red
}
