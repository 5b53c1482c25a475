package sweep

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/internal/parallel"
	"github.com/spillover-engine/spillover/chaos/internal/stats"
)

// Options say how to run a sweep. The zero value is ready to use.
type Options struct {
	// Workers defaults to one for each core, or to 1 if any cell is live, since
	// live runs would slow each other down.
	Workers int
	// OnRun hears how many runs are done, one call at a time.
	OnRun  func(done int)
	Launch chaos.Launcher
}

// A Run is what is kept of one run.
type Run struct {
	Seed      uint64
	Outcome   chaos.Outcome
	TraceHash string
	// Violation is the first, if there was any.
	Violation *chaos.Violation
	// Values follow [Measures].
	Values []float64
}

// Run returns the runs of each cell, in order of seed.
func (s *Sweep) Run(ctx context.Context, opts Options) ([][]Run, error) {
	if opts.Workers == 0 && slices.ContainsFunc(s.Cells, func(c Cell) bool { return c.Experiment.Runtime == chaos.Live }) {
		opts.Workers = 1
	}
	runs, measures := make([]Run, len(s.Cells)*s.Seeds), Measures()
	var mu sync.Mutex
	done := 0
	err := parallel.Each(ctx, opts.Workers, len(runs), func(ctx context.Context, i int) (bool, error) {
		e := *s.Cells[i/s.Seeds].Experiment
		e.Seed += uint64(i % s.Seeds)
		result, err := chaos.Run(ctx, &e, chaos.Options{Launch: opts.Launch})
		if err != nil {
			return true, err
		}
		runs[i] = keep(result, measures)
		mu.Lock()
		defer mu.Unlock()
		if done++; opts.OnRun != nil {
			opts.OnRun(done)
		}
		return false, nil
	})
	if err != nil {
		return nil, err
	}
	return slices.Collect(slices.Chunk(runs, s.Seeds)), nil
}

func keep(result *chaos.Result, measures []Measure) Run {
	run := Run{Seed: result.Seed, Outcome: result.Outcome, TraceHash: result.TraceHash}
	if len(result.Violations) > 0 {
		run.Violation = &result.Violations[0]
	}
	for _, m := range measures {
		run.Values = append(run.Values, m.of(result))
	}
	return run
}

// An Estimate is a mean over the runs that have the measure, with its 95%
// confidence interval: Wilson's for a verdict, and otherwise Student's, cut off
// at 0 unless the measure can be negative. What too few runs cannot give is NaN.
type Estimate struct {
	Runs            int
	Mean, Low, High float64
}

// Summarise returns an estimate of each of the [Measures] from one cell's runs.
func Summarise(runs []Run) (estimates []Estimate) {
	for i, m := range Measures() {
		var values []float64
		for _, run := range runs {
			if !math.IsNaN(run.Values[i]) {
				values = append(values, run.Values[i])
			}
		}
		estimate, e := stats.Mean, Estimate{Runs: len(values)}
		if m.Unit == Verdict {
			estimate = stats.Share
		}
		e.Mean, e.Low, e.High = estimate(values)
		if m.Unit != Increase {
			e.Low = max(e.Low, 0)
		}
		estimates = append(estimates, e)
	}
	return estimates
}
