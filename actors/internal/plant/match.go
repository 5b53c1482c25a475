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
		(a.LostSaleCost == b.LostSaleCost || a.LostSaleCost != nil && b.LostSaleCost != nil && *a.LostSaleCost == *b.LostSaleCost) &&
		same(a.Demand, b.Demand) && same(a.UnitCost, b.UnitCost) && same(a.SetupCost, b.SetupCost) &&
		same(a.HoldingCost, b.HoldingCost) && same(a.BackorderCost, b.BackorderCost)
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
