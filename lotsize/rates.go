package lotsize

import "slices"

// The least penalties that stand in for a cost that an item leaves out.
const (
	leastLatePenalty = 1e4
	leastLostPenalty = 1e6
)

// Rates are what an item pays for being late and for losing a sale.
type Rates struct {
	// Backorder is charged for each unit owed at the end of a period.
	Backorder Series
	// LostSale is charged for each unit owed after the last period.
	LostSale float64
	// LatePenalty and LostPenalty mark a rate that stands in for one left out.
	LatePenalty, LostPenalty bool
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
		dearest = it.UnitCost.peak() + it.SetupCost.peak() + it.HoldingCost.peak()*float64(len(it.Demand))
	}
	if rates.LatePenalty {
		rates.Backorder = Series{decadeAbove(leastLatePenalty, 10*dearest)}
	}
	if rates.LostPenalty {
		rates.LostSale = decadeAbove(leastLostPenalty, 100*max(10*dearest, rates.Backorder.peak()))
	} else {
		rates.LostSale = *it.LostSaleCost
	}
	return rates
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
