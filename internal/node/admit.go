package node

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

// mostMembers bounds the names that a plant keeps track of.
const mostMembers = 10_000

// errPassing marks a refusal that the node should sit out.
var errPassing = errors.New("for now")

// answer admits a node as it states itself, or tells it why not. The member is nil for a stranger.
func (p *Plant) answer(conn *gateway.Conn, m *member, join *pb.Join) {
	if m == nil {
		m = &member{name: conn.Name}
	}
	if err := p.admit(conn, m, join); err != nil {
		p.logRefusal("node", conn.Name, err)
		conn.Send(&pb.Frame{Refusal: &pb.Refusal{Version: join.Version, Reason: err.Error(), Passing: errors.Is(err, errPassing)}})
	}
}

func (p *Plant) admit(conn *gateway.Conn, m *member, join *pb.Join) error {
	if err := p.vet(conn, m, join); err != nil {
		return err
	}
	var stale bool
	if m.buffers == nil {
		var err error
		if stale, err = p.restock(m, join); err != nil {
			return err
		}
	}
	sameLife := join.Life.GetPlant() == p.id && join.Life.GetEpoch() == m.epoch
	forgot := m.epoch != 0 && m.conn != conn && !sameLife
	if m.conn != conn {
		m.hangUp(errors.New("it connected again"))
		conn.Count(&m.traffic)
		m.conn, m.told = conn, nil
		m.joins++
		p.log.Info("A node joined", "node", m.name, "items", len(join.Items), "buffers", len(join.Buffers), "kept_its_memory", sameLife)
	}
	p.members[m.name], m.join, m.released = m, join, false
	if p.engine == nil {
		select {
		case p.joined <- struct{}{}:
		default:
		}
		return nil
	}
	p.seat(m, forgot, stale)
	if sameLife {
		p.abandon(m)
	}
	return nil
}

func (p *Plant) vet(conn *gateway.Conn, m *member, join *pb.Join) error {
	switch {
	case p.closed || p.engine == nil && p.draft == nil:
		return fmt.Errorf("%w, the plant is starting or stopping", errPassing)
	case m.barredBy != nil && m.barred == join.Process:
		return fmt.Errorf("it broke the protocol: %w", m.barredBy)
	case m.conn != nil && m.conn != conn && m.conn.Err() == nil && m.join.Process != join.Process:
		return fmt.Errorf("%w, another process is connected as %s", errPassing, m.name)
	case p.members[m.name] == nil && len(p.members) >= mostMembers:
		return fmt.Errorf("the plant knows of %d nodes, which is its limit", mostMembers)
	case !slices.Equal(join.Buffers, m.buffers) || m.buffers != nil && len(join.Items) > 0:
		return fmt.Errorf("the plant's --buffer-nodes gives %s %s, and the node brings %s", m.name, describePeriods(m.buffers), describePeriods(join.Buffers))
	case m.buffers != nil:
		return nil
	case int(join.Horizon) != p.horizon:
		return fmt.Errorf("the firm's file has %d periods, and the plant has %d", join.Horizon, p.horizon)
	}
	labels := p.problem().Periods
	for t := range min(len(labels), len(join.Periods)) {
		if labels[t] != join.Periods[t] {
			return fmt.Errorf("period %d is %.60q in the firm's file, and %.60q at the plant", t+1, join.Periods[t], labels[t])
		}
	}
	return nil
}

// seat tells a node its agents' numbers and epoch, and opens the way to them.
func (p *Plant) seat(m *member, forgot, stale bool) {
	returned := m.standIn != nil
	if forgot || returned {
		m.unseat()
	}
	if returned {
		p.withhold()
	}
	// An owner that reads a new item while it takes up a plan does not bid for the difference.
	if forgot || returned || stale && p.reloading.Load() {
		p.reload()
	}
	if m.epoch == 0 {
		p.epoch++
		m.epoch, m.abandoned = p.epoch, map[protocol.Agent]bool{}
	}
	problem, owners := p.engine.Owners()
	ownerOf := make(map[string]int32, len(m.join.Items))
	for i := range problem.Items {
		if problem.Items[i].Owner == m.name {
			ownerOf[problem.Items[i].Name] = owners[i]
		}
	}
	seats := &pb.Seats{Version: m.join.Version, Life: &pb.Life{Plant: p.id, Epoch: m.epoch}, Horizon: int32(p.horizon), Frozen: int32(problem.Frozen)}
	for _, stub := range m.join.Items {
		seats.Owners = append(seats.Owners, ownerOf[stub.Name])
	}
	conn := m.conn
	conn.Send(&pb.Frame{Seats: seats})
	m.out.Store(new(func(message protocol.Message) { conn.Post(message, !isParcel(message)) }))
	p.reroute()
	p.tell(m)
}

// abandon passes on the losses among a node's own agents.
func (p *Plant) abandon(m *member) {
	routes := *p.routes.Load()
	for _, loss := range m.join.Lost {
		agent, head := protocol.BufferAt(loss.Period), protocol.BufferAt(loss.Period)
		switch loss.Role {
		case uint32(protocol.Owner):
			agent, head = protocol.OwnerAt(loss.Owner), protocol.OwnerAt(loss.Owner)
		case uint32(protocol.Liquid):
			agent, head = protocol.LiquidAt(loss.Owner, loss.Period), protocol.OwnerAt(loss.Owner)
		}
		if routes[head] == m && agent.Period >= 0 && int(agent.Period) < p.horizon && !m.abandoned[agent] {
			m.abandoned[agent] = true
			p.engine.Abandon(agent, fmt.Errorf("it ran out of restarts on node %s", m.name))
		}
	}
}
