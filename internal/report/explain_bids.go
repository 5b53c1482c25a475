package report

import (
	"cmp"
	"math"
	"slices"
)

// noteBids adds the bids that would win a full period.
func (x *explainer) noteBids(o *Option, due int) {
	if h := x.toOutbid(due, o.Period, 1); h != nil {
		o.BidForOne = &h.bid
		if h.item == x.index {
			o.HeldByPeriod = h.due
		}
	}
	if h := x.toOutbid(due, o.Period, o.Quantity); h != nil {
		o.BidForAll = &h.bid
	}
}

// A holder is a bid that holds room in a period. One that cannot be outbid is
// infinite.
type holder struct {
	item, due int
	quantity  int64
	bid       float64
}

// holdersOf returns a period's holders, highest bid first.
func (x *explainer) holdersOf(period int) []holder {
	if x.holders == nil {
		x.holders = map[int][]holder{}
		for i, item := range x.plan.Items {
			loose := slices.Clone(item.Production)
			for _, a := range item.Allocations {
				if a.Priority != 0 {
					x.holders[int(a.Made)] = append(x.holders[int(a.Made)], holder{i, int(a.Due), a.Quantity, a.Priority})
					loose[a.Made-1] -= a.Quantity
				}
			}
			for t, units := range loose {
				if units > 0 {
					x.holders[t+1] = append(x.holders[t+1], holder{i, 0, units, math.Inf(1)})
				}
			}
		}
		for _, holders := range x.holders {
			slices.SortStableFunc(holders, func(a, b holder) int { return cmp.Compare(b.bid, a.bid) })
		}
	}
	return x.holders[period]
}

// toOutbid grants a period's room again from the highest bid down, and returns
// the holder that first leaves too little for so many more units of the demand.
func (x *explainer) toOutbid(due, period int, units int64) *holder {
	holders := x.holdersOf(period)
	own := func(h holder) bool { return h.item == x.index && h.due == due }
	if at := slices.IndexFunc(holders, own); at >= 0 {
		units += holders[at].quantity
	}
	spare := x.problem.Capacity[period-1] + dust - x.item.SetupTime - float64(units)*x.item.UnitUsage()
	if spare < 0 {
		return nil
	}
	setUp := map[int]bool{x.index: true}
	for _, h := range holders {
		if own(h) {
			continue
		}
		item := &x.problem.Items[h.item]
		spare -= float64(h.quantity) * item.UnitUsage()
		if !setUp[h.item] {
			spare, setUp[h.item] = spare-item.SetupTime, true
		}
		if spare < 0 {
			if math.IsInf(h.bid, 1) {
				break
			}
			return &h
		}
	}
	return nil
}
