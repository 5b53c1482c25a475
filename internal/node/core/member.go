package core

import (
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

var errClosing = errors.New("the process is stopping")

// A member is what the plant holds for a node, connected or not. How the node stands is in the plant's table.
type member struct {
	name string
	firm bool
	// buffers has the numbers of those that it runs, in order.
	buffers []int32
	// out takes the messages for its agents, once the node has been told their numbers.
	out atomic.Pointer[func(protocol.Message)]

	// conn is the connection that its last accepted join came on, while that lasts.
	conn *Conn
	join *pb.Join
	// window is the plant's when its agents were started, and rolled is set if the plant has left that.
	window *pb.Window
	rolled bool
	// abandoned has the losses of this epoch that the engine has heard of.
	abandoned map[protocol.Agent]bool
	// standIn answers for the buffers of a released node.
	standIn *actors.Node

	// unplanned is set from a change to its items until a plan for it is stored.
	unplanned bool
	// told has the production that the connection has heard of, by item.
	told map[string]*pb.Lots

	traffic           Traffic
	joins, messagesIn int64
}

func (p *Plant) enrol(name string) {
	p.table.Expect(name, p.opts.Buffers[name])
	p.members[name] = &member{name: name, firm: p.opts.Buffers[name].None()}
}

// observe gives the table the news of a node's connection.
func (p *Plant) observe(m *member) {
	if m.conn != nil {
		p.table.Observe(m.name, m.conn.Silence(), m.conn.Err() != nil)
	}
}

func (p *Plant) disconnect(m *member, cause error) {
	p.observe(m)
	p.table.Disconnect(m.name)
	m.hangUp(cause)
}

func (m *member) hangUp(cause error) {
	if m.conn != nil {
		m.conn.Close(cause)
		m.conn = nil
	}
}

func (m *member) detach() {
	m.out.Store(nil)
	if m.standIn != nil {
		m.standIn.Close()
		m.standIn = nil
	}
}

func (p *Plant) tick() {
	p.opts.Clock.After(membership.Heartbeat, p.locked(p.tick))
	for _, m := range p.members {
		p.observe(m)
	}
	for _, lapse := range p.table.Tick() {
		m := p.members[lapse.Name]
		if lapse.Broken {
			p.log.Warn("Lost touch with a node, which keeps its allocations for now", "node", m.name, "cause", m.conn.Err(), "grace", p.opts.Grace)
			m.hangUp(nil)
		}
		if lapse.Expired {
			why := fmt.Sprintf("it was silent for %s", p.opts.Grace)
			m.hangUp(errors.New(why))
			p.release(m, why)
		}
	}
}

// follow sees to a roll or a new resource. It hangs up on the nodes whose periods
// have passed, and they hear of the new ones as they join again.
func (p *Plant) follow() {
	if p.engine == nil {
		return
	}
	now := windowOf(p.engine.Problem())
	for _, name := range p.table.Names() {
		m := p.members[name]
		if m.window != nil && !proto.Equal(m.window, now) {
			m.window, m.rolled = nil, true
			if m.standIn == nil {
				m.detach()
			}
			p.table.Forget(name)
			p.disconnect(m, errors.New("the horizon has rolled"))
		}
		p.followBuffers(m)
	}
	p.reroute()
}

// Retire takes a firm that is not connected out of the plan for good, as if it had left.
func (p *Plant) Retire(name string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch m := p.members[name]; {
	case m == nil || !m.firm:
		return inputErrorf("the plant knows of no firm %.60q%s", name, source.Suggest(name, p.table.Names()))
	case p.engine == nil:
		return inputErrorf("the plant has no plan yet; start it without %s in --firms", name)
	case m.conn != nil:
		return inputErrorf("%s is connected, and would join again; have its node leave", name)
	default:
		p.dismiss(m, "it was retired")
		return nil
	}
}

// dismiss releases a node that goes in good order. A firm's items go with it.
func (p *Plant) dismiss(m *member, why string) {
	if m.join = nil; !m.firm {
		p.release(m, why)
		return
	}
	p.log.Info("A firm has gone", "node", m.name, "cause", why)
	p.table.Release(m.name)
	m.detach()
	// Taking items away fails only on an engine that has ended, and Attach sees to the next.
	_ = p.updateStubs(m, nil)
	p.reroute()
}

// release gives a lost firm's capacity to the others, or shuts a buffer node's buffers.
func (p *Plant) release(m *member, why string) {
	p.log.Warn("Released a node", "node", m.name, "cause", why)
	p.table.Release(m.name)
	m.detach()
	if rec, _ := p.ledger.record(m.name); m.firm && len(rec.Seals) == 0 {
		return
	}
	if m.firm {
		_ = p.engine.Revise(func(problem *lotsize.Problem) (*lotsize.Problem, error) {
			rec, _ := p.ledger.record(m.name)
			rec.Away = fmt.Sprintf("node %s is lost: %s", m.name, why)
			p.ledger.stage(m.name, rec)
			return new(*problem), nil
		}, nil, actors.Ripple)
		return
	}
	if p.engine == nil {
		return
	}
	engine := p.engine
	m.standIn = actors.StartNode(actors.NodeOptions{Runtime: p.opts.Clock, Buffers: m.buffers, Send: func(message protocol.Message) { deliver(engine, message) }})
	m.out.Store(new(m.standIn.Deliver))
	p.withhold()
	p.engine.Rewind()
}

// A Status is how a node stands with the plant.
type Status struct {
	Name    string
	State   membership.State
	Silence time.Duration
	// Lost is set if the plan is degraded for want of the node.
	Lost                                              bool
	Joins, BytesOut, BytesIn, MessagesOut, MessagesIn int64
}

// Health returns the state of each node that the plant knows of.
func (p *Plant) Health() (nodes []Status) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, name := range p.table.Names() {
		m := p.members[name]
		p.observe(m)
		state, silence := p.table.State(name)
		rec, _ := p.ledger.record(name)
		nodes = append(nodes, Status{
			Name: name, State: state, Silence: silence, Lost: rec.Away != "" || m.standIn != nil, Joins: m.joins,
			BytesOut: m.traffic.BytesOut.Load(), BytesIn: m.traffic.BytesIn.Load(), MessagesOut: m.traffic.MessagesOut.Load(), MessagesIn: m.messagesIn,
		})
	}
	return nodes
}
