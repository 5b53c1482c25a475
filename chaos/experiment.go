// Package chaos is the resilience laboratory. An [Experiment] names a plant, a
// supervision policy and faults. [Run] plays it on the real actors, checks the
// invariants throughout, and compares it with the run that nothing disturbed.
// docs/resilience.md describes the format and what is promised.
package chaos

import (
	"fmt"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
	"github.com/spillover-engine/spillover/supervision"
)

// A Runtime gives a run its threads and its clock.
type Runtime string

// The runtimes. The zero value is Simulated.
const (
	// Simulated is one thread on virtual time, on which a seed fixes the whole run.
	Simulated Runtime = "simulated"
	// Live is real threads and real time.
	Live Runtime = "live"
)

// DefaultTimeout is how long faults may keep a run from settling, on the run's clock.
const DefaultTimeout = 30 * time.Minute

// An Experiment is what to run and what to expect of it. Only Problem is required.
type Experiment struct {
	Name    string
	Problem *lotsize.Problem
	// ProblemFile is the path that Problem was read from, if any.
	ProblemFile string

	// Strategy, Effort, Steps and Gap are as in actors.Options. Scope is that of every change.
	Strategy actors.Strategy
	Effort   actors.Effort
	Steps    int
	Gap      float64
	Scope    actors.Scope
	// Calm is as in actors.Options. FirmThroughLabel names its last firm period
	// by label instead, and then stays with that period as the horizon rolls.
	Calm             actors.Calm
	FirmThroughLabel string
	// Rolling, if set, plays Problem period by period, as what really happens.
	Rolling *Rolling
	// Seed fixes the faults' choices, the scheduler's and the refined strategy's.
	Seed    uint64
	Runtime Runtime
	// Nodes names the processes among which the run's owners are spread.
	Nodes []string
	// Grace is how long a simulated plant waits for a silent node. The default is that of a real one.
	Grace       time.Duration
	Supervision supervision.Policy
	// Timeout stops the faults, and fails the run, if it has not settled by then.
	Timeout time.Duration

	Faults []fault.Fault
	Expect Expect
	// Bug names one of [Bugs] to plant in the disturbed run.
	Bug string
}

// Expect is what a run must meet besides the invariants. A nil field asks nothing.
type Expect struct {
	// SamePlan asks for the lots of the undisturbed run or, if false, for others.
	SamePlan *bool
	// AllFired asks that every fault fire at least once.
	AllFired bool
	// Outcome, left empty, accepts Converged and Degraded.
	Outcome Outcome
	// MaxCostIncrease is a share of the undisturbed cost.
	MaxCostIncrease *float64
	// MaxRecovery bounds the worst recovery.
	MaxRecovery *time.Duration
	// MaxAffected bounds the share of the liquids that any one replan wakes.
	MaxAffected *float64
	// MaxUnmet is in units.
	MaxUnmet *int64
	// Throughout holds SamePlan, MaxCostIncrease and MaxUnmet against every settled plan, not only the last.
	Throughout bool
}

// EngineOptions returns the experiment's strategy, seed, calm and supervision.
func (e *Experiment) EngineOptions() actors.Options {
	return actors.Options{Strategy: e.Strategy, Seed: e.Seed, Gap: e.Gap, Effort: e.Effort, Steps: e.Steps, Calm: e.calmIn(e.Problem), Supervision: e.Supervision}
}

// calmIn has no firm period once the one that a label names has passed.
func (e *Experiment) calmIn(problem *lotsize.Problem) actors.Calm {
	calm := e.Calm
	if e.FirmThroughLabel != "" && problem != nil {
		calm.FirmThrough = slices.Index(problem.Periods, e.FirmThroughLabel) + 1
	}
	return calm
}

// checkFirm holds the firm periods against those that the first plan has.
func (e *Experiment) checkFirm() error {
	horizon, label := e.Problem.Horizon(), e.FirmThroughLabel
	if e.Rolling != nil {
		horizon = min(horizon, e.Rolling.Window)
	}
	if label != "" && !slices.Contains(e.Problem.Periods, label) {
		return fmt.Errorf("no period is labelled %q%s", label, source.Suggest(label, e.Problem.Periods))
	}
	return e.calmIn(e.Problem).Check(horizon)
}
