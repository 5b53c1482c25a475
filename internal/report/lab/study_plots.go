package lab

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/chaos/sweep"
	"github.com/spillover-engine/spillover/internal/report/chart"
)

// A scale whose ends are this far apart is logarithmic.
const wideRange = 30

// A Plot is one measure over the first parameter, with a line for each setting of the others.
type Plot struct {
	Title string
	Chart chart.Chart
}

// Plots returns those that the sweep asks for.
func (s *Study) Plots() (plots []Plot) {
	for _, name := range s.Plot {
		plots = append(plots, s.plot(name))
	}
	return plots
}

// measuresIn returns the measure of a plot's vertical axis, and then that of its horizontal one if it has one.
func measuresIn(plot string) []string {
	if plot == sweep.CostAgainstCalm {
		return []string{"cost", "lots_moved"}
	}
	return []string{plot}
}

func (s *Study) plot(name string) Plot {
	index, measure := measureNamed(measuresIn(name)[0])
	across := sweep.Parameter{Labels: []string{s.Name}}
	if len(s.Parameters) > 0 {
		across = s.Parameters[0]
	}
	x, order := axisOf(across)
	x.Label = s.title(across.Path)
	c := chart.Chart{X: x, Y: chart.Axis{Label: measure.Title, Format: formatOf(measure.Unit)}, Width: 420, Height: 270}
	var means []float64
	for first := 0; first < len(s.Cells); first += len(order) {
		series := chart.Series{Mark: chart.Line}
		if labels := s.labels(first); len(labels) > 1 {
			series.Name = strings.Join(labels[1:], ", ")
		}
		for _, choice := range order {
			e, at := s.estimates[first+choice][index], float64(choice)
			if across.Numbers != nil {
				at = across.Numbers[choice]
			}
			series.X, series.Y = append(series.X, at), append(series.Y, e.Mean)
			series.Low, series.High = append(series.Low, e.Low), append(series.High, e.High)
		}
		c.Series, means = append(c.Series, series), append(means, series.Y...)
	}
	if name == sweep.CostAgainstCalm {
		return s.againstCalm(c, order)
	}
	c.Y.Log = measure.Unit != sweep.Verdict && wide(means)
	c.Y.FromZero = !c.Y.Log
	if c.Y.Log {
		keepAboveZero(c.Series, means)
	}
	return Plot{measure.Title, c}
}

// againstCalm moves each point of a plot of cost to the lots that its setting moved.
func (s *Study) againstCalm(c chart.Chart, order []int) Plot {
	index, moved := measureNamed("lots_moved")
	c.X = chart.Axis{Label: moved.Title, Format: formatOf(moved.Unit), FromZero: true}
	if len(s.Parameters) > 0 {
		c.X.Label += ", as " + s.title(s.Parameters[0].Path) + " varies"
	}
	for line := range c.Series {
		series := &c.Series[line]
		// A line may turn back, which would fold a band over itself.
		series.Low, series.High = nil, nil
		for point, choice := range order {
			series.X[point] = s.estimates[line*len(order)+choice][index].Mean
		}
	}
	return Plot{"Cost against calm", c}
}

// title calls faults[0].rate the "crash rate", if that is its kind.
func (s *Study) title(path string) string {
	for i, f := range s.Cells[0].Experiment.Faults {
		if field, ok := strings.CutPrefix(path, fmt.Sprintf("faults[%d].", i)); ok && field != "kind" {
			return string(f.Kind) + " " + field
		}
	}
	return path
}

// axisOf also returns the order in which to draw a parameter's values.
func axisOf(p sweep.Parameter) (axis chart.Axis, order []int) {
	for i := range p.Labels {
		order = append(order, i)
	}
	if p.Numbers == nil {
		return chart.Axis{Names: p.Labels}, order
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(p.Numbers[a], p.Numbers[b]) })
	return chart.Axis{Log: wide(p.Numbers), Format: func(v float64) string { return strconv.FormatFloat(v, 'g', 6, 64) }}, order
}

func extent(values []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, v := range values {
		if !math.IsNaN(v) {
			low, high = min(low, v), max(high, v)
		}
	}
	return low, high
}

func wide(values []float64) bool {
	low, high := extent(values)
	return low > 0 && high >= wideRange*low
}

// keepAboveZero ends at the foot of a logarithmic plot each band that would go below it.
func keepAboveZero(all []chart.Series, means []float64) {
	least, _ := extent(means)
	for _, series := range all {
		for i, low := range series.Low {
			series.Low[i] = max(low, least/3)
		}
	}
}
