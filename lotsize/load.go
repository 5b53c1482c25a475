package lotsize

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A lot is a positive quantity of an item, made in one period.
type lot struct {
	item     *Item
	quantity int64
}

func (l lot) load() float64 { return l.item.UnitUsage()*float64(l.quantity) + l.item.SetupTime }

// Load returns the capacity that the plan uses in each period, setup times
// included. The plan's items must be in the problem's order.
func (p *Problem) Load(plan *Plan) []float64 {
	load := make([]float64, p.Horizon())
	for i := range min(len(p.Items), len(plan.Items)) {
		for t, made := range plan.Items[i].Production {
			if made > 0 && t < len(load) {
				load[t] += lot{&p.Items[i], made}.load()
			}
		}
	}
	// Decimal usages leave float noise, which would show a full period as overfull.
	for t, used := range load {
		if used != math.Trunc(used) {
			load[t], _ = strconv.ParseFloat(strconv.FormatFloat(used, 'g', 13, 64), 64)
		}
	}
	return load
}

// pinnedLots returns the pinned lots of each period.
func (p *Problem) pinnedLots() [][]lot {
	lots := make([][]lot, p.Horizon())
	for i := range p.Items {
		for _, pin := range p.Items[i].Pins {
			if pin.Quantity > 0 {
				lots[pin.Period-1] = append(lots[pin.Period-1], lot{&p.Items[i], pin.Quantity})
			}
		}
	}
	return lots
}

// overfull reports whether the lots take more than the capacity, in exact
// decimal arithmetic, and if so how much they take.
func overfull(lots []lot, capacity float64) (load string, over bool) {
	estimate, whole := 0.0, true
	for _, l := range lots {
		estimate += l.load()
		whole = whole && l.item.Usage == math.Trunc(l.item.Usage) && l.item.SetupTime == math.Trunc(l.item.SetupTime)
	}
	// Floats settle it when whole numbers make them exact, or the margin is far
	// wider than their rounding.
	if whole && estimate <= capacity || estimate <= capacity*(1-1e-9) {
		return "", false
	}
	var sum, term big.Rat
	for _, l := range lots {
		sum.Add(&sum, term.Mul(term.SetInt64(l.quantity), exact(l.item.UnitUsage())))
		if l.item.SetupTime > 0 {
			sum.Add(&sum, exact(l.item.SetupTime))
		}
	}
	if sum.Cmp(exact(capacity)) <= 0 {
		return "", false
	}
	return strings.TrimSuffix(strings.TrimRight(sum.FloatString(20), "0"), "."), true
}

// exact reads a finite value to 15 significant digits, as a spreadsheet does.
func exact(value float64) *big.Rat {
	rat, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'g', 15, 64))
	return rat
}
