package owner

import (
	"cmp"
	"iter"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

type request = step.Addressed[protocol.Request]

// bid makes one parcel for each buffer, with the claims that differ from its book.
func (o *Owner) bid(d *deciding) (parcels []protocol.Bids) {
	o.requests = append(slices.Grow(spareRequests.Take(), len(o.edits)), d.lots...)
	defer spareRequests.Give(&o.requests)
	for i := 0; i < len(o.edits) && !o.rules.Lots; i++ {
		edit := &o.edits[i]
		record := &o.records[edit.period]
		if o.hasStakes() {
			o.restake(d, edit.period)
		} else {
			o.compare(d, edit.period, edit.booked, record.claims)
		}
		if !o.rules.Push {
			record.claims = record.claims.Granted()
		}
	}
	// The order within a parcel does not matter: no two requests have the same rank.
	slices.SortFunc(o.requests, func(x, y request) int { return cmp.Compare(x.To, y.To) })
	d.report.Sent, parcels = step.Pack(o.requests, func(requests []protocol.Request) protocol.Bids {
		return protocol.Bids{Usage: o.costs.Usage, SetupTime: o.costs.SetupTime, Requests: requests}
	})
	return parcels
}

// compare queues the requests that turn one liquid's booked claims into its new ones.
func (o *Owner) compare(d *deciding, t int32, booked, claims liquid.Claims) {
	at := o.atLot
	for i, c := range booked {
		at[c.Lot] = int32(i + 1)
	}
	for _, claim := range claims {
		var old liquid.Claim
		if i := at[claim.Lot]; i > 0 {
			old, at[claim.Lot] = booked[i-1], 0
			if old.Priority != claim.Priority {
				o.request(d, t, liquid.Claim{Lot: old.Lot, Priority: old.Priority}, old.Got)
			}
		}
		if old != claim || d.restate {
			o.request(d, t, claim, old.Got)
		}
	}
	for _, old := range booked {
		if at[old.Lot] > 0 {
			at[old.Lot] = 0
			o.request(d, t, liquid.Claim{Lot: old.Lot, Priority: old.Priority}, old.Got)
		}
	}
}

func (o *Owner) request(d *deciding, t int32, claim liquid.Claim, held int64) {
	o.send(d, o.bufferOf(claim.Lot), protocol.Request{Period: t, Priority: claim.Priority, Want: claim.Want, Held: held, Expect: claim.Got})
}

func (o *Owner) send(d *deciding, to int32, r protocol.Request) {
	if o.rules.Quiet {
		r.Held = r.Expect
	}
	d.report.Changed, d.report.Bid = true, d.report.Bid || r.Want > r.Held
	o.requests = append(o.requests, request{To: to, Item: r})
}

// bufferOf returns the first buffer that a lot uses.
func (o *Owner) bufferOf(lot int32) int32 {
	route, period := o.costs.Place(lot)
	return o.costs.Buffer(o.costs.Routes[route][0], period)
}

// lotsAt yields the lots that use a buffer, and their uses of it.
func (o *Owner) lotsAt(buffer int32) iter.Seq2[int32, protocol.Use] {
	return func(yield func(int32, protocol.Use) bool) {
		horizon := o.costs.Horizon()
		for j, uses := range o.costs.Routes {
			for _, use := range uses {
				if period := buffer - use.Resource*horizon; period >= 0 && period < horizon && !yield(int32(j)*horizon+period, use) {
					return
				}
			}
		}
	}
}
