package owner

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// tally returns the item's plan as the buffers have granted it.
func (o *Owner) tally() *protocol.Tally {
	tally := &protocol.Tally{Production: o.item.PinnedLots()}
	count := 0
	for i := range o.records {
		count += len(o.records[i].fixed)
		for _, c := range o.records[i].claims {
			count += int(min(c.Got, 1))
		}
	}
	tally.Allocations = make([]lotsize.Allocation, 0, count)
	for i := range o.records {
		if o.records[i].net > 0 {
			o.tallyLiquid(int32(i), tally)
		}
	}
	for k, lot := range o.lots.units {
		if !o.closed[k] {
			tally.Production[k] = lot
		}
	}
	tally.Cost, tally.Unmet = o.item.Cost(tally.Production)
	if o.rules.Lots {
		tally.LotCost = lotCost(o.item, tally.Production, tally.Cost)
	}
	return tally
}

func (o *Owner) tallyLiquid(t int32, tally *protocol.Tally) {
	record, first := &o.records[t], len(tally.Allocations)
	tally.Liquids++
	if record.lost {
		tally.Lost++
	}
	// A liquid that has just won better room has yet to give the worse back.
	claims := record.claims.Within(record.demand, o.costs, t)
	if record.lost {
		// A grant that came after the loss is about to be given back.
		claims = nil
	}
	for _, c := range claims {
		tally.Production[c.Lot] += c.Got
	}
	for _, list := range [...]liquid.Claims{record.fixed, claims} {
		for _, c := range list {
			if c.Got > 0 {
				route, made := o.costs.Place(c.Lot)
				tally.Allocations = append(tally.Allocations, lotsize.Allocation{Due: t + 1, Made: made + 1, Quantity: c.Got, Priority: c.Priority, Route: route})
			}
		}
	}
	own := tally.Allocations[first:]
	if len(own) > 1 {
		slices.SortFunc(own, func(x, y lotsize.Allocation) int {
			return cmp.Or(cmp.Compare(x.Made, y.Made), cmp.Compare(x.Route, y.Route))
		})
	}
	unmet := record.demand - claims.Held()
	if o.rules.Paper {
		for _, a := range own {
			tally.Heuristic += o.costs.UPC(t, a.Made-1) * float64(a.Quantity)
		}
		tally.Heuristic += o.costs.BacklogUPC(t) * float64(unmet)
	} else if unmet > 0 && !sitsOut(o.item) {
		tally.Refused = max(tally.Refused, o.costs.Priority(t))
	}
}

// Idle returns the plan of an item that makes nothing but its fixed lots. It
// stands in for an owner that has not answered yet, or never will.
func Idle(item *lotsize.Item) *protocol.Tally {
	tally := &protocol.Tally{Production: item.PinnedLots()}
	for _, demand := range item.NetDemand() {
		tally.Liquids += int32(min(demand, 1))
	}
	tally.Cost, tally.Unmet = item.Cost(tally.Production)
	return tally
}
