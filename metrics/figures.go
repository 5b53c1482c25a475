package metrics

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// When demand is made.
const (
	onTime = iota
	early
	late
	unmet
)

var timings = [...]string{onTime: "on_time", early: "early", late: "late", unmet: "unmet"}

// demand is units by timing.
type demand [len(timings)]float64

func (d *demand) add(other demand) {
	for timing, units := range other {
		d[timing] += units
	}
}

func (d demand) total() float64 { return d[onTime] + d[early] + d[late] + d[unmet] }

// figures are what takes a pass over a whole plan to know.
type figures struct {
	plan           *lotsize.Plan
	demand         demand
	periods        []period
	owners         []*owner
	unlistedOwners int
	resources      []*resource
	stock          stockFigures
	// wide is set for a plant with rules, resources or overtime.
	wide bool
}

// A period sums over the resources. It is full if any of them is.
type period struct {
	load, moved, capacity, short float64
	frozen, full, open           bool
}

func (p period) state() string {
	switch {
	case p.frozen:
		return "frozen"
	case !p.open:
		return "closed"
	case p.full:
		return "full"
	}
	return "open"
}

type owner struct {
	label  string
	demand demand
	load   float64
}

func measure(plan, before *lotsize.Plan, maxOwners int) *figures {
	problem := plan.Problem
	f := &figures{plan: plan, resources: resourcesOf(plan), wide: problem.Version() > 1}
	f.sumPeriods(before)
	rank(f.resources)
	owners := map[string]*owner{}
	for i := range problem.Items {
		item := &problem.Items[i]
		o := owners[item.Owner]
		if o == nil {
			o = &owner{label: label(item.Owner)}
			owners[item.Owner] = o
		}
		served := f.serve(item, &plan.Items[i])
		f.demand.add(served)
		o.demand.add(served)
		lots := item.Lots(&plan.Items[i])
		o.load += loadOf(item, lots)
		f.stock.add(item, lots)
	}
	f.listOwners(slices.Collect(maps.Values(owners)), maxOwners)
	return f
}

func loadOf(item *lotsize.Item, lots []int64) (load float64) {
	routes := item.AllRoutes()
	for at, units := range lots {
		for _, use := range routes[at/len(item.Demand)].Uses {
			load += float64(units)*use.Usage + oneIf(units > 0)**use.SetupTime
		}
	}
	return load
}

func (f *figures) sumPeriods(before *lotsize.Plan) {
	problem := f.plan.Problem
	f.periods = make([]period, problem.Horizon())
	for t := range f.periods {
		p := period{frozen: t < problem.Frozen}
		for _, r := range f.resources {
			b := r.buffers[t]
			p.load, p.capacity = p.load+b.load, p.capacity+b.capacity
			p.full, p.open = p.full || b.full(), p.open || b.capacity+b.overtime > 0
		}
		if before != nil {
			p.moved = p.load
		}
		f.periods[t] = p
	}
	if before == nil {
		return
	}
	// After a roll, the same period has an earlier index. One that is new had no load.
	shift, loads := problem.Elapsed-before.Problem.Elapsed, before.Problem.Loads(before)
	for t := max(-shift, 0); t < min(len(f.periods), before.Problem.Horizon()-shift); t++ {
		var was float64
		for _, load := range loads {
			was += load[t+shift]
		}
		f.periods[t].moved = f.periods[t].load - was
	}
}

// listOwners keeps those with most demand. Unlike load or lateness, that does
// not change from plan to plan, so the same series stay listed.
func (f *figures) listOwners(owners []*owner, most int) {
	slices.SortFunc(owners, func(a, b *owner) int {
		return cmp.Or(cmp.Compare(b.demand.total(), a.demand.total()), cmp.Compare(a.label, b.label))
	})
	if f.owners = owners; len(owners) <= most {
		return
	}
	rest := &owner{label: others}
	for _, o := range owners[most:] {
		rest.demand.add(o.demand)
		rest.load += o.load
	}
	f.owners, f.unlistedOwners = slices.Concat(owners[:most], []*owner{rest}), len(owners)-most
}

// A supply is units that join an item's stock in a period.
type supply struct {
	t     int
	units int64
	made  bool
}

// suppliesOf lists them in the order in which they arrive.
func suppliesOf(item *lotsize.Item, production []int64) []supply {
	supplies := []supply{{units: max(item.InitialStock, 0)}}
	for t := range item.Demand {
		if t < len(item.Receipts) && item.Receipts[t] > 0 {
			supplies = append(supplies, supply{t, item.Receipts[t], false})
		}
		if t >= item.LeadTime && production[t-item.LeadTime] > 0 {
			supplies = append(supplies, supply{t, production[t-item.LeadTime], true})
		}
	}
	return supplies
}

// serve splits an item's demand as the plan's summary does: what arrives first serves
// the earliest demand, and what initial stock or a receipt covers in time is on time.
func (f *figures) serve(item *lotsize.Item, plan *lotsize.ItemPlan) (d demand) {
	count := func(due, timing int, units int64) {
		d[timing] += float64(units)
		if timing >= late {
			f.periods[due].short += float64(units)
		}
	}
	owed, supplies := max(-item.InitialStock, 0), suppliesOf(item, plan.Production)
	for due, need := range item.Demand {
		for need, owed = need+owed, 0; need > 0 && len(supplies) > 0; {
			next := &supplies[0]
			units, arrival := min(need, next.units), next.t
			if !next.made {
				arrival = max(arrival, due)
			}
			count(due, timingOf(due, arrival), units)
			if need, next.units = need-units, next.units-units; next.units == 0 {
				supplies = supplies[1:]
			}
		}
		count(due, unmet, need)
	}
	if d.total() == 0 {
		// The demand of an item on another node is known only from its grants.
		for _, a := range plan.Allocations {
			count(int(a.Due)-1, timingOf(int(a.Due), int(a.Made)+item.LeadTime), a.Quantity)
		}
		d[unmet] = float64(plan.Unmet)
	}
	return d
}

func timingOf(due, made int) int {
	switch {
	case made < due:
		return early
	case made > due:
		return late
	}
	return onTime
}
