package api

import (
	"net/http"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/report/chart"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// chartPolicy lets a chart that is opened by itself keep its style.
const chartPolicy = "default-src 'none'; style-src 'unsafe-inline'; sandbox"

func draw(c chart.Chart) (string, error) {
	svg, err := c.SVG()
	return string(svg), err
}

func (s *server) drawn(svgOf func(*view) (string, error)) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		v := s.view()
		if v == nil {
			return errNotReady
		}
		svg, err := svgOf(v)
		if err != nil {
			return err
		}
		w.Header().Set("Content-Security-Policy", chartPolicy)
		return file("image/svg+xml", []byte(svg))(w, r)
	}
}

// usable returns a plan's problem with no capacity where a buffer is lost.
func usable(plan *lotsize.Plan) *lotsize.Problem {
	problem := *plan.Problem
	resources := slices.Clone(problem.AllResources())
	for _, loss := range plan.Lost {
		r := slices.IndexFunc(resources, func(r lotsize.Resource) bool { return r.Name == loss.Resource })
		if loss.Role == protocol.Buffer.String() && r >= 0 && loss.Period >= 1 && loss.Period <= problem.Horizon() {
			resources[r].Capacity = slices.Clone(resources[r].Capacity)
			resources[r].Capacity[loss.Period-1] = 0
		}
	}
	if len(problem.Resources) > 0 {
		problem.Resources = resources
	} else {
		problem.Capacity = resources[0].Capacity
	}
	return &problem
}

// loadChart draws the worst bottleneck. It cannot say what a load is for where the demand is the firms' secret.
func loadChart(plan *lotsize.Plan, d *report.Difference, shared bool) chart.Chart {
	problem := usable(plan)
	c := report.LoadChart(problem, plan, d)
	if shared {
		load := chart.Series{Name: "load", Mark: chart.Bars, Color: chart.Sky, Y: report.Bottlenecks(problem, plan)[0].Load}
		c.Series = append([]chart.Series{load}, slices.DeleteFunc(c.Series, func(s chart.Series) bool { return s.Mark == chart.Bars })...)
	}
	return c
}

// costChart plots the latest plans that have a total, and carries the last one on to the present.
func (s *server) costChart(*view) (string, error) {
	points, now := s.plant.History(), time.Now()
	unit, name := timeUnit(now.Sub(points[0].Time))
	points = append(points, points[len(points)-1])
	points[len(points)-1].Time = now
	points = slices.DeleteFunc(points, func(p service.Point) bool { return p.Unknown })
	cost := chart.Series{Name: "total cost", Mark: chart.Steps, Color: chart.Blue}
	bound := chart.Series{Name: "lower bound", Mark: chart.Steps, Color: chart.Green, Dashed: true}
	bounded := len(points) > 0
	for _, point := range points {
		cost.X = append(cost.X, float64(point.Time.Sub(now))/float64(unit))
		cost.Y, bound.Y = append(cost.Y, point.Cost), append(bound.Y, point.Bound)
		bounded = bounded && point.Bound > 0
	}
	ago := func(x float64) string {
		if x == 0 {
			return "now"
		}
		return report.Number(-x)
	}
	c := chart.Chart{X: chart.Axis{Label: name + " ago", Format: ago}, Series: []chart.Series{cost}, Width: 370, Height: 170}
	if bound.X = cost.X; bounded {
		c.Series = append(c.Series, bound)
	}
	return draw(c)
}

func timeUnit(span time.Duration) (time.Duration, string) {
	switch {
	case span > 72*time.Hour:
		return 24 * time.Hour, "days"
	case span > 3*time.Hour:
		return time.Hour, "hours"
	case span > 3*time.Minute:
		return time.Minute, "minutes"
	}
	return time.Second, "seconds"
}
