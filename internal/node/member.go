package node

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

// suspectAfter is the silence at which a connected node no longer counts as up.
const suspectAfter = 6 * gateway.Heartbeat

var errClosing = errors.New("the process is stopping")

// A member is a node as the plant knows it, connected or not.
type member struct {
	name    string
	buffers []int32
	// out takes the messages for its agents, once they are seated.
	out atomic.Pointer[func(protocol.Message)]

	// conn is the connection that its last accepted join came on, while that lasts.
	conn *gateway.Conn
	join *pb.Join
	// epoch is that of its agents, and 0 until the engine has met them.
	epoch     uint32
	abandoned map[protocol.Agent]bool
	// away is how long it has been silent, while it has no connection.
	away     time.Duration
	released bool
	// standIn answers for the buffers of a released node.
	standIn *actors.Node
	// barred is a process that broke the protocol, for this reason.
	barred   uint64
	barredBy error

	// unplanned is set from a change to its items until a plan for it is stored.
	unplanned bool
	// told has the production that the connection has heard of, by item.
	told map[string][]int64

	traffic           gateway.Traffic
	joins, messagesIn int64
}

func (p *Plant) enrol(name string) *member {
	if p.members[name] == nil {
		p.members[name] = &member{name: name, buffers: p.opts.Buffers[name]}
	}
	return p.members[name]
}

func (m *member) silence() time.Duration {
	if m.conn != nil {
		return m.conn.Silence()
	}
	return m.away
}

func (m *member) hangUp(cause error) {
	if m.conn != nil {
		m.conn.Close(cause)
		m.away, m.conn = m.silence(), nil
	}
}

func (m *member) unseat() {
	m.out.Store(nil)
	if m.epoch = 0; m.standIn != nil {
		m.standIn.Close()
		m.standIn = nil
	}
}

func (m *member) lostIn(plan *lotsize.Plan) bool {
	return slices.ContainsFunc(plan.Lost, func(l lotsize.Loss) bool {
		return l.Role == protocol.Buffer.String() && slices.Contains(m.buffers, int32(l.Period-1))
	})
}

// patrol releases the nodes that stay silent. It counts beats, so that a plant
// that was itself paused holds that against nobody.
func (p *Plant) patrol() {
	ticker := time.NewTicker(gateway.Heartbeat)
	defer ticker.Stop()
	for {
		select {
		case <-p.stop:
			return
		case <-ticker.C:
			p.callRoll()
		}
	}
}

func (p *Plant) callRoll() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, name := range slices.Sorted(maps.Keys(p.members)) {
		m := p.members[name]
		if m.conn != nil && m.conn.Err() != nil {
			p.log.Warn("Lost touch with a node, which keeps its allocations for now", "node", name, "cause", m.conn.Err(), "grace", p.opts.Grace)
			m.hangUp(nil)
		}
		if m.conn == nil {
			m.away += gateway.Heartbeat
		}
		if p.engine != nil && !m.released && m.silence() > p.opts.Grace {
			why := fmt.Sprintf("it was silent for %s", p.opts.Grace)
			m.hangUp(errors.New(why))
			p.release(m, why)
		}
	}
}

// release gives a firm's capacity to the others, or shuts a buffer node's periods.
func (p *Plant) release(m *member, why string) {
	p.log.Warn("Released a node", "node", m.name, "cause", why)
	m.unseat()
	m.released = true
	if m.buffers == nil {
		// Taking items away fails only on an engine that has ended, and attach sees to the next.
		_, _ = p.restock(m, &pb.Join{})
		p.reroute()
		return
	}
	if p.engine == nil {
		return
	}
	p.epoch++
	m.standIn = actors.StartNode(actors.NodeOptions{Horizon: p.horizon, Buffers: m.buffers, Send: p.engine.Deliver, Epoch: p.epoch})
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
	for _, name := range slices.Sorted(maps.Keys(p.members)) {
		m, state := p.members[name], metrics.NodeUp
		if m.released {
			state = metrics.NodeReleased
		} else if m.conn == nil || m.conn.Err() != nil || m.silence() >= suspectAfter {
			state = metrics.NodeSuspect
		}
		nodes = append(nodes, metrics.Node{
			Name: name, State: state, HeartbeatAge: m.silence(), Joins: m.joins,
			BytesSent: m.traffic.BytesOut.Load(), BytesReceived: m.traffic.BytesIn.Load(),
			MessagesSent: m.traffic.MessagesOut.Load(), MessagesReceived: m.messagesIn,
		})
	}
	return nodes
}
