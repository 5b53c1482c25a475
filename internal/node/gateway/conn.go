package gateway

import (
	"context"
	"fmt"
	"net"

	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

// backlog is how many of a peer's packets may wait for the gateway.
const backlog = 8

// A line is the socket under a connection.
type line struct {
	conn   *core.Conn
	ctx    context.Context
	cancel context.CancelFunc
	socket net.Conn
	// write may be called once ready is closed.
	write func(*pb.Packet) error
	ready chan struct{}
	// room has a token for each packet that waits for the gateway.
	room chan struct{}
}

func newLine(socket net.Conn) *line {
	l := &line{socket: socket, ready: make(chan struct{}), room: make(chan struct{}, backlog)}
	l.ctx, l.cancel = context.WithCancel(context.Background())
	return l
}

// Write implements [core.Socket]. Only the connection's own pump waits for it.
func (l *line) Write(packet *pb.Packet) error {
	select {
	case <-l.ready:
		return l.write(packet)
	case <-l.ctx.Done():
		return net.ErrClosed
	}
}

// Close implements [core.Socket].
func (l *line) Close() {
	l.cancel()
	l.socket.Close()
}

// await holds a reader back while the gateway is behind with its packets.
func (l *line) await() error {
	l.conn.Heard()
	select {
	case l.room <- struct{}{}:
		return nil
	case <-l.ctx.Done():
		return l.conn.Err()
	}
}

// take runs in the gateway actor.
func (l *line) take(packet *pb.Packet) {
	defer func() {
		<-l.room
		if cause := recover(); cause != nil {
			l.conn.Close(fmt.Errorf("a frame could not be handled: %v", cause))
		}
	}()
	l.conn.Receive(packet)
}
