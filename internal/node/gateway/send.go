package gateway

import (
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
)

// A batch is a frame to send as it is, or messages to pack.
type batch struct {
	frame    *pb.Frame
	messages []protocol.Message
}

// Send queues a frame. It never blocks.
func (c *Conn) Send(frame *pb.Frame) {
	c.mu.Lock()
	if c.ctx.Err() == nil {
		c.queue = append(c.queue, batch{frame: frame})
	}
	c.mu.Unlock()
	c.flush()
}

// Post queues an agent's message, which waits a moment for company unless it is
// urgent. It never blocks.
func (c *Conn) Post(message protocol.Message, urgent bool) {
	c.mu.Lock()
	if c.queued < maxQueued && c.ctx.Err() == nil {
		if n := len(c.queue); n == 0 || c.queue[n-1].frame != nil {
			c.queue = append(c.queue, batch{})
			c.timer.Reset(linger)
		}
		last := &c.queue[len(c.queue)-1]
		last.messages = append(last.messages, message)
		c.queued++
	}
	c.mu.Unlock()
	if urgent {
		c.flush()
	}
}

func (c *Conn) flush() {
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

// pump writes what is queued, until the connection ends.
func (c *Conn) pump() {
	var encoder wire.Encoder
	for {
		select {
		case <-c.Done():
			return
		case <-c.wake:
		}
		c.mu.Lock()
		queue := c.queue
		c.queue, c.queued = nil, 0
		c.timer.Stop()
		c.mu.Unlock()
		for _, b := range queue {
			c.traffic.Load().MessagesOut.Add(int64(len(b.messages)))
			for len(b.messages) > 0 {
				var frame *pb.Frame
				frame, b.messages = encoder.Pack(b.messages)
				c.writeFrame(frame)
			}
			if b.frame != nil {
				c.writeFrame(b.frame)
			}
		}
	}
}

func (c *Conn) writeFrame(frame *pb.Frame) {
	data, err := proto.Marshal(frame)
	c.traffic.Load().BytesOut.Add(int64(len(data)))
	for more := true; more && err == nil && c.Err() == nil; {
		n := min(len(data), packetBytes)
		more = n < len(data)
		err = c.write(&pb.Packet{Data: data[:n], More: more})
		data = data[n:]
	}
	if err != nil {
		c.Close(err)
	}
}
