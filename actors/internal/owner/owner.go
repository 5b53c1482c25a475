// Package owner is the agent for one item. It keeps the item's costs, wakes the
// liquids that must act, and batches their traffic with the buffers.
package owner

import (
	"slices"
	"sync/atomic"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// Inputs are what an owner's node tells it. They never leave the node.
type Inputs interface {
	// Item returns the item with a seal, or else as of a revision.
	Item(revision, seal uint64) *lotsize.Item
	// Lost returns the periods whose liquids were lost for good.
	Lost() []int32
}

// A Checkpoint is what survives an owner's crash: its state after its last step.
type Checkpoint struct {
	records []record
	head    head
	spare   atomic.Pointer[liquid.Claims]
	layout  atomic.Pointer[liquid.Costs]
}

// A record is what the owner knows of one liquid.
type record struct {
	// net is the period's demand, and demand what fixed lots leave of it.
	net, demand int64
	claims      liquid.Claims
	// fixed is the liquid's share of frozen and pinned lots.
	fixed liquid.Claims
	// stakes are what the buffers have on their books for it, if the item has several uses.
	stakes []stake
	// run is the last one in which the liquid was woken.
	run  uint32
	lost bool
}

// head is the state that is not about one liquid. Its slices never change.
type head struct {
	// item has what was made in frozen periods among its pins.
	item   *lotsize.Item
	frozen int32
	// closed marks the lots that may not change, and resources is as in the brief.
	closed    []bool
	resources []int32
	rules     protocol.Rules
	// lots has no units while the liquids hold their own claims.
	lots  lots
	woken int32
	sent  step.Sent[protocol.Bids, *protocol.Bids]
}

// An Owner is the state machine.
type Owner struct {
	head
	phase      phase
	id         int32
	inputs     Inputs
	checkpoint *Checkpoint
	records    []record
	unsaved    []int32

	// These follow from the state above.
	costs   *liquid.Costs
	planner *refine.Planner
	made    []int64
	// worst has each liquid's least wanted holding.
	worst []int32

	inbox step.Inbox[*protocol.Grants]
	scratch
}

// New returns an owner that knows only its inputs and its checkpoint.
func New(id int32, inputs Inputs, checkpoint *Checkpoint) *Owner {
	o := &Owner{head: checkpoint.head, phase: empty{}, id: id, inputs: inputs, checkpoint: checkpoint}
	if o.item != nil {
		o.allocate(o.item)
		o.phase, o.costs = resting{}, liquid.NewCosts(id, o.item, o.resources, o.rules)
		copy(o.records, checkpoint.records)
		for _, record := range o.records {
			for _, c := range record.claims {
				o.made[c.Lot] += c.Got
			}
		}
	}
	return o
}

func (o *Owner) allocate(item *lotsize.Item) {
	horizon, lots := len(item.Demand), len(item.Demand)*max(len(item.Routes), 1)
	o.records, o.made = make([]record, horizon), make([]int64, lots)
	o.worst = slices.Repeat([]int32{unknown}, horizon)
	o.scratch = scratch{editAt: make([]int32, horizon), atLot: make([]int32, lots)}
}

// Recover asks for any call that the crash lost.
func (o *Owner) Recover(out *step.Outbox) {
	switch o.phase.(type) {
	case empty, resting:
		out.Send(protocol.Agent{}, 0, &protocol.Hello{})
	}
}

// Save writes the records that changed, so a small step has a small checkpoint.
func (o *Owner) Save() {
	c := o.checkpoint
	if c.records == nil {
		c.records = slices.Clone(o.records)
	}
	for _, t := range o.unsaved {
		c.records[t] = o.records[t]
	}
	c.head, o.unsaved = o.head, o.unsaved[:0]
	c.layout.Store(o.costs)
	if spare := o.spare(); spare != nil || c.Spare() != nil {
		c.spare.Store(new(spare))
	}
}

// Handle takes one message. What is about a step gone by is dealt with alike in every phase.
func (o *Owner) Handle(message protocol.Message, out *step.Outbox) {
	switch m := message.(type) {
	case *protocol.Resend:
		o.sent.Resend(m, out)
		return
	case *protocol.Open:
		if o.sent.Done(m.Step, out) {
			return
		}
	case *protocol.Grants:
		if m.Step < o.sent.Step {
			return
		}
		// A parcel may come before the call that names it.
		out.Log = true
		o.inbox.Add(m)
	}
	o.phase.step(o, message, out)
}

func (o *Owner) answer(number uint64, c call.Query, out *step.Outbox) {
	if o.planner == nil {
		o.planner = refine.NewPlanner(o.living(), int(o.frozen), o.costs.Routes)
	}
	out.Send(protocol.Agent{}, number, &protocol.Report{Answer: o.planner.Answer(c.Query)})
}
