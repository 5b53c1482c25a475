package lab

import (
	"fmt"
	"html/template"

	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/report/chart"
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

// LoadChart draws what each period of a rolling run made, under the capacity that it had.
func (r Run) LoadChart() (template.HTML, error) {
	happened := r.Plan.Problem
	periods := make([]float64, happened.Horizon())
	for t := range periods {
		periods[t] = float64(t + 1)
	}
	return chart.Chart{X: chart.Axis{Label: "Period"}, Y: chart.Axis{Label: "Capacity", FromZero: true}, Series: []chart.Series{
		{Name: "used", Mark: chart.Bars, X: periods, Y: happened.Load(r.Plan), Color: chart.Blue},
		{Name: "available", Mark: chart.Levels, X: periods, Y: happened.Capacity, Color: chart.Ink},
	}}.SVG()
}
