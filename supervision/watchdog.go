package supervision

import "errors"

// ErrHung is the cause of a failure that the watchdog ordered.
var ErrHung = errors.New("stuck in one message")

// patrolsToLose is how long a handler may go on, in case it is only slow.
const patrolsToLose = 20

// patrol fails every child that is still in the message it was in at the last
// patrol. It reads heartbeats and sends nothing, so it wakes no idle child.
func (t *Tree) patrol() {
	t.root.walk(func(child *Child) {
		box := &child.box
		box.lane.mu.Lock()
		lane, same := box.lane, box.busy && box.taken == box.patrolled
		stuck, blocked := same && !box.suspended, same && lane.handling && lane.current == box
		if box.patrolled = box.taken; blocked {
			lane.blocked++
		}
		patrols := lane.blocked
		if blocked && patrols == 1 {
			// Its supervisor can hear of it only once the handler has returned.
			box.doom = &failure{child: child, cause: ErrHung, reported: true}
		}
		lane.mu.Unlock()
		switch {
		case blocked && patrols == 1:
			t.notify(Event{Kind: Crashed, Spec: child.spec, Cause: ErrHung})
		case blocked && patrols == patrolsToLose:
			t.giveUp(child)
		case stuck && !blocked:
			child.Fail(ErrHung)
		}
	})
	t.armWatchdog()
}

// giveUp loses a child whose handler has not returned, and all who share its lane. It
// cannot be replaced, since the handler may yet wake up and write to its checkpoint.
func (t *Tree) giveUp(child *Child) {
	for child.parent != nil && child.parent.box.lane == child.box.lane {
		child = child.parent
	}
	t.abandoned.Store(true)
	t.excuse(1)
	t.turns.Done()
	if child.State() != Gone {
		child.state.Store(int32(Gone))
		t.notify(Event{Kind: Lost, Spec: child.spec, Cause: ErrHung})
	}
}

// excuse tells a live runtime of a worker that is not coming back, or has after all.
func (t *Tree) excuse(workers int) {
	if l, ok := t.runtime.(*live); ok {
		l.excuse(workers)
	}
}

func (t *Tree) armWatchdog() {
	if t.policy.Watchdog < 0 {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.closed.Load() {
		t.cancelPatrol = t.After(t.policy.Watchdog, t.patrol)
	}
}
