package core

import (
	"cmp"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

// routes has the node of each agent that is elsewhere. It is replaced, never edited.
type routes map[protocol.Agent]*member

// reroute follows a change to the engine's items.
func (p *Plant) reroute() {
	if p.engine == nil {
		return
	}
	problem, owners := p.engine.Owners()
	next := make(routes, len(owners))
	for i := range problem.Items {
		if item := &problem.Items[i]; p.ledger.isStub(item) {
			next[protocol.OwnerAt(owners[i])] = p.members[item.Owner]
		}
	}
	for name := range p.opts.Buffers {
		for _, k := range p.members[name].buffers {
			next[protocol.BufferAt(k)] = p.members[name]
		}
	}
	p.routes.Store(&next)
}

// send is the engine's link. What it loses, the coordinator asks for again.
func (p *Plant) send(message protocol.Message) {
	head := message.Head()
	if head.From.Role == protocol.Coordinator && head.Step > p.lastStep.Load() {
		p.lastStep.Store(head.Step)
	}
	if m := (*p.routes.Load())[head.To]; m != nil {
		if out := m.out.Load(); out != nil {
			(*out)(message)
		}
	}
}

// isParcel reports whether a message is of no use until a call or a report follows it.
func isParcel(message protocol.Message) bool {
	switch message.(type) {
	case *protocol.Bids, *protocol.Grants:
		return true
	}
	return false
}

// Accept returns the plant's end of a node's connection.
func (p *Plant) Accept(conn *Conn) Party {
	// The horizon is known once the node is admitted, and a roll ends the connection.
	var decoder wire.Decoder
	return Party{Handle: func(frame *pb.Frame) error {
		messages, err := decoder.Unpack(frame)
		p.mu.Lock()
		defer p.mu.Unlock()
		if err == nil {
			err = p.handle(conn, frame, messages)
		}
		if m := p.members[conn.Name]; frame.Join != nil && m != nil && m.conn == conn {
			decoder.Horizon = int(cmp.Or(m.window, windowOf(p.problem())).Horizon)
		}
		if err == nil {
			return nil
		}
		p.log.Warn("Hung up on a node that broke the protocol", "node", conn.Name, "cause", err)
		if m := p.members[conn.Name]; m != nil && m.conn == conn {
			p.table.Bar(m.name, err)
		}
		return err
	}}
}

func (p *Plant) handle(conn *Conn, frame *pb.Frame, messages []protocol.Message) error {
	m := p.members[conn.Name]
	switch {
	case frame.Admission != nil || frame.Refusal != nil || frame.Result != nil:
		return errors.New("it sent what only the plant sends")
	case frame.Join != nil:
		p.answer(conn, m, frame.Join)
	case m == nil || m.conn != conn:
	case frame.Leave:
		p.disconnect(m, errors.New("it left"))
		p.dismiss(m, "it left")
	default:
		return p.relay(m, messages)
	}
	return nil
}

// relay hands a node's messages to the engine, unless any is in another's name.
func (p *Plant) relay(m *member, messages []protocol.Message) error {
	m.messagesIn += int64(len(messages))
	routes, lastStep, kept := *p.routes.Load(), p.lastStep.Load(), messages[:0]
	epoch := uint64(p.table.Epoch(m.name))
	for _, message := range messages {
		head := message.Head()
		switch speaker := routes[head.From]; {
		case epoch == 0 || head.Epoch>>32 != epoch || speaker == nil:
			// It is from an earlier life, or from an owner that has been removed since.
		case speaker != m:
			return fmt.Errorf("it spoke for another node's %s", head.From.Role)
		case head.Step <= lastStep:
			kept = append(kept, message)
		}
	}
	m.conn.heardFrom(kept)
	for _, message := range kept {
		deliver(p.engine, message)
	}
	return nil
}

// deliver passes a buffer's message on without its epoch. A roll gives its number to another
// buffer, perhaps on another machine, and that one must not be taken for an earlier life.
func deliver(engine *actors.Engine, message protocol.Message) {
	if head := message.Head(); head.From.Role == protocol.Buffer {
		head.Epoch = 0
	}
	engine.Deliver(message)
}

// refusals keeps a peer that knocks without end from filling the log.
type refusals struct {
	mu       sync.Mutex
	next     time.Duration
	unlogged int
}

// Refused logs a peer that was turned away.
func (p *Plant) Refused(peer string, cause error) { p.logRefusal("peer", peer, cause) }

func (p *Plant) logRefusal(key, who string, cause error) {
	r := &p.refusals
	r.mu.Lock()
	defer r.mu.Unlock()
	if p.opts.Clock.Now() < r.next {
		r.unlogged++
		return
	}
	p.log.Warn("Refused a peer", key, who, "cause", cause, "others_since_last", r.unlogged)
	r.next, r.unlogged = p.opts.Clock.Now()+time.Second, 0
}
