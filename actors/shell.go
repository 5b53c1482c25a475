package actors

import (
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A shell connects an agent's state machine to its actor. It is the same in
// live, simulated and multi-node runs.
type shell struct {
	seat    *seat
	machine step.Machine
	epoch   uint64
	// epochs has the latest of each sender that is known to have restarted.
	epochs map[protocol.Agent]uint64
}

func (sh *shell) Receive(received any) {
	message, ok := received.(protocol.Message)
	if !ok {
		return
	}
	mishap := Unharmed
	if faults := sh.seat.family.host.faults; faults != nil {
		mishap = faults.Handle(message)
	}
	switch mishap {
	case CrashBefore, Loss:
		panic(mishap.cause())
	case Hang:
		sh.seat.child.Hang()
		return
	}
	out := sh.outbox()
	if sh.current(message.Head()) {
		sh.machine.Handle(message, out)
	}
	if mishap == CrashAfterState {
		panic(mishap.cause())
	}
	if f := sh.seat.family; out.Log {
		f.log = append(f.log, message)
	}
	sh.flush(out)
	if mishap == CrashAfterSend {
		panic(mishap.cause())
	}
}

// replay takes the machine to where it was in its step. What it sent on the way
// is not sent again.
func (sh *shell) replay() {
	for _, message := range sh.seat.family.log {
		out := sh.outbox()
		if sh.machine.Handle(message, out); out.Save {
			sh.flush(out)
			return
		}
	}
}

// current reports whether a message is from its sender's latest epoch, as far as is known.
func (sh *shell) current(head *protocol.Header) bool {
	if head.Epoch == 0 {
		return true
	}
	latest := max(sh.epochs[head.From], 1)
	if head.Epoch > latest {
		if sh.epochs == nil {
			sh.epochs = map[protocol.Agent]uint64{}
		}
		sh.epochs[head.From] = head.Epoch
	}
	return head.Epoch >= latest
}

func (sh *shell) outbox() *step.Outbox {
	out := &sh.seat.family.out
	out.Self, out.Epoch, out.Save, out.Log, out.Spawn = sh.seat.agent, sh.epoch, false, false, nil
	out.Messages = out.Messages[:0]
	return out
}

func (sh *shell) flush(out *step.Outbox) {
	f := sh.seat.family
	for _, period := range out.Spawn {
		f.addLiquid(period)
	}
	if out.Save {
		sh.machine.Save()
		if sh.seat == &f.head {
			clear(f.log)
			f.log = f.log[:0]
		}
	}
	if len(out.Messages) == 0 {
		return
	}
	f.sent.Add(int64(len(out.Messages)))
	for _, message := range out.Messages {
		f.host.route(message)
	}
	clear(out.Messages)
}
