package node

import (
	"crypto/tls"
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/asynkron/protoactor-go/actor"
	"github.com/asynkron/protoactor-go/remote"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/node/wire"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// refused runs a node that the plant must turn away for good.
func (r *rig) refused(want string, opts Options) {
	r.Helper()
	if opts.Plant = listener.Address(); opts.Identity == nil {
		opts.Identity = identities[opts.Name]
	}
	if err := must(New(opts)).Run(r.ctx, dialer); !errors.Is(err, core.ErrRefused) || !strings.Contains(err.Error(), want) {
		r.Errorf("got %v, want a refusal with %q", err, want)
	}
}

// unharmed shows that the plan is as it was, and that every firm's agents still work.
func (r *rig) unharmed(before *lotsize.Plan) {
	r.Helper()
	if r.service.Current().Plan != before {
		r.Error("the plan changed")
	}
	r.change("acme", r.rush(0))
	r.expect(r.planOf(9), r.whole)
}

func TestANodeThatDoesNotFitIsToldWhy(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.whole.Periods = strings.Split("a b c d e f g h i j k l", " ")
	before := r.start()
	shifted := only(r.whole)
	shifted.Periods = strings.Split("b c d e f g h i j k l m", " ")
	r.refused(`is for "east", and cannot speak for "acme"`, Options{Name: "acme", Identity: identities["east"], Problem: only(r.whole)})
	r.refused("is taken", Options{Name: "east", Problem: only(r.whole, "acme")})
	r.refused("has 2 periods, and the plant has 12", Options{Name: "east", Problem: &lotsize.Problem{Capacity: []float64{1, 1}}})
	r.refused(`period 1 is "b" in the firm's file, and "a" at the plant`, Options{Name: "east", Problem: shifted})
	r.refused("gives east no buffers, and the node brings the buffers 1-2", Options{Name: "east", Buffers: Buffers{Periods: []int32{0, 1}}})
	r.unharmed(before)
}

// visit joins in a firm's name without any agents, and returns the plant's answer.
func (r *rig) visit(name string, join *pb.Join) (*core.Conn, *pb.Frame, <-chan struct{}) {
	answers, ended := make(chan *pb.Frame, 1), make(chan struct{})
	conn := must(dialer.Dial(r.ctx, listener.Address(), name, identities[name], func(*core.Conn) core.Party {
		return core.Party{Ended: func() { close(ended) }, Handle: func(frame *pb.Frame) error {
			if frame.Admission != nil || frame.Refusal != nil {
				answers <- frame
			}
			return nil
		}}
	}))
	r.Cleanup(func() { conn.Close(nil) })
	join.Window = &pb.Window{Horizon: int32(r.whole.Horizon()), Periods: join.Window.GetPeriods()}
	conn.Send(&pb.Frame{Join: join})
	select {
	case answer := <-answers:
		return conn, answer, ended
	case <-ended:
		return conn, nil, ended
	}
}

func TestANodeCannotSpeakForAnother(t *testing.T) {
	r := newRig(t, actors.Standing)
	before := r.start()
	if _, answer, _ := r.visit("acme", &pb.Join{}); !answer.GetRefusal().GetTemporary() {
		t.Errorf("a second acme got %v", answer)
	}
	conn, answer, ended := r.visit("east", &pb.Join{Process: 1})
	head := protocol.Header{From: protocol.OwnerAt(0), To: protocol.BufferAt(0), Epoch: uint64(answer.Admission.Life.Epoch)<<32 + 1, Step: 1}
	conn.Post(&protocol.Bids{Header: head, Usage: 1, Requests: []protocol.Request{{Priority: 1e9, Want: 1e6}}}, true)
	<-ended
	if _, answer, _ := r.visit("east", &pb.Join{Process: 1}); !strings.Contains(answer.GetRefusal().GetReason(), "spoke for another node's owner") {
		t.Errorf("on its return the node got %v", answer)
	}
	r.unharmed(before)
}

func TestALargeFrameArrivesInPiecesAndAHugeOneIsRefused(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.startPlant()
	labels := func(bytes int) *pb.Join {
		return &pb.Join{Window: &pb.Window{Periods: slices.Repeat([]string{strings.Repeat("w", 1000)}, bytes/1000)}}
	}
	join := labels(5 << 20)
	join.Buffers = []int32{0}
	if _, answer, _ := r.visit("east", join); !strings.Contains(answer.GetRefusal().GetReason(), "buffers 1-1") {
		t.Errorf("a frame past gRPC's limit got %v", answer)
	}
	if _, answer, _ := r.visit("east", labels(core.MaxFrameBytes+1000)); answer != nil {
		t.Errorf("a frame past the limit got %v", answer)
	}
}

func batch(target, typeName string, message proto.Message) *remote.RemoteMessage {
	return &remote.RemoteMessage{MessageType: &remote.RemoteMessage_MessageBatch{MessageBatch: &remote.MessageBatch{
		TypeNames: []string{typeName}, Targets: []*actor.PID{actor.NewPID(listener.Address(), target)},
		Envelopes: []*remote.MessageEnvelope{{MessageData: must(proto.Marshal(message))}},
	}}}
}

func TestBadPeersChangeNothing(t *testing.T) {
	r := newRig(t, actors.Standing)
	before := r.start()
	anonymous := identities["acme"].TLS()
	anonymous.Certificates = []tls.Certificate{}
	east, version := credentials.NewTLS(identities["east"].TLS()), strconv.Itoa(wire.Version)
	packet := func(data []byte) *remote.RemoteMessage {
		return batch("gateway", "spillover.wire.Packet", &pb.Packet{Data: data})
	}
	leave := packet(must(proto.Marshal(&pb.Frame{Leave: true})))
	for name, c := range map[string]struct {
		security      credentials.TransportCredentials
		node, version string
		message       *remote.RemoteMessage
		want          string
	}{
		"no TLS":           {insecure.NewCredentials(), "acme", version, leave, "Unavailable"},
		"no certificate":   {credentials.NewTLS(anonymous), "acme", version, leave, "Unavailable"},
		"another firm's":   {east, "acme", version, leave, "cannot speak for"},
		"another version":  {east, "east", "999", leave, "protocol version"},
		"a stop":           {east, "east", version, batch("gateway", "actor.Stop", &actor.Stop{}), "unknown message"},
		"an unknown type":  {east, "east", version, batch("gateway", "no.Such", &pb.Packet{}), "unknown message"},
		"another actor":    {east, "east", version, batch("activator", "spillover.wire.Packet", &pb.Packet{}), "unknown message"},
		"an empty message": {east, "east", version, &remote.RemoteMessage{}, "unknown message"},
		"no frame":         {east, "east", version, packet([]byte{0xff}), "Unavailable"},
		"an unknown frame": {east, "east", version, packet([]byte{0xf8, 0x01, 0x01}), "Unavailable"},
	} {
		conn := must(grpc.NewClient(listener.Address(), grpc.WithTransportCredentials(c.security), grpc.WithNoProxy()))
		client := remote.NewRemotingClient(conn)
		stream, err := client.Receive(metadata.AppendToOutgoingContext(r.ctx, "spillover-protocol", c.version, "spillover-node", c.node))
		if err == nil {
			request := &remote.ConnectRequest{ConnectionType: &remote.ConnectRequest_ServerConnection{ServerConnection: &remote.ServerConnection{}}}
			_, _ = stream.Send(&remote.RemoteMessage{MessageType: &remote.RemoteMessage_ConnectRequest{ConnectRequest: request}}), stream.Send(c.message)
		}
		for err == nil {
			_, err = stream.Recv()
		}
		if !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", name, err, c.want)
		}
		if _, err := client.ListProcesses(r.ctx, &remote.ListProcessesRequest{}); err == nil {
			t.Errorf("%s: the plant listed its actors", name)
		}
		conn.Close()
	}
	r.unharmed(before)
}
