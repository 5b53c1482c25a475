package service

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

func changes(t *testing.T, list string) Request {
	changes, err := lotsize.ReadChanges(strings.NewReader("changes: ["+list+"]"), "changes.yaml")
	must(t, err)
	return Request{Changes: changes}
}

func TestEveryKeptRevisionComesBackAfterARestart(t *testing.T) {
	dir := t.TempDir()
	state := opened(t, dir)
	p := started(t, Options{State: state, History: 5})
	seen := []*Snapshot{nil, p.Current()}
	for _, list := range []string{
		`{kind: capacity, period: 4, scale: 0.5}`, `{kind: add_item, item: {name: "+a\n=0 1", demand: [1, 2, 3, 4, 5, 6]}}`,
		`{kind: advance, through: W2, append: [{label: W7, demand: {gear: 9}}]}`, `{kind: remove_item, item: valve}`, `{kind: freeze, through: 1}`, ``,
	} {
		result := change(t, p, changes(t, list))
		equal(t, "lots moved by "+list, result.LotsMoved, result.Replan.LotsMoved)
		seen = append(seen, p.Current())
	}
	must(t, errors.Join(p.Close(), state.Close()))

	now := started(t, Options{State: opened(t, dir)}).Current()
	equal(t, "revisions", now.Revisions(), p.Current().Revisions())
	for n := range uint64(9) {
		then, err := now.At(n)
		if n < 3 || n > 7 {
			equal(t, fmt.Sprint("no revision ", n), errors.Is(err, ErrNoRevision), true)
			continue
		}
		must(t, err)
		equal(t, fmt.Sprint("revision ", n), string(then.ProblemJSON)+string(then.PlanJSON), string(seen[n].ProblemJSON)+string(seen[n].PlanJSON))
	}
}

func TestARestoreUndoesAFreezeAndAnAdvance(t *testing.T) {
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing, actors.Refined} {
		opts := Options{Engine: actors.Options{Strategy: strategy, Steps: 5}}
		p, plain := started(t, opts), started(t, opts)
		first := p.Current()
		change(t, p, changes(t, `{kind: advance, through: W1, append: [{label: W7}]}, {kind: capacity, period: 3, set: 50}, {kind: freeze, through: 2}`))
		preview, err := p.Preview(t.Context(), Request{Restore: 1})
		must(t, err)
		back := change(t, p, keyed("undo", Request{Restore: 1}))
		equal(t, "revisions", []uint64{preview.Revision, back.Revision, p.Current().Describe().Restored}, []uint64{2, 3, 1})
		equal(t, "lots moved", []any{back.LotsMoved > 0, back.LotsMoved}, []any{true, preview.LotsMoved})
		equal(t, "what is served", string(p.Current().ProblemJSON)+string(p.Current().PlanJSON), string(first.ProblemJSON)+string(first.PlanJSON))
		equal(t, "a retry", change(t, p, keyed("undo", Request{Restore: 1})).Replayed, true)

		next := change(t, p, addCapacity(1, -60))
		equal(t, "next revision", next.Revision, 4)
		equal(t, "next plan", next.After.Items, change(t, plain, addCapacity(1, -60)).After.Items)
	}
}

func TestAPlantWithNodesRefusesARestoreAndATable(t *testing.T) {
	p := started(t, Options{Partner: partner{}})
	for _, r := range []Request{{Restore: 1}, {Table: &Table{}}} {
		if _, err := p.Change(t.Context(), r); !errors.Is(err, ErrRefused) || !strings.Contains(err.Error(), "the firms keep their own items") {
			t.Errorf("got %v", err)
		}
	}
}

func TestStoredHistoriesStillOpen(t *testing.T) {
	for folder, kept := range map[string]int{"state-v1": 1, "state-v2": 3} {
		dir := t.TempDir()
		must(t, os.CopyFS(dir, os.DirFS("testdata/"+folder)))
		p := started(t, Options{State: opened(t, dir)})
		found := p.Current()
		equal(t, "revisions of "+folder, len(found.Revisions()), kept)
		change(t, p, addCapacity(1, 5))
		for _, revision := range found.Revisions() {
			equal(t, "cost of a restored plan", change(t, p, Request{Restore: revision.Revision}).Cost, revision.Cost)
			must(t, infeasible(p.Current()))
		}
	}
}

func TestARequestsSettingsAreItsOwn(t *testing.T) {
	p := started(t, Options{Engine: actors.Options{Strategy: actors.Refined, Steps: 5}, Calm: Calm{MoveCost: new(7.0), FirmThrough: "W1"}})
	r := keyed("k", addCapacity(4, -100))
	r.MoveCost, r.Scope = new(0.0), actors.Full
	equal(t, "its move cost", *change(t, p, r).Replan.MoveCost, 0)
	equal(t, "stored settings", p.Current().Describe().Calm, Calm{actors.Full, new(0.0), "W1"})
	r.MoveCost = new(1.0)
	if _, err := p.Change(t.Context(), r); !errors.Is(err, ErrKeyReused) {
		t.Errorf("got %v", err)
	}
	equal(t, "the plant's, once its firm period has passed", *change(t, p, changes(t, `{kind: advance, through: W1}`)).Replan.MoveCost, 7)
}
