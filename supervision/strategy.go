package supervision

import (
	"errors"

	"github.com/asynkron/protoactor-go/actor"
)

// ErrFatal marks a failure that no restart can cure. The child is lost at once.
var ErrFatal = errors.New("beyond repair")

// HandleFailure makes every shell a protoactor SupervisorStrategy. The stock
// ones read the wall clock, back off linearly and never prune their history.
func (s *shell) HandleFailure(_ *actor.ActorSystem, supervisor actor.Supervisor, pid *actor.PID, _ *actor.RestartStatistics, reason, _ any) {
	failed, ok := reason.(*failure)
	if !ok || failed.child.State() == Gone {
		return
	}
	tree, child := s.lane.tree, failed.child
	child.markDown()
	child.failures = tree.policy.record(child.failures, tree.runtime.Now())
	if !failed.reported {
		tree.notify(Event{Kind: Crashed, Spec: child.spec, Cause: failed.cause})
	}
	switch curable := !errors.Is(failed.cause, ErrFatal); {
	case curable && len(child.failures) <= tree.policy.MaxRestarts:
		s.restart(supervisor, pid, child)
	case curable && tree.policy.Escalate && s.child != tree.root:
		child.failures = nil
		tree.notify(Event{Kind: Escalated, Spec: child.spec, Cause: failed.cause})
		supervisor.EscalateFailure(&failure{child: s.child, cause: failed.cause}, nil)
	default:
		child.state.Store(int32(Gone))
		supervisor.StopChildren(pid)
		tree.notify(Event{Kind: Lost, Spec: child.spec, Cause: failed.cause})
	}
}

func (s *shell) restart(supervisor actor.Supervisor, pid *actor.PID, child *Child) {
	tree := s.lane.tree
	pids := []*actor.PID{pid}
	if tree.policy.Strategy == AllForOne {
		for _, sibling := range s.child.children() {
			// One that is down already has a restart on its way.
			if pid := sibling.pid.Load(); pid != nil && State(sibling.state.Load()) == Running {
				sibling.markDown()
				pids = append(pids, pid)
			}
		}
	}
	delay := tree.policy.delay(len(child.failures))
	if delay == 0 {
		supervisor.RestartChildren(pids...)
		return
	}
	tree.After(delay, func() { supervisor.RestartChildren(pids...) })
}
