package host

import (
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// maxEpochs bounds what a shell remembers of senders, who come and go with each
// roll. To forget is safe, since a stale message is also given away by its step.
const maxEpochs = 256

// A shell connects an agent's state machine to its actor. It is the same in
// live, simulated and multi-node runs.
type shell struct {
	agent   *agent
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
	if faults := sh.agent.lane.host.opts.Faults; faults != nil {
		mishap = faults.Handle(message)
	}
	switch mishap {
	case CrashBefore, Loss:
		panic(mishap.cause())
	case Hang:
		sh.agent.child.Hang()
		return
	}
	out := sh.outbox()
	if sh.current(message.Head()) {
		sh.machine.Handle(message, out)
	}
	if mishap == CrashAfterState {
		panic(mishap.cause())
	}
	if l := sh.agent.lane; out.Log {
		l.log = append(l.log, message)
	}
	sh.flush(out)
	if mishap == CrashAfterSend {
		panic(mishap.cause())
	}
}

// replay takes the machine to where it was in its step. What it sent on the way
// is not sent again.
func (sh *shell) replay() {
	for _, message := range sh.agent.lane.log {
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
		if sh.epochs == nil || len(sh.epochs) == maxEpochs {
			sh.epochs = map[protocol.Agent]uint64{}
		}
		sh.epochs[head.From] = head.Epoch
	}
	return head.Epoch >= latest
}

func (sh *shell) outbox() *step.Outbox {
	out := &sh.agent.lane.out
	out.Self, out.Epoch, out.Save, out.Log, out.Spawn = sh.agent.address, sh.epoch, false, false, nil
	out.Messages = out.Messages[:0]
	return out
}

func (sh *shell) flush(out *step.Outbox) {
	l := sh.agent.lane
	for _, period := range out.Spawn {
		l.addLiquid(period)
	}
	if out.Save {
		sh.machine.Save()
		if sh.agent == &l.head {
			clear(l.log)
			l.log = l.log[:0]
		}
	}
	if len(out.Messages) == 0 {
		return
	}
	l.sent.Add(int64(len(out.Messages)))
	for _, message := range out.Messages {
		if faults := l.host.opts.Faults; faults != nil {
			faults.Route(message, l.host.deliver)
		} else {
			l.host.Deliver(message)
		}
	}
	clear(out.Messages)
}
