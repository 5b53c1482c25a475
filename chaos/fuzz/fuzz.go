// Package fuzz runs random experiments on small plants, and shrinks one that
// fails to the least that still fails in the same way.
package fuzz

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/draw"
	"github.com/spillover-engine/spillover/chaos/internal/invariant"
	"github.com/spillover-engine/spillover/chaos/internal/parallel"
)

// Options say what to try.
type Options struct {
	// Runs is how many experiments to try. They have the seeds from Seed on.
	Runs int
	Seed uint64
	// Workers defaults to one for each core. It does not alter what is found.
	Workers int
	// Strategy, left empty, is drawn for each run.
	Strategy actors.Strategy
	// Bug is one of chaos.Bugs, to plant in every run.
	Bug string
	// OnRun hears how many runs are done, one call at a time.
	OnRun func(done int)
}

// A Report says what was tried, and what failed.
type Report struct {
	Runs int `json:"runs"`
	// Compared counts the runs that lost no agent, and so had to give the undisturbed plan.
	Compared       int                   `json:"compared"`
	Outcomes       map[chaos.Outcome]int `json:"outcomes"`
	FaultsInjected map[fault.Kind]int    `json:"faults_injected"`
	Restarts       int                   `json:"restarts"`
	// WithNodes counts the runs whose owners were on simulated nodes.
	WithNodes int `json:"with_nodes"`
	// WithRules and WithResources count the runs whose plant began with them.
	WithRules     int `json:"with_rules"`
	WithResources int `json:"with_resources"`
	// Optimum counts the runs that held a bound against every plan of their plant.
	Optimum int `json:"optimum"`
	// Failure is that of the lowest seed, if any failed.
	Failure *Failure `json:"failure,omitempty"`
}

// A Failure is an experiment that breaks an invariant, or gives another plan than it should.
type Failure struct {
	Seed uint64 `json:"seed"`
	// Check is the invariant's name, or same_plan.
	Check      string            `json:"check"`
	Message    string            `json:"message"`
	Experiment *chaos.Experiment `json:"-"`
}

// Run tries experiments until one fails. If the context ends first, it returns
// the report so far with the context's error.
func Run(ctx context.Context, opts Options) (*Report, error) {
	report := &Report{Outcomes: map[chaos.Outcome]int{}, FaultsInjected: map[fault.Kind]int{}}
	var mu sync.Mutex
	err := parallel.Each(ctx, opts.Workers, opts.Runs, func(ctx context.Context, i int) (bool, error) {
		e := draw.Experiment(opts.Seed+uint64(i), opts.Strategy)
		e.Bug = opts.Bug
		result, failure, err := try(ctx, e)
		if err != nil {
			return true, fmt.Errorf("seed %d: %w", e.Seed, err)
		}
		mu.Lock()
		defer mu.Unlock()
		report.WithNodes += min(len(e.Nodes), 1)
		report.WithResources += min(len(e.Problem.Resources), 1)
		if draw.HasRules(e.Problem) {
			report.WithRules++
		}
		if report.add(result, failure); opts.OnRun != nil {
			opts.OnRun(report.Runs)
		}
		return failure != nil, nil
	})
	return report, err
}

func (r *Report) add(result *chaos.Result, failure *Failure) {
	r.Runs++
	r.Outcomes[result.Outcome]++
	r.Restarts += result.Restarts
	for kind, count := range result.FaultsInjected {
		r.FaultsInjected[kind] += count
	}
	if unharmed(result) {
		r.Compared++
	}
	if slices.ContainsFunc(result.Invariants, func(i chaos.Invariant) bool { return i.Name == invariant.Optimum.Name && i.Checks > 0 }) {
		r.Optimum++
	}
	if failure != nil && (r.Failure == nil || failure.Seed < r.Failure.Seed) {
		r.Failure = failure
	}
}

func unharmed(r *chaos.Result) bool {
	return r.Lost+r.Upset == 0 && (r.Outcome == chaos.Converged || r.Outcome == chaos.TimedOut)
}

const samePlan = "same_plan"

func try(ctx context.Context, e *chaos.Experiment) (*chaos.Result, *Failure, error) {
	r, err := chaos.Run(ctx, e, chaos.Options{})
	switch {
	case err != nil:
		return nil, nil, err
	case len(r.Violations) > 0:
		return r, &Failure{e.Seed, r.Violations[0].Invariant, r.Violations[0].Message, e}, nil
	case unharmed(r) && !r.SamePlan:
		e.Expect.SamePlan = new(true)
		message := fmt.Sprintf("no agent was lost, yet the plan differs from the undisturbed one: it costs %.12g, not %.12g", r.Cost, r.BaselineCost)
		return r, &Failure{e.Seed, samePlan, message, e}, nil
	}
	return r, nil, nil
}
