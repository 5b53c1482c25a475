package host

import (
	"sync/atomic"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/owner"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

// An agent is a place in the tree. It holds what outlives a crash.
type agent struct {
	lane    *lane
	address protocol.Agent
	child   *supervision.Child
	// checkpoint is a liquid's. Other agents' are in their lane's restore.
	checkpoint liquid.Checkpoint
	// crashed is set from its own failure until its restart. An agent that only
	// went down with another has missed nothing.
	crashed atomic.Bool
}

// A lane is the agents that never run at once: an owner and its liquids, or a
// lone buffer or coordinator.
type lane struct {
	host *Host
	head agent
	// restore makes the head's state machine from its checkpoint.
	restore func() step.Machine
	// log has the messages that the head has handled since its checkpoint.
	log []protocol.Message
	// out serves the whole lane, since no two of it run at once.
	out  step.Outbox
	sent atomic.Int64

	// The rest is an owner's.
	liquids []atomic.Pointer[agent]
	inputs  inputs
	owner   *owner.Checkpoint
}

func (h *Host) newLane(parent *supervision.Child, address protocol.Agent, restore func() step.Machine) *lane {
	l := &lane{host: h, restore: restore}
	l.head = agent{lane: l, address: address}
	l.head.child = parent.New(&l.head)
	return l
}

func (a *agent) gone() bool { return a.child.State() == supervision.Gone }

// Start makes an agent a supervision.Spec.
func (a *agent) Start(epoch uint32) supervision.Worker {
	sh := &shell{agent: a, epoch: a.lane.host.opts.Epoch + uint64(epoch)}
	if a.address.Role == protocol.Liquid {
		sh.machine = liquid.New(&a.checkpoint)
	} else {
		sh.machine = a.lane.restore()
		sh.replay()
	}
	if a.crashed.Swap(false) {
		out := sh.outbox()
		sh.machine.Recover(out)
		sh.flush(out)
	}
	return sh
}

func (l *lane) addLiquid(period int32) {
	if l.liquids[period].Load() == nil {
		a := &agent{lane: l, address: protocol.LiquidAt(l.head.address.Owner, period)}
		a.child = l.head.child.NewNear(a)
		l.liquids[period].Store(a)
		a.child.Start()
	}
}
