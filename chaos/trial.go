package chaos

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/bug"
	"github.com/spillover-engine/spillover/chaos/internal/history"
	"github.com/spillover-engine/spillover/chaos/internal/invariant"
	"github.com/spillover-engine/spillover/chaos/internal/sim"
	"github.com/spillover-engine/spillover/supervision"
)

// A trial is one run of an engine: the disturbed one, or its baseline.
type trial struct {
	*Experiment
	opts  Options
	clock supervision.Runtime
	// scheduler is nil in a live run, and cluster in a run of one process.
	scheduler *sim.Scheduler
	cluster   Cluster
	engine    *actors.Engine
	injector  *fault.Injector
	bug       bug.Bug
	// started holds back events that come before Start has returned.
	started chan struct{}
	// step is the highest that the coordinator has begun, and moved when the run last made progress.
	step  atomic.Uint64
	moved atomic.Int64
	trace trace
	// passed counts the messages of a simulated run, and lastHit is where it stood when a fault last hit one.
	passed, lastHit traffic

	// changing guards the changes that have landed, and those that a baseline has yet to repeat.
	changing       sync.Mutex
	landed, script []landing
	// changes counts the lists submitted. history is nil unless the experiment rolls.
	changes int
	// singly is set if each change is submitted by itself, as each node must submit its own.
	singly  bool
	history *history.History

	mu         sync.Mutex
	measured   Result
	round      actors.Round
	rounds     map[fault.Phase]int
	items      map[int32]string
	resources  []string
	checker    invariant.Checker
	violations map[*invariant.Invariant]int
	recovery   recovery
	journal    journal
}

func newTrial(e *Experiment, opts Options, script []landing) *trial {
	t := &trial{
		Experiment: e, opts: opts, script: script, bug: bug.Planted[e.Bug], clock: supervision.Live(), started: make(chan struct{}),
		rounds: map[fault.Phase]int{}, items: map[int32]string{}, violations: map[*invariant.Invariant]int{},
		measured: Result{Violations: []Violation{}, Faults: make([]Firing, len(e.Faults))},
		recovery: recovery{down: map[protocol.Agent]Time{}},
		journal:  journal{kinds: map[string]*sample{}},
	}
	if e.Runtime != Live {
		t.scheduler = sim.New(e.Seed)
		t.clock = t.scheduler
	}
	for i, f := range e.Faults {
		t.measured.Faults[i].Fault = f
	}
	t.checker.Broken = t.broken
	faults := fault.Options{Seed: e.Seed, Runtime: t.clock, OnHit: t.hit, OnMiss: t.miss, Change: t.change}
	if len(e.Nodes) > 0 {
		faults.Harm, t.singly = t.harm, true
	}
	t.injector = fault.NewInjector(faults)
	t.injector.Add(e.Faults...)
	return t
}

func (t *trial) now() Time { return Time(t.clock.Now()) }

func (t *trial) start(ctx context.Context) (err error) {
	opts := t.EngineOptions()
	opts.Runtime, opts.Faults, opts.OnEvent = t.clock, (*seam)(t), t.observe
	problem := t.Problem
	if t.Rolling != nil {
		t.history, problem = history.Begin(t.Problem, history.Settings(*t.Rolling), t.Seed)
	}
	if len(t.Nodes) == 0 {
		t.engine, err = actors.Start(problem, opts)
	} else if t.cluster, err = t.launch(ctx, problem, opts); err == nil {
		t.engine = t.cluster.Engine()
	}
	if err != nil {
		return err
	}
	if t.opts.OnStart != nil {
		t.opts.OnStart(t.engine)
	}
	t.progress()
	t.injector.Attach(t.engine)
	close(t.started)
	return nil
}

func (t *trial) play(ctx context.Context) error {
	if err := t.start(ctx); err != nil {
		return err
	}
	outcome, reason, err := t.drive(ctx)
	t.injector.Clear()
	if t.cluster == nil {
		t.engine.Close()
	} else if closing := t.cluster.Close(); err == nil {
		err = closing
	}
	if err == nil {
		t.conclude(outcome, reason)
	}
	return err
}
