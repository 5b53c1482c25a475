package owner

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// sitsOut reports whether an item has rules that liquids who bid one by one would break.
// It gets no room in an auction, and its lots come from the search.
func sitsOut(item *lotsize.Item) bool {
	return item.MinLot > 1 || item.MaxLot > 0 || item.LotMultiple > 1 || len(item.MaxStock) > 0
}

// shut marks the lots of which liquids may hold nothing.
func (o *Owner) shut() []bool {
	if !o.rules.Lots && sitsOut(o.item) {
		return slices.Repeat([]bool{true}, len(o.closed))
	}
	return o.closed
}

func (o *Owner) wakeUnplaced() {
	o.edits = slices.Grow(o.edits, len(o.records))
	for t := range o.records {
		if record := &o.records[t]; record.claims.Held() < record.demand {
			o.edit(int32(t)).wake = true
		}
	}
}

// wakeOverpaying wakes liquids that hold room dearer than losing the sale. Only a
// plan made under other rules has any.
func (o *Owner) wakeOverpaying() {
	for i := range o.records {
		t := int32(i)
		if slices.ContainsFunc(o.records[t].claims, func(c liquid.Claim) bool { return !o.costs.Worthwhile(t, c.Lot) }) {
			o.edit(t).wake = true
		}
	}
}

func (o *Owner) callLiquids(d *deciding, round *call.Bid, out *step.Outbox) {
	for i := range o.edits {
		edit := &o.edits[i]
		if o.records[edit.period].lost {
			edit.wake = false
			o.setClaims(d, edit.period, nil)
		} else if edit.wake {
			d.waiting++
		}
	}
	if d.waiting == 0 && !round.Sweep && len(round.Eased) == 0 {
		return
	}
	view := &liquid.View{Costs: o.costs, Rules: o.rules, Board: round.Board, Closed: o.shut()}
	if o.costs.HasSetups {
		view.Made = slices.Clone(o.made)
	}
	view.Prepare()
	o.offer(d, round, view)

	turns := make([]liquid.Turn, 0, d.waiting)
	for i := range o.edits {
		edit := &o.edits[i]
		if !edit.wake {
			continue
		}
		record := &o.records[edit.period]
		if record.run != o.rules.Run {
			record.run = o.rules.Run
			o.woken++
		}
		turn := liquid.Turn{View: view, Demand: record.demand, News: edit.news}
		if edit.reset {
			turn.News, turn.Reset = record.claims, true
		}
		turns = append(turns, turn)
		edit.turn = &turns[len(turns)-1]
		out.Send(protocol.LiquidAt(o.id, edit.period), d.number, edit.turn)
	}
}

func (o *Owner) decided(d *deciding, edit *edit, claims liquid.Claims) {
	edit.turn = nil
	d.waiting--
	o.setClaims(d, edit.period, claims)
}

// chaseLiquids repeats the turns that have no answer, and gives up on lost liquids.
func (o *Owner) chaseLiquids(d *deciding, out *step.Outbox) {
	for _, t := range o.inputs.Lost() {
		if edit := o.awaited(t); edit != nil {
			o.records[t].lost = true
			o.decided(d, edit, nil)
		}
	}
	for _, edit := range o.edits {
		if edit.turn != nil {
			step.Repeat(out, edit.turn)
		}
	}
}
