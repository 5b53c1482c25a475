package actors

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/spillover-engine/spillover/actors/internal/buffer"
	"github.com/spillover-engine/spillover/actors/internal/owner"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// A host runs the agents of one node, and carries their messages.
type host struct {
	tree    *supervision.Tree
	faults  Faults
	onEvent func(Event)
	// onLoss hears of each agent lost for good. A supervisor of many counts as
	// the coordinator, since there is no going on without either.
	onLoss func(agent protocol.Agent, cause error)
	// remote takes the messages for agents that are not here.
	remote func(protocol.Message)
	// epoch is added to every agent's, so that a node's new life outranks its last.
	epoch     uint64
	deliverer func(protocol.Message)
	restarts  atomic.Int64

	coordinator *family
	buffers     []*family
	books       []buffer.Checkpoint

	bufferGroup, ownerGroup *supervision.Child
	// owners is replaced, never edited, so that delivery needs no lock.
	owners atomic.Pointer[[]*family]
	mu     sync.Mutex
	// retired counts the messages of owners that were removed.
	retired int64
}

func newHost(horizon int, opts Options) *host {
	h := &host{faults: opts.Faults, onEvent: opts.OnEvent, buffers: make([]*family, horizon), books: make([]buffer.Checkpoint, horizon)}
	h.deliverer = h.deliver
	h.owners.Store(new([]*family))
	h.tree = supervision.NewTree(opts.Runtime, opts.Supervision, h.supervised)
	h.bufferGroup, h.ownerGroup = h.tree.Root().New(nil), h.tree.Root().New(nil)
	h.bufferGroup.Start()
	h.ownerGroup.Start()
	return h
}

func (h *host) newFamily(parent *supervision.Child, agent protocol.Agent, restore func() step.Machine) *family {
	f := &family{host: h, restore: restore}
	f.head = seat{family: f, agent: agent}
	f.head.child = parent.New(&f.head)
	return f
}

func (h *host) addBuffer(period int32) {
	h.buffers[period] = h.newFamily(h.bufferGroup, protocol.BufferAt(period), func() step.Machine { return buffer.New(&h.books[period]) })
	h.buffers[period].head.child.Start()
}

// An itemChange gives an owner a new version of its item, or removes it when that is nil.
type itemChange struct {
	owner int32
	item  *lotsize.Item
}

// setItems starts, informs and removes owners.
func (h *host) setItems(changes []itemChange, revision, settled uint64) {
	if len(changes) == 0 {
		return
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	owners := slices.Clone(*h.owners.Load())
	var started []*family
	for _, change := range changes {
		id := change.owner
		owners = append(owners, make([]*family, max(int(id)+1-len(owners), 0))...)
		switch f := owners[id]; {
		case change.item == nil && f != nil:
			f.head.child.Remove()
			owners[id], h.retired = nil, h.retired+f.sent.Load()
			continue
		case change.item == nil:
			continue
		case f == nil:
			owners[id] = h.newOwner(id)
			started = append(started, owners[id])
		}
		owners[id].inputs.put(*change.item, revision, settled)
	}
	h.owners.Store(&owners)
	for _, f := range started {
		f.head.child.Start()
	}
}

func (h *host) newOwner(id int32) *family {
	var f *family
	checkpoint := new(owner.Checkpoint)
	f = h.newFamily(h.ownerGroup, protocol.OwnerAt(id), func() step.Machine { return owner.New(id, &f.inputs, checkpoint) })
	f.liquids = make([]atomic.Pointer[seat], len(h.buffers))
	return f
}

func (h *host) seat(agent protocol.Agent) *seat {
	var f *family
	switch owners := *h.owners.Load(); {
	case agent.Period < 0 || int(agent.Period) >= len(h.buffers):
	case agent.Role == protocol.Coordinator:
		f = h.coordinator
	case agent.Role == protocol.Buffer:
		f = h.buffers[agent.Period]
	case agent.Owner >= 0 && int(agent.Owner) < len(owners):
		f = owners[agent.Owner]
	}
	switch {
	case f == nil:
		return nil
	case agent.Role == protocol.Liquid:
		return f.liquids[agent.Period].Load()
	default:
		return &f.head
	}
}

func (h *host) route(message protocol.Message) {
	if h.faults != nil {
		h.faults.Route(message, h.deliverer)
	} else {
		h.deliver(message)
	}
}

func (h *host) deliver(message protocol.Message) {
	head := message.Head()
	switch s := h.seat(head.To); {
	case s == nil && h.remote != nil && head.To.Role != protocol.Liquid:
		h.remote(message)
	case s == nil:
	case s.crashed.Load() && head.From.Role == protocol.Coordinator && head.To.Role != protocol.Coordinator:
		// Calls would pile up during its backoff, and each would set off repeats. It is called again once it is back.
	default:
		s.child.Send(message)
	}
}

func (h *host) emit(event Event) {
	if h.onEvent != nil {
		h.onEvent(event)
	}
}

func (h *host) supervised(event supervision.Event) {
	s, isAgent := event.Spec.(*seat)
	switch {
	case !isAgent && event.Kind == supervision.Lost:
		h.onLoss(protocol.Agent{}, event.Cause)
	case !isAgent:
	case event.Kind == supervision.Crashed:
		s.crashed.Store(true)
		h.emit(Crashed{s.agent, event.Cause})
	case event.Kind == supervision.Restarted:
		h.restarts.Add(1)
		h.emit(Restarted{s.agent, event.Downtime})
	case event.Kind == supervision.Lost:
		// The loss is on order before anybody hears of it and asks whether the plant is at rest.
		h.onLoss(s.agent, event.Cause)
		h.emit(Lost{s.agent, event.Cause})
	}
}

// tellOwner lets a lost liquid's owner know, if it is on this node.
func (h *host) tellOwner(lost protocol.Agent) {
	if s := h.seat(lost); s != nil && lost.Role == protocol.Liquid {
		s.family.inputs.lose(lost.Period)
	}
}

// families calls visit with each family on this node.
func (h *host) families(visit func(*family)) {
	for _, list := range [...][]*family{{h.coordinator}, h.buffers, *h.owners.Load()} {
		for _, f := range list {
			if f != nil {
				visit(f)
			}
		}
	}
}

func (f *family) seats(visit func(*seat)) {
	visit(&f.head)
	for t := range f.liquids {
		if s := f.liquids[t].Load(); s != nil {
			visit(s)
		}
	}
}
