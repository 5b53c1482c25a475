package metrics

import (
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// BenchmarkOverhead plans 150 items by 100 periods without metrics and with them,
// in turn, and reports medians of the pairs.
//
//   - with/without is the ratio of the runs' times, the collector's set-up included.
//   - %scrape is the time to scrape a new plan, as a share of the scrape interval.
func BenchmarkOverhead(b *testing.B) {
	problem := must(lotsize.Generate(lotsize.Generator{Items: 150}))
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing} {
		b.Run(string(strategy), func(b *testing.B) {
			var ratios, scrapes []float64
			for b.Loop() {
				var run [2]time.Duration
				var scrape time.Duration
				// Taking turns to go first cancels any gain from going second.
				for _, with := range []int{len(ratios) % 2, 1 - len(ratios)%2} {
					planning, scraping := timeRun(b, problem, strategy, with == 1)
					run[with], scrape = planning, scrape+scraping
				}
				ratios, scrapes = append(ratios, float64(run[1])/float64(run[0])), append(scrapes, 100*float64(scrape)/float64(step))
			}
			for unit, values := range map[string][]float64{"with/without": ratios, "%scrape": scrapes} {
				slices.Sort(values)
				b.ReportMetric(values[len(values)/2], unit)
			}
		})
	}
}

func timeRun(b *testing.B, problem *lotsize.Problem, strategy actors.Strategy, with bool) (planning, scraping time.Duration) {
	runtime.GC()
	began := time.Now()
	opts := actors.Options{Strategy: strategy}
	var c *Collector
	if with {
		c = New(Options{})
		opts.OnEvent = c.Observe
	}
	engine := must(actors.Start(problem, opts))
	defer engine.Close()
	if with {
		c.Watch(engine)
	}
	must(engine.Wait(b.Context()))
	if planning = time.Since(began); !with {
		return planning, 0
	}
	c.Handler().ServeHTTP(httptest.NewRecorder(), httptest.NewRequest(http.MethodGet, "/metrics", nil))
	return planning, time.Since(began) - planning
}
