package bench

import (
	"context"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

// plant is a generated plant whose load is that of 150 items, whatever its size.
func plant(tb testing.TB, items, periods int, seed uint64) *lotsize.Problem {
	p, err := lotsize.Generate(lotsize.Generator{Items: items, Periods: periods, Seed: seed})
	if err != nil {
		tb.Fatal(err)
	}
	for k, capacity := range p.Capacity {
		p.Capacity[k] = float64(int(capacity) * items / 150)
	}
	return p
}

// A trial is one run of the engine, with metrics on.
type trial struct {
	strategy actors.Strategy
	// crash is the share of the liquids, buffers and owners to crash as the first round opens.
	crash float64
}

type timing struct {
	engine *actors.Engine
	plan   *lotsize.Plan
	// whole runs from the start to the settled plan, and negotiation from the first round.
	whole, negotiation time.Duration
}

func (tr trial) run(tb testing.TB, p *lotsize.Problem) (t timing) {
	runtime.GC()
	var opened time.Time
	started, began := make(chan struct{}), time.Now()
	collector := metrics.New(metrics.Options{})
	engine, err := actors.Start(p, actors.Options{Strategy: tr.strategy, OnEvent: func(event actors.Event) {
		collector.Observe(event)
		if event == (actors.Round{Number: 1}) {
			<-started
			tr.strike(t.engine)
			opened = time.Now()
		}
	}})
	if err != nil {
		tb.Fatal(err)
	}
	t.engine = engine
	collector.Watch(engine)
	close(started)
	if t.plan, err = engine.Wait(context.Background()); err != nil || t.plan.Status != lotsize.Converged {
		tb.Fatalf("the run is %s: %v", t.plan.Status, err)
	}
	t.whole, t.negotiation = time.Since(began), time.Since(opened)
	return t
}

func (tr trial) strike(engine *actors.Engine) {
	if tr.crash == 0 {
		return
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, agent := range engine.Agents() {
		if agent.Role != protocol.Coordinator && random.Float64() < tr.crash {
			engine.Strike(agent, actors.CrashBefore)
		}
	}
}

func (tr trial) time(tb testing.TB, p *lotsize.Problem) timing {
	t := tr.run(tb, p)
	t.engine.Close()
	return t
}

// compare runs a pair of measurements by turns, on a new plant each time, and
// reports the median of each and of their ratio.
func compare(b *testing.B, top, bottom string, measure func(seed uint64) (time.Duration, time.Duration)) {
	var tops, bottoms, ratios []float64
	for b.Loop() {
		x, y := measure(uint64(len(tops) + 1))
		tops, bottoms, ratios = append(tops, x.Seconds()*1e3), append(bottoms, y.Seconds()*1e3), append(ratios, float64(x)/float64(y))
	}
	for unit, values := range map[string][]float64{top + "-ms": tops, bottom + "-ms": bottoms, "ratio": ratios, "ns/op": {0}} {
		slices.Sort(values)
		b.ReportMetric(values[len(values)/2], unit)
	}
}

func TestPlainLoopIsThePapersAlgorithm(t *testing.T) {
	for _, items := range []int{10, 15} {
		p := plant(t, 10, 30, 1)
		p.Capacity = plant(t, items, 30, 1).Capacity
		if got, want := plainLoop(p), (trial{strategy: actors.Paper}).time(t, p).plan.Cost.Total; got != want {
			t.Errorf("the loop's plan costs %v, and the actors' %v", got, want)
		}
	}
}

func BenchmarkPaperAgainstAPlainLoop(b *testing.B) {
	compare(b, "actors", "loop", func(seed uint64) (time.Duration, time.Duration) {
		p := plant(b, 150, 100, seed)
		t := trial{strategy: actors.Paper}.time(b, p)
		runtime.GC()
		began := time.Now()
		if plainLoop(p) != t.plan.Cost.Total {
			b.Fatal("the plans differ")
		}
		return t.negotiation, time.Since(began)
	})
}

// cutPeriods cuts ten periods by 30%, restoring each before the next, and returns
// the time that the cuts took and the liquids that they woke.
func cutPeriods(b *testing.B, t timing, scope actors.Scope) (took time.Duration, woken int) {
	defer t.engine.Close()
	p := t.plan.Problem
	set := func(period int, capacity float64, scope actors.Scope) *lotsize.Plan {
		plan, err := t.engine.Apply(b.Context(), []lotsize.Change{{Kind: lotsize.ChangeCapacity, Period: period, Set: &capacity}}, scope)
		if err != nil {
			b.Fatal(err)
		}
		return plan
	}
	for period := p.Horizon() / 20; period < p.Horizon(); period += p.Horizon() / 10 {
		began := time.Now()
		woken += set(period, 0.7*p.Capacity[period-1], scope).Replan.Affected
		took += time.Since(began)
		set(period, p.Capacity[period-1], actors.Ripple)
	}
	return took, woken
}

func BenchmarkPlanningAfreshAgainstAReplan(b *testing.B) {
	for _, scope := range []actors.Scope{actors.Ripple, actors.Local} {
		b.Run(string(scope), func(b *testing.B) {
			compare(b, "afresh", "replan", func(seed uint64) (time.Duration, time.Duration) {
				t := trial{strategy: actors.Standing}.run(b, plant(b, 150, 100, seed))
				took, _ := cutPeriods(b, t, scope)
				return t.whole, took / 10
			})
		})
	}
}

func BenchmarkCrashingATenth(b *testing.B) {
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing} {
		b.Run(string(strategy), func(b *testing.B) {
			compare(b, "crashed", "calm", func(seed uint64) (time.Duration, time.Duration) {
				p := plant(b, 150, 100, seed)
				crashed, calm := trial{strategy: strategy, crash: 0.1}.time(b, p), trial{strategy: strategy}.time(b, p)
				if crashed.plan.Cost != calm.plan.Cost || crashed.plan.Stats.Restarts < 1000 {
					b.Fatalf("the plans differ, or %d restarts are too few", crashed.plan.Stats.Restarts)
				}
				return crashed.whole, calm.whole
			})
		})
	}
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func BenchmarkTenTimesThePlant(b *testing.B) {
	for name, size := range map[string][2]int{"items": {1500, 100}, "periods": {150, 1000}} {
		b.Run(name, func(b *testing.B) {
			var heap, replan, woken [2]float64
			compare(b, "large", "small", func(seed uint64) (time.Duration, time.Duration) {
				var whole [2]time.Duration
				for i, p := range []*lotsize.Problem{plant(b, size[0], size[1], seed), plant(b, 150, 100, seed)} {
					t := trial{strategy: actors.Standing}.run(b, p)
					whole[i], heap[i] = t.whole, heap[i]+liveHeap()
					took, n := cutPeriods(b, t, actors.Ripple)
					replan[i], woken[i] = replan[i]+took.Seconds(), woken[i]+float64(n)
				}
				return whole[0], whole[1]
			})
			b.ReportMetric(heap[0]/heap[1], "heap-ratio")
			b.ReportMetric(1e6*replan[0]/woken[0], "large-µs/woken")
			b.ReportMetric(1e6*replan[1]/woken[1], "small-µs/woken")
		})
	}
}
