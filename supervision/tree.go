package supervision

import (
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

// An Event is something that a supervisor saw or did.
type Event struct {
	Kind EventKind
	// Spec is the child's, and nil for one that only supervises.
	Spec Spec
	// Cause is the failure behind every kind but Restarted.
	Cause error
	// Downtime is how long a restarted child was away.
	Downtime time.Duration
}

// EventKind tells events apart.
type EventKind int

// The kinds of event. Crashed comes first, and one of the others answers it.
const (
	Crashed EventKind = iota
	// Restarted also reports a child that went down with a sibling or its supervisor.
	Restarted
	Escalated
	Lost
)

// A Tree is a protoactor system whose supervisors all follow one policy.
type Tree struct {
	runtime    Runtime
	throughput int
	policy     Policy
	notify     func(Event)
	system     *actor.ActorSystem
	root       *Child

	// abandoned is set once a handler has been left to itself.
	closed, abandoned atomic.Bool
	turns             sync.WaitGroup
	mu                sync.Mutex
	cancelPatrol      func()
}

// systems lets small trees reuse an actor system, whose 32,768 registry maps
// cost more to make than a small run does in all.
var systems = sync.Pool{New: func() any {
	system := actor.NewActorSystem(
		actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }),
		// The throttle on dead letters holds a goroutine for this long.
		actor.WithDeadLetterThrottleInterval(time.Microsecond),
	)
	// Spread over so many maps, nearly every actor would pay for one of its own.
	registry := system.ProcessRegistry.LocalPIDs
	registry.LocalPIDs = slices.Clone(registry.LocalPIDs[:2])
	return system
}}

// maxReusedActors is the size past which emptying a system costs more than a new one.
const maxReusedActors = 2000

// NewTree starts a tree with no children. It calls notify on the supervisors'
// goroutines, possibly on several at once.
func NewTree(runtime Runtime, policy Policy, notify func(Event)) *Tree {
	system, _ := systems.Get().(*actor.ActorSystem)
	t := &Tree{runtime: runtime, throughput: runtime.Throughput(), policy: policy.withDefaults(), notify: notify, system: system}
	lane := newLane(t)
	t.root = newChild(nil, nil, lane)
	lane.spawning = &t.root.box
	t.root.pid.Store(system.Root.Spawn(lane.props))
	t.armWatchdog()
	return t
}

// Root returns the top supervisor, which has nobody to escalate to.
func (t *Tree) Root() *Child { return t.root }

// After calls fn after a delay on the tree's clock, unless the tree has closed.
func (t *Tree) After(delay time.Duration, fn func()) (cancel func()) {
	return t.runtime.After(delay, func() {
		if t.enter() {
			defer t.turns.Done()
			fn()
		}
	})
}

func (t *Tree) enter() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.closed.Load() {
		return false
	}
	t.turns.Add(1)
	return true
}

// Close waits for the messages in hand and drops the rest. Workers hold nothing
// but memory, so they are not stopped one by one. A worker must not call it.
func (t *Tree) Close() {
	t.mu.Lock()
	already := t.closed.Swap(true)
	if t.cancelPatrol != nil {
		t.cancelPatrol()
	}
	t.mu.Unlock()
	if t.awaitTurns() && !already && !t.abandoned.Load() {
		t.recycle()
	}
}

// awaitTurns reports false if a handler outlasts the watchdog's patience.
func (t *Tree) awaitTurns() bool {
	if _, isLive := t.runtime.(*live); !isLive || t.policy.Watchdog < 0 {
		t.turns.Wait()
		return true
	}
	over, patience := make(chan struct{}), time.NewTimer(patrolsToLose*t.policy.Watchdog)
	defer patience.Stop()
	go func() {
		t.turns.Wait()
		close(over)
	}()
	select {
	case <-over:
		return true
	case <-patience.C:
		return false
	}
}

func (t *Tree) recycle() {
	var pids []*actor.PID
	t.root.walk(func(child *Child) {
		if pid := child.pid.Load(); pid != nil && len(pids) <= maxReusedActors {
			pids = append(pids, pid)
		}
	})
	if len(pids) > maxReusedActors {
		return
	}
	for _, pid := range pids {
		t.system.ProcessRegistry.Remove(pid)
	}
	systems.Put(t.system)
}
