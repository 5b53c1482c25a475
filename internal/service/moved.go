package service

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// LotsMoved counts the lots that differ between any two plans of a plant, in the
// periods that both have. Those of new items are no moves.
func LotsMoved(before, after *lotsize.Plan) (moved int) {
	shift := after.Problem.Elapsed - before.Problem.Elapsed
	first, end := max(-shift, 0), min(after.Problem.Horizon(), before.Problem.Horizon()-shift)
	count := func(was, is []int64) {
		for t := first; t < end; t++ {
			if lotAt(was, t+shift) != lotAt(is, t) {
				moved++
			}
		}
	}
	parts := make(map[string]lotsize.ItemPlan, len(after.Items))
	for _, part := range after.Items {
		parts[part.Name] = part
	}
	for _, old := range before.Items {
		now := parts[old.Name]
		was, is := lotsByRoute(old, now), lotsByRoute(now, old)
		for route, lots := range was {
			count(lots, is[route])
			delete(is, route)
		}
		for _, lots := range is {
			count(nil, lots)
		}
	}
	return moved
}

func lotAt(lots []int64, t int) int64 {
	if lots == nil {
		return 0
	}
	return lots[t]
}

// lotsByRoute puts production that names no route on the first route of the other part, as [lotsize.Item.Lots] does.
func lotsByRoute(part, other lotsize.ItemPlan) map[string][]int64 {
	lots := map[string][]int64{}
	for _, route := range part.Routes {
		lots[route.Name] = route.Production
	}
	if len(lots) == 0 && len(other.Routes) > 0 {
		lots[other.Routes[0].Name] = part.Production
	} else if len(lots) == 0 {
		lots[""] = part.Production
	}
	return lots
}

func sameLots(a, b lotsize.ItemPlan) bool {
	return slices.Equal(a.Production, b.Production) &&
		slices.EqualFunc(a.Routes, b.Routes, func(a, b lotsize.RoutePlan) bool { return slices.Equal(a.Production, b.Production) })
}
