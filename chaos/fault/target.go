package fault

import (
	"errors"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

var errNoTarget = errors.New("no agent matched its target")

func (t Target) picks() bool { return t.Count > 0 || t.Fraction > 0 }

func (t Target) hasPeriod() bool { return t.Period > 0 || t.PeriodLabel != "" }

func (t Target) namesItems() bool { return t.Item != "" || t.Owner != "" }

func (t Target) namesBuffers() bool { return t.Resource != "" || t.Route != "" }

// resources returns those whose buffers the target names.
func (t Target) resources(problem *lotsize.Problem) map[string]bool {
	if t.Route == "" {
		return map[string]bool{t.Resource: true}
	}
	names := map[string]bool{}
	for i := range problem.Items {
		for _, route := range problem.Items[i].Routes {
			for _, use := range route.Uses {
				if route.Name == t.Route && t.covers(&problem.Items[i]) && (t.Resource == "" || t.Resource == use.Resource) {
					names[use.Resource] = true
				}
			}
		}
	}
	return names
}

// periodIndex is negative if the problem has no such period.
func (t Target) periodIndex(problem *lotsize.Problem) int {
	if t.PeriodLabel != "" {
		return slices.Index(problem.Periods, t.PeriodLabel)
	}
	if t.Period > problem.Horizon() {
		return -1
	}
	return t.Period - 1
}

// address is the index of the period now. A number may lie past a horizon that is yet to grow.
func (t Target) address(problem *lotsize.Problem) int32 {
	if t.PeriodLabel != "" {
		return int32(t.periodIndex(problem))
	}
	return int32(t.Period - 1)
}

func (t Target) covers(item *lotsize.Item) bool {
	return (t.Item == "" || t.Item == item.Name) && (t.Owner == "" || t.Owner == item.Owner)
}

// admits reports whether an agent of this role could match.
func (t Target) admits(role protocol.Role) bool {
	return (len(t.Roles) == 0 || slices.Contains(t.Roles, role)) &&
		(!t.hasPeriod() || role == protocol.Buffer || role == protocol.Liquid) &&
		(!t.namesBuffers() || role == protocol.Buffer) &&
		(!t.namesItems() || t.Route != "" || role == protocol.Owner || role == protocol.Liquid)
}

func (r *rule) aimsAt(agent protocol.Agent) bool {
	if r.victims == nil {
		return r.matches(agent)
	}
	_, chosen := r.victims[agent]
	return chosen
}

func (r *rule) matches(agent protocol.Agent) bool {
	t, resource, period := &r.Target, "", agent.Period
	if agent.Role == protocol.Buffer {
		resource, period = r.in.layout.Place(agent.Period)
	}
	switch {
	case !t.admits(agent.Role) || t.hasPeriod() && period != r.period:
		return false
	case t.namesBuffers():
		if r.resources == nil {
			r.resources = t.resources(r.in.problem)
		}
		return r.resources[resource]
	case !t.namesItems():
		return true
	}
	if _, known := r.owners[agent.Owner]; !known {
		problem, owners := r.in.engine.Owners()
		r.owners = map[int32]bool{agent.Owner: false}
		for i, id := range owners {
			r.owners[id] = t.covers(&problem.Items[i])
		}
	}
	return r.owners[agent.Owner]
}

// choose picks the victims from the agents that are there now. A fraction picks at least one.
func (r *rule) choose() []protocol.Agent {
	agents := slices.DeleteFunc(r.in.engine.Agents(), func(agent protocol.Agent) bool { return !r.matches(agent) })
	if len(agents) == 0 {
		r.fail(errNoTarget)
	}
	if !r.Target.picks() {
		return agents
	}
	r.random.Shuffle(len(agents), func(i, j int) { agents[i], agents[j] = agents[j], agents[i] })
	count := max(r.Target.Count, int(math.Round(r.Target.Fraction*float64(len(agents)))), 1)
	return agents[:min(count, len(agents))]
}

func (r *rule) keep(victims []protocol.Agent) {
	r.victims = make(map[protocol.Agent]int, len(victims))
	for _, agent := range victims {
		r.victims[agent] = 0
	}
}
