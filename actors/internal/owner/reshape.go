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
	before := PinnedLots(o.item)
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
	lostBuffer := func(c liquid.Claim) bool { return slices.Contains(brief.Lost, c.Buffer) }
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
			edit.booked = nil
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
	fixed, lost := o.shareFixed(net, held, before), o.inputs.Lost()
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
		claims, wake := adjust(edit, &old, now, held[t].Outside(o.closed))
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
		o.allocate(len(item.Demand))
	}
	costs := liquid.NewCosts(o.id, item, o.rules)
	terms := &protocol.Terms{Usage: costs.Usage, SetupTime: costs.SetupTime}
	if !o.rules.Paper {
		terms.Highest, terms.Lowest = costs.Highest, costs.Lowest
	}
	closed := make([]bool, len(item.Demand))
	for k := range brief.Frozen {
		closed[k] = true
	}
	for _, k := range brief.Lost {
		closed[k] = true
	}
	for _, pin := range item.Pins {
		if k := int32(pin.Period - 1); k >= brief.Frozen {
			closed[k] = true
			terms.Pinned = append(terms.Pinned, k)
		}
	}
	report := d.report
	if o.item != nil && !afresh {
		repriced = !costs.Same(o.costs)
		d.restate = costs.Usage != o.costs.Usage || costs.SetupTime != o.costs.SetupTime
		for k := range closed {
			if !closed[k] && (o.closed[k] || repriced && o.rules.Keep) {
				report.Again = append(report.Again, int32(k))
			}
		}
	}
	report.Terms = terms
	o.item, o.frozen, o.closed, o.costs, o.planner = item, brief.Frozen, closed, costs, nil
	return repriced
}

// withPast pins what the coordinator says was made in the frozen periods.
func withPast(item *lotsize.Item, brief *protocol.Brief) *lotsize.Item {
	if brief.Past == nil {
		return item
	}
	pinned := *item
	pinned.Pins = nil
	for k, made := range brief.Past {
		if made > 0 {
			pinned.Pins = append(pinned.Pins, lotsize.Pin{Period: k + 1, Quantity: made})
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
		other, _ := y.At(c.Buffer)
		return other.Got != c.Got
	})
}
