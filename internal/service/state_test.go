package service

import (
	"context"
	"errors"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

type partner struct{}

func (partner) Health() []metrics.Node    { return nil }
func (partner) IsFirm(string) bool        { return true }
func (partner) WithNode(actors.Lost) bool { return false }
func (partner) Retire(string) error       { return nil }

func (partner) Admit(r Request, _ bool) error {
	if r.Problem != nil {
		return errors.New("the items are elsewhere")
	}
	return nil
}

func (partner) Attach(*actors.Engine, *Snapshot) {}

func (partner) Announce(*lotsize.Plan) {}

func (partner) Notes(*lotsize.Plan) []byte { return []byte("roster") }

func TestAPlantResumesAsItWas(t *testing.T) {
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing, actors.Refined} {
		dir, engine := t.TempDir(), actors.Options{Strategy: strategy, Steps: 5}
		state, outage := opened(t, dir), keyed("outage", addCapacity(4, -100))
		first := started(t, Options{State: state, Engine: engine, Partner: partner{}})
		answer := change(t, first, outage)
		must(t, errors.Join(first.Close(), state.Close()))

		state = opened(t, dir)
		second := started(t, Options{State: state, Engine: engine})
		_, err := second.Engine().Wait(t.Context())
		must(t, err)
		second.inTurn(func() {})
		equal(t, "notes", string(state.Notes), "roster")
		equal(t, "revision", second.Current().Revision, 2)
		equal(t, "plan", string(second.Current().PlanJSON), string(first.Current().PlanJSON))
		equal(t, "answer to a retry", change(t, second, outage), &Result{Outcome: answer.Outcome, Replayed: true})
	}
}

// Whatever a plant takes, it must be able to read back.
func TestExtremePlantsResume(t *testing.T) {
	for _, list := range []string{
		`{kind: capacity, period: 1, through: 6, set: 0}`,
		`{kind: capacity, period: 1, through: 6, set: 1e12}, {kind: demand, item: gear, period: 1, through: 6, set: 1e12}`,
		`{kind: cost, item: gear, cost: backorder_cost, set: 1e15}, {kind: capacity, period: 2, scale: 0.3333333333}`,
		`{kind: add_item, item: {name: "\"é\u2028", usage: 0.000001, demand: [1e12, 1e12, 1e12, 1e12, 1e12, 1e12], setup_cost: 1e15}}, {kind: capacity, period: 1, set: 1e12}, {kind: freeze, through: 1}`,
		`{kind: add_item, item: {name: free, demand: [0, 0, 0, 0, 0, 9], initial_stock: -5}}, {kind: pin, item: gear, period: 2, quantity: 133}`,
		`{kind: freeze, through: 6}`,
		`{kind: remove_item, item: valve}, {kind: remove_item, item: gear}, {kind: remove_item, item: bracket}, {kind: remove_item, item: hinge}`,
	} {
		changes, err := lotsize.ReadChanges(strings.NewReader("changes: ["+list+"]"), "changes.yaml")
		must(t, err)
		for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing, actors.Refined} {
			dir, engine := t.TempDir(), actors.Options{Strategy: strategy, Steps: 5}
			state := opened(t, dir)
			p := started(t, Options{State: state, Engine: engine})
			change(t, p, Request{Changes: changes})
			must(t, errors.Join(p.Close(), state.Close()))
			change(t, started(t, Options{State: opened(t, dir), Engine: engine}), Request{})
		}
	}
}

func TestThePlantWaitsForItsProblem(t *testing.T) {
	whole := example(t)
	whole.Items = whole.Items[:2]
	p := started(t, Options{Await: func(context.Context) (*lotsize.Problem, error) { return whole, nil }})
	equal(t, "revision and items", []int{int(p.Current().Revision), len(p.Current().Plan.Items)}, []int{1, 2})
}

func TestTheFirstFormatStillOpens(t *testing.T) {
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/state-v1")))
	p := started(t, Options{State: opened(t, dir)})
	equal(t, "capacity", capacity(p), []float64{200, 200, 200, 100, 200, 200})
	must(t, infeasible(p.Current()))
	retry := change(t, p, keyed("outage", addCapacity(4, -100)))
	equal(t, "retry", []any{retry.Replayed, retry.Revision}, []any{true, uint64(2)})
}

func TestAFullDiskRefusesAChangeAndRecovers(t *testing.T) {
	d := new(disk)
	p := started(t, Options{State: &State{store: d}})
	before := p.Current()
	d.set(func() error {
		equal(t, "readers see the old plan until the new one is stored", p.Current() == before, true)
		return syscall.ENOSPC
	})
	r := keyed("outage", addCapacity(4, -100))
	if _, err := p.Change(t.Context(), r); !errors.Is(err, ErrNotStored) || !errors.Is(err, syscall.ENOSPC) {
		t.Fatalf("got %v", err)
	}
	equal(t, "the engine's capacity", p.Engine().Problem().Capacity[3], 200)
	equal(t, "reported", p.Health().StoreError != "", true)

	d.set(nil)
	retry := change(t, p, r)
	equal(t, "revision", retry.Revision, 2)
	equal(t, "plan", retry.After.Items, change(t, started(t, Options{}), r).After.Items)
	equal(t, "store error", p.Health().StoreError, "")
}

func TestAPlantThatCannotStoreItsFirstPlanStops(t *testing.T) {
	p := started(t, Options{State: &State{store: &disk{onSave: func() error { return syscall.ENOSPC }}}})
	if err := p.Close(); !errors.Is(err, ErrNotStored) || p.Current() != nil {
		t.Errorf("got %v and %v", err, p.Current())
	}
}

func TestAPartnersRevisionIsShownOnceItIsStored(t *testing.T) {
	d := new(disk)
	p := started(t, Options{State: &State{store: d}, Partner: partner{}})
	if _, err := p.Change(t.Context(), Request{Problem: example(t)}); !errors.Is(err, ErrRefused) {
		t.Errorf("got %v", err)
	}
	d.set(func() error { return syscall.ENOSPC })
	must(t, p.Engine().Submit(addCapacity(4, -100).Changes, actors.Ripple))
	eventually(t, "the save fail", func() bool { return p.Health().StoreError != "" })
	equal(t, "capacity", capacity(p)[3], 200)
	d.set(nil)
	eventually(t, "the revision", func() bool { return capacity(p)[3] == 100 })
}
