package host

import (
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

// lanes yields the coordinator's, the buffers' and the owners'.
func (h *Host) lanes(yield func(*lane) bool) {
	for _, list := range [...][]*lane{{h.coordinator}, h.buffers, h.owners.Load().Values} {
		for _, l := range list {
			if l != nil && !yield(l) {
				return
			}
		}
	}
}

func (h *Host) agents(visit func(*agent)) {
	for l := range h.lanes {
		visit(&l.head)
		for t := range l.liquids {
			if a := l.liquids[t].Load(); a != nil {
				visit(a)
			}
		}
	}
}

// States calls visit with every agent on this node.
func (h *Host) States(visit func(protocol.Agent, supervision.State)) {
	h.agents(func(a *agent) { visit(a.address, a.child.State()) })
}

// Counts returns the messages sent and the restarts made since the node began.
func (h *Host) Counts() (messages, restarts int64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	for l := range h.lanes {
		messages += l.sent.Load()
	}
	return h.retired + messages, h.restarts.Load()
}

// Queued returns the number of messages that wait in mailboxes.
func (h *Host) Queued() (messages int) {
	for l := range h.lanes {
		messages += l.head.child.Queued()
	}
	return messages
}

// Grants calls visit with each grant in the checkpoint of a liquid or a buffer.
func (h *Host) Grants(visit func(keeper protocol.Role, liquid protocol.Agent, buffer int32, units int64)) {
	h.agents(func(a *agent) {
		switch k := a.address.Period; {
		case a.gone():
		case a.address.Role == protocol.Buffer:
			h.books[k].Holdings(func(rank protocol.Rank, units int64) {
				visit(protocol.Buffer, protocol.LiquidAt(rank.Owner, rank.Period), k, units)
			})
		default:
			for _, claim := range a.checkpoint.Claims() {
				if claim.Got > 0 {
					visit(protocol.Liquid, a.address, claim.Buffer, claim.Got)
				}
			}
		}
	})
}
