package actors

import (
	"cmp"
	"context"

	"github.com/spillover-engine/spillover/actors/internal/plant"
	"github.com/spillover-engine/spillover/lotsize"
)

// An Engine is a plant whose actors are alive. It is safe for concurrent use.
type Engine struct {
	agents
	plant    *plant.Plant
	observer observer
}

// Plan plans a problem once. At the time limit, or when the context ends, it
// returns the best feasible plan so far with the status stopped, and no error.
// With [ErrGaveUp] there is such a plan too.
func Plan(ctx context.Context, problem *lotsize.Problem, opts Options) (*lotsize.Plan, error) {
	e, err := Start(problem, opts)
	if err != nil {
		return nil, err
	}
	defer e.Close()
	return e.Wait(ctx)
}

// Start spawns a plant's actors, and returns while they plan. Close ends them.
func Start(problem *lotsize.Problem, opts Options) (*Engine, error) {
	opts, err := opts.checked()
	if err != nil {
		return nil, err
	}
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	if err := cmp.Or(opts.Strategy.Check(problem), opts.Calm.Check(problem.Horizon())); err != nil {
		return nil, err
	}
	p, err := plant.Start(problem, opts.forPlant())
	if err != nil {
		return nil, err
	}
	return &Engine{agents{p.Host}, p, opts.OnEvent}, nil
}

// Wait returns the plan once the plant is at rest. If the context ends first,
// the run is halted as at a time limit, and the best plan so far is returned.
// The plan is never nil, and is feasible for its Problem even with an error.
func (e *Engine) Wait(ctx context.Context) (*lotsize.Plan, error) { return e.plant.Wait(ctx) }

// Plan returns the best plan so far for the current problem, without waiting.
func (e *Engine) Plan() *lotsize.Plan { return e.plant.Plan() }

// Problem returns the problem with all changes submitted so far.
func (e *Engine) Problem() *lotsize.Problem {
	problem, _ := e.plant.Owners()
	return problem
}

// Settled reports whether the plant is at rest, and any error that ended the engine.
func (e *Engine) Settled() (bool, error) { return e.plant.Settled() }

// Apply changes the problem, and waits for the replan as Wait does. A list that
// is refused changes nothing, and returns no plan.
func (e *Engine) Apply(ctx context.Context, changes []lotsize.Change, scope Scope) (*lotsize.Plan, error) {
	e.plant.AwaitTakeUp(ctx)
	if err := e.Submit(changes, scope); err != nil {
		return nil, err
	}
	return e.Wait(ctx)
}

// Submit is Apply without the wait. It may be called during an auction.
func (e *Engine) Submit(changes []lotsize.Change, scope Scope) error {
	var unseen plant.Unseen
	for _, change := range changes {
		if change.Kind == lotsize.ChangeRemoveItem {
			unseen.Removed = append(unseen.Removed, change.Item)
		}
	}
	return e.edit(scope, unseen, func(problem *lotsize.Problem) (*lotsize.Problem, error) {
		return problem.Apply(changes, e.planFor(changes))
	})
}

// Replace takes an edited problem, replans the difference, and waits as Wait
// does. Items are matched by name, and win ties in the order they first came.
// Periods are matched by label, so next week's problem rolls the horizon.
func (e *Engine) Replace(ctx context.Context, next *lotsize.Problem, scope Scope) (*lotsize.Plan, error) {
	e.plant.AwaitTakeUp(ctx)
	err := e.edit(scope, plant.Unseen{}, func(problem *lotsize.Problem) (*lotsize.Problem, error) { return problem.Align(next) })
	if err != nil {
		return nil, err
	}
	return e.Wait(ctx)
}

// Resume goes on with a run that was cut short, without the time limit and without
// waiting. It does nothing unless the plant is at rest on such a plan.
func (e *Engine) Resume() (resumed bool) { return e.plant.Resume() }

// SetCalm takes the place of Options.Calm for the changes and losses that follow.
func (e *Engine) SetCalm(calm Calm) error {
	err := calm.Check(e.Problem().Horizon())
	if err == nil {
		e.plant.SetReach(calm.reach())
	}
	return err
}

func (e *Engine) edit(scope Scope, unseen plant.Unseen, change func(*lotsize.Problem) (*lotsize.Problem, error)) error {
	if err := scope.Check(); err != nil {
		return err
	}
	return e.plant.Edit(scopes[scope], unseen, change)
}

// planFor returns the current plan if a change needs it, since mid-run it may have to be made.
func (e *Engine) planFor(changes []lotsize.Change) *lotsize.Plan {
	for _, change := range changes {
		if change.Kind == lotsize.ChangeFreeze || change.Kind == lotsize.ChangePin || change.Kind == lotsize.ChangeAdvance {
			return e.Plan()
		}
	}
	return nil
}

// Close ends the actors. Plan still returns their last plan.
func (e *Engine) Close() { e.plant.Close() }
