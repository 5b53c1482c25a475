package metrics

import (
	"cmp"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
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
}

type period struct {
	load, moved, capacity, short float64
	frozen                       bool
}

func (p period) state() string {
	switch {
	case p.frozen:
		return "frozen"
	case p.capacity == 0:
		return "closed"
	case p.load/p.capacity >= 0.99:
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
	f := &figures{plan: plan, periods: periodsOf(plan, before)}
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
		for _, units := range plan.Items[i].Production {
			o.load += float64(units)*item.UnitUsage() + oneIf(units > 0)*item.SetupTime
		}
	}
	f.listOwners(slices.Collect(maps.Values(owners)), maxOwners)
	return f
}

func periodsOf(plan, before *lotsize.Plan) []period {
	problem := plan.Problem
	periods := make([]period, problem.Horizon())
	for t, load := range problem.Load(plan) {
		periods[t] = period{load: load, capacity: problem.Capacity[t], frozen: t < problem.Frozen}
	}
	if before != nil {
		// After a roll, the same period has an earlier index. One that is new had no load.
		loads, shift := before.Problem.Load(before), problem.Elapsed-before.Problem.Elapsed
		for t := range periods {
			if periods[t].moved = periods[t].load; t+shift >= 0 && t+shift < len(loads) {
				periods[t].moved -= loads[t+shift]
			}
		}
	}
	for _, loss := range plan.Lost {
		if loss.Role == protocol.Buffer.String() && loss.Period > problem.Frozen {
			periods[loss.Period-1].capacity = 0
		}
	}
	return periods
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

// serve splits an item's demand as the plan's summary does: the earliest lot
// serves the earliest demand, and what initial stock covers is on time.
func (f *figures) serve(item *lotsize.Item, plan *lotsize.ItemPlan) (d demand) {
	count := func(due, timing int, units int64) {
		d[timing] += float64(units)
		if timing >= late {
			f.periods[due].short += float64(units)
		}
	}
	owed := max(-item.InitialStock, 0)
	made, left := -1, int64(0)
	for due, need := range item.NetDemand() {
		count(due, onTime, owed+item.Demand[due]-need)
		for owed = 0; need > 0 && (left > 0 || made+1 < len(plan.Production)); {
			if left == 0 {
				made++
				left = plan.Production[made]
			}
			units := min(need, left)
			count(due, timingOf(due, made), units)
			need, left = need-units, left-units
		}
		count(due, unmet, need)
	}
	if d.total() == 0 {
		// The demand of an item on another node is known only from its grants.
		for _, a := range plan.Allocations {
			count(int(a.Due)-1, timingOf(int(a.Due), int(a.Made)), a.Quantity)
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
