package fault

import (
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors"
)

// restPoll is how often the engine is asked whether it is at rest, while a fault waits for that.
const restPoll = time.Millisecond

func (in *Injector) arm(rules []*rule) {
	in.follow()
	if rest, _ := in.engine.Settled(); rest {
		in.populated = true
	}
	for _, r := range rules {
		r.period, r.before = r.Target.address(in.problem), r.passed()
		switch {
		case r.When.Time > 0:
			r.after(r.When.Time, r.start)
		case r.When.Round == 0 && !r.When.Settled:
			r.start()
		}
	}
	in.awaitRest(0)
}

// Observe takes an event of the engine.
func (in *Injector) Observe(event actors.Event) {
	<-in.attached
	in.locked(func() {
		switch event := event.(type) {
		case actors.Round:
			in.beginRound(event)
		case actors.Published:
			if event.Settled {
				in.awaitRest(0)
			}
		case actors.Lost:
			in.forget(event.Agent)
		case actors.Restarted:
			for _, r := range in.rules {
				if r.stage == active && r.kind.restarted != nil {
					r.kind.restarted(r, event.Agent)
				}
			}
		}
	})
}

func (in *Injector) beginRound(round actors.Round) {
	// The round in which the search begins is announced twice.
	again := round.Number == in.round.Number
	in.round, in.populated = round, true
	for _, r := range in.rules {
		if !r.inPhase() || again && r.When.Phase == "" {
			continue
		}
		if r.rounds++; r.stage == due || r.stage == waiting && r.rounds == r.When.Round {
			r.start()
		}
		if r.stage == active && r.When.Rate > 0 && !r.kind.byMessage() && !r.lasting && r.rolls() {
			r.kind.fire(r)
		}
	}
	for _, r := range in.changes {
		in.land(r, round)
	}
	in.changes = nil
}

func (in *Injector) awaitsRest(r *rule) bool {
	return r.stage == waiting && r.When.Settled ||
		r.When.Phase == "" && (r.stage == due || r.stage == waiting && r.When.Round > 0 && in.opts.Eager)
}

func (in *Injector) awaitRest(delay time.Duration) {
	if in.polling || len(in.changes) == 0 && !slices.ContainsFunc(in.rules, in.awaitsRest) {
		return
	}
	in.polling = true
	in.after(delay, func() {
		in.polling = false
		rest, err := in.engine.Settled()
		if err != nil {
			return
		}
		if rest && in.calling == 0 {
			in.atRest()
		}
		in.awaitRest(restPoll)
	})
}

// atRest starts faults in order, up to the first change: that ends the rest.
func (in *Injector) atRest() {
	in.populated = true
	for _, r := range in.rules {
		if len(in.changes) == 0 && in.awaitsRest(r) {
			r.start()
		}
	}
	if len(in.changes) > 0 {
		in.land(in.changes[0], actors.Round{})
		in.changes = in.changes[1:]
	}
}
