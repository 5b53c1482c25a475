package chaos

import (
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/fault"
)

// recovery follows each incident from its start to its end. An agent that
// crashes again before it is back has one incident, not two.
type recovery struct {
	// down has when each agent that is away was hit.
	down map[protocol.Agent]Time
	// mending waits for the plant to move on, and losses and changes for it to settle.
	mending         []incident
	losses, changes []Time

	recovered, replanned, downtimes []Time
}

type incident struct{ began, back Time }

func isOutage(kind fault.Kind) bool { return kind == fault.Partition || kind.OnNode() }

func (r *recovery) hit(now Time, f *fault.Fault, hit fault.Hit) {
	switch {
	case f.Change != nil:
		r.changes = append(r.changes, now)
	case f.Kind == fault.Hang:
		r.fell(now, hit.Agent)
	case isOutage(f.Kind) && f.When.For > 0:
		r.mending = append(r.mending, incident{now, now + Time(f.When.For)})
	case isOutage(f.Kind):
		r.losses = append(r.losses, now)
	}
}

func (r *recovery) fell(now Time, agent protocol.Agent) {
	if _, already := r.down[agent]; !already {
		r.down[agent] = now
	}
}

func (r *recovery) restarted(now Time, event actors.Restarted) {
	r.downtimes = append(r.downtimes, Time(event.Downtime))
	if began, fell := r.down[event.Agent]; fell {
		delete(r.down, event.Agent)
		r.mending = append(r.mending, incident{began, now})
	}
}

func (r *recovery) lost(now Time, agent protocol.Agent) {
	r.fell(now, agent)
	r.losses = append(r.losses, r.down[agent])
	delete(r.down, agent)
}

// rolled ends the absence of those whom a roll has replaced or removed: all but
// the coordinator and the buffers that are still in the horizon.
func (r *recovery) rolled(now Time, buffers int) {
	for agent, began := range r.down {
		if agent.Role >= protocol.Owner || int(agent.Period) >= buffers {
			delete(r.down, agent)
			r.mending = append(r.mending, incident{began, now})
		}
	}
}

// movedOn hears that the coordinator has ended a step, or has none to end.
func (r *recovery) movedOn(now Time) {
	r.mending = slices.DeleteFunc(r.mending, func(i incident) bool {
		if i.back <= now {
			r.recovered = append(r.recovered, now-i.began)
		}
		return i.back <= now
	})
}

func (r *recovery) settled(now Time) {
	r.movedOn(now)
	for _, began := range r.losses {
		r.recovered = append(r.recovered, now-began)
	}
	for _, began := range r.changes {
		r.replanned = append(r.replanned, now-began)
	}
	r.losses, r.changes = nil, nil
}
