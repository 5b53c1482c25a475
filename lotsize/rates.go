package lotsize

import "slices"

// The least penalties that stand in for a cost that an item leaves out.
const (
	leastLatePenalty = 1e4
	leastLostPenalty = 1e6
)

// Rates are what an item pays for being late, for losing a sale and for running low.
type Rates struct {
	// Backorder is charged for each unit owed at the end of a period.
	Backorder Series
	// LostSale is charged for each unit owed after the last period.
	LostSale float64
	// Shortfall is charged for each unit under the safety stock at the end of a period.
	Shortfall Series
	// LatePenalty, LostPenalty and ShortPenalty mark a rate that stands in for one left out.
	LatePenalty, LostPenalty, ShortPenalty bool
}

// Rates returns the item's back-order and lost-sale costs. One that is left out
// becomes a penalty: a power of ten well above the dearest way to make a unit.
// It depends on this item alone, so a firm can work it out in private.
func (it *Item) Rates() Rates {
	rates := Rates{
		Backorder:   it.BackorderCost,
		LatePenalty: len(it.BackorderCost) == 0,
		LostPenalty: it.LostSaleCost == nil,
	}
	var dearest float64
	if rates.LatePenalty || rates.LostPenalty {
		dearest = it.dearestUnit()
	}
	if rates.LatePenalty {
		above := dearest
		if it.ShortfallCost != nil && it.SafetyStock.peak() > 0 {
			above = max(above, *it.ShortfallCost)
		}
		rates.Backorder = Series{decadeAbove(leastLatePenalty, 10*above)}
	}
	if rates.LostPenalty {
		rates.LostSale = decadeAbove(leastLostPenalty, 100*max(10*dearest, rates.Backorder.peak()))
	} else {
		rates.LostSale = *it.LostSaleCost
	}
	if len(it.SafetyStock) > 0 {
		rates.Shortfall, rates.ShortPenalty = it.shortfallRate(rates.Backorder), it.ShortfallCost == nil
	}
	return rates
}

// dearestUnit bounds the cost of serving one unit, with the rest of the smallest lot left over.
func (it *Item) dearestUnit() (dearest float64) {
	least, _, _ := it.LotSizes()
	holding := it.HoldingCost.peak() * float64(len(it.Demand))
	for j := range it.routeCount() {
		unit, setup := it.routeCosts(j)
		dearest = max(dearest, unit.peak()+setup.peak()+holding+float64(least-1)*(unit.peak()+holding+it.SurplusCost))
	}
	return dearest
}

// shortfallRate puts a cost that is left out halfway from holding to lateness, and never above lateness.
func (it *Item) shortfallRate(late Series) Series {
	if it.ShortfallCost != nil {
		return Series{*it.ShortfallCost}
	}
	rate := make(Series, max(len(late), len(it.HoldingCost)))
	for t := range rate {
		rate[t] = min((it.HoldingCost.At(t)+late.At(t))/2, late.At(t))
	}
	return rate
}

func (s Series) peak() float64 {
	if len(s) == 0 {
		return 0
	}
	return slices.Max(s)
}

func decadeAbove(decade, value float64) float64 {
	for decade < value {
		decade *= 10
	}
	return decade
}
