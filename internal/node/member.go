package node

import (
	"errors"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

var errClosing = errors.New("the process is stopping")

// A member is what the plant holds for a node, connected or not. How the node stands is in the plant's table.
type member struct {
	name    string
	buffers []int32
	// out takes the messages for its agents, once the node has been told their numbers.
	out atomic.Pointer[func(protocol.Message)]

	// conn is the connection that its last accepted join came on, while that lasts.
	conn *gateway.Conn
	join *pb.Join
	// abandoned has the losses of this epoch that the engine has heard of.
	abandoned map[protocol.Agent]bool
	// standIn answers for the buffers of a released node.
	standIn *actors.Node

	// unplanned is set from a change to its items until a plan for it is stored.
	unplanned bool
	// told has the production that the connection has heard of, by item.
	told map[string][]int64

	traffic           gateway.Traffic
	joins, messagesIn int64
}

func (p *Plant) enrol(name string) {
	p.table.Expect(name, p.opts.Buffers[name])
	p.members[name] = &member{name: name, buffers: p.opts.Buffers[name]}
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

func (m *member) lostIn(plan *lotsize.Plan) bool {
	return slices.ContainsFunc(plan.Lost, func(l lotsize.Loss) bool {
		return l.Role == protocol.Buffer.String() && slices.Contains(m.buffers, int32(l.Period-1))
	})
}

// keepTime ticks the table until the plant closes.
func (p *Plant) keepTime() {
	ticker := time.NewTicker(membership.Heartbeat)
	defer ticker.Stop()
	for {
		select {
		case <-p.stop:
			return
		case <-ticker.C:
			p.tick()
		}
	}
}

func (p *Plant) tick() {
	p.mu.Lock()
	defer p.mu.Unlock()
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

// release gives a firm's capacity to the others, or shuts a buffer node's periods.
func (p *Plant) release(m *member, why string) {
	p.log.Warn("Released a node", "node", m.name, "cause", why)
	p.table.Release(m.name)
	m.detach()
	if m.buffers == nil {
		// Taking items away fails only on an engine that has ended, and Attach sees to the next.
		_, _ = p.updateStubs(m, &pb.Join{})
		p.reroute()
		return
	}
	if p.engine == nil {
		return
	}
	m.standIn = actors.StartNode(actors.NodeOptions{Horizon: p.horizon, Buffers: m.buffers, Send: p.engine.Deliver, Epoch: p.table.NextEpoch()})
	m.out.Store(new(m.standIn.Deliver))
	p.withhold()
	p.reload()
}

func (p *Plant) withhold() {
	var periods []int32
	for _, m := range p.members {
		if m.standIn != nil {
			periods = append(periods, m.buffers...)
		}
	}
	slices.Sort(periods)
	p.engine.Withhold(periods, errors.New("its node is away"))
}

func (p *Plant) reload() {
	p.reloading.Store(true)
	p.engine.Reload()
}

// Health returns the state of each node that the plant knows of.
func (p *Plant) Health() []metrics.Node {
	p.mu.Lock()
	defer p.mu.Unlock()
	var nodes []metrics.Node
	for _, name := range p.table.Names() {
		m := p.members[name]
		p.observe(m)
		state, silence := p.table.State(name)
		nodes = append(nodes, metrics.Node{
			Name: name, State: metrics.NodeState(state), HeartbeatAge: silence, Joins: m.joins,
			BytesSent: m.traffic.BytesOut.Load(), BytesReceived: m.traffic.BytesIn.Load(),
			MessagesSent: m.traffic.MessagesOut.Load(), MessagesReceived: m.messagesIn,
		})
	}
	return nodes
}
