// Package host runs the agents of one node as supervised actors, and carries their messages.
package host

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/spillover-engine/spillover/actors/internal/buffer"
	"github.com/spillover-engine/spillover/actors/internal/owner"
	"github.com/spillover-engine/spillover/actors/internal/roster"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// Options configure a host.
type Options struct {
	Runtime supervision.Runtime
	Policy  supervision.Policy
	// Faults, when set, sees every message.
	Faults Faults
	// Remote, when set, takes the messages for agents that are not here.
	Remote func(protocol.Message)
	// Sealed, when set, returns the version of an item that has a seal, or nil.
	Sealed func(seal uint64) *lotsize.Item
	// Epoch is added to every agent's, so that a node's new life outranks its last.
	Epoch uint64
	// OnEvent hears of each crash, restart and loss of an agent.
	OnEvent func(protocol.Agent, supervision.Event)
}

// A Host is one node's supervision tree.
type Host struct {
	*supervision.Tree
	opts Options
	// onLoss hears of each agent lost for good. A supervisor of many counts as
	// the coordinator, since there is no going on without either.
	onLoss   func(protocol.Agent, error)
	deliver  func(protocol.Message)
	restarts atomic.Int64
	// bufferRestarts lets a buffer outrank all that had its address before.
	bufferRestarts atomic.Uint64

	coordinator             *lane
	bufferGroup, ownerGroup *supervision.Child
	// buffers and owners are replaced, never edited, so that delivery needs no lock.
	buffers atomic.Pointer[[]*lane]
	owners  atomic.Pointer[roster.Roster[*lane]]
	mu      sync.Mutex
	// retired counts the messages of agents that were removed.
	retired int64
}

// New returns a host with no agents.
func New(opts Options, onLoss func(protocol.Agent, error)) *Host {
	h := &Host{opts: opts, onLoss: onLoss}
	h.deliver = h.Deliver
	h.buffers.Store(new([]*lane))
	h.owners.Store(new(roster.Roster[*lane]))
	h.Tree = supervision.NewTree(opts.Runtime, opts.Policy, h.supervised)
	h.bufferGroup, h.ownerGroup = h.Root().New(nil), h.Root().New(nil)
	h.bufferGroup.Start()
	h.ownerGroup.Start()
	return h
}

// AddCoordinator returns the coordinator's place in the tree, for the caller to start.
func (h *Host) AddCoordinator(restore func() step.Machine) *supervision.Child {
	h.coordinator = h.newLane(h.Root(), protocol.Agent{}, restore)
	return h.coordinator.head.child
}

// SetBuffers runs the buffers of these periods, and no others. One that is already
// here stays as it is, unless it is to be renewed.
func (h *Host) SetBuffers(periods, renew []int32) {
	h.mu.Lock()
	defer h.mu.Unlock()
	old := slices.Clone(*h.buffers.Load())
	var buffers, started []*lane
	for _, k := range periods {
		buffers = append(buffers, make([]*lane, max(int(k)+1-len(buffers), 0))...)
		if int(k) < len(old) && old[k] != nil && !slices.Contains(renew, k) {
			buffers[k], old[k] = old[k], nil
			continue
		}
		book := new(buffer.Checkpoint)
		l := h.newLane(h.bufferGroup, protocol.BufferAt(k), func() step.Machine { return buffer.New(book) })
		l.epoch += h.bufferRestarts.Load()
		buffers[k], l.book, started = l, book, append(started, l)
	}
	for _, l := range old {
		if l != nil {
			h.retire(l)
		}
	}
	h.buffers.Store(&buffers)
	for _, l := range started {
		l.head.child.Start()
	}
}

func (h *Host) retire(l *lane) {
	l.head.child.Remove()
	h.retired += l.sent.Load()
}

// SetItems gives owners a new version of their items. It starts those who are
// new, and removes those whose item is nil.
func (h *Host) SetItems(ids []int32, items []*lotsize.Item, revision, settled uint64) {
	h.mu.Lock()
	defer h.mu.Unlock()
	var owners roster.Roster[*lane]
	var started []*lane
	current := h.owners.Load()
	editable := func() *roster.Roster[*lane] {
		if current != &owners {
			owners, current = current.Clone(), &owners
		}
		return current
	}
	for i, id := range ids {
		switch l := current.At(id); {
		case items[i] != nil && l != nil:
			(*l).inputs.put(*items[i], revision, settled)
		case items[i] != nil:
			added := h.newOwner(id, len(items[i].Demand))
			added.inputs.put(*items[i], revision, settled)
			*editable().Add(id), started = added, append(started, added)
		case l != nil:
			h.retire(*l)
			editable().Remove(id)
		}
	}
	h.owners.Store(current)
	for _, l := range started {
		l.head.child.Start()
	}
}

func (h *Host) newOwner(id int32, horizon int) *lane {
	var l *lane
	checkpoint := new(owner.Checkpoint)
	l = h.newLane(h.ownerGroup, protocol.OwnerAt(id), func() step.Machine { return owner.New(id, &l.inputs, checkpoint) })
	l.inputs.sealed = h.opts.Sealed
	l.liquids, l.owner = make([]atomic.Pointer[agent], horizon), checkpoint
	return l
}

// find returns the agent at an address, or nil if it is not on this node.
func (h *Host) find(address protocol.Agent) *agent {
	var l *lane
	switch {
	case address.Period < 0:
	case address.Role == protocol.Coordinator:
		l = h.coordinator
	case address.Role == protocol.Buffer:
		if buffers := *h.buffers.Load(); int(address.Period) < len(buffers) {
			l = buffers[address.Period]
		}
	default:
		if at := h.owners.Load().At(address.Owner); at != nil {
			l = *at
		}
	}
	switch {
	case l == nil || address.Role == protocol.Liquid && int(address.Period) >= len(l.liquids):
		return nil
	case address.Role == protocol.Liquid:
		return l.liquids[address.Period].Load()
	}
	return &l.head
}

// Deliver puts a message in its receiver's mailbox, or passes it on to another node.
func (h *Host) Deliver(message protocol.Message) {
	to := message.Head().To
	if a := h.find(to); a != nil {
		a.child.Send(message)
	} else if h.opts.Remote != nil && to.Role != protocol.Liquid {
		h.opts.Remote(message)
	}
}

// Down reports whether an agent is on this node and waits for its restart.
func (h *Host) Down(address protocol.Agent) bool {
	a := h.find(address)
	return a != nil && a.child.State() == supervision.Down
}

// TellOwner lets a lost liquid's owner know, if it is on this node.
func (h *Host) TellOwner(lost protocol.Agent) {
	if a := h.find(lost); a != nil && lost.Role == protocol.Liquid {
		a.lane.inputs.lose(lost.Period)
	}
}

func (h *Host) supervised(event supervision.Event) {
	a, isAgent := event.Spec.(*agent)
	switch {
	case !isAgent:
		if event.Kind == supervision.Lost {
			h.onLoss(protocol.Agent{}, event.Cause)
		}
		return
	case event.Kind == supervision.Crashed:
		a.crashed.Store(true)
	case event.Kind == supervision.Restarted:
		h.restarts.Add(1)
	case event.Kind == supervision.Lost:
		// The loss is on order before anybody hears of it and asks whether the plant is at rest.
		h.onLoss(a.address, event.Cause)
	}
	h.opts.OnEvent(a.address, event)
}
