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
	// then holds a stub for it: a name, its routes, usages and setup times, and no demand.
	Item func(item *lotsize.Item) bool
	// Buffer reports whether the buffers of the period with this index are elsewhere.
	Buffer func(period int32) bool
	// Resource reports whether all the buffers of the resource with this name are elsewhere.
	Resource func(name string) bool
	// Stubs, when set, returns a Stub for each item of a problem that the engine is about
	// to take. The old problem is nil at the start. After an advance, a stub's stock is what
	// it made in the periods that have passed, and its demand what the new ones were given;
	// the engine then clears both. Stubs must not call the engine.
	Stubs func(old, next *lotsize.Problem) []Stub
}

// A Stub is what an item's node has told of it, beside its name and the capacity that it takes.
type Stub struct {
	// Seal changes whenever the item does.
	Seal uint64
	// Demand is the item's net demand in all, which is negative if stock is left over.
	// IdleCost is its cost if it makes no more than its frozen lots.
	Demand   int64
	IdleCost float64
	// Away, when set, says why its node is gone. The item then makes nothing, and the plan is degraded.
	Away string
}

func (l *Link) forPlant() *plant.Link {
	if l == nil {
		return nil
	}
	link := &plant.Link{Send: l.Send, Item: l.Item, Buffer: l.Buffer, Resource: l.Resource}
	if l.Stubs != nil {
		link.Stubs = func(old, next *lotsize.Problem) (stubs []plant.Stub) {
			for _, stub := range l.Stubs(old, next) {
				stubs = append(stubs, plant.Stub(stub))
			}
			return stubs
		}
	}
	return link
}

// Deliver hands a message from another node to its agent. One for an agent that
// is not here goes to the link, so a plant relays between its nodes.
func (a agents) Deliver(message protocol.Message) { a.host.Deliver(message) }

// Owners returns the current problem, and the number of each item's owner.
func (e *Engine) Owners() (*lotsize.Problem, []int32) { return e.plant.Owners() }

// Resources returns the name of each resource by the number that it has in package protocol.
// One that was removed keeps its number and its buffers, which give nothing, until the horizon rolls.
func (e *Engine) Resources() []string { return e.plant.Resources() }

// Revise is Replace without the wait, for a plant with stubs. The stale items
// are those whose node has a new version of them. A problem with other periods
// rolls the horizon, and gives every item a new owner.
func (e *Engine) Revise(edit func(*lotsize.Problem) (*lotsize.Problem, error), stale []string, scope Scope) error {
	return e.edit(scope, plant.Unseen{Stale: stale}, edit)
}

// Reload is for when a node returns without its checkpoints. Every agent takes
// up the last settled plan again, and any run under way starts over from it.
func (e *Engine) Reload() { e.plant.Reload() }

// Rewind is Reload for a node that still has every version of its items since the last
// settled plan. The run is made again as it went, so that the fault changes no plan.
func (e *Engine) Rewind() { e.plant.Rewind() }

// Withhold names all the buffers, by number, whose node is away. They
// count as lost until a later call leaves them out.
func (e *Engine) Withhold(periods []int32, cause error) { e.plant.Withhold(periods, cause) }

// Abandon tells the engine that an agent on another node is lost for good.
func (e *Engine) Abandon(agent protocol.Agent, cause error) {
	if agent.Role != protocol.Coordinator && agent.Period >= 0 && int(agent.Period) < e.Problem().Horizon()*len(e.Resources()) {
		e.plant.Lose(agent, cause)
		e.observer.emit(Lost{agent, cause})
	}
}
