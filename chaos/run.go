package chaos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/invariant"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// Options say who watches a run. They see the disturbed run alone, one call at
// a time, on the actors' goroutines. The zero value is ready to use.
type Options struct {
	// OnStart is given the engine before any event.
	OnStart func(*actors.Engine)
	OnEvent func(at Time, event actors.Event)
	OnHit   func(at Time, hit fault.Hit)
	// OnEntry hears of all that the journal might keep, and of rounds and plans.
	// With Messages it also hears of each message as it is handled.
	OnEntry  func(Entry)
	Messages bool
	// Launch is needed for a live experiment with nodes.
	Launch Launcher
}

// A Launcher starts a process for each node, and an engine with these options
// that is linked to them. The engine's actors wait until it has returned.
type Launcher func(ctx context.Context, problem *lotsize.Problem, nodes []string, opts actors.Options) (Cluster, error)

// A Cluster is a plant spread over processes. Submit and Disturb may be called
// from an event of the engine, so they must not wait for it.
type Cluster interface {
	Engine() *actors.Engine
	// Problem is the whole problem, without stubs, after the changes so far.
	Problem() *lotsize.Problem
	Submit(changes []lotsize.Change, scope actors.Scope) error
	// Disturb kills, pauses or cuts off a node, and returns how to undo that.
	Disturb(kind fault.Kind, node string) (undo func() error, err error)
	Close() error
}

// Run plays an experiment, and then its baseline: the same changes at the same
// rounds, with no failures. It always ends, and a run that fails is a Result,
// not an error. If the context ends first, Run returns its error.
func Run(ctx context.Context, e *Experiment, opts Options) (*Result, error) {
	if err := e.check(opts); err != nil {
		return nil, err
	}
	disturbed := newTrial(e, opts, nil)
	if err := disturbed.play(ctx); err != nil {
		return nil, err
	}
	baseline, err := disturbed.baseline(ctx)
	if err != nil {
		return nil, err
	}
	r := disturbed.verdict(baseline)
	if r.Rolling != nil {
		if err := r.Rolling.lookBack(ctx, e, r.Plan.Problem); err != nil {
			return nil, err
		}
	}
	return r, nil
}

func (e *Experiment) check(opts Options) error {
	switch {
	case e.Problem == nil:
		return errors.New("the experiment has no problem")
	case len(e.Nodes) > 0 && e.Runtime == Live && opts.Launch == nil:
		return errors.New("a live experiment with nodes needs a launcher")
	case e.Bug != "" && !slices.Contains(Bugs(), e.Bug):
		return fmt.Errorf("unknown bug %q", e.Bug)
	}
	if err := e.Problem.Validate(); err != nil {
		return err
	}
	// The engine sees only a window of a history.
	if err := e.Strategy.Check(e.Problem); err != nil {
		return err
	}
	if err := cmp.Or(e.Scope.Check(), e.checkNodes(), e.checkRolling(), e.checkFirm()); err != nil {
		return refusal(source.Place{}, "%v", err)
	}
	return fault.Check(e.Faults, e.Problem, e.Nodes)
}

func (t *trial) baseline(ctx context.Context) (*Result, error) {
	// A history is long, and one that nothing disturbed is its own baseline.
	if t.Rolling != nil && len(t.Faults) == 0 && t.Bug == "" && t.measured.Crashes == 0 && t.measured.Outcome == Converged {
		return t.result(), nil
	}
	e := *t.Experiment
	e.Faults, e.Bug, e.Nodes, e.Grace, e.Timeout = nil, "", nil, 0, max(e.Timeout, DefaultTimeout)
	// A watchdog that is too quick is a failure too.
	e.Supervision.Watchdog = off
	baseline := newTrial(&e, Options{}, t.landed)
	baseline.singly = t.singly
	if err := baseline.play(ctx); err != nil {
		return nil, err
	}
	return baseline.result(), nil
}

func (t *trial) verdict(baseline *Result) *Result {
	r := t.result()
	r.compare(baseline, len(t.Nodes) == 0)
	r.Expectations, r.rests = t.Expect.judge(r, baseline), nil
	ended := r.Outcome == Converged || r.Outcome == Degraded || r.Outcome == t.Expect.Outcome
	r.Passed = ended && len(r.Violations) == 0 && !slices.ContainsFunc(r.Expectations, func(x Expectation) bool { return !x.Met })
	return r
}

func unmet(plan *lotsize.Plan) (units int64) {
	for _, part := range plan.Items {
		units += part.Unmet
	}
	return units
}

func sameLots(a, b *lotsize.Plan) bool {
	return slices.EqualFunc(a.Items, b.Items, func(a, b lotsize.ItemPlan) bool {
		return a.Name == b.Name && slices.Equal(a.Production, b.Production) && slices.EqualFunc(a.Routes, b.Routes, func(a, b lotsize.RoutePlan) bool {
			return a.Name == b.Name && slices.Equal(a.Production, b.Production)
		})
	})
}

func (t *trial) result() *Result {
	t.mu.Lock()
	defer t.mu.Unlock()
	r := new(t.measured)
	r.Name, r.Seed, r.Runtime, r.Rounds = t.Name, t.Seed, cmp.Or(t.Runtime, Simulated), t.round.Number
	if t.scheduler != nil {
		r.TraceHash = fmt.Sprintf("%016x", t.trace)
	}
	r.Cost, r.Faults, r.FaultsInjected, r.NeverFired = r.Plan.Cost.Total, slices.Clone(r.Faults), map[fault.Kind]int{}, []string{}
	r.Unmet = unmet(r.Plan)
	for i := range r.Faults {
		f := &r.Faults[i]
		if r.FaultsInjected[f.Fault.Kind] += f.Count; f.Count == 0 {
			f.Missed = cmp.Or(f.Missed, t.whyNever(f.Fault.When))
			r.NeverFired = append(r.NeverFired, fmt.Sprintf("fault %d (%s) never fired: %s", i+1, f.Fault, f.Missed))
		}
	}
	for _, promise := range invariant.All {
		r.Invariants = append(r.Invariants, Invariant{promise.Name, promise.Promise, t.checker.Checks[promise], t.violations[promise]})
	}
	r.Recovery, r.Downtime, r.Replans = summarise(t.recovery.recovered), summarise(t.recovery.downtimes), summarise(t.recovery.replanned)
	r.Journal, r.JournalOmitted = t.journal.entries()
	return r
}

func (t *trial) whyNever(when fault.Trigger) string {
	switch rounds := t.rounds[when.Phase]; {
	case when.Phase != "" && rounds == 0:
		return fmt.Sprintf("the run had no %s phase", when.Phase)
	case when.Round > rounds:
		return fmt.Sprintf("the last round of the %s was number %d", cmp.Or(when.Phase, "run"), rounds)
	case t.measured.Outcome != Converged && t.measured.Outcome != Degraded:
		return "the run ended first"
	case when.Message > 0:
		return "the run had no such message, or it was not its target's"
	case when.Rate > 0:
		return "chance never picked it"
	default:
		return "no message reached its target while it was at work"
	}
}

func (r *Result) compare(baseline *Result, oneProcess bool) {
	r.SamePlan = sameLots(r.Plan, baseline.Plan)
	r.BaselineCost, r.BaselineCosts, r.BaselineDuration = baseline.Cost, baseline.Costs, baseline.Duration
	r.CostIncrease = increase(r.Cost, baseline.Cost)
	// A plant does not count what its nodes send.
	if oneProcess {
		r.BaselineMessages, r.MessageOverhead = baseline.Messages, increase(float64(r.Messages), float64(baseline.Messages))
	}
	for _, v := range baseline.Violations {
		v.Message = "in the undisturbed run, " + v.Message
		r.Violations = append(r.Violations, v)
	}
	for i, promise := range baseline.Invariants {
		r.Invariants[i].Violations += promise.Violations
	}
}

// increase takes a base of nothing for 1, since JSON has no infinity.
func increase(value, base float64) float64 { return (value - base) / cmp.Or(base, 1) }
