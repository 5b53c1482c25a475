package lotsize

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// BelongsTo returns an [InputError] unless a replan of p can resume from the
// plan: it was made for p, passes [Check], and has sound allocations.
func (plan *Plan) BelongsTo(p *Problem) error {
	var faults InputError
	if plan.Fingerprint != "" && plan.Fingerprint != p.Fingerprint() {
		faults.Addf(source.Place{Path: "fingerprint"}, "the plan does not belong to this problem: it was made for another one, or before this one was changed")
		return &faults
	}
	_, violations := Check(p, plan)
	for _, violation := range violations {
		faults.Addf(source.Place{}, "the plan does not belong to this problem: %s", violation.Message)
	}
	if len(violations) == 0 {
		for i := range plan.Items {
			if k, cause := plan.Items[i].unsoundAllocation(&p.Items[i]); cause != "" {
				at := source.Place{Path: fmt.Sprintf("items[%d].allocations[%d]", i, k)}
				faults.Addf(at, "%s (item %q)", cause, p.Items[i].Name)
			}
		}
	}
	return faults.Err()
}

// unsoundAllocation returns the first allocation that is at fault, and why.
func (part *ItemPlan) unsoundAllocation(it *Item) (index int, cause string) {
	if len(part.Allocations) == 0 {
		return 0, ""
	}
	owed, free := it.NetDemand(), slices.Clone(it.Lots(part))
	var last Allocation
	for k, a := range part.Allocations {
		lot := int(a.Route)*len(owed) + int(a.Made) - 1
		switch {
		case min(a.Due, a.Made) < 1 || int(max(a.Due, a.Made)) > len(owed):
			return k, fmt.Sprintf("its periods must be from 1 to %d, and are %d and %d", len(owed), a.Due, a.Made)
		case a.Route < 0 || int(a.Route) >= it.routeCount():
			return k, fmt.Sprintf("the item has no route number %d", a.Route+1)
		case cmp.Or(cmp.Compare(a.Due, last.Due), cmp.Compare(a.Made, last.Made), cmp.Compare(a.Route, last.Route)) <= 0:
			return k, "allocations go in order of due period and then period made, with no repeats"
		case a.Quantity < 0:
			return k, fmt.Sprintf("its quantity is negative: %d", a.Quantity)
		case math.IsNaN(a.Priority):
			return k, "its priority is not a number"
		case a.Quantity > free[lot]:
			return k, fmt.Sprintf("more is allocated from period %d than the %d made in it", a.Made, it.Lots(part)[lot])
		case a.Quantity > owed[a.Due-1]:
			return k, fmt.Sprintf("more is allocated to period %d than is due in it", a.Due)
		}
		free[lot] -= a.Quantity
		owed[a.Due-1] -= a.Quantity
		last = a
	}
	return 0, ""
}
