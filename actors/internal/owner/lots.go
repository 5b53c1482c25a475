package owner

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// Under rules that protect lot sizes, the owner holds whole lots at the buffers
// and shares them among its liquids. So a buffer hears only of a change in its load.

// lots are an item's free lots as the buffers have them. They are replaced, never written.
type lots struct {
	units            []int64
	usage, setupTime protocol.Amount
}

// takeGrantedLots books what the buffers have granted of the lots, if that is less than was asked.
func (o *Owner) takeGrantedLots(d *deciding, parcels []*protocol.Grants, out *step.Outbox) {
	if len(parcels) == 0 {
		return
	}
	o.lots.units = slices.Clone(o.lots.units)
	for _, parcel := range parcels {
		for _, grant := range parcel.Grants {
			o.lots.units[parcel.From.Period] = grant.Got
		}
	}
	o.bookLots(d, &protocol.Booking{Production: o.lots.units}, out)
}

// bookLots asks for the lots that differ from those on the books, and shares them all out.
func (o *Owner) bookLots(d *deciding, booking *protocol.Booking, out *step.Outbox) {
	next := lots{make([]int64, len(o.records)), o.costs.Usage, o.costs.SetupTime}
	production, was := PinnedLots(o.item), o.lots
	if was.units == nil {
		// The books have the liquids' own claims, which all have to be replaced.
		was = lots{units: o.made}
	}
	for k := range next.units {
		if !o.closed[k] && len(booking.Production) > 0 {
			next.units[k], production[k] = booking.Production[k], booking.Production[k]
		}
		lot, old := next.units[k], was.units[k]
		if booking.Afresh {
			old = 0
		}
		if lot != old || lot > 0 && (was.usage != next.usage || was.setupTime != next.setupTime) {
			d.lots = append(d.lots, request{To: int32(k), Item: protocol.Request{Period: int32(k), Priority: o.costs.Highest, Want: lot, Held: lot, Expect: lot}})
		}
	}
	o.markLost()
	o.share(d, &protocol.Booking{Production: production, Allocations: booking.Allocations, Reset: booking.Reset}, false, out)
	o.lots = next
}

func (o *Owner) markLost() {
	for _, t := range o.inputs.Lost() {
		if !o.records[t].lost {
			o.records[t].lost, o.unsaved, o.planner = true, append(o.unsaved, t), nil
		}
	}
}

// living returns the item without the demand of its lost liquids.
func (o *Owner) living() *lotsize.Item {
	if !slices.ContainsFunc(o.records, func(r record) bool { return r.lost }) {
		return o.item
	}
	item, net := *o.item, o.item.NetDemand()
	item.Demand = slices.Clone(item.Demand)
	for t, record := range o.records {
		if record.lost {
			item.Demand[t] -= net[t]
		}
	}
	return &item
}

// spare returns what no liquid has of each lot, or nil if that is nothing.
func (o *Owner) spare() (spare liquid.Claims) {
	for k, lot := range o.lots.units {
		if units := lot - o.made[k]; units > 0 {
			spare = append(spare, liquid.Claim{Buffer: int32(k), Want: units, Got: units})
		}
	}
	return spare
}

// Spare returns the units of each lot that the owner holds for no liquid.
func (c *Checkpoint) Spare() liquid.Claims {
	if spare := c.spare.Load(); spare != nil {
		return *spare
	}
	return nil
}

// lotCost is what an item's lots cost in setups and stock. Where setups are free
// that may be nothing, so a sliver of making and of holding them stands in.
func lotCost(item *lotsize.Item, production []int64, cost lotsize.Cost) float64 {
	if cost.Setup > 0 {
		return cost.Setup + cost.Holding
	}
	least := cost.Production / 50
	for t, lot := range production {
		least += item.HoldingCost.At(t) * float64(lot) / 10
	}
	return max(cost.Holding, least)
}
