package actors

import (
	"time"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// An Event is a [Round], [Published], [Crashed], [Restarted] or [Lost].
type Event interface {
	event()
}

// Round comes before each round, while no bid is on its way. A change submitted
// from this event takes effect in this round, whatever the timing of messages.
// The last Round of an auction may find that nobody bids.
type Round struct {
	// Number counts from 1, and goes on through replans.
	Number int
	// Searching is set in the refined strategy's search. Each Number comes
	// once, or twice if the search begins in that round.
	Searching bool
}

// Published carries a new feasible plan, whose Problem says what it was made
// for. Until that changes, no plan costs more than the one before, with one
// exception: paper and standing settle on the plan that their rules define,
// even if the auction passed through a cheaper one.
type Published struct {
	Plan *lotsize.Plan
	// Revision rises with each change to the problem, and each agent lost.
	Revision uint64
	// Settled marks the last plan of a run.
	Settled bool
	// Replanned marks the last plan of a run that answered a change or a loss.
	// Its Replan and Stats are that run's.
	Replanned bool
}

// Crashed reports an agent that failed and lost its memory. The cause of a hang
// is supervision.ErrHung.
type Crashed struct {
	Agent protocol.Agent
	Cause error
}

// Restarted reports an agent that is back, also one that only went down with
// its supervisor or a sibling.
type Restarted struct {
	Agent    protocol.Agent
	Downtime time.Duration
}

// Lost reports an agent that ran out of restarts, or an owner whose node has gone.
type Lost struct {
	Agent protocol.Agent
	Cause error
}

func (Round) event()     {}
func (Published) event() {}
func (Crashed) event()   {}
func (Restarted) event() {}
func (Lost) event()      {}

// An observer is an OnEvent function, and may be nil.
type observer func(Event)

func (o observer) emit(event Event) {
	if o != nil {
		o(event)
	}
}

func (o observer) supervised(agent protocol.Agent, event supervision.Event) {
	switch event.Kind {
	case supervision.Crashed:
		o.emit(Crashed{agent, event.Cause})
	case supervision.Restarted:
		o.emit(Restarted{agent, event.Downtime})
	case supervision.Lost:
		o.emit(Lost{agent, event.Cause})
	}
}
