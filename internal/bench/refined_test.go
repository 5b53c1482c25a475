package bench

import (
	"fmt"
	"runtime/metrics"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

var refined = trial{strategy: actors.Refined}

func BenchmarkRulesAgainstNone(b *testing.B) {
	compare(b, "rules", "none", func(seed uint64) (time.Duration, time.Duration) {
		took := func(rules bool) time.Duration {
			return refined.time(b, shop{items: 30, periods: 20, rules: rules, seed: seed}.draw()).whole
		}
		return took(true), took(false)
	})
}

// copies puts a shop into one problem several times, each on resources of its own.
func (s shop) copies(count int) *lotsize.Problem {
	all := &lotsize.Problem{}
	for k := range count {
		p, suffix := s.draw(), fmt.Sprint("/", k)
		for _, r := range p.Resources {
			r.Name += suffix
			all.Resources = append(all.Resources, r)
		}
		for _, it := range p.Items {
			it.Name += suffix
			for _, route := range it.Routes {
				for u := range route.Uses {
					route.Uses[u].Resource += suffix
				}
			}
			all.Items = append(all.Items, it)
		}
	}
	return all
}

// peakHeap returns the most that the live heap rose while a function ran, as the collector saw it.
func peakHeap(run func()) float64 {
	before, done, peak := liveHeap(), make(chan struct{}), make(chan float64)
	go func() {
		sample, most := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, before
		for running := true; running; {
			select {
			case <-done:
				running = false
			case <-time.After(10 * time.Millisecond):
			}
			metrics.Read(sample)
			most = max(most, float64(sample[0].Value.Uint64()))
		}
		peak <- most
	}()
	run()
	close(done)
	return <-peak - before
}

func BenchmarkTenCopiesWithResources(b *testing.B) {
	var heap [2]float64
	compare(b, "ten", "one", func(seed uint64) (time.Duration, time.Duration) {
		var whole [2]time.Duration
		for i, count := range []int{10, 1} {
			heap[i] += peakHeap(func() {
				whole[i] = refined.time(b, shop{items: 100, periods: 26, robots: 8, seed: seed}.copies(count)).whole
			})
		}
		return whole[0], whole[1]
	})
	b.ReportMetric(heap[0]/heap[1], "peak-heap-ratio")
}

// BenchmarkACalmChangeAtTenTimesTheItems raises one demand of each of ten items in turn, by about a period's worth.
func BenchmarkACalmChangeAtTenTimesTheItems(b *testing.B) {
	var woken [2]float64
	compare(b, "large", "small", func(seed uint64) (time.Duration, time.Duration) {
		var took [2]time.Duration
		for i, items := range []int{1000, 100} {
			t := refined.run(b, shop{items: items, periods: 26, seed: seed}.draw())
			began := time.Now()
			for k, it := range t.plan.Problem.Items[:10] {
				change := lotsize.Change{Kind: lotsize.ChangeDemand, Item: it.Name, Period: 4 + 2*k, Add: new(100.0)}
				plan, err := t.engine.Apply(b.Context(), []lotsize.Change{change}, actors.Ripple)
				if err != nil {
					b.Fatal(err)
				}
				woken[i] += float64(plan.Replan.OwnersWoken)
			}
			took[i] = time.Since(began) / 10
			t.engine.Close()
		}
		return took[0], took[1]
	})
	b.ReportMetric(woken[0]/woken[1], "owners-woken-ratio")
}
