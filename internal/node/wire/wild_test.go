package wire

import (
	"fmt"
	"math/rand/v2"
	"sync"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// garble sets some of the quantities, bids and costs in a message to extremes.
func garble(message protoreflect.Message, random *rand.Rand) {
	wild := func(kind protoreflect.Kind, old protoreflect.Value) protoreflect.Value {
		switch {
		case random.IntN(20) > 0:
		case kind == protoreflect.Int64Kind:
			return protoreflect.ValueOfInt64([]int64{0, 1, 1e9, maxUnits}[random.IntN(4)])
		case kind == protoreflect.DoubleKind:
			return protoreflect.ValueOfFloat64([]float64{0, -1, 1e-300, maxMagnitude, -maxMagnitude}[random.IntN(5)])
		}
		return old
	}
	message.Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		switch {
		case field.IsList():
			for i := range value.List().Len() {
				if element := value.List().Get(i); field.Message() != nil {
					garble(element.Message(), random)
				} else {
					value.List().Set(i, wild(field.Kind(), element))
				}
			}
		case field.Message() != nil:
			garble(value.Message(), random)
		default:
			message.Set(field, wild(field.Kind(), value))
		}
		return true
	})
}

func TestWhatPassesTheLimitsCrashesNobodyElse(t *testing.T) {
	seeds := 100
	if testing.Short() {
		seeds = 3
	}
	for seed := range uint64(seeds) {
		for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing, actors.Refined} {
			t.Run(fmt.Sprint(strategy, seed), func(t *testing.T) { runBesideAWildFirm(t, strategy, seed) })
		}
	}
}

// runBesideAWildFirm garbles all that the first item's owner sends.
func runBesideAWildFirm(t *testing.T, strategy actors.Strategy, seed uint64) {
	problem, err := lotsize.Generate(lotsize.Generator{Items: 4, Periods: 6, Seed: seed + 1})
	if err != nil {
		t.Fatal(err)
	}
	for k := range problem.Capacity {
		problem.Capacity[k] /= 25
	}
	if seed%2 == 1 && strategy != actors.Paper {
		problem.Capacity, problem.Resources = nil, []lotsize.Resource{{Name: "a", Capacity: problem.Capacity}, {Name: "b", Capacity: problem.Capacity}}
		for i := range problem.Items {
			problem.Items[i].Routes = []lotsize.Route{{Name: "both", Uses: []lotsize.Use{{Resource: "a"}, {Resource: "b", Usage: 0.5}}}, {Name: "one", Uses: []lotsize.Use{{Resource: "b"}}}}
		}
	}
	faults := &wildFirm{t: t, horizon: problem.Horizon(), random: rand.New(rand.NewPCG(seed, 0))}
	_, err = actors.Plan(t.Context(), problem, actors.Options{
		Strategy: strategy, Steps: 200, TimeLimit: 100 * time.Millisecond, Faults: faults,
		OnEvent: func(event actors.Event) {
			if crashed, ok := event.(actors.Crashed); ok && (crashed.Agent.Role < protocol.Owner || crashed.Agent.Owner > 0) {
				t.Errorf("%+v crashed: %v", crashed.Agent, crashed.Cause)
			}
		},
	})
	if err != nil {
		t.Error(err)
	}
}

type wildFirm struct {
	t       *testing.T
	horizon int
	mu      sync.Mutex
	random  *rand.Rand
}

func (*wildFirm) Handle(protocol.Message) actors.Mishap { return actors.Unharmed }

func (w *wildFirm) Route(message protocol.Message, deliver func(protocol.Message)) {
	head, wild := message.Head(), protocol.OwnerAt(0)
	if head.From.Role == protocol.Liquid || head.To.Role == protocol.Liquid {
		deliver(message)
		return
	}
	// What the limits refuse is garbled afresh, and lost in the end.
	for range 100 {
		packed, _ := new(Encoder).Pack([]protocol.Message{message})
		frame := proto.Clone(packed).(*pb.Frame)
		if head.From == wild {
			w.mu.Lock()
			garble(frame.ProtoReflect(), w.random)
			w.mu.Unlock()
		}
		messages, err := (&Decoder{Horizon: w.horizon, Calls: true}).Unpack(frame)
		if err == nil {
			deliver(messages[0])
			return
		} else if head.From != wild {
			if head.To != wild {
				w.t.Errorf("an honest node would hang up on %+v: %v", message, err)
			}
			return
		}
	}
}
