package actors

import (
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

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
func (h *host) Census() Census {
	census := Census{Messages: h.messages(), Restarts: h.restarts.Load()}
	h.families(func(f *family) {
		census.Queued += f.head.child.Queued()
		f.seats(func(s *seat) { census.Agents[s.agent.Role][s.child.State()]++ })
	})
	return census
}

func (h *host) messages() int64 {
	h.mu.Lock()
	defer h.mu.Unlock()
	sent := h.retired
	h.families(func(f *family) { sent += f.sent.Load() })
	return sent
}

// Agents lists the agents on this node that have not been lost: the
// coordinator, the buffers, and then each owner with its liquids. An owner's
// liquids are there from the first Round on.
func (h *host) Agents() []protocol.Agent {
	var agents []protocol.Agent
	h.families(func(f *family) {
		f.seats(func(s *seat) {
			if !s.gone() {
				agents = append(agents, s.agent)
			}
		})
	})
	return agents
}

// A Holding is a grant as one side has it on record.
type Holding struct {
	Liquid protocol.Agent
	// Buffer is the period's index.
	Buffer int32
	Units  int64
}

// Holdings returns the grants that the liquids on this node believe they have,
// and those that its buffers believe they gave, read from their checkpoints.
// At rest the two agree, except at a buffer that is lost, frozen or pinned for
// the item: a liquid is not woken just to be told that its grant became fixed.
func (h *host) Holdings() (liquids, buffers []Holding) {
	h.families(func(f *family) {
		f.seats(func(s *seat) {
			switch {
			case s.gone():
			case s.agent.Role == protocol.Buffer:
				h.books[s.agent.Period].Holdings(func(rank protocol.Rank, units int64) {
					buffers = append(buffers, Holding{protocol.LiquidAt(rank.Owner, rank.Period), s.agent.Period, units})
				})
			default:
				for _, claim := range s.checkpoint.Claims() {
					if claim.Got > 0 {
						liquids = append(liquids, Holding{s.agent, claim.Buffer, claim.Got})
					}
				}
			}
		})
	})
	return liquids, buffers
}
