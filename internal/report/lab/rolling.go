package lab

import (
	"cmp"
	"fmt"
	"html/template"
	"slices"

	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/report/chart"
	"github.com/spillover-engine/spillover/lotsize"
)

// History says how a rolling run was played.
func (r Run) History() string {
	settings := r.Experiment.Rolling
	forecasts := either(settings.ForecastError > 0, "a forecast error of "+report.Percent(settings.ForecastError), "exact forecasts")
	return fmt.Sprintf("%s of %s run through a window of %s, with %s and %s", report.Whole(r.Rolling.Periods),
		report.Count(r.Experiment.Problem.Horizon(), "period"), report.Whole(settings.Window), forecasts, report.Count(r.Rolling.Breakdowns, "breakdown"))
}

// Realised has a name, a figure and a remark in each row.
func (r Run) Realised() [][3]string {
	rolled := r.Rolling
	return [][3]string{
		{"realised cost", report.Money(rolled.Cost), change(rolled.OverHindsight) + " on hindsight"},
		{"hindsight cost", report.Money(rolled.HindsightCost), "with the whole history known"},
		{"fill rate", report.Percent(rolled.FillRate), "of the demand was met on time"},
		{"lots moved", report.Whole(rolled.LotsMoved), fmt.Sprintf("%.1f a period", float64(rolled.LotsMoved)/float64(max(rolled.Periods, 1)))},
	}
}

// loadCharts is how many resources get a chart.
const loadCharts = 6

// LoadChart draws what each period of a rolling run made, under the capacity that it had: for each resource, or the busiest few.
func (r Run) LoadChart() (charts template.HTML, err error) {
	happened := r.Plan.Problem
	resources, loads := happened.AllResources(), happened.Loads(r.Plan)
	order, shares := make([]int, len(resources)), make([]float64, len(resources))
	for k, resource := range resources {
		var used, available float64
		for t, load := range loads[k] {
			used, available = used+load, available+resource.Capacity[t]
		}
		order[k], shares[k] = k, used/cmp.Or(available, 1)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	for _, k := range order[:min(len(order), loadCharts)] {
		one, err := loadChart(resources[k], loads[k])
		if err != nil {
			return "", err
		}
		charts += one
	}
	return charts, nil
}

func loadChart(resource lotsize.Resource, load []float64) (template.HTML, error) {
	periods, most := make([]float64, len(load)), make([]float64, len(load))
	for t := range periods {
		periods[t], most[t] = float64(t+1), resource.Capacity[t]+resource.Overtime.At(t)
	}
	series := []chart.Series{
		{Name: "used", Mark: chart.Bars, X: periods, Y: load, Color: chart.Blue},
		{Name: "available", Mark: chart.Levels, X: periods, Y: resource.Capacity, Color: chart.Ink},
	}
	if !slices.Equal(most, resource.Capacity) {
		series = append(series, chart.Series{Name: "with overtime", Mark: chart.Levels, X: periods, Y: most, Color: chart.Orange, Dashed: true})
	}
	label := cmp.Or(report.Printable(resource.Name), "Capacity")
	return chart.Chart{X: chart.Axis{Label: "Period"}, Y: chart.Axis{Label: label, FromZero: true}, Series: series}.SVG()
}
