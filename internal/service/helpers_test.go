package service

import (
	"bytes"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/service/store"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func example(t testing.TB) *lotsize.Problem {
	problem, err := lotsize.LoadProblem("../../examples/replanning/plant.json")
	must(t, err)
	return problem
}

// started returns the example plant once it has a plan. The strategy defaults to standing.
func started(t testing.TB, opts Options) *Plant {
	t.Helper()
	return startedWith(t, example(t), opts)
}

func startedWith(t testing.TB, problem *lotsize.Problem, opts Options) *Plant {
	t.Helper()
	if opts.Engine.Strategy == "" {
		opts.Engine.Strategy = actors.Standing
	}
	p, err := Start(problem, opts)
	must(t, err)
	t.Cleanup(func() { _ = p.Close() })
	p.awaitPlan(t.Context())
	return p
}

func opened(t testing.TB, dir string) *State {
	t.Helper()
	state, err := OpenState(dir)
	must(t, err)
	t.Cleanup(func() { _ = state.Close() })
	return state
}

func addCapacity(period int, amount float64) Request {
	return Request{Changes: []lotsize.Change{{Kind: lotsize.ChangeCapacity, Period: period, Add: &amount}}}
}

func keyed(key string, r Request) Request {
	r.Key = key
	return r
}

func change(t testing.TB, p *Plant, r Request) *Result {
	t.Helper()
	result, err := p.Change(t.Context(), r)
	must(t, err)
	return result
}

func faults(t testing.TB, list string) []fault.Fault {
	t.Helper()
	faults, err := fault.Read(strings.NewReader("faults: ["+list+"]"), "faults.yaml")
	must(t, err)
	return faults
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func capacity(p *Plant) []float64 { return p.Current().Plan.Problem.Capacity }

// eventually waits for a state that no event announces.
func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("never saw %s", what)
		}
	}
}

// infeasible checks a snapshot as a client would, from its JSON.
func infeasible(s *Snapshot) error {
	problem, err := lotsize.ReadProblem(bytes.NewReader(s.ProblemJSON), "problem.json")
	if err != nil {
		return err
	}
	plan, err := lotsize.ReadPlan(bytes.NewReader(s.PlanJSON), "plan.json")
	if err != nil {
		return err
	}
	return plan.BelongsTo(problem)
}

// A disk is a store whose saves a test decides.
type disk struct {
	mu     sync.Mutex
	onSave func() error
}

func (d *disk) set(onSave func() error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.onSave = onSave
}

func (d *disk) Save(store.Records) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.onSave == nil {
		return nil
	}
	return d.onSave()
}

func (d *disk) Size() int64  { return 0 }
func (d *disk) Close() error { return nil }
