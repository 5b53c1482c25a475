package owner

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// work is a step under way.
type work struct {
	report  *protocol.Report
	waiting int
	// restate makes every claim be requested again, changed or not.
	restate bool
}

// scratch is space that one step after another uses.
type scratch struct {
	touches []touch
	// touchAt has 1 + the index in touches for each period, or 0.
	touchAt []int32
	// atBuffer is all zero between uses.
	atBuffer []int32
	requests []request
}

// A touch is a row that this step may change.
type touch struct {
	period int32
	// wake asks for a turn, and reset for one that restates all claims.
	wake, reset bool
	// booked is what the buffers have on their books for the liquid.
	booked liquid.Claims
	news   liquid.Claims
	// turn is set until the liquid has decided.
	turn *liquid.Turn
}

// touch must come before any change to a row. Its result is valid until the next call.
func (o *Owner) touch(t int32) *touch {
	s := &o.scratch
	if s.touchAt[t] == 0 {
		s.touches = append(s.touches, touch{period: t, booked: o.rows[t].claims})
		s.touchAt[t] = int32(len(s.touches))
	}
	return &s.touches[s.touchAt[t]-1]
}

func (o *Owner) touched(t int32) *touch {
	if at := o.scratch.touchAt[t]; at > 0 {
		return &o.scratch.touches[at-1]
	}
	return nil
}

func (o *Owner) waitingFor(t int32) *touch {
	if o.work == nil {
		return nil
	}
	if touch := o.touched(t); touch != nil && touch.turn != nil {
		return touch
	}
	return nil
}

func (o *Owner) beginIfReady(out *step.Outbox) bool {
	call := o.call
	if call == nil || o.work != nil {
		return false
	}
	parcels, ready := o.inbox.Take(call.Step-1, call.Expect)
	if !ready {
		return false
	}
	o.work = &work{report: &protocol.Report{Changed: len(parcels) > 0 && !call.Tally}}
	o.takeGrants(parcels)
	o.takeRules(call.Rules)
	if call.Tally {
		o.work.report.Tally = o.tally()
	}
	if call.Brief != nil || call.Booking != nil {
		o.reshape(call, out)
	}
	if call.Wake {
		o.wakeUnplaced()
	}
	if call.Sweep {
		o.wakeOverpaying()
	}
	o.callLiquids(call, out)
	o.endIfDecided(out)
	return true
}

func (o *Owner) takeGrants(parcels []*protocol.Grants) {
	for _, parcel := range parcels {
		for _, g := range parcel.Grants {
			touch := o.touch(g.Period)
			touch.news = append(touch.news, liquid.Claim{Buffer: parcel.From.Period, Priority: g.Priority, Want: g.Want, Got: g.Got})
		}
	}
	for i := range o.scratch.touches {
		touch := &o.scratch.touches[i]
		claims := touch.booked.With(touch.news...)
		if !o.rules.Push {
			claims = claims.Granted()
		}
		o.setClaims(touch.period, claims)
		touch.wake, touch.booked = true, claims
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
	for t := range o.rows {
		row := &o.rows[t]
		if slices.ContainsFunc(row.claims, liquid.Claim.Limited) {
			row.claims = row.claims.Granted()
			o.unsaved = append(o.unsaved, int32(t))
		}
		if touch := o.touched(int32(t)); touch != nil {
			touch.booked, touch.reset = row.claims, true
		}
	}
}

func (o *Owner) endIfDecided(out *step.Outbox) {
	if o.work.waiting > 0 {
		return
	}
	call, report := o.call, o.work.report
	parcels := o.bid(call, out)
	for _, touch := range o.scratch.touches {
		o.scratch.touchAt[touch.period] = 0
		o.unsaved, o.worst[touch.period] = append(o.unsaved, touch.period), unknown
	}
	clear(o.scratch.touches)
	o.scratch.touches = o.scratch.touches[:0]
	report.Woken = o.woken
	out.Send(call.From, call.Step, report)
	o.sent.Step, o.sent.Parcels, o.sent.Report = call.Step, parcels, report
	o.call, o.work = nil, nil
	out.Save = true
}
