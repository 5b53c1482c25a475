package supervision

import (
	"sync"

	"github.com/asynkron/protoactor-go/actor"
)

// A lane runs a group of mailboxes one message at a time. A supervisor and the
// children that talk mostly to it share one, which keeps their traffic on one
// core and behind one uncontended lock.
type lane struct {
	tree  *Tree
	props *actor.Props
	turn  func()
	// spawning is the mailbox for the actor that the supervisor is spawning.
	spawning *mailbox

	mu      sync.Mutex
	ready   queue[*mailbox]
	current *mailbox
	// handling is set while current has a message in hand, and blocked counts the patrols that have found it so.
	handling  bool
	blocked   int
	scheduled bool
	queued    int
}

func newLane(tree *Tree) *lane {
	l := &lane{tree: tree}
	l.turn = l.run
	l.props = actor.PropsFromProducer(
		func() actor.Actor { return &shell{lane: l} },
		actor.WithMailbox(func() actor.Mailbox { return l.spawning }),
		actor.WithDispatcher(tree.runtime),
	)
	return l
}

// release unlocks the lane, after seeing to it that box gets a turn if it needs one.
func (l *lane) release(box *mailbox) {
	start := l.enlist(box) && !l.scheduled
	if start {
		l.scheduled = true
	}
	l.mu.Unlock()
	if start {
		l.tree.runtime.Schedule(l.turn)
	}
}

func (l *lane) enlist(box *mailbox) bool {
	if box.listed || !box.runnable() {
		return false
	}
	box.listed = true
	l.ready.push(box)
	return true
}

func (l *lane) run() {
	if !l.tree.enter() {
		return
	}
	l.mu.Lock()
	for n := l.tree.throughput; n > 0 && l.ready.len() > 0 && !l.tree.closed.Load(); n-- {
		box := l.ready.pop()
		message, system := box.take()
		l.current, l.handling = box, true
		l.mu.Unlock()
		box.invoke(message, system)
		l.mu.Lock()
		if l.blocked >= patrolsToLose {
			// The lane was given up, and its turn counted as over. It is never scheduled again.
			l.mu.Unlock()
			l.tree.excuse(-1)
			return
		}
		l.handling, l.blocked = false, 0
		box.busy, box.listed = box.hung, false
		l.enlist(box)
	}
	again := l.ready.len() > 0
	l.scheduled = again
	l.mu.Unlock()
	defer l.tree.turns.Done()
	if again {
		l.tree.runtime.Schedule(l.turn)
	}
}
