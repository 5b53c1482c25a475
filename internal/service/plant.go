// Package service keeps a plant alive. It applies changes one at a time, and
// shows a plan only once that plan is stored.
package service

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

// The reasons, beside bad input, why a request changes nothing.
var (
	ErrNotStored   = errors.New("the state cannot be written")
	ErrKeyReused   = errors.New("the idempotency key was used for a different request")
	ErrStale       = errors.New("the plan has moved on")
	ErrRefused     = errors.New("this plant does not take the request")
	ErrBusy        = errors.New("too many requests are waiting")
	ErrUnavailable = errors.New("the plant is unavailable")
)

// Options configure a plant. The zero value is ready to use.
type Options struct {
	// Engine is for each engine that the plant starts, which sets From and Calm itself.
	Engine actors.Options
	// Calm is for the replans that have no settings of their own.
	Calm Calm
	// History is how many revisions to keep. Zero is DefaultHistory.
	History int
	State   *State
	Log     *slog.Logger
	// Metrics hears of all that happens, and of a plan once it is stored.
	Metrics *metrics.Collector
	// OnStored is told of each plan as it becomes the one that readers see.
	OnStored func(*Snapshot)
	Partner  Partner
	// Await, if set, gives the problem for the first plan, and may take its time.
	Await func(context.Context) (*lotsize.Problem, error)
	// AllowFaults lets callers inject faults.
	AllowFaults bool
	// Loop suits neither a State nor a Partner, since it undoes what they would keep.
	Loop *Loop
}

// A Partner runs some of the plant's agents elsewhere. It may revise the engine
// directly: whatever plan then settles is stored and served.
type Partner interface {
	// Admit returns the reason why a request cannot be served, if there is one.
	Admit(r Request, dryRun bool) error
	// Attach is told of each engine once it has started, and of the snapshot
	// that it took up, if any. An engine is replaced when the plant must go back
	// to its stored plan. The one before is closed by then.
	Attach(*actors.Engine, *Snapshot)
	// Notes returns bytes to store with a plan.
	Notes(*lotsize.Plan) []byte
	// Announce is told of each plan once it is stored.
	Announce(*lotsize.Plan)
	// Health returns the state of each node, and IsFirm whether one has items and not buffers.
	Health() []metrics.Node
	IsFirm(node string) bool
	// WithNode reports whether an agent was lost only because its whole node was. It may be called from any event.
	WithNode(actors.Lost) bool
	// Retire takes a firm that is not connected out of the engine's problem.
	Retire(firm string) error
}

// A Plant is an engine with a memory. It is safe for concurrent use.
type Plant struct {
	opts    Options
	first   *lotsize.Problem
	journal journal

	// life ends when the plant stops, which halts any run. Its cause says why.
	life    context.Context
	end     context.CancelCauseFunc
	keeping sync.WaitGroup

	// turn is held to edit or replace the engine, and to write the state. Go serves its waiters in order.
	turn     chan struct{}
	previews chan struct{}
	waiting  atomic.Int32
	ready    chan struct{}
	news     chan struct{}
	engine   atomic.Pointer[engine]
	giveUps  []time.Time
	lap      *lap
	receipts receipts
	// lostNodes has those whose loss is in the journal.
	lostNodes map[string]bool

	current atomic.Pointer[Snapshot]
	// unsaved is the error of the last save, if it failed.
	unsaved atomic.Pointer[error]
}

// Start takes up the state's plan, or else starts to plan the problem. It does
// not wait for the agents.
func Start(problem *lotsize.Problem, opts Options) (*Plant, error) {
	if opts.Loop != nil && opts.Partner != nil {
		return nil, errors.New("an experiment cannot loop on a plant with nodes")
	}
	opts.State, opts.Log = cmp.Or(opts.State, &State{}), cmp.Or(opts.Log, slog.New(slog.DiscardHandler))
	if opts.Metrics == nil {
		opts.Metrics = metrics.New(metrics.Options{})
	}
	p := &Plant{
		opts: opts, first: problem, receipts: opts.State.receipts, lostNodes: map[string]bool{},
		turn: make(chan struct{}, 1), previews: make(chan struct{}, mostPreviews),
		ready: make(chan struct{}), news: make(chan struct{}, 1),
	}
	if found := opts.State.Snapshot; found != nil {
		p.show(found, false)
		opts.Metrics.StoreSize(opts.State.store.Size())
		p.notef(Planned, "Took up the stored plan, revision %d", found.Revision)
	}
	if err := opts.State.unwritable; err != nil {
		p.noteSave(err)
	}
	if err := p.resume(); err != nil {
		return nil, err
	}
	p.life, p.end = context.WithCancelCause(context.Background())
	p.keeping.Go(p.keep)
	if opts.Loop != nil {
		p.keeping.Go(p.play)
	}
	return p, nil
}

// Current returns the last stored plan, or nil before the first.
func (p *Plant) Current() *Snapshot { return p.current.Load() }

// Ready is closed once there is a plan.
func (p *Plant) Ready() <-chan struct{} { return p.ready }

// Engine returns the engine now at work. Its own plan may not be stored yet.
func (p *Plant) Engine() *actors.Engine { return p.engine.Load().Engine }

// Shared reports whether some agents run elsewhere. Their demand is then unknown here.
func (p *Plant) Shared() bool { return p.opts.Partner != nil }

// Metrics returns the plant's collector.
func (p *Plant) Metrics() *metrics.Collector { return p.opts.Metrics }

// Done is closed when the plant stops, by Close or because it cannot go on.
func (p *Plant) Done() <-chan struct{} { return p.life.Done() }

var errStopping = errors.New("it is shutting down")

// Close halts the change under way, stores it with its best plan so far, and
// ends the agents. It returns the reason if the plant had stopped by itself.
func (p *Plant) Close() error {
	p.end(errStopping)
	p.keeping.Wait()
	p.turn <- struct{}{}
	defer p.endTurn()
	p.engine.Load().close()
	if err := context.Cause(p.life); !errors.Is(err, errStopping) {
		return err
	}
	return nil
}
