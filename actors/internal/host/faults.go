package host

import (
	"errors"
	"fmt"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

// Faults is the seam that package actors describes.
type Faults interface {
	Route(message protocol.Message, deliver func(protocol.Message))
	Handle(message protocol.Message) Mishap
}

// A Mishap is what befalls an agent.
type Mishap uint8

// The mishaps, which package actors describes.
const (
	Unharmed Mishap = iota
	CrashBefore
	CrashAfterState
	CrashAfterSend
	Hang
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

// Strike makes a mishap befall an agent now, and reports whether it could.
func (h *Host) Strike(address protocol.Agent, mishap Mishap) bool {
	switch a := h.find(address); {
	case a == nil || a.gone() || mishap == Unharmed:
		return false
	case mishap == Hang:
		a.child.Hang()
	default:
		a.child.Fail(mishap.cause())
	}
	return true
}
