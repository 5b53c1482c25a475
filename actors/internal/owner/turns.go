package owner

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

func (o *Owner) wakeUnplaced() {
	o.scratch.touches = slices.Grow(o.scratch.touches, len(o.rows))
	for t := range o.rows {
		if row := &o.rows[t]; row.claims.Held() < row.demand {
			o.touch(int32(t)).wake = true
		}
	}
}

// wakeOverpaying wakes liquids that hold room dearer than losing the sale. Only a
// plan made under other rules has any.
func (o *Owner) wakeOverpaying() {
	for i := range o.rows {
		t := int32(i)
		if slices.ContainsFunc(o.rows[t].claims, func(c liquid.Claim) bool { return !o.costs.Worthwhile(t, c.Buffer) }) {
			o.touch(t).wake = true
		}
	}
}

func (o *Owner) callLiquids(call *protocol.Open, out *step.Outbox) {
	for i := range o.scratch.touches {
		touch := &o.scratch.touches[i]
		if o.rows[touch.period].lost {
			touch.wake = false
			o.setClaims(touch.period, nil)
		} else if touch.wake {
			o.work.waiting++
		}
	}
	if o.work.waiting == 0 && !call.Sweep && len(call.Eased) == 0 {
		return
	}
	view := &liquid.View{Costs: o.costs, Rules: o.rules, Board: call.Board, Closed: o.closed}
	if o.costs.SetupTime > 0 {
		view.Made = slices.Clone(o.made)
	}
	view.Prepare(o.work.waiting)
	o.offer(call, view)

	turns := make([]liquid.Turn, 0, o.work.waiting)
	for i := range o.scratch.touches {
		touch := &o.scratch.touches[i]
		if !touch.wake {
			continue
		}
		row := &o.rows[touch.period]
		if row.run != o.rules.Run {
			row.run = o.rules.Run
			o.woken++
		}
		turn := liquid.Turn{View: view, Demand: row.demand, News: touch.news}
		if touch.reset {
			turn.News, turn.Reset = row.claims, true
		}
		turns = append(turns, turn)
		touch.turn = &turns[len(turns)-1]
		out.Send(protocol.LiquidAt(o.id, touch.period), call.Step, touch.turn)
	}
}

func (o *Owner) decided(decision *liquid.Decision, out *step.Outbox) {
	if touch := o.waitingFor(decision.From.Period); touch != nil && decision.Step == o.call.Step {
		out.Log = true
		o.settle(touch, decision.Claims)
		o.endIfDecided(out)
	}
}

func (o *Owner) settle(touch *touch, claims liquid.Claims) {
	touch.turn = nil
	o.work.waiting--
	o.setClaims(touch.period, claims)
}

// chaseLiquids repeats the turns that have no answer, and gives up on lost liquids.
func (o *Owner) chaseLiquids(out *step.Outbox) {
	for _, t := range o.inputs.Lost() {
		if touch := o.waitingFor(t); touch != nil {
			o.rows[t].lost = true
			o.settle(touch, nil)
		}
	}
	for _, touch := range o.scratch.touches {
		if touch.turn != nil {
			step.Repeat(out, touch.turn)
		}
	}
	o.endIfDecided(out)
}
