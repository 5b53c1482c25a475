// Package plant is what stands between users and the coordinator. It turns changes
// into orders, keeps time for it, and makes plans of its results.
package plant

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/host"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// The errors that package actors describes.
var (
	ErrGaveUp = errors.New("supervision gave up")
	ErrClosed = errors.New("the engine is closed")
)

// haltGrace is how long a caller waits for a halted run to book its best plan,
// before it takes the last one published.
const haltGrace = 300 * time.Millisecond

// Options are those of package actors, checked.
type Options struct {
	host.Options
	coordinator.Config
	// Reach is that of replans, until SetReach. Each edit has its own scope.
	Reach    coordinator.Reach
	Strategy string
	// Takes refuses a problem that the strategy cannot plan.
	Takes     func(*lotsize.Problem) error
	TimeLimit time.Duration
	From      *lotsize.Plan
	// Shift is set if From was made for an earlier problem.
	Shift   *int
	Link    *Link
	OnRound func(Round)
	OnPlan  func(Published)
	// OnAway hears of each owner whose node has gone.
	OnAway func(owner int32, why string)
}

// A Plant is a problem whose agents are alive. It is safe for concurrent use.
type Plant struct {
	Host        *host.Host
	coordinator *supervision.Child
	opts        Options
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
	reach     coordinator.Reach
	// awaited is the last order that needs a run, settled the last one whose
	// run has ended, and overdue the last one whose time limit and grace have passed.
	awaited, settled, overdue uint64
	// published is the last plan, or else the one to start from.
	published edition
	run       run
	// result is the last that was published.
	result      *coordinator.Result
	ticking     bool
	cancelLimit func()
	err         error
	// news is closed, and replaced, when a waiter may be able to return.
	news chan struct{}
}

// Start spawns the agents of a valid problem, and returns while they plan.
func Start(problem *lotsize.Problem, opts Options) (*Plant, error) {
	if err := opts.checkFrom(problem); err != nil {
		return nil, err
	}
	p := &Plant{opts: opts, reach: opts.Reach, news: make(chan struct{})}
	p.Host = host.New(opts.Options, p.Lose)
	checkpoint := new(coordinator.Checkpoint)
	p.coordinator = p.Host.AddCoordinator(func() step.Machine { return coordinator.New(opts.Config, p, checkpoint) })
	p.begin(problem)
	p.coordinator.Start()
	return p, nil
}

// Wait returns the plan once the plant is at rest. If the context ends first, it halts the run.
func (p *Plant) Wait(ctx context.Context) (*lotsize.Plan, error) {
	var grace <-chan time.Time
	for done := ctx.Done(); ; {
		p.mu.Lock()
		news, err, seq := p.news, p.err, p.awaited
		if err != nil || p.settled >= seq || p.overdue >= seq {
			defer p.mu.Unlock()
			return p.plan(), err
		}
		p.mu.Unlock()
		select {
		case <-news:
		case <-done:
			p.halt(seq)
			done, grace = nil, time.After(haltGrace)
		case <-grace:
			return p.Plan(), nil
		}
	}
}

// AwaitTakeUp returns once a stored plan has been taken up, or the context has ended.
// An owner that is removed before then cannot say what room it leaves.
func (p *Plant) AwaitTakeUp(ctx context.Context) {
	p.mu.Lock()
	takingUp := p.opts.From != nil && p.opts.Shift == nil && p.settled == 0 && p.awaited == 1 && p.opts.Link == nil
	news, err := p.news, p.err
	p.mu.Unlock()
	if takingUp && err == nil {
		select {
		case <-news:
		case <-ctx.Done():
		}
	}
}

// Plan returns the best plan so far for the current problem, without waiting.
func (p *Plant) Plan() *lotsize.Plan {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.plan()
}

// Owners returns the current problem, and the number of each item's owner.
func (p *Plant) Owners() (*lotsize.Problem, []int32) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.current().problem, p.current().owners
}

// Resources returns the name of each resource, by its number.
func (p *Plant) Resources() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.current().resources
}

// Settled reports whether the plant is at rest, and any error that ended it.
func (p *Plant) Settled() (bool, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.settled >= p.awaited, p.err
}

// Resume puts an empty change on order if the last run was cut short.
func (p *Plant) Resume() bool {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.err != nil || p.settled < p.awaited || !p.result.Halted {
		return false
	}
	next := *p.current()
	next.seq = p.lastSeq.Load() + 1
	reach := p.reach
	if p.published.plan.Replan == nil {
		// The first run has yet to end, so there are no lots to protect.
		p.reach = coordinator.Reach{MoveCost: new(0.0)}
	}
	p.place(next.order(), &next)
	p.reach = reach
	p.stopLimit()
	return true
}

// SetReach sets the move cost and the firm periods of the orders that follow.
func (p *Plant) SetReach(reach coordinator.Reach) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.reach = reach
}

// Close ends the actors. Plan still returns their last plan.
func (p *Plant) Close() {
	p.fail(ErrClosed)
	p.Host.Close()
}

func (p *Plant) fail(err error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.err == nil {
		p.err = err
		p.stopLimit()
		p.wakeWaiters()
	}
}

func (p *Plant) wakeWaiters() {
	close(p.news)
	p.news = make(chan struct{})
}
