package host

import (
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

// lanes yields the coordinator's, the buffers' and the owners'.
func (h *Host) lanes(yield func(*lane) bool) {
	for _, list := range [...][]*lane{{h.coordinator}, *h.buffers.Load(), h.owners.Load().Values} {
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

// A Grant is units at a buffer, for a liquid or for an owner that has them to spare.
type Grant struct {
	Holder protocol.Agent
	Buffer int32
	Units  int64
}

// Grants returns those in the checkpoints of liquids and owners, and those in the
// checkpoints of buffers. A whole lot is listed by its shares, as far as it covers them.
func (h *Host) Grants() (held, given []Grant) {
	type lot struct{ owner, buffer, route int32 }
	shares := map[lot][]Grant{}
	h.agents(func(a *agent) {
		claims := a.checkpoint.Claims()
		if a.address.Role == protocol.Owner {
			claims = a.lane.owner.Spare()
		}
		for _, claim := range claims {
			buffers, route := a.lane.owner.Buffers(claim.Lot)
			for _, k := range buffers {
				if grant, of := (Grant{a.address, k, claim.Got}), (lot{a.address.Owner, k, route}); claim.Got > 0 && !a.gone() {
					held, shares[of] = append(held, grant), append(shares[of], grant)
				}
			}
		}
	})
	for k, l := range *h.buffers.Load() {
		if l == nil || l.head.gone() {
			continue
		}
		l.book.Holdings(func(rank protocol.Rank, route int32, units int64, whole bool) {
			holder := protocol.LiquidAt(rank.Owner, rank.Period)
			if whole {
				holder = protocol.OwnerAt(rank.Owner)
				for _, share := range shares[lot{rank.Owner, int32(k), route}] {
					if share.Holder != holder && share.Units <= units {
						given, units = append(given, share), units-share.Units
					}
				}
			}
			if units > 0 {
				given = append(given, Grant{holder, int32(k), units})
			}
		})
	}
	return held, given
}
