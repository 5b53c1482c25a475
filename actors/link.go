package actors

import (
	"github.com/spillover-engine/spillover/actors/internal/plant"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A Link joins an engine to agents on other machines, each of which runs a [Node].
type Link struct {
	// Send takes a message for an agent elsewhere. It must not block, and may lose it.
	Send func(protocol.Message)
	// Item reports whether an item's owner is elsewhere. The engine's problem
	// then holds a stub for it: a name, a usage, a setup time and no demand.
	Item func(item *lotsize.Item) bool
	// Buffer reports whether the buffer of the period with this index is elsewhere.
	Buffer func(period int32) bool
}

// Deliver hands a message from another node to its agent. One for an agent that
// is not here goes to the link, so a plant relays between its nodes.
func (a agents) Deliver(message protocol.Message) { a.host.Deliver(message) }

// Owners returns the current problem, and the number of each item's owner.
func (e *Engine) Owners() (*lotsize.Problem, []int32) { return e.plant.Owners() }

// Revise is Replace without the wait, for a plant with stubs. The stale items
// are those whose node has a new version of them. A problem with other periods
// rolls the horizon, and gives every item a new owner.
func (e *Engine) Revise(edit func(*lotsize.Problem) (*lotsize.Problem, error), stale []string, scope Scope) error {
	return e.edit(scope, plant.Unseen{Stale: stale}, edit)
}

// Reload is for when a node returns without its checkpoints. Every agent takes
// up the last settled plan again, and any run under way starts over from it.
func (e *Engine) Reload() { e.plant.Reload() }

// Withhold names all the periods, by index, whose buffers' node is away. They
// count as lost until a later call leaves them out.
func (e *Engine) Withhold(periods []int32, cause error) { e.plant.Withhold(periods, cause) }

// Abandon tells the engine that an agent on another node is lost for good.
func (e *Engine) Abandon(agent protocol.Agent, cause error) {
	if agent.Role != protocol.Coordinator && agent.Period >= 0 && int(agent.Period) < e.Problem().Horizon() {
		e.plant.Lose(agent, cause)
		e.observer.emit(Lost{agent, cause})
	}
}
