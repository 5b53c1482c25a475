package core

import (
	"cmp"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
	"github.com/spillover-engine/spillover/supervision"
)

// DefaultGrace is how long a silent node keeps its allocations.
const DefaultGrace = 30 * time.Second

// PlantOptions configure a [Plant].
type PlantOptions struct {
	// Firms are waited for before the first plan, and their items come in this order.
	Firms []string
	// Buffers has those that each buffer node runs.
	Buffers map[string]membership.Buffers
	Grace   time.Duration
	// Strategy is that of the engine. A firm whose rules it does not take is refused.
	Strategy actors.Strategy
	// Stored is the plan to resume, if any, and Notes is what was stored with it.
	Stored *lotsize.Plan
	Notes  []byte

	// ID tells this start of the plant from others.
	ID    uint64
	Clock supervision.Runtime
	Log   *slog.Logger
	// OnJoin hears of each join while the plant waits for its firms. It must not call the plant.
	OnJoin func()
}

// A Plant admits nodes to an engine, and carries their messages.
type Plant struct {
	opts    PlantOptions
	log     *slog.Logger
	holders holders

	// These serve the engine's goroutines, which must not wait for the lock.
	routes   atomic.Pointer[routes]
	lastStep atomic.Uint64
	ledger   ledger

	refusals refusals

	mu     sync.Mutex
	closed bool
	// table and members have the same names.
	table   *membership.Table
	members map[string]*member
	// draft is the problem while the plant waits for its firms, and has no engine.
	draft *lotsize.Problem
	// started is set once the next engine will be for the draft.
	started bool
	engine  *actors.Engine
	stored  *lotsize.Plan
}

// NewPlant returns a plant for a problem that has only its own items, unless it resumes a stored plan.
func NewPlant(problem *lotsize.Problem, opts PlantOptions) (p *Plant, err error) {
	opts.Grace = cmp.Or(opts.Grace, DefaultGrace)
	p = &Plant{
		opts: opts, log: cmp.Or(opts.Log, slog.New(slog.DiscardHandler)),
		table: membership.New(opts.ID, opts.Grace), members: map[string]*member{},
	}
	p.routes.Store(&routes{})
	p.ledger.onReshape = func() { opts.Clock.Schedule(p.locked(p.follow)) }
	if opts.Stored == nil {
		p.draft = problem
	} else if p.ledger.current, err = decodeRoster(opts.Notes); err != nil {
		return nil, err
	} else {
		problem, p.ledger.stored = opts.Stored.Problem, p.ledger.current
	}
	if err := cmp.Or(opts.Strategy.Check(problem), p.expect(problem)); err != nil {
		return nil, err
	}
	opts.Clock.After(membership.Heartbeat, p.locked(p.tick))
	return p, nil
}

// locked returns a function that does some work under the lock, unless the plant has closed.
func (p *Plant) locked(work func()) func() {
	return func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if !p.closed {
			work()
		}
	}
}

// Link is for every engine of the plant.
func (p *Plant) Link() *actors.Link {
	return &actors.Link{
		Send: p.send, Item: p.ledger.isStub, Stubs: p.ledger.stubs,
		Buffer:   func(period int32) bool { return p.holders.periods[period] != "" },
		Resource: func(name string) bool { return p.holders.resources[name] != "" },
	}
}

// expect enrols the nodes that the plant knows of before any joins.
func (p *Plant) expect(problem *lotsize.Problem) error {
	for name := range p.ledger.current {
		p.enrol(name)
	}
	if p.draft != nil {
		for _, name := range p.opts.Firms {
			p.enrol(name)
		}
	}
	return p.expectBuffers(problem)
}

func inputErrorf(format string, args ...any) error {
	return source.Errorf(source.Place{}, format, args...)
}

// First returns the first problem, or else the nodes that have yet to join for it.
// Items come in the order of the firms, or else in that of a model that has them all.
func (p *Plant) First(model *lotsize.Problem) (problem *lotsize.Problem, missing []string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, name := range slices.Concat(p.opts.Firms, slices.Sorted(maps.Keys(p.opts.Buffers))) {
		if p.members[name].join == nil {
			missing = append(missing, name)
		}
	}
	if missing != nil {
		return nil, missing
	}
	// Ties go by the order of items, which must not depend on who came first.
	places := map[string]int{}
	for i, it := range p.draft.Items {
		if places[it.Name] = slices.Index(p.opts.Firms, it.Owner); places[it.Name] < 0 && p.ledger.isStub(&p.draft.Items[i]) {
			places[it.Name] = len(p.opts.Firms)
		}
	}
	for i := 0; model != nil && i < len(model.Items); i++ {
		places[model.Items[i].Name] = i
	}
	first := *p.draft
	first.Items = slices.SortedStableFunc(slices.Values(first.Items), func(a, b lotsize.Item) int { return places[a.Name] - places[b.Name] })
	p.draft, p.started = &first, true
	p.ledger.store(&first, true)
	return &first, nil
}

// Attach starts over with a new engine, to which every node is a stranger. From is the plan that it took up, or nil.
func (p *Plant) Attach(engine *actors.Engine, from *lotsize.Plan) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.draft != nil && !p.started {
		return
	}
	p.draft, p.engine = nil, engine
	awaited := map[string]bool{}
	for _, item := range engine.Problem().Items {
		rec, _ := p.ledger.record(item.Owner)
		awaited[item.Owner] = rec.Away == ""
	}
	p.table.Start(awaited)
	for _, name := range p.table.Names() {
		m := p.members[name]
		m.detach()
		m.unplanned, m.window, m.buffers = false, nil, p.buffersOf(m)
	}
	p.reroute()
	for _, name := range p.table.Names() {
		m := p.members[name]
		if from != nil && p.lostIn(from, m) {
			// Its return is then a replan, which gives the buffers their capacity back.
			p.release(m, "its buffers had no capacity in the stored plan")
		}
		if m.conn != nil {
			p.answer(m.conn, m, m.join)
		}
	}
}

func (p *Plant) problem() *lotsize.Problem {
	if p.draft != nil {
		return p.draft
	}
	return p.engine.Problem()
}

// Close ends the connections and the watch on them.
func (p *Plant) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	for _, name := range p.table.Names() {
		p.members[name].detach()
		p.disconnect(p.members[name], errClosing)
	}
}
