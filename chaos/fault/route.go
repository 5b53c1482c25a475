package fault

import (
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A parcel is a message that was held back.
type parcel struct {
	message protocol.Message
	deliver func(protocol.Message)
}

// Handle is part of actors.Faults.
func (in *Injector) Handle(message protocol.Message) (mishap actors.Mishap) {
	if in.idle.Load() {
		return actors.Unharmed
	}
	<-in.attached
	in.locked(func() {
		for _, r := range in.rules {
			if mishap == actors.Unharmed && r.stage == active && r.kind.handle != nil && r.aimsAt(message.Head().To) {
				mishap = r.kind.handle(r, message)
			}
		}
	})
	return mishap
}

// Route is part of actors.Faults.
func (in *Injector) Route(message protocol.Message, deliver func(protocol.Message)) {
	if in.idle.Load() {
		deliver(message)
		return
	}
	<-in.attached
	var passes bool
	var overtaken *parcel
	in.locked(func() {
		if passes = in.decide(parcel{message, deliver}); passes {
			overtaken = in.release(message.Head().To)
		}
	})
	if passes {
		deliver(message)
	}
	if overtaken != nil {
		overtaken.deliver(overtaken.message)
	}
}

// decide reports whether a message is to be delivered now, and sees to it otherwise.
func (in *Injector) decide(p parcel) (passes bool) {
	in.fate = fate{}
	fate := &in.fate
	for _, r := range in.rules {
		if r.stage == active && r.kind.route != nil {
			if r.kind.route(r, p.message, fate); fate.dropped {
				return false
			}
		}
	}
	for _, delay := range fate.echoes {
		in.send(p, delay)
	}
	switch {
	case fate.delay > 0:
		in.send(p, fate.delay)
	case fate.hold > 0:
		in.hold(p, fate.hold)
	default:
		return true
	}
	return false
}

func (in *Injector) send(p parcel, delay time.Duration) {
	if delay == 0 {
		in.later = append(in.later, func() { p.deliver(p.message) })
		return
	}
	in.owed.Add(1)
	in.opts.Runtime.After(delay, func() {
		p.deliver(p.message)
		in.owed.Add(-1)
	})
}

func (in *Injector) hold(p parcel, longest time.Duration) {
	to := p.message.Head().To
	in.held[to] = &p
	in.owed.Add(1)
	in.after(longest, func() {
		if in.held[to] == &p {
			in.send(*in.release(to), 0)
		}
	})
}

func (in *Injector) release(to protocol.Agent) *parcel {
	p := in.held[to]
	if p != nil {
		delete(in.held, to)
		in.owed.Add(-1)
	}
	return p
}
