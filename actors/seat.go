package actors

import (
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
	// crashed is set from its own failure until its restart. An agent that only
	// went down with another has missed nothing.
	crashed atomic.Bool
}

// A family is the seats that run in one lane: an owner and its liquids, or a
// lone buffer or coordinator.
type family struct {
	host *host
	head seat
	// restore makes the head's state machine from its checkpoint.
	restore func() step.Machine
	// log has the messages that the head has handled since its checkpoint.
	log []protocol.Message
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
		sh.replay()
	}
	if s.crashed.Swap(false) {
		out := sh.outbox()
		sh.machine.Recover(out)
		sh.flush(out)
	}
	return sh
}

func (f *family) addLiquid(period int32) {
	if f.liquids[period].Load() == nil {
		s := &seat{family: f, agent: protocol.LiquidAt(f.head.agent.Owner, period)}
		s.child = f.head.child.NewNear(s)
		f.liquids[period].Store(s)
		s.child.Start()
	}
}
