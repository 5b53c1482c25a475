package actors

import (
	"github.com/spillover-engine/spillover/actors/internal/host"
	"github.com/spillover-engine/spillover/actors/protocol"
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
var ErrInjected = host.ErrInjected

// seam is Faults in the host's terms, whose mishaps have the same values.
type seam struct{ Faults }

func (s seam) Handle(message protocol.Message) host.Mishap {
	return host.Mishap(s.Faults.Handle(message))
}

// Strike makes a mishap befall an agent now, whether or not it has a message to
// handle; the three crashes are then alike. It reports whether the agent is
// on this node and has not been lost.
func (a agents) Strike(agent protocol.Agent, mishap Mishap) bool {
	return a.host.Strike(agent, host.Mishap(mishap))
}
