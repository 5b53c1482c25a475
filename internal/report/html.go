package report

import (
	"cmp"
	_ "embed"
	"html/template"
	"io"
	"sync"

	"github.com/spillover-engine/spillover/internal/report/chart"
	"github.com/spillover-engine/spillover/internal/version"
	"github.com/spillover-engine/spillover/lotsize"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed map.js
	mapJS string
)

// The template is parsed on first use, so that runs without a report start sooner.
var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"money": Money, "headline": headline, "percent": Percent, "whole": Whole[int64],
		"count": Count[int], "share": func(fraction float64) float64 { return 100 * fraction },
	}).Parse(pageHTML))
})

// A Page is the report of one plan or replan.
type Page struct {
	// Title names the plant.
	Title   string
	Problem *lotsize.Problem
	Plan    *lotsize.Plan
	// Trace is how the cost fell during the run.
	Trace []Progress
	// Difference is set after a replan.
	Difference *Difference
}

// Progress is a run's best cost and bound at one time. A bound of 0 is none.
type Progress struct{ Seconds, Cost, Bound float64 }

// Bound returns a plan's lower bound, or 0 if it has none.
func Bound(plan *lotsize.Plan) float64 { return *cmp.Or(plan.LowerBound, new(0.0)) }

// mostMoves keeps the page quick after a replan that moves everything.
const mostMoves = 1000

// longList is how many rows a listing has in the page.
const longList = 50

type pageView struct {
	*figures
	Title, Version              string
	CSS                         template.CSS
	Script                      template.JS
	Shares                      []share
	Demand                      int64
	LoadChart, ConvergenceChart template.HTML
	ConvergenceNote             string
	Map                         demandMap
	Replan                      *replanView
	// HeatMap is set for a plant with resources.
	HeatMap   template.HTML
	Listings  []listing
	Obstacles []string
}

type replanView struct {
	*Difference
	Totals [][]string
	Rows   []moveRow
}

type moveRow struct {
	Item, From, To string
	Quantity       int64
}

// WriteHTML writes the page as one file that needs no network.
func (p Page) WriteHTML(w io.Writer) (err error) {
	f := measure(p.Problem, p.Plan)
	view := pageView{
		figures: f, Title: p.Title, Version: version.String(),
		CSS: chart.CSS() + template.CSS(pageCSS), Script: template.JS(mapJS),
		Shares: f.Service.shares(), Demand: f.Service.total(), Map: f.demandMap(p.Difference),
	}
	view.Listings, view.Obstacles = f.listings(longList), Obstacles(p.Problem)
	if len(p.Problem.Resources) > 0 {
		view.HeatMap = LoadMap(p.Problem, f.Loads).SVG()
	}
	if dearest := f.dearestRoom(longList); dearest.Rows != nil {
		view.Listings = append([]listing{dearest}, view.Listings...)
	}
	if view.LoadChart, err = LoadChart(p.Problem, p.Plan, p.Difference).SVG(); err != nil {
		return err
	}
	var convergence chart.Chart
	convergence, view.ConvergenceNote = convergenceChart(p.Trace, p.Plan)
	if view.ConvergenceChart, err = convergence.SVG(); err != nil {
		return err
	}
	if d := p.Difference; d != nil {
		view.Replan = &replanView{Difference: d, Totals: d.totals()}
		for _, m := range d.Largest(mostMoves) {
			from, to := d.ends(m)
			view.Replan.Rows = append(view.Replan.Rows, moveRow{m.Item, from, to, m.Quantity})
		}
	}
	return pageTemplate().Execute(w, view)
}
