package owner

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// revise takes a new version of the item, and keeps what its liquids hold.
func (o *Owner) revise(d *deciding, brief *protocol.Brief, out *step.Outbox) {
	before := o.item.PinnedLots()
	repriced := o.readBrief(d, brief, false)
	if o.rules.Lots {
		// The liquids and the buffers are not troubled until the new lots are known.
		o.markLost()
		return
	}
	held := make([]liquid.Claims, len(o.records))
	for t, record := range o.records {
		held[t] = record.fixed.With(record.claims...)
	}
	lost := o.lostLots(brief)
	lostBuffer := func(c liquid.Claim) bool { return slices.Contains(lost, c.Lot) }
	o.reshape(d, o.item.NetDemand(), held, before, out, func(edit *edit, old, now *record, claims liquid.Claims) (liquid.Claims, bool) {
		claims = o.price(edit.period, claims, repriced)
		return claims, repriced || now.net != old.net || now.demand-claims.Held() != old.demand-old.claims.Held() ||
			slices.ContainsFunc(old.claims, lostBuffer)
	})
}

// book takes up a plan in place of what the item holds.
func (o *Owner) book(d *deciding, booking *protocol.Booking, repriced bool, out *step.Outbox) {
	if o.rules.Lots {
		o.bookLots(d, booking, out)
		return
	}
	o.lots = lots{}
	o.share(d, booking, repriced, out)
}

// share gives the liquids their parts of a plan.
func (o *Owner) share(d *deciding, booking *protocol.Booking, repriced bool, out *step.Outbox) {
	net := o.item.NetDemand()
	o.reshape(d, net, holdings(booking, o.living().NetDemand()), booking.Production, out, func(edit *edit, _, now *record, claims liquid.Claims) (liquid.Claims, bool) {
		if booking.Afresh {
			edit.booked, now.stakes = nil, nil
		}
		return o.price(edit.period, claims, repriced).Within(now.demand, o.costs, edit.period), booking.Reset
	})
}

// An adjustment returns the claims that a liquid is to have of those it holds at
// open buffers, and whether it must be woken even if its grants are the same.
type adjustment func(edit *edit, old, now *record, claims liquid.Claims) (liquid.Claims, bool)

// reshape gives the liquids their demand and what they hold. It wakes only those
// for which that makes a difference.
func (o *Owner) reshape(d *deciding, net []int64, held []liquid.Claims, before []int64, out *step.Outbox, adjust adjustment) {
	d.report.Changed = true
	fixed, lost, shut := o.shareFixed(net, held, before), o.inputs.Lost(), o.shut()
	var old record
	for i := range o.records {
		t, now := int32(i), &o.records[i]
		if old = *now; old.net == 0 && net[t] == 0 {
			continue
		}
		if old.net == 0 {
			out.Spawn = append(out.Spawn, t)
		}
		edit := o.edit(t)
		now.net, now.fixed, now.demand = net[t], fixed[t], net[t]-fixed[t].Held()
		now.lost = now.lost || slices.Contains(lost, t)
		claims, wake := adjust(edit, &old, now, held[t].Outside(shut))
		o.setClaims(d, t, claims)
		edit.wake = edit.wake || wake || !sameGrants(old.claims.Outside(o.closed), claims) ||
			!sameGrants(old.fixed.With(old.claims...), now.fixed.With(claims...))
		edit.reset = true
	}
}

// readBrief takes the item's new version, and reports whether its costs differ.
// An owner that starts afresh compares nothing, since one that has lost its memory could not.
func (o *Owner) readBrief(d *deciding, brief *protocol.Brief, afresh bool) (repriced bool) {
	item := withPast(o.inputs.Item(brief.Revision, brief.Seal), brief)
	if o.item == nil {
		o.allocate(item)
	}
	was, old, wasClosed := o.item, o.costs, o.closed
	o.item, o.frozen, o.resources, o.planner = item, brief.Frozen, brief.Resources, nil
	o.costs = liquid.NewCosts(o.id, item, brief.Resources, o.rules)
	d.report.Terms = o.close(brief)
	if was == nil || afresh {
		return false
	}
	repriced, d.restate = !o.costs.Same(old) || sitsOut(was) != sitsOut(item), !o.costs.SameUses(old)
	for k, closed := range o.closed {
		if !closed && (wasClosed[k] || repriced && o.rules.Keep) {
			d.report.Again = append(d.report.Again, o.bufferOf(int32(k)))
		}
	}
	return repriced
}

// close marks the lots that may not change, and returns the item's terms.
func (o *Owner) close(brief *protocol.Brief) *protocol.Terms {
	terms := &protocol.Terms{Usage: o.costs.Usage, SetupTime: o.costs.SetupTime}
	if len(brief.Resources) > 0 {
		terms.Routes = o.costs.Routes
	}
	if !o.rules.Paper {
		terms.Highest, terms.Lowest = o.costs.Highest, o.costs.Lowest
	}
	first, end := o.item.Window()
	o.closed = make([]bool, len(o.made))
	for k := range o.closed {
		_, t := o.costs.Place(int32(k))
		o.closed[k] = t < brief.Frozen || int(t) < first || int(t) >= end
	}
	for _, lot := range o.lostLots(brief) {
		o.closed[lot] = true
	}
	for _, pin := range o.item.Pins {
		if k := o.item.LotOf(pin); pin.Period > int(brief.Frozen) {
			o.closed[k], terms.Pinned = true, append(terms.Pinned, int32(k))
		}
	}
	slices.Sort(terms.Pinned)
	return terms
}

func (o *Owner) lostLots(brief *protocol.Brief) (lots []int32) {
	for _, k := range brief.Lost {
		for lot := range o.lotsAt(k) {
			lots = append(lots, lot)
		}
	}
	return lots
}

// withPast pins what the coordinator says was made in the frozen periods.
func withPast(item *lotsize.Item, brief *protocol.Brief) *lotsize.Item {
	if brief.Past == nil {
		return item
	}
	pinned, frozen := *item, int(brief.Frozen)
	pinned.Pins = nil
	routes := item.AllRoutes()
	for t := range frozen {
		for j, route := range routes {
			if at := j*frozen + t; at < len(brief.Past) && brief.Past[at] > 0 {
				pinned.Pins = append(pinned.Pins, lotsize.Pin{Period: t + 1, Quantity: brief.Past[at], Route: route.Name})
			}
		}
	}
	return &pinned
}

// price gives a liquid's claims their bid. Under the paper's rules a grant keeps
// the bid that won it.
func (o *Owner) price(t int32, claims liquid.Claims, repriced bool) liquid.Claims {
	if repriced {
		claims = claims.Granted()
	}
	priority := o.costs.Priority(t)
	if o.rules.Paper || !slices.ContainsFunc(claims, func(c liquid.Claim) bool { return c.Priority != priority }) {
		return claims
	}
	claims = slices.Clone(claims)
	for i := range claims {
		claims[i].Priority = priority
	}
	return claims
}

func sameGrants(x, y liquid.Claims) bool {
	return x.Held() == y.Held() && !slices.ContainsFunc(x, func(c liquid.Claim) bool {
		other, _ := y.At(c.Lot)
		return other.Got != c.Got
	})
}
