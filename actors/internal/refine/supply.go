package refine

import (
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A Supply is what the buffers have to give, by their numbers. It is never written.
type Supply struct {
	// Capacity is free of pinned lots, and 0 in frozen periods.
	Capacity []protocol.Amount
	// Overtime is the last part of Capacity, at OvertimeCost a unit. Both are nil if there is none.
	Overtime     []protocol.Amount
	OvertimeCost []float64
}

// Worth returns what the capacity would earn at some prices. Overtime earns only what is over its cost.
func (s *Supply) Worth(prices []float64) (worth float64) {
	for k, price := range prices {
		worth += price * units(s.Capacity[k])
		if s.Overtime != nil {
			worth -= min(price, s.OvertimeCost[k]) * units(s.Overtime[k])
		}
	}
	return worth
}

// OvertimeBill returns the cost of the overtime that is used when so much is left of each buffer.
func (s *Supply) OvertimeBill(left []protocol.Amount) (cost float64) {
	for k := range s.Overtime {
		cost += s.OvertimeCost[k] * s.overtimeUsed(k, left[k])
	}
	return cost
}

func (s *Supply) overtimeUsed(k int, left protocol.Amount) float64 {
	return units(max(s.Overtime[k]-left, 0))
}

// overtimeAdded returns by how much more load raises a buffer's use of overtime.
func (s *Supply) overtimeAdded(k int, left, added protocol.Amount) float64 {
	return s.overtimeUsed(k, left-added) - s.overtimeUsed(k, left)
}

// quote returns the question for a buffer's next price.
func (s *Supply) quote(k int, price, load, step float64) protocol.Quote {
	q := protocol.Quote{Price: price, Load: load, Step: step}
	if s.Overtime != nil {
		q.Overtime, q.OvertimeCost = s.Overtime[k], s.OvertimeCost[k]
	}
	return q
}

// withOvertime returns a price that was moved by the load beyond all capacity, corrected for
// overtime, of which none is on offer under its cost. So the price rests there while overtime lasts.
func withOvertime(price, step float64, overtime protocol.Amount, cost float64) float64 {
	return greater(price, lesser(price+step*units(overtime), cost))
}
