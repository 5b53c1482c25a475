// Package buffer is the agent for one period's capacity. It sees bids, never costs.
package buffer

import (
	"slices"
	"sync"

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
	sent       step.Sent[protocol.Grants, *protocol.Grants]
}

// Holdings calls visit with every grant in the checkpoint.
func (c *Checkpoint) Holdings(visit func(rank protocol.Rank, units int64)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range c.book {
		if e.got > 0 {
			visit(e.rank, e.got)
		}
	}
}

// A Buffer is the state machine.
type Buffer struct {
	state
	checkpoint *Checkpoint
	call       *protocol.Clear
	inbox      step.Inbox[*protocol.Bids]
	// incoming and setUp are scratch space.
	incoming []entry
	setUp    map[int32]bool
}

// New returns a buffer that knows only its checkpoint.
func New(checkpoint *Checkpoint) *Buffer {
	b := &Buffer{state: checkpoint.state, checkpoint: checkpoint}
	b.book = slices.Clone(b.book)
	return b
}

// Recover asks for any call that the crash lost.
func (b *Buffer) Recover(out *step.Outbox) {
	if b.call == nil {
		out.Send(protocol.Agent{}, 0, &protocol.Hello{})
	}
}

// Save writes the checkpoint.
func (b *Buffer) Save() {
	c := b.checkpoint
	c.mu.Lock()
	defer c.mu.Unlock()
	c.book, c.generation, c.sent = append(c.book[:0], b.book...), b.generation, b.sent
}

// Handle takes one message.
func (b *Buffer) Handle(message protocol.Message, out *step.Outbox) {
	switch m := message.(type) {
	case *protocol.Clear:
		b.called(m, out)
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

func (b *Buffer) called(call *protocol.Clear, out *step.Outbox) {
	switch {
	case call.Quote != nil:
		out.Send(call.From, call.Step, &protocol.Report{Price: refine.Price(call.Quote, call.Capacity)})
		return
	case b.sent.Done(call.Step, out), b.call != nil && call.Step < b.call.Step:
		return
	case b.sent.Report == nil && !call.Afresh:
		// Its whole node was restarted, and the coordinator is about to reload it.
		return
	}
	b.call, out.Log = call, true
	// Parcels leave before the report that causes a call, so one not here is overdue.
	if !b.clearIfReady(out) {
		b.inbox.Chase(call.Step-1, call.Expect, protocol.OwnerAt, out)
	}
}

func (b *Buffer) clearIfReady(out *step.Outbox) bool {
	call := b.call
	if call == nil {
		return false
	}
	parcels, ready := b.inbox.Take(call.Step-1, call.Expect)
	if !ready {
		return false
	}
	b.call = nil
	b.prune(call)
	b.enter(parcels)
	cutoff := b.grant(call.Capacity, call.Rules.Push)
	b.announce(call, cutoff, out)
	out.Save = true
	return true
}

// announce tells the owners of liquids whose grant is not what they expect.
func (b *Buffer) announce(call *protocol.Clear, cutoff *protocol.Cutoff, out *step.Outbox) {
	news := b.incoming[:0]
	for i := range b.book {
		if e := &b.book[i]; e.got != e.expect {
			e.expect = e.got
			news = append(news, *e)
		}
	}
	b.incoming = news
	b.book = slices.DeleteFunc(b.book, func(e entry) bool { return e.want == 0 })
	slices.SortStableFunc(news, func(x, y entry) int { return int(x.rank.Owner - y.rank.Owner) })

	report := &protocol.Report{Cutoff: cutoff}
	grants := make([]protocol.Grant, len(news))
	for i, e := range news {
		grants[i] = protocol.Grant{Period: e.rank.Period, Priority: e.rank.Priority, Want: e.want, Got: e.got}
		if i == 0 || e.rank.Owner != news[i-1].rank.Owner {
			report.Sent = append(report.Sent, e.rank.Owner)
		}
	}
	parcels := make([]protocol.Grants, len(report.Sent))
	end := 0
	for i, owner := range report.Sent {
		start := end
		for end < len(news) && news[end].rank.Owner == owner {
			end++
		}
		parcels[i].Grants = grants[start:end]
		out.Send(protocol.OwnerAt(owner), call.Step, &parcels[i])
	}
	out.Send(call.From, call.Step, report)
	b.sent.Step, b.sent.Parcels, b.sent.Report = call.Step, parcels, report
}
