package lotsize

import (
	"cmp"
	"fmt"
	"slices"
)

// checkRoutes reports whether a part's routes can be costed. Its production can.
func (c *checker) checkRoutes(it *Item, part *ItemPlan) bool {
	if len(part.Routes) == 0 && len(it.Routes) <= 1 {
		return true
	}
	var names []string
	for _, route := range part.Routes {
		names = append(names, route.Name)
	}
	if !slices.Equal(names, it.routeNames()) {
		c.addf(ViolationRoutes, it.Name, 0, "the plan has the routes %q, and the problem %q", names, it.routeNames())
		return false
	}
	left := slices.Clone(part.Production)
	for _, route := range part.Routes {
		if !c.checkQuantities(it, route.Production) {
			return false
		}
		for t, made := range route.Production {
			left[t] = max(left[t]-made, -1)
		}
	}
	t := slices.IndexFunc(left, func(units int64) bool { return units != 0 })
	if t >= 0 {
		c.addf(ViolationRoutes, it.Name, t+1, "its routes do not add up to its production of %d", part.Production[t])
	}
	return t < 0
}

// on names a route in a message, if the item has several.
func (it *Item) on(j int) string {
	if len(it.Routes) < 2 {
		return ""
	}
	return fmt.Sprintf(" on route %q", it.Routes[j].Name)
}

func (c *checker) checkPins(it *Item, lots []int64) {
	if len(it.Pins)+c.problem.Frozen == 0 {
		return
	}
	pinned, fixed := it.PinnedLots(), it.pinnedAt()
	for at, made := range lots {
		switch j, t := at/len(it.Demand), at%len(it.Demand); {
		case made == pinned[at]:
		case t < c.problem.Frozen:
			c.addf(ViolationFrozen, it.Name, t+1, "the period is frozen with %d made%s, and the plan makes %d", pinned[at], it.on(j), made)
		case fixed[at]:
			c.addf(ViolationPin, it.Name, t+1, "the lot%s is pinned at %d, and the plan makes %d", it.on(j), pinned[at], made)
		}
	}
}

func (c *checker) checkRules(it *Item, lots []int64) {
	if it.Rules() == nil {
		return
	}
	fixed := it.pinnedAt()
	for at, made := range lots {
		if j, t := at/len(it.Demand), at%len(it.Demand); made > 0 && !fixed[at] && t >= c.problem.Frozen {
			if cause := cmp.Or(it.untimely(t), it.missized(made)); cause != "" {
				c.addf(ViolationRule, it.Name, t+1, "the lot of %d%s %s", made, it.on(j), cause)
			}
		}
	}
	if len(it.MaxStock) == 0 {
		return
	}
	idle := it.Stock(it.PinnedLots())
	for t, stock := range it.Stock(lots) {
		if most := int64(it.MaxStock.At(t)); stock > max(most, idle[t]) {
			c.addf(ViolationRule, it.Name, t+1, "the stock of %d is over the max_stock of %d", stock, most)
		}
	}
}

// untimely says why no lot may be made in the period with index t, or returns "".
func (it *Item) untimely(t int) string {
	switch {
	case t+1 < it.FirstPeriod:
		return fmt.Sprintf("comes before the first_period, which is %d", it.FirstPeriod)
	case it.LastPeriod == Passed:
		return "comes after the last_period, which has passed"
	case it.LastPeriod > 0 && t+1 > it.LastPeriod:
		return fmt.Sprintf("comes after the last_period, which is %d", it.LastPeriod)
	case t+it.LeadTime >= len(it.Demand):
		return fmt.Sprintf("would arrive after the horizon, with a lead_time of %d", it.LeadTime)
	}
	return ""
}

func (it *Item) missized(lot int64) string {
	switch {
	case lot < it.MinLot:
		return fmt.Sprintf("is under the min_lot of %d", it.MinLot)
	case it.MaxLot > 0 && lot > it.MaxLot:
		return fmt.Sprintf("is over the max_lot of %d", it.MaxLot)
	case it.LotMultiple > 0 && lot%it.LotMultiple != 0:
		return fmt.Sprintf("is no multiple of the lot_multiple of %d", it.LotMultiple)
	}
	return ""
}
