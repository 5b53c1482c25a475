package node

import (
	"errors"
	"fmt"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

// answer admits a node as it states itself, or tells it why not. The member is nil for a stranger.
func (p *Plant) answer(conn *gateway.Conn, m *member, join *pb.Join) {
	if m == nil {
		m = &member{name: conn.Name}
	}
	if err := p.admit(conn, m, join); err != nil {
		p.logRefusal("node", conn.Name, err)
		conn.Send(&pb.Frame{Refusal: &pb.Refusal{Version: join.Version, Reason: err.Error(), Temporary: errors.Is(err, membership.ErrTemporary)}})
	}
}

func (p *Plant) admit(conn *gateway.Conn, m *member, join *pb.Join) error {
	if p.closed || p.engine == nil && p.draft == nil {
		return fmt.Errorf("%w, the plant is starting or stopping", membership.ErrTemporary)
	}
	request := membership.Join{
		Name: m.name, Process: join.Process, NewConnection: m.conn != conn, Plant: join.Life.GetPlant(), Epoch: join.Life.GetEpoch(),
		Buffers: join.Buffers, Items: len(join.Items), Horizon: int(join.Horizon), Labels: join.Periods,
	}
	p.observe(m)
	if err := p.table.Check(request, p.horizon, p.problem().Periods); err != nil {
		return err
	}
	var stale bool
	if m.buffers == nil {
		var err error
		if stale, err = p.updateStubs(m, join); err != nil {
			return err
		}
	}
	admission := p.table.Admit(request)
	if request.NewConnection {
		m.hangUp(errors.New("it connected again"))
		conn.Count(&m.traffic)
		m.conn, m.told = conn, nil
		m.joins++
		p.log.Info("A node joined", "node", m.name, "items", len(join.Items), "buffers", len(join.Buffers), "kept_its_memory", admission.KeptMemory)
	}
	p.members[m.name], m.join = m, join
	if p.engine == nil {
		select {
		case p.joined <- struct{}{}:
		default:
		}
		return nil
	}
	p.welcome(m, admission, stale)
	if admission.KeptMemory {
		p.abandon(m)
	}
	return nil
}

// welcome tells a node its agents' numbers and epoch, and opens the way to them.
func (p *Plant) welcome(m *member, admission membership.Admission, stale bool) {
	returned := m.standIn != nil
	if admission.Forgot || returned {
		m.detach()
	}
	if returned {
		p.withhold()
	}
	// An owner that reads a new item while it takes up a plan does not bid for the difference.
	if admission.Forgot || returned || stale && p.reloading.Load() {
		p.reload()
	}
	if admission.NewEpoch {
		m.abandoned = map[protocol.Agent]bool{}
	}
	problem, owners := p.engine.Owners()
	ownerOf := make(map[string]int32, len(m.join.Items))
	for i := range problem.Items {
		if problem.Items[i].Owner == m.name {
			ownerOf[problem.Items[i].Name] = owners[i]
		}
	}
	answer := &pb.Admission{Version: m.join.Version, Life: &pb.Life{Plant: p.id, Epoch: p.table.Epoch(m.name)}, Horizon: int32(p.horizon), Frozen: int32(problem.Frozen)}
	for _, stub := range m.join.Items {
		answer.Owners = append(answer.Owners, ownerOf[stub.Name])
	}
	conn := m.conn
	conn.Send(&pb.Frame{Admission: answer})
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
