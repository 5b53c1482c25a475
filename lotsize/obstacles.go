package lotsize

import (
	"fmt"
	"slices"
)

// Obstacles lists the items that have demand, and whose rules leave them no lot in any period.
// Such a problem is valid, and its plan leaves that demand unmet.
func (p *Problem) Obstacles() []Violation {
	c, index := checker{problem: p}, p.resourceIndex()
	for i := range p.Items {
		if it := &p.Items[i]; it.Rules() != nil && p.Frozen < p.Horizon() && it.Stock(it.PinnedLots())[p.Horizon()-1] < 0 {
			if cause := p.obstacle(it, index); cause != "" {
				c.addf(ViolationRule, it.Name, 0, "cannot be made: %s", cause)
			}
		}
	}
	return c.violations
}

func (p *Problem) obstacle(it *Item, index map[string]int) string {
	first, end := it.Window()
	least, _, _ := it.LotSizes()
	switch first = max(first, p.Frozen); {
	case it.LastPeriod != 0 && it.LastPeriod <= p.Frozen:
		return "its last_period has passed"
	case it.FirstPeriod > p.Horizon():
		return fmt.Sprintf("its first_period is %d, and the horizon ends with %s", it.FirstPeriod, p.periodName(p.Horizon()-1))
	case first >= end:
		return fmt.Sprintf("with a lead_time of %d, no lot can arrive within the horizon", it.LeadTime)
	}
	headroom, resources, routes, fitted := it.Headroom(), p.AllResources(), it.AllRoutes(), false
	for t := first; t < end; t++ {
		tooLarge := func(use Use) bool {
			r := &resources[index[use.Resource]]
			return lot{use, least}.exceeds(r.Capacity[t], r.Overtime.At(t))
		}
		fits := slices.ContainsFunc(routes, func(route Route) bool { return !slices.ContainsFunc(route.Uses, tooLarge) })
		if fitted = fitted || fits; fits && (headroom == nil || headroom[t+it.LeadTime] >= least) {
			return ""
		}
	}
	switch {
	case fitted:
		return fmt.Sprintf("its smallest lot, of %d, would take the stock past max_stock in every period that has room for it", least)
	case least > 1:
		return fmt.Sprintf("by min_lot and lot_multiple its smallest lot is %d, and no period has the capacity for that", least)
	}
	return "no period in which it may be made has the capacity for one unit"
}
