package bench

import (
	"cmp"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// plainLoop is the speed baseline: the paper's algorithm on one thread, with no
// actors, for the paper's own plants. Those have whole usages, no setup times, and
// UPCs that grow with distance, so a liquid need only walk outwards. It gets every
// EAC of an item from one pass of running sums, as the engine does.
func plainLoop(p *lotsize.Problem) (cost float64) {
	type bid struct {
		eac       float64
		item, due int32
		units     int64
	}
	horizon := p.Horizon()
	room, bids := make([]int64, horizon), make([][]bid, horizon)
	for k, capacity := range p.Capacity {
		room[k] = int64(capacity)
	}
	left, made := make([][]int64, len(p.Items)), make([][]int64, len(p.Items))
	for i := range p.Items {
		left[i], made[i] = p.Items[i].NetDemand(), make([]int64, horizon)
	}
	// A unit due in t and made in k costs early[k] + held[t], or late[k] - owed[t].
	early, late, held, owed := make([]float64, horizon), make([]float64, horizon), make([]float64, horizon), make([]float64, horizon)
	for bidding := true; bidding; {
		bidding = false
		for i := range p.Items {
			item := &p.Items[i]
			usage := int64(item.Usage)
			if slices.Max(left[i]) == 0 || slices.Max(room) < usage {
				continue
			}
			var h, b, earlySum, lateSum, earlyCount, lateCount float64
			for k := range horizon {
				making := item.UnitCost.At(k) + item.SetupCost.At(k)
				b += item.BackorderCost.At(k)
				early[k], late[k], held[k], owed[k] = making-h, making+b, h, b
				h += item.HoldingCost.At(k)
				if room[k] >= usage {
					lateSum, lateCount = lateSum+late[k], lateCount+1
				}
			}
			for t, want := range left[i] {
				if room[t] >= usage {
					lateSum, lateCount, earlySum, earlyCount = lateSum-late[t], lateCount-1, earlySum+early[t], earlyCount+1
				}
				eac := earlySum + earlyCount*held[t] + lateSum - lateCount*owed[t] + 10_000*(b-owed[t]+item.BackorderCost.At(horizon-1))
				for back, on := t, t+1; want > 0 && (back >= 0 || on < horizon); {
					backCost, onCost := math.Inf(1), math.Inf(1)
					if back >= 0 {
						backCost = early[back] + held[t]
					}
					if on < horizon {
						onCost = late[on] - owed[t]
					}
					k := on
					if backCost < onCost || backCost == onCost && t-back <= on-t {
						k, back = back, back-1
					} else {
						on++
					}
					if room[k] >= usage {
						units := min(want, room[k]/usage)
						bids[k], want, bidding = append(bids[k], bid{eac, int32(i), int32(t), units}), want-units, true
					}
				}
			}
		}
		for k := range bids {
			slices.SortFunc(bids[k], func(x, y bid) int {
				if x.eac != y.eac {
					return cmp.Compare(y.eac, x.eac)
				}
				return int(cmp.Or(x.item-y.item, x.due-y.due))
			})
			for _, b := range bids[k] {
				usage := int64(p.Items[b.item].Usage)
				units := min(b.units, room[k]/usage)
				room[k] -= units * usage
				made[b.item][k] += units
				left[b.item][b.due] -= units
			}
			bids[k] = bids[k][:0]
		}
	}
	for i := range p.Items {
		c, _ := p.Items[i].Cost(made[i])
		cost += c.Total
	}
	return cost
}
