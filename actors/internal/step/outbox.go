// Package step holds what all agents' state machines share.
package step

import "github.com/spillover-engine/spillover/actors/protocol"

// A Machine is an agent's rules: a message in, new state and messages out. It
// has no clock and does no I/O.
type Machine interface {
	// Recover is called after a restart, once the logged messages have been handled again.
	Recover(out *Outbox)
	Handle(message protocol.Message, out *Outbox)
	// Save writes the checkpoint. It is called when Handle asked for it,
	// before any message leaves.
	Save()
}

// An Outbox collects what a machine wants done.
type Outbox struct {
	Self  protocol.Agent
	Epoch uint64

	Messages []protocol.Message
	// Save asks for a checkpoint.
	Save bool
	// Log asks for the message in hand to be kept until the next checkpoint, and
	// handled again after a crash. Without that a step of many messages would
	// have to get through them all with no crash in between.
	Log bool
	// Spawn lists the periods in which an owner needs a liquid.
	Spawn []int32
}

// Send addresses a new message and queues it.
func (o *Outbox) Send(to protocol.Agent, step uint64, message protocol.Message) {
	*message.Head() = protocol.Header{From: o.Self, To: to, Epoch: o.Epoch, Step: step}
	o.Messages = append(o.Messages, message)
}

// Repeat queues a message again. It copies it, since the first may still be on
// its way and the epoch may have risen.
func Repeat[T any, M interface {
	*T
	protocol.Message
}](o *Outbox, message M) {
	again := *message
	o.Send(message.Head().To, message.Head().Step, M(&again))
}
