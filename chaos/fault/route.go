package fault

import (
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A delivery is a message and the way to hand it over.
type delivery struct {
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
		in.handled++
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
	var overtaken *delivery
	in.locked(func() {
		if passes = in.decide(delivery{message, deliver}); passes {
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
func (in *Injector) decide(d delivery) (passes bool) {
	in.sent++
	in.fate = fate{}
	fate := &in.fate
	for _, r := range in.rules {
		if r.stage == active && r.kind.route != nil {
			if r.kind.route(r, d.message, fate); fate.dropped {
				return false
			}
		}
	}
	for _, delay := range fate.copies {
		in.send(d, delay)
	}
	switch {
	case fate.delay > 0:
		in.send(d, fate.delay)
	case fate.hold > 0:
		in.hold(d, fate.hold)
	default:
		return true
	}
	return false
}

func (in *Injector) send(d delivery, delay time.Duration) {
	if delay == 0 {
		in.later = append(in.later, func() { d.deliver(d.message) })
		return
	}
	in.owed.Add(1)
	in.opts.Runtime.After(delay, func() {
		d.deliver(d.message)
		in.owed.Add(-1)
	})
}

func (in *Injector) hold(d delivery, longest time.Duration) {
	to := d.message.Head().To
	in.held[to] = &d
	in.owed.Add(1)
	in.after(longest, func() {
		if in.held[to] == &d {
			in.send(*in.release(to), 0)
		}
	})
}

func (in *Injector) release(to protocol.Agent) *delivery {
	d := in.held[to]
	if d != nil {
		delete(in.held, to)
		in.owed.Add(-1)
	}
	return d
}
