package gateway

import (
	"context"
	"errors"
	"fmt"
	"net"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/keepalive"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/node/wire"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/supervision"
)

// A Host is whom a listener works for.
type Host interface {
	// Accept is given each connection whose name is proven, before any frame.
	Accept(*core.Conn) core.Party
	// Refused hears of each peer that was turned away.
	Refused(peer string, cause error)
}

// A Listener is the plant's gateway.
type Listener struct {
	remote  *remote.Remote
	system  *actor.ActorSystem
	gateway *actor.PID
	host    atomic.Pointer[Host]
	// conns has each connection by its number, as text.
	conns    sync.Map
	lastConn atomic.Int64
}

// Listen starts the plant's gateway, with mutual TLS unless the identity is
// nil. It takes no connection until Serve is called.
func Listen(address string, identity *certs.Identity) (*Listener, error) {
	if err := CheckAddress(address, identity != nil); err != nil {
		return nil, err
	}
	resolved, err := net.ResolveTCPAddr("tcp", address)
	if err != nil {
		return nil, err
	}
	l := &Listener{}
	security := insecure.NewCredentials()
	if identity != nil {
		security = credentials.NewTLS(identity.TLS())
	}
	host := strings.TrimSuffix(resolved.String(), ":"+strconv.Itoa(resolved.Port))
	config := remote.Configure(host, resolved.Port, remote.WithServerOptions(
		grpc.Creds(handshaker{security, l}), grpc.StreamInterceptor(l.intercept), grpc.UnaryInterceptor(l.deny),
		grpc.MaxConcurrentStreams(1), grpc.ConnectionTimeout(handshakeLimit), grpc.KeepaliveParams(keepalive.ServerParameters{MaxConnectionIdle: handshakeLimit}),
		grpc.InitialWindowSize(windowBytes), grpc.InitialConnWindowSize(windowBytes),
	))
	l.remote, l.system, l.gateway, err = start(config, func(sender *actor.PID) *line {
		found, _ := l.conns.Load(sender.GetId())
		line, _ := found.(*line)
		return line
	})
	return l, err
}

// Serve hands connections to a host from now on.
func (l *Listener) Serve(host Host) { l.host.Store(&host) }

// Address returns the host and port that it listens on.
func (l *Listener) Address() string { return l.system.Address() }

// Close ends the listener and its connections.
func (l *Listener) Close() { l.remote.Shutdown(false) }

func (l *Listener) refused(from net.Addr, cause error) {
	if host := l.host.Load(); host != nil {
		(*host).Refused(from.String(), cause)
	}
}

func (l *Listener) refuse(ctx context.Context, cause error) error {
	from, _ := peer.FromContext(ctx)
	l.refused(from.Addr, cause)
	return status.Error(codes.PermissionDenied, cause.Error())
}

// deny stands before remote's unary calls, each of which panics.
func (l *Listener) deny(ctx context.Context, _ any, _ *grpc.UnaryServerInfo, _ grpc.UnaryHandler) (any, error) {
	return nil, l.refuse(ctx, errUnknownMessage)
}

func (l *Listener) intercept(server any, stream grpc.ServerStream, _ *grpc.StreamServerInfo, read grpc.StreamHandler) (err error) {
	host := l.host.Load()
	if host == nil {
		return status.Error(codes.Unavailable, "the plant is starting")
	}
	name, socket, err := identify(stream.Context())
	if err != nil {
		return l.refuse(stream.Context(), err)
	}
	s := &inbound{ServerStream: stream, listener: l, line: newLine(socket), sender: actor.NewPID("node", strconv.FormatInt(l.lastConn.Add(1), 10))}
	s.write, s.conn = s.send, core.Open(name, graceful{s.line, &s.ending}, supervision.Live(), (*host).Accept)
	l.conns.Store(s.sender.Id, s.line)
	defer func() {
		if cause := recover(); cause != nil {
			err = l.refuse(stream.Context(), fmt.Errorf("a message could not be read: %v", cause))
		}
		l.conns.Delete(s.sender.Id)
		s.ending.Store(true)
		s.conn.Close(errors.New("the connection was closed"))
	}()
	return read(server, s)
}

// identify checks who a stream says it is from, and in what version.
func identify(ctx context.Context) (name string, socket net.Conn, err error) {
	stated := func(key string) string { return strings.Join(metadata.ValueFromIncomingContext(ctx, key), ",") }
	if version := stated(versionKey); version != strconv.Itoa(wire.Version) {
		return "", nil, fmt.Errorf("the plant speaks protocol version %d, not %.20q: run the same release on every machine", wire.Version, version)
	}
	name = stated(nameKey)
	if err := certs.CheckName(name); err != nil {
		return "", nil, err
	}
	from, _ := peer.FromContext(ctx)
	entry := from.AuthInfo.(entry)
	if secured, ok := entry.AuthInfo.(credentials.TLSInfo); ok {
		if proven := secured.State.PeerCertificates[0].Subject.CommonName; proven != name {
			return "", nil, fmt.Errorf("the certificate is for %q, and cannot speak for %q", proven, name)
		}
	}
	return name, entry.socket, nil
}

// A handshaker reports failed handshakes, and keeps the socket of the others within reach.
type handshaker struct {
	credentials.TransportCredentials
	listener *Listener
}

type entry struct {
	credentials.AuthInfo
	socket net.Conn
}

func (d handshaker) ServerHandshake(socket net.Conn) (net.Conn, credentials.AuthInfo, error) {
	secured, info, err := d.TransportCredentials.ServerHandshake(socket)
	if err != nil {
		d.listener.refused(socket.RemoteAddr(), err)
	}
	return secured, entry{info, socket}, err
}

// A graceful line leaves its socket to gRPC once the stream is ending, so that the peer hears why.
type graceful struct {
	*line
	ending *atomic.Bool
}

func (g graceful) Close() {
	if g.cancel(); !g.ending.Load() {
		g.line.Close()
	}
}

// An inbound is a node's stream, as remote's reader is allowed to see it.
type inbound struct {
	grpc.ServerStream
	listener *Listener
	*line
	ending    atomic.Bool
	sender    *actor.PID
	connected bool
}

// RecvMsg passes one request to connect, and then packets, with the connection as their sender.
func (s *inbound) RecvMsg(into any) error {
	if err := s.ServerStream.RecvMsg(into); err != nil {
		return err
	}
	message := into.(*remote.RemoteMessage)
	if !s.connected && message.GetConnectRequest().GetServerConnection() != nil {
		return nil
	}
	data, err := onlyPacket(message.GetMessageBatch())
	if err != nil || !s.connected {
		return s.listener.refuse(s.Context(), errUnknownMessage)
	}
	message.MessageType = batchOf(data, s.listener.gateway, s.sender)
	return s.await()
}

// SendMsg is the reader's answer to the request, after which the stream is ours to write.
func (s *inbound) SendMsg(response any) error {
	err := s.ServerStream.SendMsg(response)
	if !s.connected {
		s.connected = true
		close(s.ready)
	}
	return err
}

func (s *inbound) send(packet *pb.Packet) error {
	data, err := proto.Marshal(packet)
	if err != nil {
		return err
	}
	return s.ServerStream.SendMsg(&remote.RemoteMessage{MessageType: batchOf(data, s.listener.gateway, s.listener.gateway)})
}
