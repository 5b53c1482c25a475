package core

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// The pause between tries to connect doubles from the first of these to the second.
const (
	shortestPause = 20 * time.Millisecond
	longestPause  = time.Second
)

// complainEvery is how often a node logs that it still cannot join.
const complainEvery = 10 * time.Second

// NodeOptions configure a [Node]. Its functions must not call the node, but for Dial's callbacks.
type NodeOptions struct {
	Name string
	// Problem has a firm's items, unless Stored has any version. Of its capacities only the length counts.
	Problem *lotsize.Problem
	Stored  []Version
	// Save, if set, stores the firm's versions, of which the last is the latest.
	Save func([]Version) error
	// Secret keys the seals.
	Secret []byte
	// Buffers, in place of Problem, are those to run.
	Buffers     membership.Buffers
	Supervision supervision.Policy

	// Process tells this start of the node from others.
	Process uint64
	// Runtime runs the agents, and Clock the rest.
	Runtime, Clock supervision.Runtime
	// Dial opens a connection to the plant for accept, or else calls failed. It may do either later.
	Dial func(accept func(*Conn) Party, failed func(error))
	Log  *slog.Logger
	// OnAgents is given each new life's agents, and OnEvent their events. OnNews hears that the node's State may have changed.
	OnAgents func(*actors.Node)
	OnEvent  func(actors.Event)
	OnNews   func()
}

// A Node runs one firm's agents, or some buffers, for a plant elsewhere.
type Node struct {
	opts   NodeOptions
	jitter *rand.Rand
	// These serve the agents' goroutines. joined is the connection that the plant has accepted.
	joined atomic.Pointer[Conn]
	sealed atomic.Pointer[map[uint64]*lotsize.Item]
	epoch  atomic.Uint32
	// owed counts the calls of the step under way that have no report yet.
	owed atomic.Int32

	mu    sync.Mutex
	conn  *Conn
	pause time.Duration
	// ended is set once the node has stopped, left or been refused for good, and refused then says why.
	ended, leaving bool
	refused        error
	// trouble is why the node is not joined, if it knows.
	trouble    error
	complained time.Duration
	firm

	agents *actors.Node
	life   *pb.Life
	// buffers has the numbers of those that run here, in order.
	buffers []int32
	// owners has the number of each item's owner, and given the seal of the item that it has.
	owners map[string]int32
	given  map[int32]uint64
	lost   []*pb.Loss
	step   uint64
}

// NewNode returns a node that has yet to Start.
func NewNode(opts NodeOptions) (*Node, error) {
	opts.Log = cmp.Or(opts.Log, slog.New(slog.DiscardHandler))
	n := &Node{opts: opts, jitter: rand.New(rand.NewPCG(opts.Process, 0)), pause: shortestPause, firm: firm{version: 1}}
	if opts.Problem == nil {
		return n, nil
	}
	if opts.Problem.Frozen > 0 {
		return nil, inputErrorf("frozen_through: a firm's file cannot freeze periods, since the plant does that")
	}
	n.version, n.versions = 0, slices.Clone(opts.Stored)
	if len(n.versions) == 0 {
		n.versions = []Version{{Problem: opts.Problem}}
	}
	if latest := &n.versions[len(n.versions)-1]; latest.Seals == nil {
		*latest = n.seal(latest.Problem, Version{Problem: &lotsize.Problem{}})
	}
	n.offer(n.versions, "")
	n.rolling = !sameWindow(windowOf(n.versions[0].Problem), windowOf(n.problem))
	return n, checkNoPins(n.problem)
}

// Start keeps the node joined until it is closed, it leaves, or the plant refuses it for good.
func (n *Node) Start() {
	if !n.State().Ended {
		n.opts.Dial(n.accept, func(err error) { n.hungUp(nil, err) })
	}
}

// hungUp sees to what follows the end of a connection, or of a try to make one.
func (n *Node) hungUp(conn *Conn, cause error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	defer n.opts.OnNews()
	if n.conn != conn || n.ended {
		return
	}
	if n.conn = nil; n.joined.Swap(nil) != nil {
		n.pause = shortestPause
	}
	if errors.Is(cause, ErrRefused) {
		n.refused = cause
	}
	if n.ended = n.leaving || n.refused != nil; n.ended {
		return
	}
	if now := n.opts.Clock.Now(); n.trouble == nil || now-n.complained > complainEvery {
		n.complained = now
		n.opts.Log.Warn("Not joined to the plant; trying again", "cause", cause)
	}
	n.opts.Clock.After(n.pause/2+time.Duration(n.jitter.Int64N(int64(n.pause/2))), n.Start)
	n.trouble, n.pause = cause, min(2*n.pause, longestPause)
}

func (n *Node) accept(conn *Conn) Party {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.conn = conn; n.ended {
		n.opts.Clock.Schedule(func() { conn.Close(errClosing) })
	}
	n.declare()
	decoder := &wire.Decoder{Calls: true}
	handle := func(frame *pb.Frame) error {
		n.mu.Lock()
		defer n.mu.Unlock()
		if frame.Admission != nil || frame.Refusal != nil || frame.Result != nil {
			defer n.opts.OnNews()
		}
		switch {
		case n.conn != conn || n.ended:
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
	return Party{Handle: handle, Idle: func() bool { return !n.opts.Runtime.Busy() }, Ended: func() { n.hungUp(conn, conn.Err()) }}
}

// declare tells the plant all that the node brings. The lock must be held.
func (n *Node) declare() {
	if n.conn == nil {
		return
	}
	join := &pb.Join{Process: n.opts.Process, Life: n.life, Version: n.version, Buffers: n.opts.Buffers.Periods, Resources: n.opts.Buffers.Resources, Lost: n.lost}
	if n.problem != nil {
		join.Window, join.Items, join.Earlier = windowOf(n.problem), n.stubs(), n.earlier()
		if n.planned < n.version {
			join.Scope, join.Frozen = string(n.scope), int32(n.frozen)
		}
	}
	n.conn.Send(&pb.Frame{Join: join})
}

func (n *Node) takeRefusal(refusal *pb.Refusal) error {
	switch {
	case refusal.Version != n.version:
		return nil
	case refusal.Temporary && n.proposal != nil:
		n.withdraw(fmt.Errorf("%w: %s", ErrNotYet, refusal.Reason))
		return nil
	case refusal.Temporary:
		return errors.New(refusal.Reason)
	case n.proposal != nil:
		n.withdraw(fmt.Errorf("%w: %s", ErrNotTaken, refusal.Reason))
		return nil
	case refusal.Window != nil && n.problem != nil:
		if followed, err := n.follow(refusal.Window, refusal.Roll); followed || err != nil {
			return err
		}
	}
	return fmt.Errorf("%w: %s", ErrRefused, refusal.Reason)
}

// A State is how a node stands.
type State struct {
	// Trouble is why it is not joined, or nil if it is.
	Trouble error
	// Ended is set once it will not join again, and Refused if that is the plant's doing.
	Ended   bool
	Refused error
	// Plan is the firm's part of the last plan that it heard of, which answers version Planned. Its Problem is set.
	Plan    *lotsize.Plan
	Planned uint64
	// Current is set if that is the latest version.
	Current bool
}

// State returns how the node stands.
func (n *Node) State() State {
	n.mu.Lock()
	defer n.mu.Unlock()
	state := State{Trouble: n.checkJoined(), Ended: n.ended, Refused: n.refused, Plan: n.plan, Planned: n.planned, Current: n.planned == n.version}
	if state.Trouble != nil && n.trouble != nil {
		state.Trouble = fmt.Errorf("%w: %w", state.Trouble, n.trouble)
	}
	return state
}

func (n *Node) checkJoined() error {
	if n.joined.Load() == nil || n.leaving {
		return ErrNotJoined
	}
	return nil
}

// Leave gives up the node's allocations. It has ended once the plant has hung up.
func (n *Node) Leave() error {
	n.mu.Lock()
	defer n.mu.Unlock()
	err := n.checkJoined()
	if err == nil {
		n.leaving = true
		n.conn.Send(&pb.Frame{Leave: true})
	}
	return err
}

// Close ends the node and its agents, and tells nobody.
func (n *Node) Close() {
	n.mu.Lock()
	agents, conn := n.agents, n.conn
	n.ended, n.agents, n.life = true, nil, nil
	n.joined.Store(nil)
	n.mu.Unlock()
	if conn != nil {
		conn.Close(errClosing)
	}
	if agents != nil {
		agents.Close()
	}
}
