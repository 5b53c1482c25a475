package plant

import (
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// matchItems returns where each item of next stood in old, or -1, and where
// those stood that next lacks.
func matchItems(old, next *lotsize.Problem) (from, removed []int) {
	from = make([]int, len(next.Items))
	same := 0
	for same < min(len(old.Items), len(next.Items)) && old.Items[same].Name == next.Items[same].Name {
		from[same] = same
		same++
	}
	rest := make(map[string]int, len(old.Items)-same)
	for i := same; i < len(old.Items); i++ {
		rest[old.Items[i].Name] = i
	}
	for i := same; i < len(next.Items); i++ {
		from[i] = -1
		if was, ok := rest[next.Items[i].Name]; ok {
			from[i] = was
			delete(rest, next.Items[i].Name)
		}
	}
	for _, i := range rest {
		removed = append(removed, i)
	}
	slices.Sort(removed)
	return from, removed
}

// sameItem reports whether two items would be planned alike, but for their pins.
func sameItem(a, b *lotsize.Item) bool {
	return a.Usage == b.Usage && a.SetupTime == b.SetupTime && a.InitialStock == b.InitialStock && a.SurplusCost == b.SurplusCost &&
		sameOption(a.LostSaleCost, b.LostSaleCost) && same(a.Demand, b.Demand) && same(a.UnitCost, b.UnitCost) && same(a.SetupCost, b.SetupCost) &&
		same(a.HoldingCost, b.HoldingCost) && same(a.BackorderCost, b.BackorderCost) && sameRules(a, b) && slices.EqualFunc(a.Routes, b.Routes, sameRoute)
}

func sameRules(a, b *lotsize.Item) bool {
	return a.MinLot == b.MinLot && a.MaxLot == b.MaxLot && a.LotMultiple == b.LotMultiple &&
		a.FirstPeriod == b.FirstPeriod && a.LastPeriod == b.LastPeriod && a.LeadTime == b.LeadTime && sameOrNone(a.Receipts, b.Receipts) &&
		sameOrNone(a.SafetyStock, b.SafetyStock) && same(a.MaxStock, b.MaxStock) && sameOption(a.ShortfallCost, b.ShortfallCost)
}

func sameRoute(a, b lotsize.Route) bool {
	return same(a.UnitCost, b.UnitCost) && same(a.SetupCost, b.SetupCost) &&
		slices.EqualFunc(a.Uses, b.Uses, func(x, y lotsize.Use) bool { return x.Usage == y.Usage && sameOption(x.SetupTime, y.SetupTime) })
}

// sameOrNone counts a series of zeros as none, as an item's fingerprint does.
func sameOrNone[S ~[]E, E comparable](a, b S) bool {
	var zero E
	some := func(v E) bool { return v != zero }
	return same(a, b) || !slices.ContainsFunc(a, some) && !slices.ContainsFunc(b, some)
}

func sameOption(a, b *float64) bool { return a == b || a != nil && b != nil && *a == *b }

// sameLayout reports whether two versions of an item have the same routes, on the same buffers.
func sameLayout(was, now *revision, a, b *lotsize.Item) bool {
	if len(was.resources) == 1 && len(now.resources) == 1 && len(a.Routes)+len(b.Routes) == 0 {
		return true
	}
	return slices.Equal(was.resourcesOf(a), now.resourcesOf(b)) && (len(a.Routes) <= 1 && len(b.Routes) <= 1 ||
		slices.EqualFunc(a.Routes, b.Routes, func(x, y lotsize.Route) bool { return x.Name == y.Name && len(x.Uses) == len(y.Uses) }))
}

// keepsPins reports whether next has all the pins of old.
func keepsPins(old, next *lotsize.Item) bool {
	if same(old.Pins, next.Pins) {
		return true
	}
	missing := old.Pins
	for _, pin := range next.Pins {
		if len(missing) > 0 && pin == missing[0] {
			missing = missing[1:]
		}
	}
	return len(missing) == 0
}

// same is slices.Equal, and takes no time for a slice that a change left shared.
func same[S ~[]E, E comparable](a, b S) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}
