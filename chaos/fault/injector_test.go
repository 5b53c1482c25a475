package fault_test

import (
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/sim"
	"github.com/spillover-engine/spillover/lotsize"
)

func read(t *testing.T, list string) []fault.Fault {
	t.Helper()
	faults, err := fault.Read(strings.NewReader("faults: ["+list+"]"), "body")
	if err != nil {
		t.Fatal(err)
	}
	return faults
}

func start(t *testing.T, in *fault.Injector, opts actors.Options) *actors.Engine {
	t.Helper()
	problem, err := lotsize.Generate(lotsize.Generator{Items: 5, Periods: 5})
	if err != nil {
		t.Fatal(err)
	}
	opts.Strategy = actors.Standing
	engine, err := actors.Start(problem, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(engine.Close)
	in.Attach(engine)
	return engine
}

func TestWhatBecomesOfTwoMessages(t *testing.T) {
	for list, want := range map[string][2][]uint64{
		"":                                           {{1, 2}, {1, 2}},
		"{kind: drop, times: 1}":                     {{2}, {2}},
		"{kind: drop, target: liquid}":               {{1, 2}, {1, 2}},
		"{kind: duplicate, times: 1}":                {{1, 1, 2}, {1, 1, 2}},
		"{kind: duplicate, times: 1, max: 1s}":       {{1, 2}, {1, 2, 1}},
		"{kind: delay, times: 1}":                    {{2}, {2, 1}},
		"{kind: reorder}":                            {{2, 1}, {2, 1}},
		"{kind: partition, target: buffer, for: 1s}": {nil, nil},
		"{kind: partition, target: [buffer, owner], for: 1s}": {{1, 2}, {1, 2}},
	} {
		clock := sim.New(1)
		in := fault.NewInjector(fault.Options{Runtime: clock})
		start(t, in, actors.Options{Runtime: clock})
		in.Observe(actors.Round{Number: 1})
		in.Add(read(t, list)...)
		var got []uint64
		for step := range uint64(2) {
			message := &protocol.Bids{Header: protocol.Header{From: protocol.OwnerAt(0), To: protocol.BufferAt(0), Step: step + 1}}
			in.Route(message, func(m protocol.Message) { got = append(got, m.Head().Step) })
		}
		atOnce := slices.Clone(got)
		for in.Pending() {
			clock.Step(time.Second)
		}
		if !slices.Equal(atOnce, want[0]) || !slices.Equal(got, want[1]) {
			t.Errorf("%s: %v at once and %v in the end, want %v", list, atOnce, got, want)
		}
	}
}

func TestFaultsComeAndGoOnALivePlant(t *testing.T) {
	restarted, changed := make(chan protocol.Agent, 1000), make(chan fault.Landing, 1)
	in := fault.NewInjector(fault.Options{Eager: true, Change: func(l fault.Landing) error {
		changed <- l
		return nil
	}})
	engine := start(t, in, actors.Options{Faults: in, OnEvent: func(event actors.Event) {
		in.Observe(event)
		if back, is := event.(actors.Restarted); is {
			restarted <- back.Agent
		}
	}})
	before, err := engine.Wait(t.Context())
	if err != nil {
		t.Fatal(err)
	}

	in.Add(read(t, "{kind: crash, target: buffer, period: 2, at_round: 9}, {kind: capacity, period: 1, scale: 0.5}")...)
	if agent, landing := <-restarted, <-changed; agent != protocol.BufferAt(1) || landing.Change.Period != 1 || engine.Problem() != before.Problem {
		t.Errorf("restarted %v and changed %v", agent, landing)
	}

	var adding sync.WaitGroup
	for range 4 {
		faults := read(t, "{kind: drop}, {kind: partition, target: coordinator, for: 1h}, {kind: crash, at: 1h}")
		adding.Go(func() { in.Add(faults...) })
	}
	if err := engine.Submit([]lotsize.Change{{Kind: lotsize.ChangeCapacity, Period: 1, Set: new(0.0)}}, ""); err != nil {
		t.Fatal(err)
	}
	if adding.Wait(); len(in.Faults()) < 12 || !in.Pending() {
		t.Errorf("at work: %v", in.Faults())
	}
	in.Clear()
	if after, err := engine.Wait(t.Context()); err != nil || after.Cost.Total <= before.Cost.Total || len(in.Faults()) > 0 {
		t.Errorf("after Clear: %v, with %v at work", err, in.Faults())
	}
}

func TestClearUndoesANodesFault(t *testing.T) {
	var calls []string
	clock := sim.New(1)
	in := fault.NewInjector(fault.Options{Runtime: clock, Node: func(kind fault.Kind, node string) (func() error, error) {
		calls = append(calls, string(kind)+" "+node)
		return func() error {
			calls = append(calls, "undo "+node)
			return nil
		}, nil
	}})
	in.Add(read(t, "{kind: pause_node, node: a, for: 1h}, {kind: kill_node, node: b}")...)
	start(t, in, actors.Options{Runtime: clock})
	in.Observe(actors.Round{Number: 1})
	in.Clear()
	if want := []string{"pause_node a", "kill_node b", "undo a"}; !slices.Equal(calls, want) {
		t.Errorf("got %q, want %q", calls, want)
	}
}
