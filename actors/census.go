package actors

import (
	"github.com/spillover-engine/spillover/actors/internal/host"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

// agents has the methods that an Engine and a Node share.
type agents struct{ host *host.Host }

// A Census is the state of a node's agents at one moment.
type Census struct {
	// Agents counts them by protocol.Role and then by supervision.State.
	Agents [protocol.Liquid + 1][supervision.Gone + 1]int
	// Messages and Restarts count from the node's start.
	Messages, Restarts int64
	// Queued is the number of messages that wait in mailboxes.
	Queued int
}

// Census counts the agents on this node. It takes time in step with their
// number, and wakes none of them.
func (a agents) Census() Census {
	census := Census{Queued: a.host.Queued()}
	census.Messages, census.Restarts = a.host.Counts()
	a.host.States(func(agent protocol.Agent, state supervision.State) { census.Agents[agent.Role][state]++ })
	return census
}

// Agents lists the agents on this node that have not been lost: the
// coordinator, the buffers, and then each owner with its liquids. An owner's
// liquids are there from the first Round on.
func (a agents) Agents() (list []protocol.Agent) {
	a.host.States(func(agent protocol.Agent, state supervision.State) {
		if state != supervision.Gone {
			list = append(list, agent)
		}
	})
	return list
}

// A Holding is a grant as one side has it on record.
type Holding struct {
	// Liquid is the owner for units of a lot that no demand needs.
	Liquid protocol.Agent
	// Buffer is the buffer's number. A lot is held once for each use of its route.
	Buffer int32
	Units  int64
}

// Holdings returns the grants that the liquids on this node believe they have,
// and those that its buffers believe they gave, read from their checkpoints.
// At rest the two agree, except at a buffer that is lost, frozen or pinned for
// the item: a liquid is not woken just to be told that its grant became fixed.
// A buffer that gave a whole lot counts it as the owner has shared it out.
func (a agents) Holdings() (liquids, buffers []Holding) {
	held, given := a.host.Grants()
	for _, g := range held {
		liquids = append(liquids, Holding{g.Holder, g.Buffer, g.Units})
	}
	for _, g := range given {
		buffers = append(buffers, Holding{g.Holder, g.Buffer, g.Units})
	}
	return liquids, buffers
}
