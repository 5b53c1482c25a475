package supervision

import (
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

// adopt tells a supervisor that it has children to spawn.
type adopt struct{}

// A shell is the protoactor actor that fills a Child. protoactor throws it away
// at a restart, and the worker's memory with it.
type shell struct {
	lane   *lane
	child  *Child
	worker Worker
}

func (s *shell) Receive(ctx actor.Context) {
	switch message := ctx.Message().(type) {
	case *actor.Started:
		s.start(ctx)
	case *actor.Restarting, *actor.Stopping:
		s.lane.current.child.markDown()
	case *actor.Stopped:
		s.lane.current.child.pid.CompareAndSwap(ctx.Self(), nil)
	case *actor.Terminated:
	case adopt:
		s.spawn(ctx, false)
	default:
		s.worker.Receive(message)
	}
}

func (s *shell) start(ctx actor.Context) {
	child, tree := s.lane.current.child, s.lane.tree
	s.child = child
	child.pid.Store(ctx.Self())
	if child.State() == Gone {
		ctx.Stop(ctx.Self())
		return
	}
	child.epoch++
	s.spawn(ctx, true)
	if child.spec != nil {
		s.worker = child.spec.Start(child.epoch)
	}
	if child.state.CompareAndSwap(int32(Down), int32(Running)) {
		downtime := tree.runtime.Now() - time.Duration(child.downAt.Load())
		tree.notify(Event{Kind: Restarted, Spec: child.spec, Downtime: downtime})
	}
}

// spawn starts the children that have no actor. After a restart that is all of
// them, since protoactor stops a supervisor's children with it.
func (s *shell) spawn(ctx actor.Context, all bool) {
	var children []*Child
	s.lane.mu.Lock()
	if supervised := s.child.supervised; supervised != nil {
		children, supervised.unborn = supervised.unborn, nil
		if all {
			children = supervised.children
		}
	}
	s.lane.mu.Unlock()
	for _, child := range children {
		if child.State() != Gone {
			lane := child.box.lane
			lane.spawning = &child.box
			child.pid.Store(ctx.Spawn(lane.props))
		}
	}
}
