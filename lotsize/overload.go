package lotsize

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/spillover-engine/spillover/lotsize/decimal"
)

// An overload is a resource with more load than it has capacity and overtime.
type overload struct {
	resource, t int
	load        string
}

// overloads lists those that some lots make in a range of periods, in order of period.
func (p *Problem) overloads(first, end int, lotsOf func(item int) []int64) (found []overload) {
	resources, horizon := p.AllResources(), p.Horizon()
	estimates, doubtful := make([]float64, len(resources)*horizon), map[int][]lot{}
	whole := true
	p.eachLot(first, end, lotsOf, func(r, t int, l lot) {
		estimates[r*horizon+t] += l.load()
		whole = whole && l.Usage == math.Trunc(l.Usage) && *l.SetupTime == math.Trunc(*l.SetupTime)
	})
	// Floats settle it when whole numbers make them exact, or the margin is far wider than their rounding.
	for k, estimate := range estimates {
		r := &resources[k/horizon]
		if capacity := r.Capacity[k%horizon]; !(whole && estimate <= capacity) && estimate > (capacity+r.Overtime.At(k%horizon))*(1-1e-9) {
			doubtful[k] = nil
		}
	}
	if len(doubtful) == 0 {
		return nil
	}
	p.eachLot(first, end, lotsOf, func(r, t int, l lot) {
		if lots, ok := doubtful[r*horizon+t]; ok {
			doubtful[r*horizon+t] = append(lots, l)
		}
	})
	for k, lots := range doubtful {
		r, t := k/horizon, k%horizon
		if load, over := overfull(lots, resources[r].Capacity[t], resources[r].Overtime.At(t)); over {
			found = append(found, overload{r, t, load})
		}
	}
	slices.SortFunc(found, func(a, b overload) int { return cmp.Or(a.t-b.t, a.resource-b.resource) })
	return found
}

// pinnedOverloads is overloads for the pinned lots alone.
func (p *Problem) pinnedOverloads(first, end int) []overload {
	return p.overloads(first, end, func(i int) []int64 {
		if len(p.Items[i].Pins) == 0 {
			return nil
		}
		return p.Items[i].PinnedLots()
	})
}

// supply says what an overloaded resource has, after "the capacity is".
func (o overload) supply(p *Problem) string {
	r := &p.AllResources()[o.resource]
	text := decimal.Format(r.Capacity[o.t])
	if overtime := r.Overtime.At(o.t); overtime > 0 {
		text += " with " + decimal.Format(overtime) + " of overtime on top"
	}
	return text
}

// taken says what an overload comes to, and of which resource.
func (o overload) taken(p *Problem) string {
	if len(p.Resources) == 0 {
		return o.load
	}
	return fmt.Sprintf("%s of %q", o.load, p.Resources[o.resource].Name)
}

// overfull reports whether the lots take more than capacity and overtime, in exact
// decimal arithmetic, and if so how much they take.
func overfull(lots []lot, capacity, overtime float64) (load string, over bool) {
	var sum, term big.Rat
	for _, l := range lots {
		sum.Add(&sum, term.Mul(term.SetInt64(l.quantity), exact(l.Usage)))
		if *l.SetupTime > 0 {
			sum.Add(&sum, exact(*l.SetupTime))
		}
	}
	if sum.Cmp(term.Add(exact(capacity), exact(overtime))) <= 0 {
		return "", false
	}
	return strings.TrimSuffix(strings.TrimRight(sum.FloatString(20), "0"), "."), true
}

// exceeds is overfull for one lot. It leaves exact arithmetic to a close call.
func (l lot) exceeds(capacity, overtime float64) bool {
	if load, room := l.load(), capacity+overtime; math.Abs(load-room) > 1e-9*room {
		return load > room
	}
	_, over := overfull([]lot{l}, capacity, overtime)
	return over
}

// exact reads a finite value to 15 significant digits, as a spreadsheet does.
func exact(value float64) *big.Rat {
	rat, _ := new(big.Rat).SetString(strconv.FormatFloat(value, 'g', 15, 64))
	return rat
}
