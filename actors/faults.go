package actors

import (
	"errors"
	"fmt"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

// Faults is the seam through which failures are injected. Its methods are called
// on the actors' goroutines, possibly on several at once.
type Faults interface {
	// Route carries a message from one agent to another. It may call deliver
	// at once, later, twice or never.
	Route(message protocol.Message, deliver func(protocol.Message))
	// Handle says what befalls the receiver as it takes a message from its mailbox.
	Handle(message protocol.Message) Mishap
}

// A Mishap is what befalls an agent.
type Mishap uint8

// The mishaps.
const (
	Unharmed Mishap = iota
	// CrashBefore loses the message unread.
	CrashBefore
	// CrashAfterState strikes once the agent has acted on the message, but
	// before it has saved or sent anything.
	CrashAfterState
	// CrashAfterSend strikes once it has done both.
	CrashAfterSend
	// Hang leaves the agent stuck until the watchdog notices.
	Hang
	// Loss is a crash after which the agent is never restarted.
	Loss
)

// ErrInjected is the cause of an injected crash.
var ErrInjected = errors.New("injected fault")

func (m Mishap) cause() error {
	if m == Loss {
		return fmt.Errorf("%w: %w", ErrInjected, supervision.ErrFatal)
	}
	return ErrInjected
}

// Strike makes a mishap befall an agent now, whether or not it has a message to
// handle; the three crashes are then alike. It reports whether the agent is
// on this node and has not been lost.
func (h *host) Strike(agent protocol.Agent, mishap Mishap) bool {
	s := h.seat(agent)
	if s == nil || s.gone() || mishap == Unharmed {
		return false
	}
	if mishap == Hang {
		s.child.Hang()
	} else {
		s.child.Fail(mishap.cause())
	}
	return true
}
