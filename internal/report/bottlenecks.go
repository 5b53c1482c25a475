package report

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/lotsize"
)

// A ResourceLoad is what a plan takes of one resource. Its lists have a number for each period.
type ResourceLoad struct {
	// Name is empty for a problem's pooled capacity.
	Name string    `json:"name"`
	Load []float64 `json:"load"`
	// Capacity is 0 where a named resource's buffer is lost.
	Capacity []float64 `json:"capacity"`
	// Overtime is the part of the load that is paid for as overtime.
	Overtime []float64 `json:"overtime"`
	// Saving estimates, from the plan's prices, what one more unit of capacity would
	// save. It is nil if the plan has none, and 0 in a period that is frozen or unpriced.
	Saving []float64 `json:"estimated_saving,omitempty"`
	// Use is all the load as a share of all the capacity.
	Use float64 `json:"use"`
	// Full counts the periods that are full, or nearly so.
	Full int `json:"full_periods"`

	// index is the resource's place in the problem.
	index int
	// worth is that of all its capacity at the plan's prices.
	worth float64
	// down is set if a period to come has no capacity, and so no price.
	down bool
}

// nearlyFull is the use from which a period counts as full.
const nearlyFull = 0.99

// Bottlenecks returns the load of every resource, tightest first. Resources have their own units,
// so they are ranked by what all their capacity is worth at the plan's prices, and then by how full they are.
func Bottlenecks(p *lotsize.Problem, plan *lotsize.Plan) []ResourceLoad {
	loads := resourceLoads(p, plan)
	slices.SortStableFunc(loads, func(a, b ResourceLoad) int {
		return cmp.Or(cmp.Compare(b.worth, a.worth), b.Full-a.Full, cmp.Compare(b.Use, a.Use))
	})
	return loads
}

// resourceLoads keeps the problem's order.
func resourceLoads(p *lotsize.Problem, plan *lotsize.Plan) []ResourceLoad {
	resources, horizon := p.AllResources(), p.Horizon()
	prices := openPrices(p, plan)
	loads := make([]ResourceLoad, len(resources))
	for r, load := range p.Loads(plan) {
		at := &resources[r]
		l := ResourceLoad{Name: at.Name, Load: load, Capacity: slices.Clone(at.Capacity), Overtime: make([]float64, horizon), index: r}
		for _, loss := range plan.Lost {
			if loss.Role == "buffer" && at.Name != "" && loss.Resource == at.Name && loss.Period > p.Frozen && loss.Period <= horizon {
				l.Capacity[loss.Period-1] = 0
			}
		}
		if prices != nil {
			l.Saving = prices[r*horizon : (r+1)*horizon]
		}
		for t, used := range load {
			l.Overtime[t] = min(tidy(max(used-at.Capacity[t], 0)), at.Overtime.At(t))
			if l.Overtime[t] > 0 || ratio(used, l.Capacity[t]) >= nearlyFull {
				l.Full++
			}
			l.down = l.down || t >= p.Frozen && l.Capacity[t]+at.Overtime.At(t) == 0
			if prices != nil {
				l.worth += l.Saving[t] * max(l.Capacity[t], used)
			}
		}
		l.Use = ratio(sum(load), sum(l.Capacity))
		loads[r] = l
	}
	return loads
}

// openPrices returns the plan's prices without those that say nothing, or nil if they are not this problem's.
func openPrices(p *lotsize.Problem, plan *lotsize.Plan) []float64 {
	resources, horizon := p.AllResources(), p.Horizon()
	if len(plan.Prices) != len(resources)*horizon {
		return nil
	}
	prices := slices.Clone(plan.Prices)
	for r := range resources {
		clear(prices[r*horizon:][:p.Frozen])
	}
	for _, place := range plan.Unpriced {
		if place >= 1 && place <= len(prices) {
			prices[place-1] = 0
		}
	}
	return prices
}

// Best returns the period in which one more unit is estimated to save most, and how much.
// Both are 0 if it would save nothing.
func (l ResourceLoad) Best() (period int, saving float64) {
	for t, price := range l.Saving {
		if price >= 0.005 && price > saving {
			period, saving = t+1, price
		}
	}
	return period, saving
}

func (l ResourceLoad) useIn(t int) float64 { return ratio(l.Load[t], l.Capacity[t]) }

func (l ResourceLoad) title() string { return Printable(cmp.Or(l.Name, "capacity")) }

// overtimeCost returns the cost of the overtime in the periods with an index from first to before end.
func (l ResourceLoad) overtimeCost(p *lotsize.Problem, first, end int) (cost float64) {
	rate := p.AllResources()[l.index].OvertimeCost
	for t := first; t < end; t++ {
		cost += l.Overtime[t] * rate.At(t)
	}
	return cost
}

func sum[N int64 | float64](list []N) (all N) {
	for _, n := range list {
		all += n
	}
	return all
}
