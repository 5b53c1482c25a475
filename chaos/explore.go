package chaos

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/parallel"
	"github.com/spillover-engine/spillover/lotsize/source"
)

const (
	// maxExplored is the most messages that an undisturbed run may send, since the work is their square, or for pairs their cube.
	maxExplored = 5000
	// exploredDelay outlasts the wait before a call is repeated, so the message also comes as a stale copy.
	exploredDelay = 5 * time.Millisecond
)

// ExploreOptions say how far to explore. The zero value tries the single faults.
type ExploreOptions struct {
	// Pairs also tries every second fault after every first.
	Pairs bool
	// Workers defaults to one for each core. It does not alter what is found.
	Workers int
	// OnPairs hears how many first faults have had all their second ones, and of how many, one call at a time.
	OnPairs func(done, total int)
}

// An Exploration says which schedules were covered.
type Exploration struct {
	// Sent and Handled count the messages of the run without faults.
	Sent    int `json:"messages_sent"`
	Handled int `json:"messages_handled"`
	// Singles and Pairs count the schedules that were run with one fault, and with two.
	Singles int `json:"singles"`
	Pairs   int `json:"pairs"`
	// Failure is the first schedule that failed, for [Run] to repeat, and Result what came of it.
	Failure *Experiment `json:"-"`
	Result  *Result     `json:"failure,omitempty"`
}

// traffic counts messages, and so is a place in a run.
type traffic struct{ sent, handled int }

// A schedule is a run with some faults. Further ones can hit the messages after from, up to to.
type schedule struct {
	faults   []fault.Fault
	from, to traffic
}

// next lists each fault that can follow the schedule's, with those before it.
func (s schedule) next() (all [][]fault.Fault) {
	add := func(f fault.Fault, message int) {
		f.When.Message = message
		all = append(all, append(slices.Clip(s.faults), f))
	}
	for n := s.from.handled + 1; n <= s.to.handled; n++ {
		for _, point := range []actors.Mishap{actors.CrashBefore, actors.CrashAfterState, actors.CrashAfterSend} {
			add(fault.Fault{Kind: fault.Crash, Point: point}, n)
		}
	}
	delay := fault.Fault{Kind: fault.Delay, Max: exploredDelay}
	if last := len(s.faults) - 1; last >= 0 && s.faults[last].Kind == fault.Duplicate {
		// These are the only two that can both leave a mark on one message.
		add(delay, s.from.sent)
	}
	for n := s.from.sent + 1; n <= s.to.sent; n++ {
		for _, f := range []fault.Fault{{Kind: fault.Drop}, {Kind: fault.Duplicate}, delay} {
			add(f, n)
		}
	}
	return all
}

type explorer struct {
	experiment Experiment
	baseline   *Result

	mu    sync.Mutex
	found Exploration
	// failed is the number of the job that found the failure.
	failed int
}

// Explore runs a simulated experiment once for each crash, drop, duplicate and
// delay at each of its messages, until one fails. Unless it expects otherwise,
// each must end with the undisturbed plan. Its own faults must be changes whose
// moment no failure can shift. If the context ends first, Explore returns what
// it has covered with the context's error.
func Explore(ctx context.Context, e *Experiment, opts ExploreOptions) (*Exploration, error) {
	if err := cmp.Or(e.checkExplorable(), e.check(Options{})); err != nil {
		return nil, err
	}
	x := &explorer{experiment: *e}
	x.experiment.Expect.SamePlan = cmp.Or(e.Expect.SamePlan, new(true))
	calm, err := x.try(ctx, 0, nil, new(0))
	if x.found.Sent, x.found.Handled = calm.to.sent, calm.to.handled; err != nil || calm.failed {
		return &x.found, err
	}
	if calm.to.sent > maxExplored {
		return nil, refusal(source.Place{}, "the run sends %d messages, and the limit for exploring is %d: use a smaller plant or fewer steps", calm.to.sent, maxExplored)
	}
	firsts := calm.next()
	singles := make([]attempt, len(firsts))
	err = parallel.Each(ctx, opts.Workers, len(firsts), func(ctx context.Context, i int) (_ bool, err error) {
		singles[i], err = x.try(ctx, i, firsts[i], &x.found.Singles)
		return singles[i].failed, err
	})
	if err == nil && opts.Pairs && x.found.Failure == nil {
		err = x.tryPairs(ctx, singles, opts)
	}
	return &x.found, err
}

func (x *explorer) tryPairs(ctx context.Context, singles []attempt, opts ExploreOptions) error {
	done := 0
	return parallel.Each(ctx, opts.Workers, len(singles), func(ctx context.Context, i int) (bool, error) {
		for _, pair := range singles[i].next() {
			if tried, err := x.try(ctx, i, pair, &x.found.Pairs); err != nil || tried.failed {
				return true, err
			}
		}
		x.mu.Lock()
		defer x.mu.Unlock()
		if done++; opts.OnPairs != nil {
			opts.OnPairs(done, len(singles))
		}
		return false, nil
	})
}

type attempt struct {
	schedule
	failed bool
}

// try runs one schedule of a job, and counts it.
func (x *explorer) try(ctx context.Context, job int, faults []fault.Fault, count *int) (attempt, error) {
	e := x.experiment
	e.Faults = slices.Concat(e.Faults, faults)
	t := newTrial(&e, Options{}, nil)
	err := t.play(ctx)
	if err == nil && x.baseline == nil {
		x.baseline, err = t.baseline(ctx)
	}
	if err != nil {
		return attempt{}, err
	}
	r := t.verdict(x.baseline)
	for _, firing := range r.Faults[len(x.experiment.Faults):] {
		if firing.Count != 1 {
			return attempt{}, fmt.Errorf("the schedule %v was not covered, since its run did not repeat the one before", faults)
		}
	}
	// Only a failure's result is kept, so only that needs its hindsight.
	if !r.Passed && r.Rolling != nil {
		if err := r.Rolling.lookBack(ctx, &e, r.Plan.Problem); err != nil {
			return attempt{}, err
		}
	}
	x.mu.Lock()
	defer x.mu.Unlock()
	if *count++; !r.Passed && (x.found.Failure == nil || job < x.failed) {
		x.found.Failure, x.found.Result, x.failed = &e, r, job
	}
	return attempt{schedule{faults, t.lastHit, t.passed}, !r.Passed}, nil
}

func (e *Experiment) checkExplorable() error {
	if e.Runtime == Live {
		return refusal(source.Place{Path: "runtime"}, "only a simulated run can be explored")
	}
	if len(e.Nodes) > 0 {
		return refusal(source.Place{Path: "nodes"}, "only a run in one process can be explored")
	}
	for _, f := range e.Faults {
		if f.Change == nil {
			return refusal(f.Origin, "exploring makes its own failures: leave out this %s, and keep only changes", f.Kind)
		}
		if f.When.Time > 0 || f.When.Rate > 0 {
			return refusal(f.Origin, "a failure could shift this change to another round: use at_round or at: settled")
		}
	}
	return nil
}

func refusal(at source.Place, format string, args ...any) error {
	var wrong source.Error
	wrong.Addf(at, format, args...)
	return wrong.Err()
}
