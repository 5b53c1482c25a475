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

	mu        sync.Mutex
	ready     queue[*mailbox]
	current   *mailbox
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
	defer l.tree.turns.Done()
	l.mu.Lock()
	for n := l.tree.throughput; n > 0 && l.ready.len() > 0 && !l.tree.closed.Load(); n-- {
		box := l.ready.pop()
		message, system := box.take()
		l.current = box
		l.mu.Unlock()
		box.invoke(message, system)
		l.mu.Lock()
		box.busy, box.listed = box.hung, false
		l.enlist(box)
	}
	again := l.ready.len() > 0
	l.scheduled = again
	l.mu.Unlock()
	if again {
		l.tree.runtime.Schedule(l.turn)
	}
}
