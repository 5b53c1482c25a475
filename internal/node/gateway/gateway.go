// Package gateway carries frames between a plant and its nodes on protoactor's
// remote. Each process has one gateway actor, in an actor system apart from the
// engine's, so that no peer can name an agent.
//
// A node reaches the plant's gateway as remote reaches any actor. The plant
// answers down the same stream, so a node listens on no port and the plant
// dials nobody.
package gateway

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

const (
	gatewayID = "gateway"
	// The stream's metadata has these keys.
	versionKey = "spillover-protocol"
	nameKey    = "spillover-node"
	// windowBytes is a fixed flow-control window, which spares the pings that would size one.
	windowBytes = 4 << 20
	// handshakeLimit bounds the setting up of a connection.
	handshakeLimit = 10 * time.Second
)

var (
	packetType = string(proto.MessageName(&pb.Packet{}))

	errUnknownMessage = errors.New("an unknown message: only packets for the gateway are taken")
)

// An arrival is a packet, with the connection that it came on.
type arrival struct {
	line   *line
	packet *pb.Packet
}

// start starts remote with a gateway actor. That takes arrivals, and packets
// from remote's reader, whose connection it looks up by their sender.
func start(config *remote.Config, lineOf func(sender *actor.PID) *line) (r *remote.Remote, system *actor.ActorSystem, gateway *actor.PID, err error) {
	defer func() {
		// It is how remote reports a busy port.
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	system = actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
	gateway, err = system.Root.SpawnNamed(actor.PropsFromFunc(func(ctx actor.Context) {
		switch m := ctx.Message().(type) {
		case arrival:
			m.line.take(m.packet)
		case *pb.Packet:
			if l := lineOf(ctx.Sender()); l != nil {
				l.take(m)
			}
		}
	}), gatewayID)
	if err != nil {
		return nil, nil, nil, err
	}
	// A packet a batch keeps within gRPC's limit, and a failed endpoint is never used again.
	config.EndpointWriterBatchSize, config.EndpointWriterQueueSize, config.MaxRetryCount = 1, 16, 1
	r = remote.NewRemote(system, config)
	r.Start()
	return r, system, gateway, nil
}

// onlyPacket returns the data of the one packet in a batch. Left to itself,
// remote would hand any message to any actor, and panic at an unknown type.
func onlyPacket(batch *remote.MessageBatch) ([]byte, error) {
	if len(batch.GetEnvelopes()) != 1 || len(batch.TypeNames) != 1 || batch.TypeNames[0] != packetType ||
		len(batch.Targets) != 1 || batch.Targets[0].GetId() != gatewayID {
		return nil, errUnknownMessage
	}
	return batch.Envelopes[0].MessageData, nil
}

func batchOf(data []byte, gateway, sender *actor.PID) *remote.RemoteMessage_MessageBatch {
	return &remote.RemoteMessage_MessageBatch{MessageBatch: &remote.MessageBatch{
		TypeNames: []string{packetType}, Targets: []*actor.PID{gateway}, Senders: []*actor.PID{sender},
		Envelopes: []*remote.MessageEnvelope{{MessageData: data, Sender: 1}},
	}}
}

// CheckAddress returns an error unless a host and port may be used, with or without TLS.
func CheckAddress(address string, secure bool) error {
	host, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = net.LookupPort("tcp", port)
	}
	if err != nil {
		return fmt.Errorf("%q is no host and port, such as 127.0.0.1:9465", address)
	}
	if ip, _ := netip.ParseAddr(host); !secure && !ip.IsLoopback() && host != "localhost" {
		return fmt.Errorf("%s is not a loopback address, and so needs --cert: spillover certs makes the files", address)
	}
	return nil
}
