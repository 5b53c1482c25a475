package supervision

import (
	"fmt"

	"github.com/asynkron/protoactor-go/actor"
)

// A mailbox is a protoactor Mailbox that outlives its actor: it holds messages
// until the actor is spawned, and across its supervisor's restart. Its lane's
// lock guards it.
type mailbox struct {
	child   *Child
	lane    *lane
	invoker actor.MessageInvoker
	system  queue[any]
	user    queue[any]
	// doom is a failure ordered from outside, which strikes before any message.
	doom *failure

	listed    bool
	suspended bool
	stopped   bool
	hung      bool
	// busy, taken and patrolled are the heartbeat that the watchdog reads.
	busy             bool
	taken, patrolled uint32
}

// A failure tells a supervisor which child failed, and why.
type failure struct {
	child *Child
	cause error
	// reported is set if the watchdog has told of it already.
	reported bool
}

func (m *mailbox) PostUserMessage(message any) {
	m.lane.mu.Lock()
	m.user.push(message)
	m.lane.queued++
	m.lane.release(m)
}

func (m *mailbox) PostSystemMessage(message any) {
	m.lane.mu.Lock()
	// An actor posts these two to itself. Queued, they could fall behind a later
	// order to restart, and undo it.
	switch message.(type) {
	case *actor.SuspendMailbox:
		m.suspended, m.hung = true, false
	case *actor.ResumeMailbox:
		m.suspended = m.stopped
	default:
		m.system.push(message)
	}
	m.lane.release(m)
}

func (m *mailbox) RegisterHandlers(invoker actor.MessageInvoker, _ actor.Dispatcher) {
	m.lane.mu.Lock()
	defer m.lane.mu.Unlock()
	m.invoker = invoker
	// It stays shut until Started, which must be the first thing the actor sees.
	m.suspended, m.stopped = true, true
}

func (m *mailbox) Start() {}

func (m *mailbox) UserMessageCount() int {
	m.lane.mu.Lock()
	defer m.lane.mu.Unlock()
	return m.user.len()
}

func (m *mailbox) runnable() bool {
	if m.invoker == nil {
		return false
	}
	return m.system.len() > 0 || !m.suspended && (m.doom != nil || !m.hung && m.user.len() > 0)
}

// take picks what to handle next. It returns nil for what needs no actor.
func (m *mailbox) take() (message any, system bool) {
	m.busy = true
	m.taken++
	switch {
	case m.system.len() > 0:
		return m.control(m.system.pop()), true
	case !m.runnable():
		return nil, false
	case m.doom != nil:
		message, m.doom = m.doom, nil
		return message, true
	default:
		m.lane.queued--
		return m.user.pop(), false
	}
}

func (m *mailbox) control(message any) any {
	switch message.(type) {
	case *actor.Started:
		m.suspended, m.stopped = false, false
	case *actor.Stop, *actor.Restart:
		if m.stopped {
			// It was meant for an actor that has stopped. It would revive that one, or hit the next.
			return nil
		}
		_, m.stopped = message.(*actor.Stop)
		// A hang ordered while the actor was down is for the next one.
		m.suspended, m.hung = true, m.hung && m.suspended
	}
	return message
}

func (m *mailbox) invoke(message any, system bool) {
	defer func() {
		if reason := recover(); reason != nil {
			cause, ok := reason.(error)
			if !ok {
				cause = fmt.Errorf("panic: %v", reason)
			}
			m.invoker.EscalateFailure(&failure{child: m.child, cause: cause}, nil)
		}
	}()
	switch doom, doomed := message.(*failure); {
	case message == nil:
	case doomed:
		m.invoker.EscalateFailure(doom, nil)
	case system:
		m.invoker.InvokeSystemMessage(message)
	default:
		m.invoker.InvokeUserMessage(message)
	}
}
