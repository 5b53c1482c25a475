package lotsize

// Lots returns a plan's lots for the item: one a period for its first route, then for its second,
// and so on. Routes are matched by name, and production that names none is on the first.
// The result must not be written.
func (it *Item) Lots(part *ItemPlan) []int64 {
	if len(it.Routes) == 0 || len(it.Routes) == 1 && len(part.Routes) == 0 {
		return part.Production
	}
	horizon := len(part.Production)
	lots := make([]int64, len(it.Routes)*horizon)
	if len(part.Routes) == 0 {
		copy(lots, part.Production)
	}
	for _, route := range part.Routes {
		if j := it.routeIndex(route.Name); j >= 0 {
			copy(lots[j*horizon:(j+1)*horizon], route.Production)
		}
	}
	return lots
}

// Part is the reverse of [Item.Lots]. It sets the name and the quantities.
func (it *Item) Part(lots []int64) ItemPlan {
	part, horizon := ItemPlan{Name: it.Name, Production: lots}, len(lots)/it.routeCount()
	for j := range it.Routes {
		part.Routes = append(part.Routes, RoutePlan{it.Routes[j].Name, lots[j*horizon : (j+1)*horizon : (j+1)*horizon]})
	}
	if len(it.Routes) > 1 {
		part.Production = make([]int64, horizon)
		for at, lot := range lots {
			part.Production[at%horizon] += lot
		}
	}
	return part
}

// PinnedLots returns what the item's pins make, laid out as by [Item.Lots].
func (it *Item) PinnedLots() []int64 {
	lots := make([]int64, it.routeCount()*len(it.Demand))
	for _, pin := range it.Pins {
		lots[it.LotOf(pin)] = pin.Quantity
	}
	return lots
}

// LotOf returns the index in [Item.Lots] of the lot that one of the item's pins fixes.
func (it *Item) LotOf(pin Pin) int { return it.routeIndex(pin.Route)*len(it.Demand) + pin.Period - 1 }

func (it *Item) pinnedAt() []bool {
	pinned := make([]bool, it.routeCount()*len(it.Demand))
	for _, pin := range it.Pins {
		pinned[it.LotOf(pin)] = true
	}
	return pinned
}
