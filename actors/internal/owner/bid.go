package owner

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

type request struct {
	buffer int32
	protocol.Request
}

// bid sends each buffer one parcel, with the claims that differ from its book.
func (o *Owner) bid(call *protocol.Open, out *step.Outbox) []protocol.Bids {
	report := o.work.report
	o.scratch.requests = slices.Grow(o.scratch.requests[:0], len(o.scratch.touches))
	for i := range o.scratch.touches {
		touch := &o.scratch.touches[i]
		row := &o.rows[touch.period]
		o.compare(touch.period, touch.booked, row.claims)
		if !o.rules.Push {
			row.claims = row.claims.Granted()
		}
	}
	pending := o.scratch.requests
	// The order within a parcel does not matter: no two requests have the same rank.
	slices.SortFunc(pending, func(x, y request) int { return cmp.Compare(x.buffer, y.buffer) })
	requests := make([]protocol.Request, len(pending))
	buffers := 0
	for i, r := range pending {
		requests[i] = r.Request
		if i == 0 || r.buffer != pending[i-1].buffer {
			buffers++
		}
	}
	parcels := make([]protocol.Bids, buffers)
	report.Sent = make([]int32, buffers)
	for i, end := 0, 0; i < buffers; i++ {
		start, k := end, pending[end].buffer
		for end < len(pending) && pending[end].buffer == k {
			end++
		}
		parcels[i] = protocol.Bids{Usage: o.costs.Usage, SetupTime: o.costs.SetupTime, Requests: requests[start:end]}
		report.Sent[i] = k
		out.Send(protocol.BufferAt(k), call.Step, &parcels[i])
	}
	return parcels
}

// compare queues the requests that turn one liquid's booked claims into its new ones.
func (o *Owner) compare(t int32, booked, claims liquid.Claims) {
	at := o.scratch.atBuffer
	for i, c := range booked {
		at[c.Buffer] = int32(i + 1)
	}
	for _, claim := range claims {
		var old liquid.Claim
		if i := at[claim.Buffer]; i > 0 {
			old, at[claim.Buffer] = booked[i-1], 0
			if old.Priority != claim.Priority {
				o.request(t, liquid.Claim{Buffer: old.Buffer, Priority: old.Priority}, old.Got)
			}
		}
		if old != claim || o.work.restate {
			o.request(t, claim, old.Got)
		}
	}
	for _, old := range booked {
		if at[old.Buffer] > 0 {
			at[old.Buffer] = 0
			o.request(t, liquid.Claim{Buffer: old.Buffer, Priority: old.Priority}, old.Got)
		}
	}
}

func (o *Owner) request(t int32, claim liquid.Claim, held int64) {
	report := o.work.report
	report.Changed = true
	if o.rules.Quiet {
		held = claim.Got
	}
	report.Bid = report.Bid || claim.Want > held
	o.scratch.requests = append(o.scratch.requests, request{claim.Buffer, protocol.Request{
		Period: t, Priority: claim.Priority, Want: claim.Want, Held: held, Expect: claim.Got,
	}})
}
