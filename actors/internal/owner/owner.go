// Package owner is the agent for one item. It keeps the item's costs, wakes the
// liquids that must act, and batches their traffic with the buffers.
package owner

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// Inputs are what an owner's node tells it. They never leave the node.
type Inputs interface {
	// Item returns the item as of a revision.
	Item(revision uint64) *lotsize.Item
	// Lost returns the periods whose liquids were lost for good.
	Lost() []int32
}

// A Checkpoint is what survives an owner's crash: its state after its last step.
type Checkpoint struct {
	rows []row
	head head
}

// A row is the owner's record of one liquid.
type row struct {
	// net is the period's demand, and demand what fixed lots leave of it.
	net, demand int64
	claims      liquid.Claims
	// fixed is the liquid's share of frozen and pinned lots.
	fixed liquid.Claims
	// run is the last one in which the liquid was woken.
	run  uint32
	lost bool
}

// head is the state that is not about one liquid. Its slices never change.
type head struct {
	// item has what was made in frozen periods among its pins.
	item   *lotsize.Item
	frozen int32
	closed []bool
	rules  protocol.Rules
	woken  int32
	sent   step.Sent[protocol.Bids, *protocol.Bids]
}

// An Owner is the state machine.
type Owner struct {
	head
	id         int32
	inputs     Inputs
	checkpoint *Checkpoint
	rows       []row
	unsaved    []int32

	// These follow from the state above.
	costs   *liquid.Costs
	planner *refine.Planner
	made    []int64
	// worst has each liquid's least wanted holding.
	worst []int32

	inbox step.Inbox[*protocol.Grants]
	call  *protocol.Open
	// work is set once the call's parcels are in, until the step ends.
	work    *work
	scratch scratch
}

// New returns an owner that knows only its inputs and its checkpoint.
func New(id int32, inputs Inputs, checkpoint *Checkpoint) *Owner {
	o := &Owner{head: checkpoint.head, id: id, inputs: inputs, checkpoint: checkpoint}
	if o.item != nil {
		o.allocate(len(o.item.Demand))
		o.costs = liquid.NewCosts(id, o.item, o.rules)
		for t, saved := range checkpoint.rows {
			o.setClaims(int32(t), saved.claims)
			o.rows[t] = saved
		}
	}
	return o
}

func (o *Owner) allocate(horizon int) {
	o.rows, o.made = make([]row, horizon), make([]int64, horizon)
	o.worst = slices.Repeat([]int32{unknown}, horizon)
	o.scratch = scratch{touchAt: make([]int32, horizon), atBuffer: make([]int32, horizon)}
}

// Recover asks for any call that the crash lost.
func (o *Owner) Recover(out *step.Outbox) {
	if o.call == nil {
		out.Send(protocol.Agent{}, 0, &protocol.Hello{})
	}
}

// Save writes the rows that changed, so a small step has a small checkpoint.
func (o *Owner) Save() {
	c := o.checkpoint
	if c.rows == nil {
		c.rows = slices.Clone(o.rows)
	}
	for _, t := range o.unsaved {
		c.rows[t] = o.rows[t]
	}
	c.head, o.unsaved = o.head, o.unsaved[:0]
}

// Handle takes one message.
func (o *Owner) Handle(message protocol.Message, out *step.Outbox) {
	switch m := message.(type) {
	case *liquid.Decision:
		o.decided(m, out)
	case *protocol.Grants:
		if m.Step >= o.sent.Step {
			out.Log = true
			o.inbox.Add(m)
			o.beginIfReady(out)
		}
	case *protocol.Open:
		o.called(m, out)
	case *protocol.Resend:
		o.sent.Resend(m, out)
	case *protocol.Hello:
		if t := o.waitingFor(m.From.Period); t != nil {
			step.Repeat(out, t.turn)
		}
	}
}

func (o *Owner) called(call *protocol.Open, out *step.Outbox) {
	switch {
	case o.item == nil && (call.Booking == nil || !call.Booking.Afresh):
		// Its whole node was restarted, and the coordinator is about to reload it.
		return
	case call.Query != nil:
		o.answer(call, out)
		return
	case o.sent.Done(call.Step, out), o.call != nil && call.Step < o.call.Step:
		return
	case o.work != nil && call.Step == o.call.Step:
		o.chaseLiquids(out)
		return
	case o.work != nil:
		// The coordinator gave that step up, so its half-made changes go too.
		*o = *New(o.id, o.inputs, o.checkpoint)
	}
	o.call, out.Log = call, true
	if !o.beginIfReady(out) {
		o.inbox.Chase(call.Step-1, call.Expect, protocol.BufferAt, out)
	}
}

func (o *Owner) answer(call *protocol.Open, out *step.Outbox) {
	if call.Step <= o.sent.Step || o.work != nil {
		return
	}
	if o.planner == nil {
		o.planner = refine.NewPlanner(o.item, int(o.frozen))
	}
	out.Send(call.From, call.Step, &protocol.Report{Answer: o.planner.Answer(call.Query)})
}

// setClaims replaces a liquid's claims, and keeps the sums in step.
func (o *Owner) setClaims(t int32, claims liquid.Claims) {
	row := &o.rows[t]
	for _, c := range claims {
		if o.work != nil && o.made[c.Buffer] == 0 && c.Got > 0 && o.costs.SetupTime > 0 && o.rules.Push {
			// With the setup paid, the item's other liquids need less room there.
			o.work.report.Again = append(o.work.report.Again, c.Buffer)
		}
		o.made[c.Buffer] += c.Got
	}
	for _, c := range row.claims {
		o.made[c.Buffer] -= c.Got
	}
	row.claims = claims
}
