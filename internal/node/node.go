package node

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/node/wire"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
	"github.com/spillover-engine/spillover/supervision"
)

// The pause between tries to connect doubles from the first of these to the second.
const (
	shortestPause = 20 * time.Millisecond
	longestPause  = time.Second
)

// complainEvery is how often a node logs that it still cannot join.
const complainEvery = 10 * time.Second

var errLeft = errors.New("the node has left the plant")

// Options configure a [Node].
type Options struct {
	Name string
	// Plant is the address of the plant's gateway.
	Plant    string
	Identity *certs.Identity
	// Problem has a firm's items. Of its capacity only the length counts.
	Problem *lotsize.Problem
	// Buffers, in place of Problem, has the indexes of the periods to run.
	Buffers []int32
	// State, if set, keeps the firm's changes.
	State       *State
	Supervision supervision.Policy
	Log         *slog.Logger
	Metrics     *metrics.Collector
	// OnPlan is given the firm's latest plan whenever there is a new one.
	OnPlan func(*lotsize.Plan)
}

// A Node runs one firm's agents, or a range of buffers, for a plant elsewhere.
type Node struct {
	opts    Options
	process uint64
	secret  []byte
	// joined is the connection that the plant has accepted, for the agents' goroutines.
	joined atomic.Pointer[gateway.Conn]
	// owed counts the calls of the step under way that have no report yet.
	owed atomic.Int32
	// changing is held through a change to the firm's items.
	changing chan struct{}

	mu   sync.Mutex
	conn *gateway.Conn
	// news is closed, and replaced, when anything below changes.
	news    chan struct{}
	leaving bool
	// trouble is why the node is not joined, if it knows.
	trouble    error
	complained time.Time

	// problem and stubs are as of version, the last that the plant was sent.
	problem *lotsize.Problem
	stubs   []*pb.Stub
	version uint64
	local   bool
	// accepted is the last version that the plant took, and planned the last that it has a plan for.
	accepted, planned uint64
	// proposing is set while the plant's refusal would be that of a change, and goes in refusal.
	proposing bool
	refusal   error

	agents *actors.Node
	life   *pb.Life
	// newborn is set until the agents have asked for their calls.
	newborn bool
	// owners has the number of each item's owner, and given the seal of the item that it has.
	owners map[string]int32
	given  map[int32]uint64
	lost   []*pb.Loss
	step   uint64

	frozen   int
	capacity []float64
	lots     map[string][]int64
	plan     *lotsize.Plan
}

// New returns a node that has yet to Run.
func New(opts Options) (*Node, error) {
	opts.Log = cmp.Or(opts.Log, slog.New(slog.DiscardHandler))
	n := &Node{
		opts: opts, process: rand.Uint64(), secret: opts.Identity.Secret(), changing: make(chan struct{}, 1),
		news: make(chan struct{}), lots: map[string][]int64{},
	}
	if opts.Problem == nil {
		n.version = 1
		return n, nil
	}
	if opts.Problem.Frozen > 0 {
		return nil, inputErrorf("frozen_through: a firm's file cannot freeze periods, since the plant does that")
	}
	problem := opts.Problem
	if s := opts.State; s != nil && s.Problem != nil {
		opts.Log.Warn("The firm's items are those of its last change, in the state folder; PUT a file to /api/v1/problem to apply it")
		problem = s.Problem
	}
	n.propose(problem, false)
	return n, checkNoPins(problem)
}

// Run keeps the node joined until the context ends, it leaves, or the plant refuses it for good.
func (n *Node) Run(ctx context.Context, dialer *gateway.Dialer) error {
	var watching sync.WaitGroup
	ctx, cancel := context.WithCancel(ctx)
	defer watching.Wait()
	defer cancel()
	defer n.dropAgents()
	// This leaves an actor system ready for the first agents, while the plant does not wait for it yet.
	actors.StartNode(actors.NodeOptions{}).Close()
	if n.opts.OnPlan != nil {
		watching.Go(func() { n.watchPlans(ctx) })
	}
	for pause := shortestPause; ; pause = min(2*pause, longestPause) {
		wasJoined, err := n.visit(ctx, dialer)
		switch {
		case ctx.Err() != nil || errors.Is(err, errLeft):
			return nil
		case errors.Is(err, gateway.ErrRefused):
			return err
		case wasJoined:
			pause = shortestPause
		}
		n.noteTrouble(err)
		select {
		case <-ctx.Done():
		case <-time.After(pause/2 + rand.N(pause/2)):
		}
	}
}

// visit lasts as long as one connection, and returns why that ended.
func (n *Node) visit(ctx context.Context, dialer *gateway.Dialer) (wasJoined bool, err error) {
	conn, err := dialer.Dial(ctx, n.opts.Plant, n.opts.Name, n.opts.Identity, n.accept)
	if err != nil {
		return false, err
	}
	select {
	case <-conn.Done():
	case <-ctx.Done():
		conn.Close(errClosing)
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	n.conn, wasJoined = nil, n.joined.Swap(nil) != nil
	if n.wake(); n.leaving {
		return wasJoined, errLeft
	}
	return wasJoined, conn.Err()
}

func (n *Node) noteTrouble(err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.trouble == nil || time.Since(n.complained) > complainEvery {
		n.complained = time.Now()
		n.opts.Log.Warn("Not joined to the plant; trying again", "plant", n.opts.Plant, "cause", err)
	}
	n.trouble = err
}

func (n *Node) accept(conn *gateway.Conn) gateway.Handler {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.conn = conn
	n.declare()
	decoder := &wire.Decoder{Calls: true}
	return func(frame *pb.Frame) error {
		n.mu.Lock()
		defer n.mu.Unlock()
		switch {
		case n.conn != conn:
			return nil
		case frame.Admission != nil:
			decoder.Horizon = int(frame.Admission.Horizon)
			return n.takeAdmission(frame.Admission)
		case frame.Refusal != nil:
			return n.takeRefusal(frame.Refusal)
		case frame.Result != nil:
			return n.takeResult(frame.Result)
		}
		messages, err := decoder.Unpack(frame)
		n.deliver(messages)
		return err
	}
}

// declare tells the plant all that the node brings. The lock must be held.
func (n *Node) declare() {
	if n.conn == nil {
		return
	}
	join := &pb.Join{Process: n.process, Life: n.life, Version: n.version, Items: n.stubs, Buffers: n.opts.Buffers, Lost: n.lost}
	if n.problem != nil {
		join.Horizon, join.Periods, join.Local = int32(n.problem.Horizon()), n.problem.Periods, n.local && n.planned < n.version
	}
	n.conn.Send(&pb.Frame{Join: join})
}

func (n *Node) takeRefusal(refusal *pb.Refusal) error {
	switch {
	case refusal.Version != n.version:
		return nil
	case refusal.Temporary:
		return errors.New(refusal.Reason)
	case n.proposing:
		n.refusal = errors.New(refusal.Reason)
		n.wake()
		return nil
	}
	return fmt.Errorf("%w: %s", gateway.ErrRefused, refusal.Reason)
}

func (n *Node) wake() {
	close(n.news)
	n.news = make(chan struct{})
}

// waitFor returns, with the lock held as before, once a condition holds or the context ends.
func (n *Node) waitFor(ctx context.Context, holds func() bool) error {
	for !holds() {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		news := n.news
		n.mu.Unlock()
		select {
		case <-news:
		case <-ctx.Done():
		}
		n.mu.Lock()
	}
	return nil
}

// Leave gives up the node's allocations at once, and ends Run.
func (n *Node) Leave(ctx context.Context) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	if err := n.checkJoined(); err != nil {
		return err
	}
	n.leaving = true
	n.conn.Send(&pb.Frame{Leave: true})
	return n.waitFor(ctx, func() bool { return n.conn == nil })
}
