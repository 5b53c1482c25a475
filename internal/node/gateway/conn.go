package gateway

import (
	"context"
	"errors"
	"fmt"
	"net"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

const (
	// packetBytes is well within gRPC's limit of 4 MiB for a message.
	packetBytes = 1 << 20
	// MaxFrameBytes bounds what a peer can make us hold.
	MaxFrameBytes = 32 << 20
	// backlog is how many of a peer's packets may wait for the gateway.
	backlog = 8
)

var errSilent = fmt.Errorf("no heartbeat for %s", membership.HangUpAfter)

// A Handler takes a connection's frames, one at a time and in order. It runs in
// the gateway actor, and must return soon. An error ends the connection.
type Handler func(*pb.Frame) error

// Traffic counts the encoded frames and the agents' messages of any number of connections.
type Traffic struct {
	BytesIn, BytesOut, MessagesOut atomic.Int64
}

// A Conn is a connection between a node and the plant. Until it ends, it
// delivers all that is sent, in order.
type Conn struct {
	// Name is the node's. With TLS, its certificate vouches for it.
	Name string

	traffic atomic.Pointer[Traffic]
	ctx     context.Context
	cancel  context.CancelCauseFunc
	socket  net.Conn
	write   func(*pb.Packet) error
	handle  Handler
	// room has a token for each packet that waits for the gateway.
	room    chan struct{}
	partial []byte
	silence atomic.Int64

	mu     sync.Mutex
	queue  []batch
	queued int
	wake   chan struct{}
	timer  *time.Timer
}

func newConn(name string, socket net.Conn) *Conn {
	c := &Conn{Name: name, socket: socket, room: make(chan struct{}, backlog), wake: make(chan struct{}, 1)}
	c.ctx, c.cancel = context.WithCancelCause(context.Background())
	c.Count(&Traffic{})
	c.timer = time.AfterFunc(linger, c.flush)
	return c
}

// Count adds the connection's traffic to t from now on.
func (c *Conn) Count(t *Traffic) { c.traffic.Store(t) }

// Close ends the connection at once, for a reason that Err will give.
func (c *Conn) Close(cause error) {
	c.cancel(cause)
	c.socket.Close()
}

// Done is closed when the connection has ended.
func (c *Conn) Done() <-chan struct{} { return c.ctx.Done() }

// Err says why the connection ended, or is nil.
func (c *Conn) Err() error { return context.Cause(c.ctx) }

// Silence is how long the peer has not been heard, to within a heartbeat.
func (c *Conn) Silence() time.Duration { return time.Duration(c.silence.Load()) }

func (c *Conn) keepAlive() {
	ticker := time.NewTicker(membership.Heartbeat)
	defer ticker.Stop()
	for {
		select {
		case <-c.Done():
			return
		case <-ticker.C:
			if time.Duration(c.silence.Add(int64(membership.Heartbeat))) > membership.HangUpAfter {
				c.Close(errSilent)
			}
			c.Send(&pb.Frame{})
		}
	}
}

// await holds a reader back while the gateway is behind with its packets.
func (c *Conn) await() error {
	c.silence.Store(0)
	select {
	case c.room <- struct{}{}:
		return nil
	case <-c.Done():
		return c.Err()
	}
}

// take runs in the gateway actor.
func (c *Conn) take(packet *pb.Packet) {
	defer func() {
		<-c.room
		if cause := recover(); cause != nil {
			c.Close(fmt.Errorf("a frame could not be handled: %v", cause))
		}
	}()
	if c.Err() == nil {
		if err := c.assemble(packet); err != nil {
			c.Close(err)
		}
	}
}

func (c *Conn) assemble(packet *pb.Packet) error {
	data := packet.Data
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
	if len(data) == 0 {
		return nil
	}
	frame := &pb.Frame{}
	if err := proto.Unmarshal(data, frame); err != nil {
		return fmt.Errorf("a malformed frame: %w", err)
	}
	if len(frame.ProtoReflect().GetUnknown()) > 0 {
		return errors.New("a frame of an unknown kind")
	}
	return c.handle(frame)
}
