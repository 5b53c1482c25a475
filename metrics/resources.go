package metrics

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A buffer is one resource in one period.
type buffer struct {
	load, capacity, overtime float64
	// price is nil where none was found.
	price *float64
}

func (b buffer) overtimeUsed() float64 { return min(max(b.load-b.capacity, 0), b.overtime) }

func (b buffer) full() bool {
	return b.load > 0 && b.load >= 0.99*b.capacity && b.capacity+b.overtime > 0
}

type resource struct {
	label   string
	buffers []buffer
	lost    int
	// worth is that of all its capacity at the plan's prices, and full counts periods.
	worth, full, use float64
}

// resourcesOf returns a plan's resources, in the problem's order.
func resourcesOf(plan *lotsize.Plan) []*resource {
	problem := plan.Problem
	all, loads, horizon := problem.AllResources(), problem.Loads(plan), problem.Horizon()
	resources, byName := make([]*resource, len(all)), make(map[string]*resource, len(all))
	for r, stated := range all {
		resources[r] = &resource{label: label(stated.Name), buffers: make([]buffer, horizon)}
		byName[stated.Name] = resources[r]
		for t, load := range loads[r] {
			b := buffer{load: load, capacity: stated.Capacity[t], overtime: stated.Overtime.At(t)}
			if len(plan.Prices) == len(all)*horizon && t >= problem.Frozen {
				b.price = &plan.Prices[r*horizon+t]
			}
			resources[r].buffers[t] = b
		}
	}
	for _, place := range plan.Unpriced {
		if place >= 1 && place <= len(all)*horizon {
			resources[(place-1)/horizon].buffers[(place-1)%horizon].price = nil
		}
	}
	for _, loss := range plan.Lost {
		if r := cmp.Or(byName[loss.Resource], resources[0]); loss.Role == protocol.Buffer.String() {
			if r.lost++; loss.Period > problem.Frozen {
				r.buffers[loss.Period-1] = buffer{load: r.buffers[loss.Period-1].load}
			}
		}
	}
	for _, r := range resources {
		r.weigh()
	}
	return resources
}

// rank puts the bottlenecks first, as reports do. Prices alone do not compare, since each resource has its own unit.
func rank(resources []*resource) {
	slices.SortStableFunc(resources, func(a, b *resource) int {
		return cmp.Or(cmp.Compare(b.worth, a.worth), cmp.Compare(b.full, a.full), cmp.Compare(b.use, a.use))
	})
}

func (r *resource) weigh() {
	var load, capacity float64
	for _, b := range r.buffers {
		r.full += oneIf(b.full())
		if load, capacity = load+b.load, capacity+b.capacity; b.price != nil {
			r.worth += *b.price * max(b.capacity, b.load)
		}
	}
	if capacity > 0 {
		r.use = load / capacity
	}
}

// readResources has no series for a plant in the first format, whose periods' series say it all.
func (p *planMetrics) readResources(m *catalog) func(scrape, *figures) {
	load := m.gauge("resource_load", "Capacity used, overtime included.", "resource", "period")
	capacity := m.gauge("resource_capacity", "Capacity without overtime.", "resource", "period")
	overtime := m.gauge("resource_overtime", "Overtime used.", "resource", "period")
	price := m.gauge("resource_price", "Estimated saving from one more unit of capacity.", "resource", "period")
	ranks := m.gauge("resource_rank", "1 for the worst bottleneck.", "resource")
	lost := m.gauge("resource_lost_buffers", "Buffers lost for good.", "resource")
	unlisted := m.gauge("unlisted_resources", "Resources past the cap.")
	return func(s scrape, f *figures) {
		if !f.wide {
			return
		}
		listed, lostUnlisted := min(len(f.resources), p.maxResources), 0
		first, end := p.listedPeriods(f)
		for place, r := range f.resources[:listed] {
			s.put(ranks, float64(place+1), r.label)
			s.put(lost, float64(r.lost), r.label)
			for t := first; t < end; t++ {
				b, number := r.buffers[t], strconv.Itoa(t+1)
				s.put(load, b.load, r.label, number)
				s.put(capacity, b.capacity, r.label, number)
				if b.overtime > 0 {
					s.put(overtime, b.overtimeUsed(), r.label, number)
				}
				if b.price != nil {
					s.put(price, *b.price, r.label, number)
				}
			}
		}
		for _, r := range f.resources[listed:] {
			lostUnlisted += r.lost
		}
		if listed < len(f.resources) {
			s.put(lost, float64(lostUnlisted), others)
		}
		s.put(unlisted, float64(len(f.resources)-listed))
	}
}
