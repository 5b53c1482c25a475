package owner

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

type request = step.Addressed[protocol.Request]

// bid makes one parcel for each buffer, with the claims that differ from its book.
func (o *Owner) bid(d *deciding) (parcels []protocol.Bids) {
	o.requests = append(slices.Grow(o.requests[:0], len(o.edits)), d.lots...)
	for i := 0; i < len(o.edits) && !o.rules.Lots; i++ {
		edit := &o.edits[i]
		record := &o.records[edit.period]
		o.compare(d, edit.period, edit.booked, record.claims)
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
	at := o.atBuffer
	for i, c := range booked {
		at[c.Buffer] = int32(i + 1)
	}
	for _, claim := range claims {
		var old liquid.Claim
		if i := at[claim.Buffer]; i > 0 {
			old, at[claim.Buffer] = booked[i-1], 0
			if old.Priority != claim.Priority {
				o.request(d, t, liquid.Claim{Buffer: old.Buffer, Priority: old.Priority}, old.Got)
			}
		}
		if old != claim || d.restate {
			o.request(d, t, claim, old.Got)
		}
	}
	for _, old := range booked {
		if at[old.Buffer] > 0 {
			at[old.Buffer] = 0
			o.request(d, t, liquid.Claim{Buffer: old.Buffer, Priority: old.Priority}, old.Got)
		}
	}
}

func (o *Owner) request(d *deciding, t int32, claim liquid.Claim, held int64) {
	report := d.report
	report.Changed = true
	if o.rules.Quiet {
		held = claim.Got
	}
	report.Bid = report.Bid || claim.Want > held
	o.requests = append(o.requests, request{To: claim.Buffer, Item: protocol.Request{
		Period: t, Priority: claim.Priority, Want: claim.Want, Held: held, Expect: claim.Got,
	}})
}
