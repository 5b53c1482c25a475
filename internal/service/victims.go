package service

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
)

// mostVictims is how many hits a plant remembers.
const mostVictims = 1000

// A Victim is an agent that a fault hit.
type Victim struct {
	Kind     fault.Kind `json:"kind"`
	Role     string     `json:"role"`
	Item     string     `json:"item,omitempty"`
	Resource string     `json:"resource,omitempty"`
	Period   int        `json:"period,omitempty"`
	Label    string     `json:"label,omitempty"`
}

func (v Victim) String() string {
	name := "the " + v.Role
	if of := cmp.Or(v.Item, v.Resource); of != "" {
		name += fmt.Sprintf(" of %q", of)
	}
	if v.Period > 0 {
		name += " in period " + v.Label
	}
	return name
}

// name must be called at once, since an advance gives every agent a new address.
func (e *engine) name(agent protocol.Agent) Victim {
	v := Victim{Role: agent.Role.String()}
	live := e.started.Load()
	if live == nil {
		return v
	}
	problem, owners := live.Owners()
	if i := slices.Index(owners, agent.Owner); i >= 0 && (agent.Role == protocol.Owner || agent.Role == protocol.Liquid) {
		v.Item = problem.Items[i].Name
	}
	t := int(agent.Period)
	if resources := live.Resources(); agent.Role == protocol.Buffer && t/problem.Horizon() < len(resources) {
		v.Resource, t = resources[t/problem.Horizon()], t%problem.Horizon()
	}
	if t < problem.Horizon() && (agent.Role == protocol.Buffer || agent.Role == protocol.Liquid) {
		v.Period, v.Label = t+1, problem.Label(t)
	}
	return v
}

func (p *Plant) noteHit(e *engine, hit fault.Hit) {
	p.opts.Metrics.Faults(string(hit.Kind), 1)
	if slices.Contains(lotsize.ChangeKinds(), string(hit.Kind)) {
		return
	}
	victim := e.name(hit.Agent)
	victim.Kind = hit.Kind
	p.journal.mu.Lock()
	defer p.journal.mu.Unlock()
	p.journal.victims, p.journal.hits = push(p.journal.victims, victim, mostVictims), p.journal.hits+1
}

// Victims returns the latest agents that faults have hit, oldest first, and how
// many hits there have been. It leaves out so many of the first.
func (p *Plant) Victims(skip int) (victims []Victim, hits int) {
	p.journal.mu.Lock()
	defer p.journal.mu.Unlock()
	kept := p.journal.victims
	return slices.Clone(kept[max(len(kept)-(p.journal.hits-skip), 0):]), p.journal.hits
}
