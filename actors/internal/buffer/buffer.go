// Package buffer is the agent for one resource's capacity in one period. It sees bids, never costs.
package buffer

import (
	"slices"
	"sync"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A Checkpoint is what survives a buffer's crash.
type Checkpoint struct {
	mu sync.Mutex
	state
}

type state struct {
	book       []entry
	generation uint32
	// lots is set while each entry is an item's whole lot.
	lots bool
	sent step.Sent[protocol.Grants, *protocol.Grants]
}

// Holdings calls visit with every grant in the checkpoint, its route, and whether it is a whole lot.
func (c *Checkpoint) Holdings(visit func(rank protocol.Rank, route int32, units int64, lot bool)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range c.book {
		if e.got > 0 {
			visit(e.rank, e.route, e.got, c.lots)
		}
	}
}

// A Buffer is the state machine.
type Buffer struct {
	state
	checkpoint *Checkpoint
	waiting    *waiting
	inbox      step.Inbox[*protocol.Bids]
	// setUp is scratch space.
	setUp map[setup]bool
}

var (
	spareEntries step.Spare[entry]
	spareGrants  step.Spare[grant]
)

// waiting is a call whose parcels have yet to come.
type waiting struct {
	step uint64
	call.Clear
}

type grant = step.Addressed[protocol.Grant]

// New returns a buffer that knows only its checkpoint.
func New(checkpoint *Checkpoint) *Buffer {
	b := &Buffer{state: checkpoint.state, checkpoint: checkpoint}
	b.book = slices.Clone(b.book)
	return b
}

// Recover asks for any call that the crash lost.
func (b *Buffer) Recover(out *step.Outbox) {
	if b.waiting == nil {
		out.Send(protocol.Agent{}, 0, &protocol.Hello{})
	}
}

// Save writes the checkpoint.
func (b *Buffer) Save() {
	c := b.checkpoint
	c.mu.Lock()
	defer c.mu.Unlock()
	kept := c.book[:0]
	c.state = b.state
	c.book = append(kept, b.book...) //nolint:gocritic // The checkpoint keeps its own array.
}

// Handle takes one message.
func (b *Buffer) Handle(message protocol.Message, out *step.Outbox) {
	switch m := message.(type) {
	case *protocol.Clear:
		b.called(m.Step, call.ReadClear(m), out)
	case *protocol.Bids:
		if m.Step >= b.sent.Step {
			out.Log = true
			b.inbox.Add(m)
			b.clearIfReady(out)
		}
	case *protocol.Resend:
		b.sent.Resend(m, out)
	}
}

func (b *Buffer) called(number uint64, purpose call.ToBuffer, out *step.Outbox) {
	switch c := purpose.(type) {
	case call.Quote:
		out.Send(protocol.Agent{}, number, &protocol.Report{Price: refine.Price(c.Quote, c.Capacity)})
	case call.Survey:
		if b.sent.Report != nil {
			out.Send(protocol.Agent{}, number, &protocol.Report{Holders: b.holders()})
		}
	case call.Clear:
		// A buffer with no past was restarted with its whole node, and is about to be reloaded.
		if b.sent.Done(number, out) || b.waiting != nil && number < b.waiting.step || b.sent.Report == nil && !c.Afresh {
			return
		}
		b.waiting, out.Log = &waiting{number, c}, true
		// Parcels leave before the report that causes a call, so one not here is overdue.
		if !b.clearIfReady(out) {
			b.inbox.Chase(number-1, c.Expect, protocol.OwnerAt, out)
		}
	}
}

func (b *Buffer) clearIfReady(out *step.Outbox) bool {
	c := b.waiting
	if c == nil {
		return false
	}
	parcels, ready := b.inbox.Take(c.step-1, c.Expect)
	if !ready {
		return false
	}
	b.waiting = nil
	b.prune(&c.Clear)
	b.enter(parcels)
	b.announce(c.step, b.grant(c.Capacity, c.Rules.Push), out)
	return true
}

// announce ends the step, and tells the owners of liquids whose grant is not what they expect.
func (b *Buffer) announce(number uint64, cutoff *protocol.Cutoff, out *step.Outbox) {
	news, kept := spareGrants.Take(), 0
	defer spareGrants.Give(&news)
	for i := range b.book {
		e := &b.book[i]
		if e.got != e.expect {
			e.expect = e.got
			news = append(news, grant{To: e.rank.Owner, Item: protocol.Grant{Period: e.rank.Period, Priority: e.rank.Priority, Want: e.want, Got: e.got, Route: e.route}})
		}
		if e.want > 0 {
			if kept < i {
				b.book[kept] = *e
			}
			kept++
		}
	}
	b.book = b.book[:kept]
	slices.SortStableFunc(news, func(x, y grant) int { return int(x.To - y.To) })
	owners, parcels := step.Pack(news, func(grants []protocol.Grant) protocol.Grants { return protocol.Grants{Grants: grants} })
	b.sent.End(number, parcels, protocol.OwnerAt, &protocol.Report{Sent: owners, Cutoff: cutoff}, out)
}
