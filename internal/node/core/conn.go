// Package core is a plant and its nodes with no transport, goroutine or clock of their
// own. Packets come and go through a [Socket], and time is a supervision.Runtime's. So the
// same code runs on a network and in the simulator. docs/nodes.md describes what it does.
package core

import (
	"cmp"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/supervision"
)

const (
	// packetBytes is small, so that a slow link still shows signs of life.
	packetBytes = 16 << 10
	// A packet weighs packetWeight beside its data. A peer may be sent windowWeight
	// more than it has taken, which bounds every queue between the two.
	packetWeight, windowWeight = 64, 512 << 10
	// MaxFrameBytes bounds what a peer can make us hold.
	MaxFrameBytes = 32 << 20
)

// ErrRefused marks the end of a connection that it is no use making again.
var ErrRefused = errors.New("the plant refused this node")

var errSilent = fmt.Errorf("no heartbeat for %s", membership.HangUpAfter)

// A Socket carries packets to a peer, in order, until it is closed.
type Socket interface {
	Write(*pb.Packet) error
	Close()
}

// A Party is one end of a connection.
type Party struct {
	// Handle takes the frames, one at a time and in order. It must return soon. An error ends the connection.
	Handle func(*pb.Frame) error
	// Idle reports whether all that was handled has been answered, and Ended hears that the connection has. Either may be nil.
	Idle  func() bool
	Ended func()
}

// Traffic counts the encoded frames and the agents' messages of any number of connections.
type Traffic struct {
	BytesIn, BytesOut, MessagesOut atomic.Int64
}

// A Conn is a connection between a node and the plant. Until it ends, it
// delivers all that is sent, in order.
type Conn struct {
	// Name is the node's. With TLS, its certificate vouches for it.
	Name string

	clock   supervision.Runtime
	socket  Socket
	party   Party
	traffic atomic.Pointer[Traffic]
	silence atomic.Int64
	partial []byte

	mu  sync.Mutex
	err error
	outbox
	// taken is the weight of the packets that were handled.
	taken uint64
}

// Open returns a connection over a socket, for the party that accept gives it.
func Open(name string, socket Socket, clock supervision.Runtime, accept func(*Conn) Party) *Conn {
	c := &Conn{Name: name, clock: clock, socket: socket, outbox: outbox{calls: map[protocol.Agent]uint64{}, pumping: true}}
	c.Count(&Traffic{})
	party := accept(c)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.party = party; c.err != nil {
		c.ended()
	}
	clock.Schedule(c.pump)
	clock.After(membership.Heartbeat, c.beat)
	return c
}

// Count adds the connection's traffic to t from now on.
func (c *Conn) Count(t *Traffic) { c.traffic.Store(t) }

// Close ends the connection at once, for a reason that Err will give.
func (c *Conn) Close(cause error) {
	c.mu.Lock()
	first := c.err == nil
	if first {
		c.err, c.queue = cmp.Or(cause, errClosing), nil
		c.ended()
	}
	c.mu.Unlock()
	if first {
		c.socket.Close()
	}
}

func (c *Conn) ended() {
	if c.party.Ended != nil {
		c.clock.Schedule(c.party.Ended)
	}
}

// Err says why the connection ended, or is nil.
func (c *Conn) Err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.err
}

// Silence is how long the peer has not been heard, to within a heartbeat.
func (c *Conn) Silence() time.Duration { return time.Duration(c.silence.Load()) }

// Heard notes a sign of life, such as a packet that has yet to be handled.
func (c *Conn) Heard() { c.silence.Store(0) }

func (c *Conn) beat() {
	if time.Duration(c.silence.Add(int64(membership.Heartbeat))) > membership.HangUpAfter {
		c.Close(errSilent)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.err == nil {
		c.beatDue = true
		c.flush()
		c.clock.After(membership.Heartbeat, c.beat)
	}
}

// Receive handles the peer's next packet.
func (c *Conn) Receive(packet *pb.Packet) {
	if c.Heard(); c.Err() != nil {
		return
	}
	if err := c.assemble(packet); err != nil {
		c.Close(err)
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.taken += weight(packet)
	c.acknowledge(packet)
}

func weight(packet *pb.Packet) uint64 {
	if len(packet.Data) == 0 {
		return 0
	}
	return uint64(len(packet.Data)) + packetWeight
}

func (c *Conn) assemble(packet *pb.Packet) error {
	data := packet.Data
	if len(data) == 0 {
		return nil
	}
	c.traffic.Load().BytesIn.Add(int64(len(data)))
	if len(c.partial)+len(data) > MaxFrameBytes {
		return fmt.Errorf("a frame is past the limit of %d MiB", MaxFrameBytes>>20)
	}
	if packet.More || c.partial != nil {
		if c.partial = append(c.partial, data...); packet.More {
			return nil
		}
		data, c.partial = c.partial, nil
	}
	frame := &pb.Frame{}
	if err := proto.Unmarshal(data, frame); err != nil {
		return fmt.Errorf("a malformed frame: %w", err)
	}
	if len(frame.ProtoReflect().GetUnknown()) > 0 {
		return errors.New("a frame of an unknown kind")
	}
	return c.party.Handle(frame)
}
