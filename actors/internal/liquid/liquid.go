// Package liquid is the agent for one item's demand in one period. It talks to
// its owner alone, who batches its requests to the buffers.
package liquid

import (
	"sync/atomic"

	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A Turn is an owner's call to a liquid.
type Turn struct {
	protocol.Header
	View *View
	// Demand is what the liquid has to place, pinned lots aside.
	Demand int64
	// News has the claims that buffers changed. With Reset it has all of them.
	News  Claims
	Reset bool
}

// A Decision answers a Turn with all of the liquid's claims.
type Decision struct {
	protocol.Header
	Claims     Claims
	generation uint32
	// first spares an allocation for the usual liquid, which has one claim.
	first [1]Claim
}

// A Checkpoint is what survives a liquid's crash: its last decision.
type Checkpoint struct {
	last atomic.Pointer[Decision]
}

// Claims returns the claims in the checkpoint.
func (c *Checkpoint) Claims() Claims {
	if last := c.last.Load(); last != nil {
		return last.Claims
	}
	return nil
}

// A Liquid is the state machine.
type Liquid struct {
	checkpoint *Checkpoint
	last       *Decision
}

// New returns a liquid that knows only its checkpoint.
func New(checkpoint *Checkpoint) *Liquid {
	return &Liquid{checkpoint: checkpoint, last: checkpoint.last.Load()}
}

// Recover asks the owner for any turn that the crash lost.
func (l *Liquid) Recover(out *step.Outbox) {
	out.Send(protocol.OwnerAt(out.Self.Owner), 0, &protocol.Hello{})
}

// Save writes the checkpoint.
func (l *Liquid) Save() { l.checkpoint.last.Store(l.last) }

// Handle takes one message.
func (l *Liquid) Handle(message protocol.Message, out *step.Outbox) {
	turn, ok := message.(*Turn)
	if !ok {
		return
	}
	if l.last != nil && turn.Step <= l.last.Step {
		if turn.Step == l.last.Step {
			step.Repeat(out, l.last)
		}
		return
	}
	view, due := turn.View, out.Self.Period
	decision := &Decision{generation: view.Rules.Generation}
	switch claims := l.claimsAfter(turn); {
	case view.Rules.Quiet:
		decision.Claims = claims
	case view.Rules.Keep:
		decision.Claims = spill(view, due, turn.Demand, claims, decision.first[:0])
	default:
		decision.Claims = stand(view, due, turn.Demand, claims, decision.first[:0])
	}
	l.last = decision
	out.Send(turn.From, turn.Step, decision)
	out.Save = true
}

func (l *Liquid) claimsAfter(turn *Turn) Claims {
	rules, claims := turn.View.Rules, turn.News
	lapsed := !rules.Push
	if !turn.Reset && l.last != nil {
		claims = l.last.Claims
		// An owner lapses its refused requests before it sends a turn, news included.
		if l.last.generation != rules.Generation {
			claims = claims.Granted()
		}
		claims = claims.With(turn.News...)
	}
	if lapsed {
		claims = claims.Granted()
	}
	return claims.Outside(turn.View.Closed)
}
