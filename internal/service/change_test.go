package service

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestConcurrentRetriesApplyOnceAndInOneOrder(t *testing.T) {
	p := started(t, Options{})
	var clients sync.WaitGroup
	for i := range 90 {
		clients.Go(func() {
			result, err := p.Change(t.Context(), keyed(fmt.Sprint(i/3), addCapacity(1, 1)))
			if err != nil {
				t.Error(err)
			} else if !result.Replayed {
				equal(t, "capacity of the revision", result.After.Problem.Capacity[0], 199+float64(result.Revision))
			}
		})
	}
	clients.Wait()
	equal(t, "capacity", capacity(p)[0], 230)
	equal(t, "revision", p.Current().Revision, 31)
}

func TestWhatIsRefusedChangesNothing(t *testing.T) {
	p := started(t, Options{})
	change(t, p, keyed("used", addCapacity(1, 1)))
	before := p.Current()
	stale := addCapacity(1, 1)
	stale.Revision = 1
	for want, r := range map[error]Request{ErrKeyReused: keyed("used", addCapacity(1, 2)), ErrStale: stale} {
		if _, err := p.Change(t.Context(), r); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	halfBad := Request{Key: "free", Changes: append(addCapacity(1, 5).Changes, addCapacity(99, 1).Changes...)}
	if _, err := p.Change(t.Context(), halfBad); !errors.As(err, new(*lotsize.InputError)) {
		t.Errorf("got %v", err)
	}
	gone, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Change(gone, addCapacity(1, 1)); !errors.Is(err, ErrUnavailable) {
		t.Errorf("got %v", err)
	}
	equal(t, "same snapshot", p.Current() == before && p.Engine().Problem() == before.Plan.Problem, true)
	equal(t, "a refused request's key is free", change(t, p, keyed("free", addCapacity(1, 1))).Replayed, false)
}

func TestOnlyTheOldestKeysAreForgotten(t *testing.T) {
	p := started(t, Options{})
	for i := range mostReceipts + 1 {
		change(t, p, Request{Key: fmt.Sprint(i)})
	}
	equal(t, "second key replayed", change(t, p, Request{Key: "1"}).Replayed, true)
	equal(t, "first key replayed", change(t, p, Request{Key: "0"}).Replayed, false)
}

func TestAPreviewShowsWhatAChangeThenDoes(t *testing.T) {
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing, actors.Refined} {
		p := started(t, Options{Engine: actors.Options{Strategy: strategy, Steps: 5}})
		for period := 2; period <= 5; period++ {
			before, r := p.Current(), keyed(fmt.Sprint(period), addCapacity(period, -70))
			preview, err := p.Preview(t.Context(), r)
			must(t, err)
			equal(t, "unchanged", p.Current() == before, true)
			applied := change(t, p, r)
			equal(t, string(strategy), preview.After.Items, applied.After.Items)
			equal(t, "changed agents", preview.Replan.Changed, applied.Replan.Changed)
		}
	}
}

func TestShutdownStoresTheChangeUnderWay(t *testing.T) {
	dir := t.TempDir()
	state := opened(t, dir)
	p := started(t, Options{State: state, AllowFaults: true})
	must(t, p.Inject(faults(t, "{kind: drop, rate: 1}")))
	var client sync.WaitGroup
	client.Go(func() {
		if result, err := p.Change(t.Context(), addCapacity(4, -150)); err != nil || result.Status != lotsize.Stopped {
			t.Errorf("got %+v, %v", result, err)
		}
	})
	eventually(t, "the change begin", func() bool { return p.Engine().Problem().Capacity[3] == 50 })
	equal(t, "what readers see meanwhile", capacity(p)[3], 200)
	must(t, p.Close())
	client.Wait()
	must(t, infeasible(p.Current()))
	if _, err := p.Change(t.Context(), addCapacity(1, 1)); !errors.Is(err, ErrUnavailable) {
		t.Errorf("got %v", err)
	}
	must(t, state.Close())

	again := started(t, Options{State: opened(t, dir)})
	stored, err := again.Current().At(p.Current().Revision)
	must(t, err)
	equal(t, "plan", string(stored.PlanJSON), string(p.Current().PlanJSON))
	equal(t, "plan once it has gone on", awaitConverged(t, again).Items, change(t, started(t, Options{}), addCapacity(4, -150)).After.Items)
}
