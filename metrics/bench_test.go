package metrics

import (
	"net/http"
	"net/http/httptest"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// BenchmarkOverhead plans 150 items by 100 periods without metrics and with them,
// in turn, and reports medians.
//
//   - with/without is the ratio of the two runs' times. It needs a quiet machine.
//   - %collector is the share of a run spent in New, Watch and Observe.
//   - %scrape is the time to scrape a new plan, as a share of the scrape interval.
func BenchmarkOverhead(b *testing.B) {
	problem := must(lotsize.Generate(lotsize.Generator{Items: 150}))
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing} {
		b.Run(string(strategy), func(b *testing.B) {
			results := map[string][]float64{}
			plainFirst := false
			for b.Loop() {
				var without, with, inside, scraping time.Duration
				// Taking turns cancels any gain from going second.
				if plainFirst = !plainFirst; plainFirst {
					without = timePlain(b, problem, strategy)
				}
				if with, inside, scraping = timeWatched(b, problem, strategy); !plainFirst {
					without = timePlain(b, problem, strategy)
				}
				for unit, value := range map[string]float64{
					"with/without": float64(with) / float64(without),
					"%collector":   100 * float64(inside) / float64(with),
					"%scrape":      100 * float64(scraping) / float64(step),
				} {
					results[unit] = append(results[unit], value)
				}
			}
			for unit, values := range results {
				slices.Sort(values)
				b.ReportMetric(values[len(values)/2], unit)
			}
		})
	}
}

func timed(work func()) time.Duration {
	began := time.Now()
	work()
	return time.Since(began)
}

func timePlain(b *testing.B, problem *lotsize.Problem, strategy actors.Strategy) time.Duration {
	runtime.GC()
	return timed(func() { must(actors.Plan(b.Context(), problem, actors.Options{Strategy: strategy})) })
}

func timeWatched(b *testing.B, problem *lotsize.Problem, strategy actors.Strategy) (run, inside, scraping time.Duration) {
	runtime.GC()
	var c *Collector
	var spent atomic.Int64
	charge := func(work func()) { spent.Add(int64(timed(work))) }
	run = timed(func() {
		charge(func() { c = New(Options{}) })
		engine := must(actors.Start(problem, actors.Options{Strategy: strategy, OnEvent: func(event actors.Event) {
			charge(func() { c.Observe(event) })
		}}))
		defer engine.Close()
		charge(func() { c.Watch(engine) })
		must(engine.Wait(b.Context()))
	})
	handler, request := c.Handler(), httptest.NewRequest(http.MethodGet, "/metrics", nil)
	return run, time.Duration(spent.Load()), timed(func() { handler.ServeHTTP(httptest.NewRecorder(), request) })
}
