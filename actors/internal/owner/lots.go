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
	units  []int64
	routes [][]protocol.Use
}

// takeGrantedLots books what the buffers have granted of the lots, if that is less than was asked.
func (o *Owner) takeGrantedLots(d *deciding, parcels []*protocol.Grants, out *step.Outbox) {
	if len(parcels) == 0 {
		return
	}
	granted := slices.Clone(o.lots.units)
	for _, parcel := range parcels {
		for _, grant := range parcel.Grants {
			lot := grant.Route*o.costs.Horizon() + grant.Period
			granted[lot] = min(granted[lot], grant.Got)
		}
	}
	if !o.hasStakes() {
		// Otherwise the lot's other buffers have yet to hear of it.
		o.lots.units = granted
	}
	o.bookLots(d, &protocol.Booking{Production: granted}, out)
}

// bookLots asks for the lots that differ from those on the books, and shares them all out.
func (o *Owner) bookLots(d *deciding, booking *protocol.Booking, out *step.Outbox) {
	next, production, allocations := lots{make([]int64, len(o.made)), o.costs.Routes}, o.item.PinnedLots(), booking.Allocations
	if len(booking.Production) > 0 {
		// Lots that were cut to fit, or planned under other rules, may break the item's.
		kept := o.item.Trim(booking.Production, int(o.frozen))
		for k, closed := range o.closed {
			if !closed {
				next.units[k], production[k] = kept[k], kept[k]
			}
			if !closed && kept[k] != booking.Production[k] {
				allocations = nil
			}
		}
	}
	for _, k := range o.altered(next, booking.Afresh) {
		// The buffer forgets all that the item had there.
		for lot, use := range o.lotsAt(k) {
			route, period := o.costs.Place(lot)
			r := protocol.Request{Period: period, Priority: o.costs.Highest, Want: next.units[lot], Held: next.units[lot], Expect: next.units[lot], Route: route}
			if o.hasStakes() {
				r.Usage, r.SetupTime = use.Usage, use.SetupTime
			}
			d.lots = append(d.lots, request{To: k, Item: r})
		}
	}
	o.markLost()
	o.share(d, &protocol.Booking{Production: production, Allocations: allocations, Reset: booking.Reset}, false, out)
	o.lots = next
}

// altered returns the buffers whose books the next lots alter. They replace the liquids' own claims and stakes too.
func (o *Owner) altered(next lots, afresh bool) (buffers []int32) {
	was := o.lots
	if was.units == nil {
		was = lots{units: o.made}
	}
	sameUses := slices.EqualFunc(was.routes, next.routes, slices.Equal)
	for k, lot := range next.units {
		old := was.units[k]
		if afresh {
			old = 0
		}
		if route, period := o.costs.Place(int32(k)); lot != old || lot > 0 && !sameUses {
			for _, use := range next.routes[route] {
				buffers = append(buffers, o.costs.Buffer(use, period))
			}
		}
	}
	for t := 0; o.lots.units == nil && t < len(o.records); t++ {
		for _, s := range o.records[t].stakes {
			buffers = append(buffers, s.buffer)
		}
		if o.records[t].stakes != nil {
			o.records[t].stakes, o.unsaved = nil, append(o.unsaved, int32(t))
		}
	}
	slices.Sort(buffers)
	return slices.Compact(buffers)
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
			spare = append(spare, liquid.Claim{Lot: int32(k), Want: units, Got: units})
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

// Buffers returns those that a lot of the item uses, and the lot's route.
func (c *Checkpoint) Buffers(lot int32) (buffers []int32, route int32) {
	layout := c.layout.Load()
	if layout == nil {
		return nil, 0
	}
	route, period := layout.Place(lot)
	for _, use := range layout.Routes[route] {
		buffers = append(buffers, layout.Buffer(use, period))
	}
	return buffers, route
}

// lotCost is what an item's lots cost in setups and stock. Where setups are free
// that may be nothing, so a sliver of making and of holding them stands in.
func lotCost(item *lotsize.Item, production []int64, cost lotsize.Cost) float64 {
	if cost.Setup > 0 {
		return cost.Setup + cost.Holding
	}
	least := cost.Production / 50
	for at, lot := range production {
		least += item.HoldingCost.At(at%len(item.Demand)) * float64(lot) / 10
	}
	return max(cost.Holding, least)
}
