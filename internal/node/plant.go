// Package node runs one plant across processes. A [Plant] stands beside the
// engine, with a stub for each item. A [Node] joins it with one firm's items, or
// with a range of buffers. docs/nodes.md describes what each does when the other fails.
package node

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// DefaultGrace is how long a silent node keeps its allocations.
const DefaultGrace = 30 * time.Second

// PlantOptions configure a [Plant].
type PlantOptions struct {
	// Firms are waited for before the first plan, and their items come in this order.
	Firms []string
	// Buffers has the indexes of the periods that each buffer node runs.
	Buffers map[string][]int32
	Grace   time.Duration
}

// A Plant admits nodes to an engine, and carries their messages.
type Plant struct {
	opts PlantOptions
	log  *slog.Logger
	// id tells this start of the plant from others.
	id       uint64
	horizon  int
	stop     chan struct{}
	listener *gateway.Listener

	// These serve the engine's goroutines, which must not wait for the lock.
	routes   atomic.Pointer[routes]
	firms    sync.Map
	lastStep atomic.Uint64
	// reloading is set while agents may be taking up a plan.
	reloading atomic.Bool

	refusals refusals

	mu     sync.Mutex
	closed bool
	// table and members have the same names.
	table   *membership.Table
	members map[string]*member
	// draft is the problem while the plant waits for its firms, and has no engine.
	draft  *lotsize.Problem
	joined chan struct{}
	// started is set once the next engine will be for the draft.
	started bool
	engine  *actors.Engine
	// roster goes with the engine's problem, and storedRoster with the stored plan.
	roster, storedRoster roster
	stored               *lotsize.Plan
}

// NewPlant makes a plant with nodes of the service that is about to start with
// these options, and the problem unless it has a stored plan.
func NewPlant(problem *lotsize.Problem, with *service.Options, opts PlantOptions) (*Plant, error) {
	opts.Grace = cmp.Or(opts.Grace, DefaultGrace)
	p := &Plant{
		opts: opts, log: cmp.Or(with.Log, slog.New(slog.DiscardHandler)), id: rand.Uint64(), stop: make(chan struct{}),
		members: map[string]*member{}, joined: make(chan struct{}, 1), roster: roster{},
	}
	p.table = membership.New(p.id, opts.Grace)
	p.routes.Store(&routes{})
	if with.State != nil && with.State.Snapshot != nil {
		problem = with.State.Snapshot.Plan.Problem
		if err := p.roster.decode(with.State.Notes); err != nil {
			return nil, err
		}
	} else {
		p.draft, with.Await = problem, p.await
	}
	p.horizon, p.storedRoster = problem.Horizon(), maps.Clone(p.roster)
	remote, err := p.expect()
	if err != nil {
		return nil, err
	}
	with.Engine.Link = &actors.Link{Send: p.send, Item: p.isStub, Buffer: func(period int32) bool { return remote[period] }}
	with.Partner = p
	onEvent := with.Engine.OnEvent
	with.Engine.OnEvent = func(event actors.Event) {
		// A plan has been taken up once a round begins, or the plant comes to rest.
		_, round := event.(actors.Round)
		if published, _ := event.(actors.Published); round || published.Settled {
			p.reloading.Store(false)
		}
		if onEvent != nil {
			onEvent(event)
		}
	}
	if with.Metrics != nil {
		with.Metrics.WatchNodes(p.Health)
	}
	go p.keepTime()
	return p, nil
}

// expect enrols the nodes that the plant knows of before any joins, and returns
// which periods' buffers are elsewhere.
func (p *Plant) expect() (remote []bool, err error) {
	for name := range p.roster {
		p.firms.Store(name, true)
		p.enrol(name)
	}
	if p.draft != nil {
		for _, name := range p.opts.Firms {
			p.enrol(name)
		}
	}
	remote = make([]bool, p.horizon)
	for _, name := range slices.Sorted(maps.Keys(p.opts.Buffers)) {
		if p.members[name] != nil {
			return nil, inputErrorf("%s cannot be both a firm and a buffer node", name)
		}
		for _, k := range p.opts.Buffers[name] {
			if int(k) >= p.horizon {
				return nil, inputErrorf("buffer node %s: there is no period %d, since they run from 1 to %d", name, k+1, p.horizon)
			} else if remote[k] {
				return nil, inputErrorf("buffer node %s: period %d is given to another node too", name, k+1)
			}
			remote[k] = true
		}
		p.enrol(name)
	}
	return remote, nil
}

func (p *Plant) isStub(item *lotsize.Item) bool {
	_, remote := p.firms.Load(item.Owner)
	return remote
}

// await returns the first problem, once the nodes that it needs have joined.
func (p *Plant) await(ctx context.Context) (*lotsize.Problem, error) {
	for {
		problem, missing := p.firstProblem()
		if problem != nil {
			return problem, nil
		}
		p.log.Info("Waiting for nodes before the first plan", "missing", missing)
		select {
		case <-p.joined:
		case <-ctx.Done():
			return nil, context.Cause(ctx)
		}
	}
}

func (p *Plant) firstProblem() (problem *lotsize.Problem, missing []string) {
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
	place := func(it lotsize.Item) int {
		if i := slices.Index(p.opts.Firms, it.Owner); i >= 0 {
			return i
		} else if p.isStub(&it) {
			return len(p.opts.Firms)
		}
		return -1
	}
	first := *p.draft
	first.Items = slices.SortedStableFunc(slices.Values(first.Items), func(a, b lotsize.Item) int { return place(a) - place(b) })
	p.draft, p.started = &first, true
	return &first, nil
}

// Attach starts over with a new engine, to which every node is a stranger.
func (p *Plant) Attach(engine *actors.Engine, from *service.Snapshot) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.draft != nil && !p.started {
		return
	}
	if from != nil {
		p.roster.doubt(p.storedRoster)
	}
	p.draft, p.engine = nil, engine
	p.reloading.Store(from != nil)
	hasItems := map[string]bool{}
	for _, item := range engine.Problem().Items {
		hasItems[item.Owner] = true
	}
	p.table.Start(hasItems)
	for _, m := range p.members {
		m.detach()
		m.unplanned = false
	}
	p.reroute()
	for _, name := range p.table.Names() {
		m := p.members[name]
		if from != nil && m.lostIn(from.Plan) {
			// Its return is then a replan, which gives the periods their capacity back.
			p.release(m, "its periods had no capacity in the stored plan")
		}
		if m.conn != nil {
			p.answer(m.conn, m, m.join)
		}
	}
}

// Admit keeps the plant's own users from the firms' items.
func (p *Plant) Admit(r service.Request, dryRun bool) error {
	switch {
	case dryRun:
		return errors.New("a dry run needs every item's costs, and the firms keep theirs")
	case r.Problem != nil:
		return errors.New("firms may join and leave at any time, so send changes and not a whole problem")
	}
	p.mu.Lock()
	problem := p.problem()
	p.mu.Unlock()
	firmOf := map[string]string{}
	for i := range problem.Items {
		if item := &problem.Items[i]; p.isStub(item) {
			firmOf[item.Name] = item.Owner
		}
	}
	for _, change := range r.Changes {
		firm := firmOf[change.Item]
		if change.NewItem != nil && p.isStub(change.NewItem) {
			firm = change.NewItem.Owner
		}
		if firm != "" {
			return fmt.Errorf("cannot %v: only the node of %s changes that firm's items", change, firm)
		}
	}
	return nil
}

func (p *Plant) problem() *lotsize.Problem {
	if p.draft != nil {
		return p.draft
	}
	return p.engine.Problem()
}

// Listen lets nodes join at an address, and returns it with its port.
func (p *Plant) Listen(address string, identity *certs.Identity) (string, error) {
	listener, err := gateway.Listen(address, identity)
	if err != nil {
		return "", err
	}
	p.listener = listener
	listener.Serve(p)
	return listener.Address(), nil
}

// Close ends the connections and the watch on them.
func (p *Plant) Close() {
	if p.listener != nil {
		p.listener.Close()
	}
	close(p.stop)
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed = true
	for _, m := range p.members {
		m.detach()
		p.disconnect(m, errClosing)
	}
}
