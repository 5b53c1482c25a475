package owner

import (
	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A phase is what an owner is waiting for.
//
//	empty      ──a load──────────────▶ gathering
//	resting    ──a call──────────────▶ gathering   a query is answered at once
//	gathering  ──the last parcel─────▶ deciding
//	deciding   ──the last decision───▶ resting     it bids, reports and saves
//	deciding   ──a later step's call─▶ gathering   from its checkpoint
type phase interface {
	// step takes a message that is not about a step gone by.
	step(o *Owner, message protocol.Message, out *step.Outbox)
}

// empty has no item yet: it is new, or its whole node was restarted.
type empty struct{}

func (empty) step(o *Owner, message protocol.Message, out *step.Outbox) {
	if m, ok := message.(*protocol.Open); ok {
		if load, ok := call.ReadOpen(m).(call.Load); ok && load.Booking.Afresh {
			o.becomeGathering(m.Step, load, out)
		}
	}
}

// resting is between steps.
type resting struct{}

func (resting) step(o *Owner, message protocol.Message, out *step.Outbox) {
	if m, ok := message.(*protocol.Open); ok {
		switch c := call.ReadOpen(m).(type) {
		case call.Query:
			o.answer(m.Step, c, out)
		case roundCall:
			o.becomeGathering(m.Step, c, out)
		}
	}
}

// A roundCall is any call but a query.
type roundCall interface{ Round() call.Bid }

// gathering waits for the grants that a call names.
type gathering struct {
	number uint64
	call   roundCall
}

func (o *Owner) becomeGathering(number uint64, c roundCall, out *step.Outbox) {
	g := gathering{number, c}
	// Parcels leave before the report that causes a call, so one not here is overdue.
	if out.Log = true; !g.proceed(o, out) {
		o.phase = g
		o.inbox.Chase(number-1, c.Round().Expect, protocol.BufferAt, out)
	}
}

func (g gathering) step(o *Owner, message protocol.Message, out *step.Outbox) {
	switch m := message.(type) {
	case *protocol.Grants:
		g.proceed(o, out)
	case *protocol.Open:
		// A repeated call may name fewer parcels, if a buffer was lost since.
		if m.Step >= g.number {
			resting{}.step(o, m, out)
		}
	}
}

func (g gathering) proceed(o *Owner, out *step.Outbox) bool {
	parcels, ready := o.inbox.Take(g.number-1, g.call.Round().Expect)
	if ready {
		o.becomeDeciding(g.number, g.call, parcels, out)
	}
	return ready
}

// deciding waits for the liquids that were given a turn.
type deciding struct {
	number  uint64
	report  *protocol.Report
	waiting int
	// restate makes every claim be requested again, changed or not.
	restate bool
	// lots are the requests for whole lots, under rules that protect them.
	lots []request
}

func (o *Owner) becomeDeciding(number uint64, c roundCall, parcels []*protocol.Grants, out *step.Outbox) {
	d := &deciding{number: number, report: &protocol.Report{Changed: len(parcels) > 0}}
	o.phase = d
	o.begin(d, c, parcels, out)
	d.proceed(o, out)
}

func (d *deciding) step(o *Owner, message protocol.Message, out *step.Outbox) {
	switch m := message.(type) {
	case *liquid.Decision:
		if edit := o.awaited(m.From.Period); edit != nil && m.Step == d.number {
			out.Log = true
			o.decided(d, edit, m.Claims)
			d.proceed(o, out)
		}
	case *protocol.Hello:
		if edit := o.awaited(m.From.Period); edit != nil {
			step.Repeat(out, edit.turn)
		}
	case *protocol.Open:
		if m.Step == d.number {
			o.chaseLiquids(d, out)
			d.proceed(o, out)
		} else if m.Step > d.number {
			// The coordinator gave the step up, so its half-made changes go too.
			*o = *New(o.id, o.inputs, o.checkpoint)
			o.phase.step(o, m, out)
		}
	}
}

func (d *deciding) proceed(o *Owner, out *step.Outbox) {
	if d.waiting == 0 {
		o.end(d, out)
		o.phase = resting{}
	}
}
