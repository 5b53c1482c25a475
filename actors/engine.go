package actors

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// haltGrace is how long a caller waits for a halted run to book its best plan,
// before it takes the last one published.
const haltGrace = 300 * time.Millisecond

// An Engine is a plant whose actors are alive. It is safe for concurrent use.
type Engine struct {
	*host
	opts Options
	// editing is held from reading the problem until its successor is on order.
	editing sync.Mutex
	// lastSeq is that of the last order. The coordinator reads it at every step.
	lastSeq atomic.Uint64

	// round is the last one announced. Only the coordinator's actor uses it.
	round Round

	mu sync.Mutex
	// orders are those that no result has answered yet.
	orders []coordinator.Order
	// revisions run from that of the last result to the current one.
	revisions []*revision
	nextOwner int32
	// awaited is the last order that needs a run, settled the last one whose
	// run has ended, and overdue the last one whose time limit and grace have passed.
	awaited, settled, overdue uint64
	published                 *lotsize.Plan
	run                       run
	ticking                   bool
	cancelLimit               func()
	err                       error
	// news is closed, and replaced, when a waiter may be able to return.
	news chan struct{}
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
	if opts.From != nil {
		if err := opts.Link.belongs(opts.From, problem); err != nil {
			return nil, err
		}
	}
	e := &Engine{host: newHost(problem.Horizon(), opts), opts: opts, news: make(chan struct{})}
	e.onLoss = e.lose
	if opts.Link != nil {
		e.remote = opts.Link.Send
	}
	checkpoint := new(coordinator.Checkpoint)
	e.coordinator = e.newFamily(e.tree.Root(), protocol.Agent{}, func() step.Machine {
		return coordinator.New(opts.config(), (*desk)(e), checkpoint)
	})
	for k := range int32(problem.Horizon()) {
		if !opts.Link.hasBuffer(k) {
			e.addBuffer(k)
		}
	}
	e.begin(problem)
	e.coordinator.head.child.Start()
	return e, nil
}

// Wait returns the plan once the plant is at rest. If the context ends first,
// the run is halted as at a time limit, and the best plan so far is returned.
// The plan is never nil, and is feasible for its Problem even with an error.
func (e *Engine) Wait(ctx context.Context) (*lotsize.Plan, error) {
	var grace <-chan time.Time
	for done := ctx.Done(); ; {
		e.mu.Lock()
		news, err, seq := e.news, e.err, e.awaited
		if err != nil || e.settled >= seq || e.overdue >= seq {
			defer e.mu.Unlock()
			return e.plan(), err
		}
		e.mu.Unlock()
		select {
		case <-news:
		case <-done:
			e.halt(seq)
			done, grace = nil, time.After(haltGrace)
		case <-grace:
			return e.Plan(), nil
		}
	}
}

// Plan returns the best plan so far for the current problem, without waiting.
func (e *Engine) Plan() *lotsize.Plan {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.plan()
}

// Problem returns the problem with all changes submitted so far.
func (e *Engine) Problem() *lotsize.Problem {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.current().problem
}

// Settled reports whether the plant is at rest, and any error that ended the engine.
func (e *Engine) Settled() (bool, error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.settled >= e.awaited, e.err
}

// Apply changes the problem, and waits for the replan as Wait does. A list that
// is refused changes nothing, and returns no plan.
func (e *Engine) Apply(ctx context.Context, changes []lotsize.Change, scope Scope) (*lotsize.Plan, error) {
	if err := e.Submit(changes, scope); err != nil {
		return nil, err
	}
	return e.Wait(ctx)
}

// Submit is Apply without the wait. It may be called during an auction.
func (e *Engine) Submit(changes []lotsize.Change, scope Scope) error {
	var unseen unseen
	for _, change := range changes {
		if change.Kind == lotsize.ChangeRemoveItem {
			unseen.removed = append(unseen.removed, change.Item)
		}
	}
	return e.edit(scope, unseen, func(problem *lotsize.Problem) (*lotsize.Problem, error) {
		return problem.Apply(changes, e.planFor(changes))
	})
}

// Replace takes an edited problem, replans the difference, and waits as Wait
// does. Items are matched by name, and win ties in the order they first came.
func (e *Engine) Replace(ctx context.Context, next *lotsize.Problem, scope Scope) (*lotsize.Plan, error) {
	err := e.edit(scope, unseen{}, func(problem *lotsize.Problem) (*lotsize.Problem, error) { return next, problem.Admits(next) })
	if err != nil {
		return nil, err
	}
	return e.Wait(ctx)
}

// planFor returns the current plan if a change needs it, since mid-run it may have to be made.
func (e *Engine) planFor(changes []lotsize.Change) *lotsize.Plan {
	for _, change := range changes {
		if change.Kind == lotsize.ChangeFreeze || change.Kind == lotsize.ChangePin {
			return e.Plan()
		}
	}
	return nil
}

// Close ends the actors. Plan still returns their last plan.
func (e *Engine) Close() {
	e.fail(ErrClosed)
	e.tree.Close()
}

func (e *Engine) fail(err error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.err == nil {
		e.err = err
		e.stopLimit()
		e.wakeWaiters()
	}
}

func (e *Engine) wakeWaiters() {
	close(e.news)
	e.news = make(chan struct{})
}
