package main

import (
	"bytes"
	"encoding/binary"
	"maps"
	"math"
	"net/http"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/asynkron/protoactor-go/remote"
	"golang.org/x/net/http2"
	"golang.org/x/net/http2/hpack"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// A wiretap keeps every byte that a firm puts on its sockets.
type wiretap struct {
	mu   sync.Mutex
	data []byte
}

func (w *wiretap) Write(data []byte) (int, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.data = append(w.data, data...)
	return len(data), nil
}

// fieldsSent reads a firm's traffic through every layer, and names each field that has a value.
type fieldsSent map[string]bool

func (sent fieldsSent) readConnection(r *nodeRig, data []byte) {
	framer := http2.NewFramer(nil, bytes.NewReader(data))
	framer.ReadMetaHeaders = hpack.NewDecoder(4096, nil)
	var stream, pieces []byte
	for frame, err := framer.ReadFrame(); err == nil; frame, err = framer.ReadFrame() {
		switch frame := frame.(type) {
		case *http2.MetaHeadersFrame:
			for _, header := range frame.Fields {
				sent[header.Name] = true
			}
		case *http2.DataFrame:
			stream = append(stream, frame.Data()...)
		}
	}
	// A gRPC message is a flag, a length and that many bytes.
	for len(stream) >= 5 && len(stream) >= 5+int(binary.BigEndian.Uint32(stream[1:])) {
		end, message := 5+binary.BigEndian.Uint32(stream[1:]), &remote.RemoteMessage{}
		sent.read(r, stream[5:end], message)
		stream = stream[end:]
		for _, envelope := range message.GetMessageBatch().GetEnvelopes() {
			packet := &pb.Packet{}
			sent.read(r, envelope.MessageData, packet)
			if pieces = append(pieces, packet.Data...); !packet.More {
				sent.read(r, pieces, &pb.Frame{})
				pieces = nil
			}
		}
	}
}

func (sent fieldsSent) read(r *nodeRig, data []byte, into proto.Message) {
	r.check(proto.Unmarshal(data, into))
	sent.note(into.ProtoReflect())
}

func (sent fieldsSent) note(message protoreflect.Message) {
	name := string(message.Descriptor().Name())
	if len(message.GetUnknown()) > 0 {
		sent[name+".(unknown)"] = true
	}
	message.Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		switch {
		case field.Message() == nil || field.IsMap():
			sent[name+"."+string(field.Name())] = true
		case field.IsList():
			for i := range value.List().Len() {
				sent.note(value.List().Get(i).Message())
			}
		default:
			sent.note(value.Message())
		}
		return true
	})
}

// fieldsListed returns the fields in the tables of what a firm sends that hold for a strategy.
func fieldsListed(r *nodeRig) map[string]bool {
	page, err := os.ReadFile("../../docs/privacy.md")
	r.check(err)
	_, section, _ := strings.Cut(string(page), "\n## What a firm sends\n")
	section, _, _ = strings.Cut(section, "\n## ")
	listed := map[string]bool{}
	for _, row := range regexp.MustCompile(`(?m)^\|([^|]*)\|([^|]*)\|`).FindAllStringSubmatch(section, -1) {
		if strings.TrimSpace(row[2]) == "all" || strings.Contains(row[2], string(r.strategy)) {
			for _, field := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(row[1], -1) {
				listed[field[1]] = true
			}
		}
	}
	return listed
}

// addRoutesAndRules gives each item two routes that share a crew, and rules. The costs are a route's two, and that of a shortfall.
func (r *nodeRig) addRoutesAndRules(costs []float64) {
	r.whole.Capacity, r.whole.Resources = nil, []lotsize.Resource{{Name: "robot", Capacity: r.whole.Capacity}, {Name: "crew", Capacity: r.whole.Capacity}}
	for i := range r.whole.Items {
		item := &r.whole.Items[i]
		item.LeadTime, item.FirstPeriod, item.LastPeriod, item.Routes = 1, 2, 7, []lotsize.Route{
			{Name: "fast", UnitCost: costs[:1], SetupCost: costs[1:2], Uses: []lotsize.Use{{Resource: "robot"}, {Resource: "crew", Usage: 0.5}}},
			{Name: "by hand", Uses: []lotsize.Use{{Resource: "crew", Usage: 3}}},
		}
		if r.strategy == actors.Refined {
			item.MinLot, item.MaxLot, item.LotMultiple, item.SafetyStock, item.ShortfallCost = 48, 4800, 24, lotsize.Series{50}, &costs[2]
		}
	}
}

func TestNodesSendOnlyWhatThePrivacyPageLists(t *testing.T) {
	t.Parallel()
	secrets := []float64{7.0312, 311.0271, 1.0413, 2.0919, 905.0377, 6.0153, 287.0449, 1.5077}
	for strategy, expected := range map[actors.Strategy]string{actors.Paper: "Tally.heuristic", actors.Standing: "Terms.highest", actors.Refined: "Proposal.cost"} {
		r, tap := newNodeRig(t, strategy, 6, 8), &wiretap{}
		for i := range r.whole.Items {
			item := &r.whole.Items[i]
			item.UnitCost, item.SetupCost, item.HoldingCost, item.BackorderCost = lotsize.Series(secrets[:1]), lotsize.Series(secrets[1:2]), lotsize.Series(secrets[2:3]), lotsize.Series(secrets[3:4])
			item.LostSaleCost, item.SetupTime = &secrets[4], 3
		}
		if strategy != actors.Paper {
			r.addRoutesAndRules(secrets[5:])
		}
		r.plain, r.tap, r.plantArgs = true, tap, []string{"--steps", "20"}
		r.writeFiles()
		r.start()
		bolt := r.firms["bolt"]
		r.planAt(bolt)
		r.ask(http.MethodPost, bolt.URL+"/api/v1/changes?scope=local", `{"changes": [{"kind": "demand", "item": "`+r.whole.Items[2].Name+`", "period": 3, "add": 50}]}`)
		r.ask(http.MethodPost, bolt.URL+"/api/v1/leave", "")
		bolt.Wait()

		tap.mu.Lock()
		sent, listed, traffic := fieldsSent{}, fieldsListed(r), tap.data
		tap.mu.Unlock()
		for connection := range bytes.SplitSeq(traffic, []byte(http2.ClientPreface)) {
			sent.readConnection(r, connection)
		}
		if !sent[expected] || !sent["Bids.priority"] || !sent["Frame.leave"] || sent["Bids.route_usage"] == (strategy == actors.Paper) {
			t.Fatalf("%s: the tap missed some of the run, and read only %v", strategy, slices.Sorted(maps.Keys(sent)))
		}
		for _, field := range slices.Sorted(maps.Keys(sent)) {
			if !listed[field] {
				t.Errorf("%s: a firm sends %s, which docs/privacy.md does not list", strategy, field)
			}
		}
		for _, cost := range secrets {
			if bytes.Contains(traffic, binary.LittleEndian.AppendUint64(nil, math.Float64bits(cost))) {
				t.Errorf("%s: the cost %v left the firm", strategy, cost)
			}
		}
	}
}
