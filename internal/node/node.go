package node

import (
	"cmp"
	"context"
	"log/slog"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
	"github.com/spillover-engine/spillover/supervision"
)

// Options configure a [Node].
type Options struct {
	Name string
	// Plant is the address of the plant's gateway.
	Plant    string
	Identity *certs.Identity
	// Problem has a firm's items. Of its capacities only the length counts.
	Problem *lotsize.Problem
	// Buffers, in place of Problem, are those to run.
	Buffers Buffers
	// State, if set, keeps the firm's changes.
	State       *State
	Supervision supervision.Policy
	Log         *slog.Logger
	Metrics     *metrics.Collector
	// OnPlan is given the firm's latest plan whenever there is a new one.
	OnPlan func(*lotsize.Plan)
}

// A Node runs one firm's agents, or some buffers, for a plant elsewhere.
type Node struct {
	opts  Options
	rules *core.Node
	// dial is set by Run, and agents is the present life's.
	dial   func(accept func(*core.Conn) core.Party) error
	agents atomic.Pointer[actors.Node]
	// changing is held through a change to the firm's items.
	changing chan struct{}
	// news is closed, and replaced, when the node's state may have changed.
	news atomic.Pointer[chan struct{}]
}

// New returns a node that has yet to Run.
func New(opts Options) (n *Node, err error) {
	opts.Log = cmp.Or(opts.Log, slog.New(slog.DiscardHandler))
	n = &Node{opts: opts, changing: make(chan struct{}, 1)}
	n.news.Store(new(make(chan struct{})))
	settings := core.NodeOptions{
		Name: opts.Name, Problem: opts.Problem, Secret: opts.Identity.Secret(), Buffers: opts.Buffers, Supervision: opts.Supervision,
		Process: rand.Uint64(), Runtime: supervision.Live(), Clock: supervision.Live(), Log: opts.Log.With("plant", opts.Plant),
		OnNews: func() { close(*n.news.Swap(new(make(chan struct{})))) },
		Dial: func(accept func(*core.Conn) core.Party, failed func(error)) {
			go func() {
				if err := n.dial(accept); err != nil {
					failed(err)
				}
			}()
		},
		OnAgents: func(agents *actors.Node) {
			if n.agents.Store(agents); opts.Metrics != nil {
				opts.Metrics.Watch(agents)
			}
		},
	}
	if opts.Metrics != nil {
		settings.OnEvent = opts.Metrics.Observe
	}
	if s := opts.State; s != nil {
		if settings.Stored, settings.Save = s.versions, s.save; s.versions != nil {
			opts.Log.Warn("The firm's items are those of its last change, in the state folder; PUT a file to /api/v1/problem to apply it")
		}
	}
	n.rules, err = core.NewNode(settings)
	return n, err
}

// Run keeps the node joined until the context ends, it leaves, or the plant refuses it for good.
func (n *Node) Run(ctx context.Context, dialer *gateway.Dialer) error {
	var watching sync.WaitGroup
	ctx, cancel := context.WithCancel(ctx)
	defer watching.Wait()
	defer cancel()
	defer n.rules.Close()
	// This leaves an actor system ready for the first agents, while the plant does not wait for it yet.
	actors.StartNode(actors.NodeOptions{}).Close()
	if n.opts.OnPlan != nil {
		watching.Go(func() { n.watchPlans(ctx) })
	}
	n.dial = func(accept func(*core.Conn) core.Party) error {
		_, err := dialer.Dial(ctx, n.opts.Plant, n.opts.Name, n.opts.Identity, accept)
		return err
	}
	n.rules.Start()
	state, _ := n.waitFor(ctx, func(s core.State) bool { return s.Ended })
	return state.Refused
}

// waitFor returns once the node's state passes a test, or the context ends.
func (n *Node) waitFor(ctx context.Context, holds func(core.State) bool) (core.State, error) {
	for {
		news, state := *n.news.Load(), n.rules.State()
		if holds(state) {
			return state, nil
		}
		select {
		case <-news:
		case <-ctx.Done():
			return state, context.Cause(ctx)
		}
	}
}

// watchPlans calls OnPlan apart from the gateway, which must not wait for a disk.
func (n *Node) watchPlans(ctx context.Context) {
	for last := (core.State{}); ; n.opts.OnPlan(last.Plan) {
		var err error
		if last, err = n.waitFor(ctx, func(s core.State) bool { return s.Plan != last.Plan }); err != nil {
			return
		}
	}
}

// Plan returns the firm's part of the last plan that it heard of, or nil. Its Problem is set.
func (n *Node) Plan() *lotsize.Plan { return n.rules.State().Plan }

// Joined returns nil while the plant has accepted the node, and otherwise why not.
func (n *Node) Joined() error { return forService(n.rules.State().Trouble) }

// Leave gives up the node's allocations at once, and ends Run.
func (n *Node) Leave(ctx context.Context) error {
	err := n.rules.Leave()
	if err == nil {
		_, err = n.waitFor(ctx, func(s core.State) bool { return s.Ended })
	}
	return forService(err)
}
