package owner

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// begin does all that a call asks, up to the liquids' turns.
func (o *Owner) begin(d *deciding, purpose roundCall, parcels []*protocol.Grants, out *step.Outbox) {
	round := purpose.Round()
	o.edits = spareEdits.Take()
	if o.lots.units != nil {
		o.takeRules(round.Rules)
		o.takeGrantedLots(d, parcels, out)
	} else {
		o.takeGrants(d, parcels)
		o.takeRules(round.Rules)
	}
	switch c := purpose.(type) {
	case call.Tally:
		d.report.Tally, d.report.Changed = o.tally(), false
	case call.Revise:
		o.revise(d, c.Brief, out)
	case call.Book:
		o.book(d, c.Booking, false, out)
	case call.Load:
		repriced := o.readBrief(d, c.Brief, c.Booking.Afresh)
		o.book(d, c.Booking, repriced, out)
	}
	if round.Wake {
		o.wakeUnplaced()
	}
	if round.Sweep {
		o.wakeOverpaying()
	}
	o.callLiquids(d, &round, out)
}

func (o *Owner) takeGrants(d *deciding, parcels []*protocol.Grants) {
	if len(parcels) > 0 && o.hasStakes() {
		o.takeStakes(parcels)
		parcels = nil
	}
	for _, parcel := range parcels {
		for _, g := range parcel.Grants {
			edit := o.edit(g.Period)
			edit.news = append(edit.news, liquid.Claim{Lot: parcel.From.Period - o.bufferOf(0), Priority: g.Priority, Want: g.Want, Got: g.Got})
		}
	}
	for i := range o.edits {
		edit := &o.edits[i]
		claims := edit.booked.With(edit.news...)
		if !o.rules.Push {
			claims = claims.Granted()
		}
		o.setClaims(d, edit.period, claims)
		edit.wake, edit.booked = true, claims
	}
}

func (o *Owner) takeRules(rules protocol.Rules) {
	if rules.Run != o.rules.Run {
		o.woken = 0
	}
	lapse := rules.Generation != o.rules.Generation
	o.rules = rules
	if !lapse {
		return
	}
	for t := range o.records {
		record := &o.records[t]
		if slices.ContainsFunc(record.claims, liquid.Claim.Limited) {
			record.claims = record.claims.Granted()
			o.unsaved = append(o.unsaved, int32(t))
		}
		if record.stakes != nil {
			record.stakes, o.unsaved = lapsed(record.stakes), append(o.unsaved, int32(t))
		}
		if edit := o.edited(int32(t)); edit != nil {
			edit.booked, edit.reset = record.claims, true
		}
	}
}

// setClaims replaces a liquid's claims, and keeps the sums in step.
func (o *Owner) setClaims(d *deciding, t int32, claims liquid.Claims) {
	record := &o.records[t]
	for _, c := range claims {
		if o.made[c.Lot] == 0 && c.Got > 0 && o.costs.HasSetups && o.rules.Push {
			// With the setup paid, the item's other liquids need less room there.
			d.report.Again = append(d.report.Again, o.bufferOf(c.Lot))
		}
		o.made[c.Lot] += c.Got
	}
	for _, c := range record.claims {
		o.made[c.Lot] -= c.Got
	}
	record.claims = claims
}

// end sends the step's bids and its report.
func (o *Owner) end(d *deciding, out *step.Outbox) {
	parcels := o.bid(d)
	for _, edit := range o.edits {
		o.editAt[edit.period] = 0
		o.unsaved, o.worst[edit.period] = append(o.unsaved, edit.period), unknown
	}
	spareEdits.Give(&o.edits)
	d.report.Woken = o.woken
	o.sent.End(d.number, parcels, protocol.BufferAt, d.report, out)
}
