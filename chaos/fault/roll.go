package fault

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/internal/layout"
	"github.com/spillover-engine/spillover/lotsize"
)

// follow keeps the rules on their targets. A roll of the horizon gives every item a new owner and
// every period a new index. A change of routes or resources gives some owners and buffers new numbers.
func (in *Injector) follow() {
	old, oldOwners, oldLayout := in.problem, in.owners, in.layout
	if in.problem, in.owners = in.engine.Owners(); in.problem == old {
		return
	}
	if in.layout = (layout.Layout{Resources: in.engine.Resources(), Horizon: in.problem.Horizon()}); old == nil {
		return
	}
	heirs := heirs(old, oldOwners, in.problem, in.owners)
	renumbered := old.Elapsed != in.problem.Elapsed || old.Horizon() != in.problem.Horizon() || !slices.Equal(oldLayout.Resources, in.layout.Resources)
	for was, heir := range heirs {
		renumbered = renumbered || was != heir
	}
	for _, r := range in.rules {
		was := r.period
		if r.period, r.owners, r.resources = r.Target.address(in.problem), nil, nil; renumbered && r.victims != nil {
			r.inherit(heirs, oldLayout, r.period-was)
		}
	}
}

// heirs maps each owner to the one that has its item now.
func heirs(old *lotsize.Problem, oldOwners []int32, next *lotsize.Problem, owners []int32) map[int32]int32 {
	byName, heirs := map[string]int32{}, map[int32]int32{}
	for i, id := range oldOwners {
		byName[old.Items[i].Name] = id
	}
	for i, id := range owners {
		if was, found := byName[next.Items[i].Name]; found {
			heirs[was] = id
		}
	}
	return heirs
}

// inherit hands each victim's lot to the agent of the same item or resource and the same
// place in the horizon, or of the same label if the target has one.
func (r *rule) inherit(heirs map[int32]int32, old layout.Layout, shift int32) {
	victims := make(map[protocol.Agent]int, len(r.victims))
	for agent, count := range r.victims {
		heir, found := agent, true
		if agent.Role >= protocol.Owner {
			heir.Owner, found = heirs[agent.Owner]
		}
		if heir.Period += shift; agent.Role == protocol.Buffer {
			resource, t := old.Place(agent.Period)
			heir.Period = r.in.layout.Number(resource, t+shift)
		}
		// A crash loop is one actor's trouble, and ends with that actor.
		if found && heir.Period >= 0 && (r.Kind != CrashLoop || heir == agent) {
			victims[heir] = count
		}
	}
	r.victims = victims
}

// forget ends a lost agent's crash loop, since a roll may put a new actor at its address.
func (in *Injector) forget(agent protocol.Agent) {
	for _, r := range in.rules {
		if r.Kind == CrashLoop {
			delete(r.victims, agent)
		}
	}
}
