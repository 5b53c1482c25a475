package supervision

import (
	"slices"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

// A Spec makes a child's worker, at first and again after every failure.
// Whatever must survive a crash belongs in the Spec, not in the Worker.
type Spec interface {
	// Start returns a worker with no memory. Epochs count from 1.
	Start(epoch uint32) Worker
}

// A Worker handles a child's messages, one at a time. A panic is a failure.
type Worker interface {
	Receive(message any)
}

// State is a child's health.
type State int32

// The states of a child.
const (
	Running State = iota
	// Down is a child that failed and waits for its restart.
	Down
	// Gone is a child that was lost for good or removed, or whose supervisor was.
	Gone
)

// A Child is a place in the tree. It stays the same while the actors that fill
// it crash and restart, and it supervises the children added to it.
type Child struct {
	parent *Child
	spec   Spec
	box    mailbox
	pid    atomic.Pointer[actor.PID]
	state  atomic.Int32
	downAt atomic.Int64
	epoch  uint32
	// failures is touched by the parent's actor alone.
	failures []time.Duration
	// supervised is guarded by the lane's lock, and is nil for a leaf.
	supervised *supervised
}

type supervised struct {
	children []*Child
	unborn   []*Child
	// removed counts the children that are gone, and still listed.
	removed int
}

// New returns a child of c, which runs once it is started. A nil spec makes a
// child that only supervises.
func (c *Child) New(spec Spec) *Child { return newChild(c, spec, newLane(c.box.lane.tree)) }

// NewNear is New for a child that talks mostly to c. The two never run at the
// same time, and their messages are cheaper for it.
func (c *Child) NewNear(spec Spec) *Child {
	if c.box.lane.tree.throughput == 1 {
		// Such a runtime runs one turn at a time anyway.
		return c.New(spec)
	}
	return newChild(c, spec, c.box.lane)
}

// Start has the child's supervisor spawn it. Messages sent before then wait.
func (c *Child) Start() {
	parent := c.parent
	parent.box.lane.mu.Lock()
	if parent.supervised == nil {
		parent.supervised = &supervised{}
	}
	parent.supervised.children = append(parent.supervised.children, c)
	parent.supervised.unborn = append(parent.supervised.unborn, c)
	first := len(parent.supervised.unborn) == 1
	parent.box.lane.mu.Unlock()
	if first {
		parent.Send(adopt{})
	}
}

func newChild(parent *Child, spec Spec, lane *lane) *Child {
	child := &Child{parent: parent, spec: spec}
	child.box.child, child.box.lane = child, lane
	return child
}

// Remove stops c and its children, and takes them out of the tree.
func (c *Child) Remove() {
	c.state.Store(int32(Gone))
	c.parent.box.lane.mu.Lock()
	siblings := c.parent.supervised
	if siblings.removed++; 8*siblings.removed > len(siblings.children) {
		// Readers hold the old slice, so it is not edited in place.
		siblings.children = slices.DeleteFunc(slices.Clone(siblings.children), func(child *Child) bool { return State(child.state.Load()) == Gone })
		siblings.removed = 0
	}
	c.parent.box.lane.mu.Unlock()
	if pid := c.pid.Load(); pid != nil {
		c.box.lane.tree.system.Root.Stop(pid)
	}
}

// Send puts a message in the child's mailbox, or drops it if the child is gone.
// The mailbox outlives every PID, so there is none to look up.
func (c *Child) Send(message any) {
	if c.State() != Gone {
		c.box.PostUserMessage(message)
	}
}

// Fail crashes the child before its next message, as a panic would.
func (c *Child) Fail(cause error) {
	c.box.lane.mu.Lock()
	c.box.doom = &failure{child: c, cause: cause}
	c.box.lane.release(&c.box)
}

// Hang acts as if the child's handler never returned: it takes no more messages
// and its heartbeat stops. Go cannot end a goroutine from outside, so this is
// how a hang is injected without leaking one.
func (c *Child) Hang() {
	c.box.lane.mu.Lock()
	defer c.box.lane.mu.Unlock()
	c.box.hung, c.box.busy = true, true
}

// State returns the child's health.
func (c *Child) State() State {
	state := Running
	for ; c != nil; c = c.parent {
		state = max(state, State(c.state.Load()))
	}
	return state
}

// Queued returns the number of messages that wait for c and the children near it.
func (c *Child) Queued() int {
	c.box.lane.mu.Lock()
	defer c.box.lane.mu.Unlock()
	return c.box.lane.queued
}

func (c *Child) children() []*Child {
	c.box.lane.mu.Lock()
	defer c.box.lane.mu.Unlock()
	if c.supervised == nil {
		return nil
	}
	return c.supervised.children
}

func (c *Child) walk(visit func(*Child)) {
	visit(c)
	for _, child := range c.children() {
		child.walk(visit)
	}
}

func (c *Child) markDown() {
	if c.state.CompareAndSwap(int32(Running), int32(Down)) {
		c.downAt.Store(int64(c.box.lane.tree.runtime.Now()))
	}
}
