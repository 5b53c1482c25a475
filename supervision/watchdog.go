package supervision

import "errors"

// ErrHung is the cause of a failure that the watchdog ordered.
var ErrHung = errors.New("stuck in one message")

// patrol fails every child that is still in the message it was in at the last
// patrol. It reads heartbeats and sends nothing, so it wakes no idle child.
func (t *Tree) patrol() {
	t.root.walk(func(child *Child) {
		box := &child.box
		box.lane.mu.Lock()
		stuck := box.busy && !box.suspended && box.taken == box.patrolled
		box.patrolled = box.taken
		box.lane.mu.Unlock()
		if stuck {
			child.Fail(ErrHung)
		}
	})
	t.armWatchdog()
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
