package plant

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// numbered returns the numbers that a problem's resources have, after those that others had before.
func numbered(before []string, problem *lotsize.Problem) []string {
	names := slices.Clip(before)
	if len(before) == 1 && len(problem.Resources) <= 1 && (before[0] == "" || len(problem.Resources) == 0) {
		// The one capacity has gained or lost its name.
		names = nil
	}
	known := numbersOf(names)
	for _, r := range problem.AllResources() {
		if _, ok := known[r.Name]; !ok {
			names = append(names, r.Name)
		}
	}
	return names
}

func numbersOf(names []string) map[string]int32 {
	numbers := make(map[string]int32, len(names))
	for r, name := range names {
		numbers[name] = int32(r)
	}
	return numbers
}

func (r *revision) buffers() int { return len(r.resources) * r.problem.Horizon() }

// resourcesOf returns what a [protocol.Brief] says of an item's resources.
func (r *revision) resourcesOf(item *lotsize.Item) (resources []int32) {
	if len(item.Routes) == 0 {
		resources = []int32{r.numbers[r.problem.AllResources()[0].Name]}
	}
	for _, route := range item.Routes {
		for _, use := range route.Uses {
			resources = append(resources, r.numbers[use.Resource])
		}
	}
	if len(resources) == 1 && resources[0] == 0 {
		return nil
	}
	return resources
}

func (r *revision) uses(item *lotsize.Item) [][]protocol.Use {
	return liquid.Uses(item.AllRoutes(), r.resourcesOf(item))
}

// supply returns what the buffers have to give: nothing in a frozen period, and
// elsewhere what pinned lots leave. Those take the regular capacity first.
func (r *revision) supply() refine.Supply {
	problem, horizon := r.problem, r.problem.Horizon()
	s := refine.Supply{Capacity: make([]protocol.Amount, r.buffers())}
	if problem.HasOvertime() {
		s.Overtime, s.OvertimeCost = make([]protocol.Amount, r.buffers()), make([]float64, r.buffers())
	}
	for _, resource := range problem.AllResources() {
		for t := problem.Frozen; t < horizon; t++ {
			k := int(r.numbers[resource.Name])*horizon + t
			if s.Capacity[k] = protocol.Supply(resource.Capacity[t]); s.Overtime != nil {
				s.Overtime[k], s.OvertimeCost[k] = protocol.Supply(resource.Overtime.At(t)), resource.OvertimeCost.At(t)
				s.Capacity[k] += s.Overtime[k]
			}
		}
	}
	for _, l := range r.withheld {
		s.Capacity[l.agent.Period] = 0
	}
	for i := range problem.Items {
		r.takePins(&problem.Items[i], s.Capacity)
	}
	for k := range s.Overtime {
		s.Overtime[k] = min(s.Overtime[k], s.Capacity[k])
	}
	return s
}

func (r *revision) takePins(item *lotsize.Item, free []protocol.Amount) {
	var uses [][]protocol.Use
	horizon := len(item.Demand)
	for _, pin := range slices.Backward(item.Pins) {
		if pin.Period <= r.problem.Frozen {
			break
		}
		if uses == nil {
			uses = r.uses(item)
		}
		for _, use := range uses[item.LotOf(pin)/horizon] {
			if k := int(use.Resource)*horizon + pin.Period - 1; pin.Quantity > 0 {
				free[k] = max(free[k]-use.SetupTime-protocol.Amount(pin.Quantity)*use.Usage, 0)
			}
		}
	}
}

// order returns one that tells the revision's capacity, and nothing else.
func (r *revision) order() coordinator.Order {
	return coordinator.Order{Supply: r.supply(), Horizon: r.problem.Horizon(), Frozen: int32(r.problem.Frozen)}
}

// fixedOvertime returns the cost of the overtime that frozen and pinned lots take by themselves.
func (r *revision) fixedOvertime() float64 {
	if !r.problem.HasOvertime() {
		return 0
	}
	idle := &lotsize.Plan{Items: make([]lotsize.ItemPlan, len(r.problem.Items))}
	for i := range idle.Items {
		if item := &r.problem.Items[i]; len(item.Pins) > 0 {
			idle.Items[i] = item.Part(item.PinnedLots())
		}
	}
	return r.problem.CostOfOvertime(idle).Total
}

// placesIn returns, for each buffer, its place among the prices of a plan with these resources, or -1.
func (r *revision) placesIn(resources []string) []int {
	horizon, at := r.problem.Horizon(), numbersOf(resources)
	places := slices.Repeat([]int{-1}, r.buffers())
	for number, name := range r.resources {
		first, known := at[name]
		for t := 0; t < horizon && (known || len(resources) == 0 && len(r.problem.Resources) <= 1 && name == r.problem.AllResources()[0].Name); t++ {
			places[number*horizon+t] = int(first)*horizon + t
		}
	}
	return places
}

// settleBuffers runs the revision's buffers that are not on another node. Those to renew lose their books.
func (p *Plant) settleBuffers(r *revision, renew []int32) {
	var here []int32
	for k := range int32(r.buffers()) {
		if !p.opts.Link.hasBuffer(r, k) {
			here = append(here, k)
		}
	}
	p.Host.SetBuffers(here, renew)
}
