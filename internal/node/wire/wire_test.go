package wire

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

const horizon = 2

// fill gives each field that a value can reach a number of its own.
func fill(v reflect.Value, next *int) {
	*next++
	switch {
	case v.CanInt():
		v.SetInt(int64(*next))
	case v.CanUint():
		v.SetUint(uint64(*next))
	case v.CanFloat():
		v.SetFloat(float64(*next) + 0.5)
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), horizon, horizon))
		for i := range horizon {
			fill(v.Index(i), next)
		}
	default:
		for i := range v.NumField() {
			fill(v.Field(i), next)
		}
	}
}

func filled[M protocol.Message](from, to protocol.Agent) (message M) {
	fill(reflect.ValueOf(&message).Elem(), new(int))
	message.Head().From, message.Head().To = from, to
	return message
}

func overTheWire(t testing.TB, e *Encoder, messages ...protocol.Message) *pb.Frame {
	frame, rest := e.Pack(messages)
	data, err := proto.Marshal(frame)
	frame = &pb.Frame{}
	if err != nil || len(rest) > 0 || proto.Unmarshal(data, frame) != nil {
		t.Fatalf("%d messages were left over: %v", len(rest), err)
	}
	return frame
}

var coordinator, owner, buffer = protocol.Agent{}, protocol.OwnerAt(7), protocol.BufferAt(1)

func TestEveryFieldOfTheProtocolTravelsButTheCostByPart(t *testing.T) {
	report := filled[*protocol.Report](owner, coordinator)
	sent := []protocol.Message{
		filled[*protocol.Bids](owner, buffer), filled[*protocol.Grants](buffer, owner),
		filled[*protocol.Open](coordinator, owner), filled[*protocol.Clear](coordinator, buffer),
		report, filled[*protocol.Resend](buffer, owner), filled[*protocol.Hello](owner, coordinator),
	}
	got, err := (&Decoder{Horizon: horizon, Calls: true}).unpack(overTheWire(t, &Encoder{}, sent...))
	report.Tally.Cost = lotsize.Cost{Total: report.Tally.Cost.Total}
	if diff := cmp.Diff(sent, got); err != nil || diff != "" {
		t.Fatalf("%v; sent and received differ:\n%s", err, diff)
	}
}

func open(board []*protocol.Cutoff, push bool) *protocol.Open {
	return &protocol.Open{Header: protocol.Header{To: owner}, Board: board, Rules: protocol.Rules{Push: push}}
}

func TestACutoffOrAQueryTravelsOnce(t *testing.T) {
	first := []*protocol.Cutoff{{Room: 1}, {Room: 2}}
	second := []*protocol.Cutoff{first[0], {Room: 3}}
	ask := &protocol.Open{Header: protocol.Header{To: owner}, Query: &protocol.Query{Prices: []float64{1, 2}, Capacity: []protocol.Amount{3, 4}}}
	// A new resource adds buffers, and a roll may take them away.
	sent := []protocol.Message{open(first, true), open(first, true), open(second, true), ask, ask, open(slices.Concat(second, first), true), open(first, true)}
	frame := overTheWire(t, &Encoder{}, sent...)
	var news []int
	for _, envelope := range frame.Messages {
		news = append(news, len(envelope.GetOpen().GetBoard().GetCutoffs())+len(envelope.GetOpen().GetQuery().GetPrices()))
	}
	got, err := (&Decoder{Horizon: horizon, Calls: true}).Unpack(frame)
	if want := []int{2, 0, 1, 2, 0, 4, 2}; err != nil || !slices.Equal(news, want) || !cmp.Equal(sent, got) {
		t.Fatalf("%v; the calls had %v entries, want %v\n%s", err, news, want, cmp.Diff(sent, got))
	}
}

func TestOthersPrioritiesTravelOnlyWhereABidMayPush(t *testing.T) {
	board := slices.Repeat([]*protocol.Cutoff{{Ledges: []protocol.Ledge{{Rank: protocol.Rank{Priority: 9}}}}}, horizon)
	got, err := (&Decoder{Horizon: horizon, Calls: true}).Unpack(overTheWire(t, &Encoder{}, open(board, false), open(board, true), open(board, false)))
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []int{0, 1, 0} {
		if ledges := got[i].(*protocol.Open).Board[0].Ledges; len(ledges) != want {
			t.Errorf("call %d has the ledges %v, want %d", i, ledges, want)
		}
	}
}

func TestALargeBatchIsSplit(t *testing.T) {
	request := protocol.Request{Period: 1, Priority: math.Pi, Want: 1 << 30, Held: 1 << 30, Expect: 1 << 30}
	bids := &protocol.Bids{Header: protocol.Header{From: owner, To: buffer}, Usage: 1, Requests: []protocol.Request{request, request}}
	const count = 50_000
	got := 0
	for rest := slices.Repeat([]protocol.Message{bids}, count); len(rest) > 0; {
		var frame *pb.Frame
		frame, rest = new(Encoder).Pack(rest)
		messages, err := (&Decoder{Horizon: horizon}).Unpack(frame)
		if got += len(messages); err != nil || proto.Size(frame) > 2*frameBytes {
			t.Fatalf("a frame of %d bytes: %v", proto.Size(frame), err)
		}
	}
	if got != count {
		t.Errorf("%d of %d parcels arrived", got, count)
	}
}

func sound(t testing.TB) *pb.Frame {
	return overTheWire(t, &Encoder{},
		&protocol.Bids{Header: protocol.Header{From: owner, To: buffer}, Usage: 1, Requests: []protocol.Request{{Want: 1}}},
		&protocol.Grants{Header: protocol.Header{From: buffer, To: owner}, Grants: []protocol.Grant{{Want: 1}}},
		&protocol.Report{
			Header: protocol.Header{From: owner}, Sent: []int32{0, 1}, Terms: &protocol.Terms{Usage: 1},
			Tally:  &protocol.Tally{Production: []int64{1, 0}, Allocations: []lotsize.Allocation{{Due: 1, Made: 1, Quantity: 1}}},
			Answer: &protocol.Answer{Proposals: []protocol.Proposal{{Lots: []int64{0, 1}}}},
		})
}

func TestMalformedFramesAreRefused(t *testing.T) {
	if _, err := (&Decoder{Horizon: horizon}).Unpack(sound(t)); err != nil {
		t.Fatal(err)
	}
	for name, spoil := range map[string]func(f *pb.Frame, r *pb.Report){
		"no usage":              func(f *pb.Frame, _ *pb.Report) { f.Bids.Usage[0] = 0 },
		"negative want":         func(f *pb.Frame, _ *pb.Report) { f.Bids.Want[0] = -1 },
		"NaN bid":               func(f *pb.Frame, _ *pb.Report) { f.Bids.Priority[0] = math.NaN() },
		"bid past the horizon":  func(f *pb.Frame, _ *pb.Report) { f.Bids.Period[0] = horizon },
		"no such buffer":        func(f *pb.Frame, _ *pb.Report) { f.Bids.Parcels.Buffer[0] = MaxBuffers },
		"negative owner":        func(f *pb.Frame, _ *pb.Report) { f.Bids.Parcels.Owner[0] = -1 },
		"rows that are missing": func(f *pb.Frame, _ *pb.Report) { f.Bids.Parcels.Count[0] = math.MaxUint32 },
		"short column":          func(f *pb.Frame, _ *pb.Report) { f.Grants.Got = nil },
		"no parcels":            func(f *pb.Frame, _ *pb.Report) { f.Grants.Parcels = nil },
		"grant out of range":    func(f *pb.Frame, _ *pb.Report) { f.Grants.Period[0] = -1 },
		"no body":               func(f *pb.Frame, _ *pb.Report) { f.Messages[0].Body = nil },
		"a call from a node":    func(f *pb.Frame, _ *pb.Report) { f.Messages[0].Body = &pb.Envelope_Clear{Clear: &pb.Clear{}} },
		"to a liquid":           func(f *pb.Frame, _ *pb.Report) { f.Messages[0].ToRole = uint32(protocol.Liquid) },
		"report to an owner":    func(f *pb.Frame, _ *pb.Report) { f.Messages[0].ToRole = uint32(protocol.Owner) },
		"a parcel sent twice":   func(_ *pb.Frame, r *pb.Report) { r.Sent[1] = 0 },
		"terms without usage":   func(_ *pb.Frame, r *pb.Report) { r.Terms.Usage = 0 },
		"short production":      func(_ *pb.Frame, r *pb.Report) { r.Tally.Production = nil },
		"infinite cost":         func(_ *pb.Frame, r *pb.Report) { r.Tally.Total = math.Inf(1) },
		"allocation at 0":       func(_ *pb.Frame, r *pb.Report) { r.Tally.Allocations.Made[0] = 0 },
		"uneven allocations":    func(_ *pb.Frame, r *pb.Report) { r.Tally.Allocations.Due = nil },
		"a route with no row":   func(f *pb.Frame, _ *pb.Report) { f.Bids.Route = []int32{0, 1} },
		"negative route":        func(f *pb.Frame, _ *pb.Report) { f.Grants.Route = []int32{-1} },
		"negative route usage":  func(f *pb.Frame, _ *pb.Report) { f.Bids.RouteUsage = []int64{-1} },
		"uneven uses":           func(_ *pb.Frame, r *pb.Report) { r.Terms.Routes = []*pb.Uses{{Resource: []int32{0}}} },
		"half a route's lots":   func(_ *pb.Frame, r *pb.Report) { r.Tally.Production = []int64{1, 0, 0} },
		"a route with no lots":  func(_ *pb.Frame, r *pb.Report) { r.Tally.Allocations.Route = []int32{1} },
		"negative slack":        func(_ *pb.Frame, r *pb.Report) { r.Answer.Slack = -1 },
		"negative lot":          func(_ *pb.Frame, r *pb.Report) { r.Answer.Proposals[0].Lots[0] = -1 },
	} {
		frame := sound(t)
		spoil(frame, frame.Messages[0].GetReport())
		if messages, err := (&Decoder{Horizon: horizon}).Unpack(frame); err == nil || messages != nil {
			t.Errorf("%s: got %d messages and the error %v", name, len(messages), err)
		}
	}
}

// FuzzUnpack checks that whatever is accepted can be relayed, and is accepted again.
func FuzzUnpack(f *testing.F) {
	for _, frame := range []*pb.Frame{sound(f), overTheWire(f, &Encoder{}, open([]*protocol.Cutoff{{}, {}}, true))} {
		data, _ := proto.Marshal(frame)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		frame := &pb.Frame{}
		if proto.Unmarshal(data, frame) != nil {
			return
		}
		messages, _ := (&Decoder{Horizon: horizon, Calls: true}).Unpack(frame)
		again, err := (&Decoder{Horizon: horizon, Calls: true}).Unpack(overTheWire(t, &Encoder{}, messages...))
		if err != nil || len(again) != len(messages) {
			t.Fatalf("%d of %d messages were relayed: %v", len(again), len(messages), err)
		}
	})
}
