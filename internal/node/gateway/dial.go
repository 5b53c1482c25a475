package gateway

import (
	"context"
	"crypto/tls"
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
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/node/wire"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/supervision"
)

// A Dialer is a node's gateway.
type Dialer struct {
	system  *actor.ActorSystem
	gateway *actor.PID
	// calls has each connection by an address of its own. So remote gives each a
	// new endpoint, with no stale queue and no pause from an earlier failure.
	calls    sync.Map
	lastCall atomic.Int64
}

type call struct {
	*line
	// stream is the socket, under TLS if there is any. It can be taken once.
	stream chan net.Conn
}

// NewDialer starts a node's gateway.
func NewDialer() (*Dialer, error) {
	d := &Dialer{}
	refuse := func(any, grpc.ServerStream, *grpc.StreamServerInfo, grpc.StreamHandler) error {
		return errUnknownMessage
	}
	deny := func(context.Context, any, *grpc.UnaryServerInfo, grpc.UnaryHandler) (any, error) {
		return nil, errUnknownMessage
	}
	config := remote.Configure("127.0.0.1", 0, remote.WithServerOptions(grpc.StreamInterceptor(refuse), grpc.UnaryInterceptor(deny)), remote.WithDialOptions(
		// Dial has secured the socket already.
		grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithContextDialer(d.socket), grpc.WithStreamInterceptor(d.intercept),
		grpc.WithDisableRetry(), grpc.WithInitialWindowSize(windowBytes), grpc.WithInitialConnWindowSize(windowBytes),
	))
	r, system, gateway, err := start(config, func(*actor.PID) *line { return nil })
	if err != nil {
		return nil, err
	}
	// Remote cannot start without a server, but sends as well once that has stopped.
	r.Shutdown(false)
	d.system, d.gateway = system, gateway
	return d, nil
}

// Dial connects to the plant in a node's name, with mutual TLS unless the
// identity is nil. A refusal by the plant shows as the connection's Err.
func (d *Dialer) Dial(ctx context.Context, address, name string, identity *certs.Identity, accept func(*core.Conn) core.Party) (*core.Conn, error) {
	if err := CheckAddress(address, identity != nil); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, handshakeLimit)
	defer cancel()
	socket, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	if err != nil {
		return nil, err
	}
	c := &call{line: newLine(socket), stream: make(chan net.Conn, 1)}
	if identity != nil {
		secured := tls.Client(socket, identity.TLS())
		if err := secured.HandshakeContext(ctx); err != nil {
			c.Close()
			return nil, explainHandshake(err)
		}
		socket = secured
	}
	c.stream <- socket
	plant := actor.NewPID("call-"+strconv.FormatInt(d.lastCall.Add(1), 10), gatewayID)
	d.calls.Store(plant.Address, c)
	context.AfterFunc(c.ctx, func() { d.calls.Delete(plant.Address) })
	// The connection's window bounds what waits in remote's mailbox.
	c.write = func(packet *pb.Packet) error {
		d.system.Root.Send(plant, packet)
		return nil
	}
	c.conn = core.Open(name, c.line, supervision.Live(), accept)
	close(c.ready)
	return c.conn, nil
}

func explainHandshake(err error) error {
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fmt.Errorf("the peer is not the plant that issued this node's certificate: %w", err)
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return fmt.Errorf("the peer does not use TLS, so is it a plant with --cert? %w", err)
	}
	return err
}

func (d *Dialer) call(address string) (*call, error) {
	if found, ok := d.calls.Load(address); ok {
		return found.(*call), nil
	}
	return nil, net.ErrClosed
}

func (d *Dialer) socket(_ context.Context, address string) (net.Conn, error) {
	c, err := d.call(address)
	if err != nil {
		return nil, err
	}
	select {
	case stream := <-c.stream:
		return stream, nil
	default:
		return nil, net.ErrClosed
	}
}

func (d *Dialer) intercept(_ context.Context, desc *grpc.StreamDesc, client *grpc.ClientConn, method string, open grpc.Streamer, opts ...grpc.CallOption) (grpc.ClientStream, error) {
	c, err := d.call(client.Target())
	if err != nil {
		return nil, err
	}
	ctx := metadata.AppendToOutgoingContext(c.ctx, versionKey, strconv.Itoa(wire.Version), nameKey, c.conn.Name)
	stream, err := open(ctx, desc, client, method, opts...)
	if err != nil {
		if cause := status.Convert(err).Message(); !strings.Contains(cause, "tls: ") {
			err = errors.New("the peer hung up: is it a plant's --nodes address, and does it need --cert?")
		}
		c.conn.Close(explainEnd(err))
		return nil, err
	}
	return &outbound{stream, d, c.line}, nil
}

func explainEnd(err error) error {
	s := status.Convert(err)
	if s.Code() == codes.PermissionDenied {
		return fmt.Errorf("%w: %s", core.ErrRefused, s.Message())
	}
	return errors.New(s.Message())
}

// An outbound is the stream to the plant, as remote's writer is allowed to see it.
type outbound struct {
	grpc.ClientStream
	dialer *Dialer
	*line
}

// SendMsg leaves it to RecvMsg to say why a stream has ended.
func (s *outbound) SendMsg(message any) error {
	_ = s.ClientStream.SendMsg(message)
	return nil
}

// RecvMsg hands packets to the gateway, and returns to the writer only the answer to its request.
func (s *outbound) RecvMsg(into any) error {
	message := into.(*remote.RemoteMessage)
	for {
		err := s.ClientStream.RecvMsg(message)
		if err == nil && message.GetConnectResponse() != nil {
			return nil
		}
		if err == nil {
			err = s.pass(message.GetMessageBatch())
		}
		if err != nil {
			s.conn.Close(explainEnd(err))
			return s.conn.Err()
		}
	}
}

func (s *outbound) pass(batch *remote.MessageBatch) error {
	data, err := onlyPacket(batch)
	if err != nil {
		return err
	}
	packet := &pb.Packet{}
	if err := errors.Join(proto.Unmarshal(data, packet), s.await()); err != nil {
		return err
	}
	s.dialer.system.Root.Send(s.dialer.gateway, arrival{s.line, packet})
	return nil
}
