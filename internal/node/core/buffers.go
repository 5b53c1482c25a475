package core

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// holders has the node of each period and each resource whose buffers are elsewhere.
type holders struct {
	periods   map[int32]string
	resources map[string]string
}

// of returns the node of a buffer, or "" if that is the plant.
func (h holders) of(resource string, period int32) string {
	return cmp.Or(h.resources[resource], h.periods[period])
}

// expectBuffers enrols the buffer nodes. A stored plant may have lost, or be about to gain, what they are given.
func (p *Plant) expectBuffers(problem *lotsize.Problem) error {
	p.holders = holders{map[int32]string{}, map[string]string{}}
	resources := resourceNames(problem)
	for _, name := range slices.Sorted(maps.Keys(p.opts.Buffers)) {
		if p.members[name] != nil {
			return inputErrorf("%s cannot be both a firm and a buffer node", name)
		}
		for _, k := range p.opts.Buffers[name].Periods {
			if int(k) >= problem.Horizon() && p.draft != nil {
				return inputErrorf("buffer node %s: there is no period %d, since they run from 1 to %d", name, k+1, problem.Horizon())
			} else if p.holders.periods[k] != "" {
				return inputErrorf("buffer node %s: period %d is given to another node too", name, k+1)
			}
			p.holders.periods[k] = name
		}
		for _, resource := range p.opts.Buffers[name].Resources {
			if !slices.Contains(resources, resource) && p.draft != nil {
				return inputErrorf("buffer node %s: there is no resource %.60q%s", name, resource, source.Suggest(resource, resources))
			} else if p.holders.resources[resource] != "" {
				return inputErrorf("buffer node %s: resource %.60q is given twice", name, resource)
			}
			p.holders.resources[resource] = name
		}
		p.enrol(name)
	}
	return nil
}

func resourceNames(problem *lotsize.Problem) (names []string) {
	for _, resource := range problem.Resources {
		names = append(names, resource.Name)
	}
	return names
}

// buffersOf returns the numbers that a node's buffers now have, in order.
func (p *Plant) buffersOf(m *member) (numbers []int32) {
	if m.firm {
		return nil
	}
	horizon := int32(p.engine.Problem().Horizon())
	for r, resource := range p.engine.Resources() {
		for t := range horizon {
			if p.holders.of(resource, t) == m.name {
				numbers = append(numbers, int32(r)*horizon+t)
			}
		}
	}
	return numbers
}

// followBuffers gives a node, or its stand-in, the buffers that a roll or a new resource has brought it.
func (p *Plant) followBuffers(m *member) {
	numbers := p.buffersOf(m)
	switch {
	case slices.Equal(numbers, m.buffers):
	case m.standIn != nil:
		m.buffers = numbers
		m.standIn.SetBuffers(numbers)
		p.reroute()
		p.withhold()
		p.engine.Rewind()
	case m.conn != nil && p.table.Epoch(m.name) != 0:
		p.welcome(m, membership.Admission{}, true)
	default:
		m.buffers = numbers
	}
}

// lostIn reports whether a plan went without any of a node's buffers.
func (p *Plant) lostIn(plan *lotsize.Plan, m *member) bool {
	return slices.ContainsFunc(plan.Lost, func(l lotsize.Loss) bool {
		return l.Role == protocol.Buffer.String() && p.holders.of(l.Resource, int32(l.Period-1)) == m.name
	})
}

func (p *Plant) withhold() {
	var buffers []int32
	var names []string
	for _, name := range p.table.Names() {
		if m := p.members[name]; m.standIn != nil {
			buffers, names = append(buffers, m.buffers...), append(names, name)
		}
	}
	slices.Sort(buffers)
	p.engine.Withhold(buffers, fmt.Errorf("its node is away (%s)", strings.Join(names, ", ")))
}
