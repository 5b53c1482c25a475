package fuzz

import (
	"context"

	"github.com/spillover-engine/spillover/chaos"
)

const (
	// seedsPerEdit is how many schedules an edit gets to fail under, since any
	// edit alters the order of all later messages.
	seedsPerEdit = 16
	// maxShrinkRuns bounds the work. Each edit that is kept makes the experiment
	// smaller, so this is reached only with a large one.
	maxShrinkRuns = 20_000
)

// Shrink returns a failure of the same check from which no one fault, item, period,
// resource, route, use, rule or detail can be taken away. If the context ends, it returns the
// smallest so far.
func (f *Failure) Shrink(ctx context.Context) *Failure {
	s := shrinker{best: f, runsLeft: maxShrinkRuns}
	for improved := true; improved; {
		improved = false
		for _, edits := range passes {
			// An edit that is kept shifts those after it into its place.
			for i := 0; s.runsLeft > 0 && ctx.Err() == nil; {
				all := edits(s.best.Experiment)
				if i >= len(all) {
					break
				}
				if s.keeps(ctx, all[i]) {
					improved = true
				} else {
					i++
				}
			}
		}
	}
	return s.best
}

type shrinker struct {
	best     *Failure
	runsLeft int
}

func (s *shrinker) keeps(ctx context.Context, change edit) bool {
	e := clone(s.best.Experiment)
	change(e)
	e.Expect = chaos.Expect{}
	for range seedsPerEdit {
		s.runsLeft--
		_, failure, err := try(ctx, e)
		if err != nil {
			// The edit took away something that a fault names.
			return false
		}
		if failure != nil && failure.Check == s.best.Check {
			failure.Seed, s.best = s.best.Seed, failure
			return true
		}
		e = clone(e)
		e.Seed, e.Expect = e.Seed+1, chaos.Expect{}
	}
	return false
}
