package core

import (
	"errors"
	"fmt"

	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

// answer admits a node as it states itself, or tells it why not. The member is nil for a stranger.
func (p *Plant) answer(conn *Conn, m *member, join *pb.Join) {
	if m == nil {
		m = &member{name: conn.Name, firm: true}
	}
	err := p.admit(conn, m, join)
	if err == nil {
		return
	}
	refusal := &pb.Refusal{Version: join.Version, Reason: err.Error(), Temporary: errors.Is(err, membership.ErrTemporary)}
	if periods, ok := errors.AsType[misfit](err); ok {
		rec, _ := p.ledger.record(m.name)
		refusal.Window, refusal.Roll = periods.plant, rec.Roll.message()
	}
	if refusal.Roll == nil {
		p.logRefusal("node", conn.Name, err)
	}
	conn.Send(&pb.Frame{Refusal: refusal})
}

func (p *Plant) admit(conn *Conn, m *member, join *pb.Join) error {
	if p.closed || p.engine == nil && p.draft == nil {
		return fmt.Errorf("%w, the plant is starting or stopping", membership.ErrTemporary)
	}
	if p.follow(); conn.Err() != nil {
		return fmt.Errorf("%w, the connection has ended", membership.ErrTemporary)
	}
	request := membership.Join{
		Name: m.name, Process: join.Process, NewConnection: m.conn != conn, Plant: join.Life.GetPlant(), Epoch: join.Life.GetEpoch(),
		Buffers: membership.Buffers{Periods: join.Buffers, Resources: join.Resources}, Items: len(join.Items),
	}
	p.observe(m)
	if err := p.table.Check(request); err != nil {
		return err
	}
	// The firm's own edits come later than any version that it may lack.
	covered := p.ledger.covers(m.name, join)
	if m.firm {
		if err := p.updateStubs(m, join); err != nil {
			return err
		}
	}
	admission := p.table.Admit(request)
	if request.NewConnection {
		m.hangUp(errors.New("it connected again"))
		conn.Count(&m.traffic)
		m.conn, m.told = conn, nil
		m.joins++
		p.log.Info("A node joined", "node", m.name, "items", len(join.Items), "buffers", len(join.Buffers), "resources", len(join.Resources), "kept_its_memory", admission.KeptMemory)
	}
	p.members[m.name], m.join = m, join
	if p.engine == nil {
		p.opts.OnJoin()
		return nil
	}
	p.welcome(m, admission, covered)
	if admission.KeptMemory {
		p.abandon(m)
	}
	return nil
}

// welcome tells a node its agents' numbers and epoch, and opens the way to them.
func (p *Plant) welcome(m *member, admission membership.Admission, covered bool) {
	problem, owners := p.engine.Owners()
	if m.firm && checkWindow(m.join.Window, problem) != nil {
		p.table.Forget(m.name)
		p.disconnect(m, errors.New("the horizon has just rolled"))
		return
	}
	if m.window != nil && !proto.Equal(m.window, windowOf(problem)) {
		// A roll has come between, and is about to be followed.
		return
	}
	returned := m.standIn != nil
	if admission.Forgot || returned {
		m.detach()
	}
	if returned {
		p.withhold()
	}
	switch {
	case admission.NewEpoch && !covered:
		p.engine.Reload()
	// A roll gives a firm new owners anyway, but buffers may have been called since.
	case admission.Forgot || returned || m.rolled && !m.firm:
		p.engine.Rewind()
	}
	if admission.NewEpoch {
		m.abandoned = map[protocol.Agent]bool{}
	}
	m.window, m.rolled, m.buffers = windowOf(problem), false, p.buffersOf(m)
	ownerOf := make(map[string]int32, len(m.join.Items))
	for i := range problem.Items {
		if problem.Items[i].Owner == m.name {
			ownerOf[problem.Items[i].Name] = owners[i]
		}
	}
	answer := &pb.Admission{
		Version: m.join.Version, Life: &pb.Life{Plant: p.opts.ID, Epoch: p.table.Epoch(m.name)},
		Horizon: m.window.Horizon, Frozen: int32(problem.Frozen), Buffers: m.buffers,
	}
	for _, stub := range m.join.Items {
		answer.Owners = append(answer.Owners, ownerOf[stub.Name])
	}
	conn := m.conn
	if admission.NewEpoch {
		conn.forgetCalls()
	}
	conn.Send(&pb.Frame{Admission: answer})
	m.out.Store(new(func(message protocol.Message) { conn.Post(message, !isParcel(message)) }))
	p.reroute()
	p.tell(m)
	// Each agent gets any call that it has missed, sooner than the coordinator would repeat it.
	for _, id := range answer.Owners {
		p.engine.Deliver(&protocol.Hello{Header: protocol.Header{From: protocol.OwnerAt(id)}})
	}
	for _, k := range m.buffers {
		p.engine.Deliver(&protocol.Hello{Header: protocol.Header{From: protocol.BufferAt(k)}})
	}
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
		if routes[head] == m && !m.abandoned[agent] {
			m.abandoned[agent] = true
			p.engine.Abandon(agent, fmt.Errorf("it ran out of restarts on node %s", m.name))
		}
	}
}
