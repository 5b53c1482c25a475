package actors

import (
	"fmt"
	"sync/atomic"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

// A seat is an agent's place on a node. It holds what outlives a crash.
type seat struct {
	family *family
	agent  protocol.Agent
	child  *supervision.Child
	// checkpoint is a liquid's. Other agents' are in their family's restore.
	checkpoint liquid.Checkpoint
}

// A family is the seats that run in one lane: an owner and its liquids, or a
// lone buffer or coordinator.
type family struct {
	host *host
	head seat
	// restore makes the head's state machine from its checkpoint.
	restore func() step.Machine
	// out serves the whole family, since no two of it run at once.
	out  step.Outbox
	sent atomic.Int64

	// The rest is an owner's.
	liquids []atomic.Pointer[seat]
	inputs  inputs
}

func (s *seat) gone() bool { return s.child.State() == supervision.Gone }

// Start makes a seat a supervision.Spec.
func (s *seat) Start(epoch uint32) supervision.Worker {
	sh := &shell{seat: s, epoch: s.family.host.epoch + uint64(epoch)}
	if s.agent.Role == protocol.Liquid {
		sh.machine = liquid.New(&s.checkpoint)
	} else {
		sh.machine = s.family.restore()
	}
	if epoch > 1 {
		out := sh.outbox()
		sh.machine.Recover(out)
		sh.flush(out)
	}
	return sh
}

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
	sh.flush(out)
	if mishap == CrashAfterSend {
		panic(mishap.cause())
	}
}

func (m Mishap) cause() error {
	if m == Loss {
		return fmt.Errorf("%w: %w", ErrInjected, supervision.ErrFatal)
	}
	return ErrInjected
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
	out.Self, out.Epoch, out.Save, out.Spawn = sh.seat.agent, sh.epoch, false, nil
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

func (f *family) addLiquid(period int32) {
	if f.liquids[period].Load() == nil {
		s := &seat{family: f, agent: protocol.LiquidAt(f.head.agent.Owner, period)}
		s.child = f.head.child.NewNear(s)
		f.liquids[period].Store(s)
		s.child.Start()
	}
}
