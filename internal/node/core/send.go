package core

import (
	"fmt"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

const (
	// linger is the longest that a message waits for others to share its frame.
	linger = 2 * time.Millisecond
	// maxQueued bounds the messages that wait for a slow peer. Those past it
	// are lost, and the coordinator asks for them again.
	maxQueued = 1 << 22
	// maxBatches bounds the frames. A new connection begins with the latest of all that they say.
	maxBatches = 1024
)

var errBehind = fmt.Errorf("the peer is %d frames behind", maxBatches)

// An outbox is what a connection has yet to send. The connection's lock guards it.
type outbox struct {
	queue  []batch
	queued int
	// calls has the step of each call that is on its way, or whose answer may be.
	calls map[protocol.Agent]uint64
	// sent is the weight of the packets written, and acked what the peer has taken of it.
	// reported is what the peer knows that we have taken.
	sent, acked, reported uint64
	// writing is set while the pump holds part of a frame.
	pumping, writing, beatDue bool

	// The rest is the pump's own.
	encoder wire.Encoder
	unsent  []byte
}

// A batch is a frame to send as it is, or messages to pack.
type batch struct {
	frame    *pb.Frame
	messages []protocol.Message
}

// Send queues a frame. It never blocks.
func (c *Conn) Send(frame *pb.Frame) {
	c.mu.Lock()
	behind := len(c.queue) >= maxBatches
	if c.err == nil && !behind {
		c.queue = append(c.queue, batch{frame: frame})
		c.flush()
	}
	c.mu.Unlock()
	if behind {
		c.Close(errBehind)
	}
}

// Post queues an agent's message, which waits a moment for company unless it is
// urgent. It drops the repeat of a call that may yet be answered, and never blocks.
func (c *Conn) Post(message protocol.Message, urgent bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	head := message.Head()
	isCall := head.From.Role == protocol.Coordinator
	if c.err != nil || c.queued >= maxQueued || isCall && c.calls[head.To] == head.Step {
		return
	}
	if isCall {
		c.calls[head.To] = head.Step
	}
	if n := len(c.queue); n == 0 || c.queue[n-1].frame != nil {
		if c.queue = append(c.queue, batch{}); !urgent {
			c.clock.After(linger, c.hurry)
		}
	}
	last := &c.queue[len(c.queue)-1]
	last.messages = append(last.messages, message)
	if c.queued++; urgent {
		c.flush()
	}
}

// heardFrom lets a call be made again, if its agent has answered it or asks for it.
func (c *Conn) heardFrom(messages []protocol.Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, message := range messages {
		head := message.Head()
		if _, hello := message.(*protocol.Hello); hello || head.To.Role == protocol.Coordinator && head.Step == c.calls[head.From] {
			delete(c.calls, head.From)
		}
	}
}

// forgetCalls is for when the agents that were called are no more.
func (c *Conn) forgetCalls() {
	c.mu.Lock()
	defer c.mu.Unlock()
	clear(c.calls)
}

// acknowledge takes what a packet says of ours. The lock must be held.
func (c *Conn) acknowledge(packet *pb.Packet) {
	blocked := c.sent-c.acked >= windowWeight
	c.acked = min(max(c.acked, packet.Taken), c.sent)
	if packet.Idle && c.acked == c.sent && c.drained() {
		clear(c.calls)
	}
	if c.beatDue = c.beatDue || c.taken-c.reported >= windowWeight/4; blocked || c.beatDue {
		c.flush()
	}
}

func (c *Conn) drained() bool { return len(c.queue) == 0 && !c.writing }

func (c *Conn) hurry() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if len(c.queue) > 0 {
		c.flush()
	}
}

// flush starts the pump. The lock must be held.
func (c *Conn) flush() {
	if !c.pumping {
		c.pumping = true
		c.clock.Schedule(c.pump)
	}
}

// pump writes what the window has room for. A heartbeat needs none.
func (c *Conn) pump() {
	for packet := c.nextPacket(); packet != nil; packet = c.nextPacket() {
		if err := c.socket.Write(packet); err != nil {
			c.Close(err)
		}
	}
}

// nextPacket returns nil, and stops the pump, if there is nothing to write.
func (c *Conn) nextPacket() *pb.Packet {
	c.mu.Lock()
	defer c.mu.Unlock()
	packet := &pb.Packet{Taken: c.taken}
	switch {
	case c.err == nil && !c.drained() && c.sent-c.acked < windowWeight:
		if !c.writing {
			c.encode()
		}
		n := min(len(c.unsent), packetBytes)
		packet.Data, packet.More, c.unsent = c.unsent[:n], n < len(c.unsent), c.unsent[n:]
		c.sent, c.writing = c.sent+weight(packet), packet.More
	case c.err == nil && c.beatDue:
		// Agents post before they fall idle, and posting needs the lock.
		packet.Idle = c.party.Idle != nil && c.drained() && c.party.Idle()
	default:
		c.pumping = false
		return nil
	}
	c.reported, c.beatDue = packet.Taken, false
	return packet
}

// encode makes the next frame. It lets go of the lock meanwhile.
func (c *Conn) encode() {
	next, traffic := c.queue[0], c.traffic.Load()
	c.queue[0], c.queue, c.writing = batch{}, c.queue[1:], true
	c.mu.Unlock()
	frame, rest := next.frame, next.messages
	if frame == nil {
		frame, rest = c.encoder.Pack(next.messages)
	}
	data, err := proto.Marshal(frame)
	if err != nil {
		c.Close(err)
	}
	traffic.BytesOut.Add(int64(len(data)))
	traffic.MessagesOut.Add(int64(len(next.messages) - len(rest)))
	c.mu.Lock()
	if c.unsent, c.queued = data, c.queued-len(next.messages)+len(rest); len(rest) > 0 {
		c.queue = slices.Insert(c.queue, 0, batch{messages: rest})
	}
}
