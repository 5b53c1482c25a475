package lotsize_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/lotsize"
)

type plant struct {
	problem *lotsize.Problem
	plan    *lotsize.Plan
}

func storedPlants() []plant { return []plant{{storedProblem(), storedPlan()}, {shop(), shopPlan()}} }

// exercise does to an accepted problem all that needs no engine.
func exercise(t *testing.T, p *lotsize.Problem) {
	t.Helper()
	if again, err := parseProblem(string(must(p.MarshalJSON()))); err != nil || again.Fingerprint() != p.Fingerprint() {
		t.Fatalf("an accepted problem does not read back: %v", err)
	}
	idle := &lotsize.Plan{}
	for i := range p.Items {
		it := &p.Items[i]
		it.NetDemand()
		idle.Items = append(idle.Items, it.Part(it.Trim(it.PinnedLots(), p.Frozen)))
	}
	if got := kinds(p, idle.Shifted(0, p.Horizon())); got != "" || p.Admits(p) != nil {
		t.Fatalf("making nothing has the violations %q; %v", got, p.Admits(p))
	}
	p.Obstacles()
	p.Overloads()
}

// tryChanges applies changes as they are and as they are written, which must come to the same.
func tryChanges(t *testing.T, to plant, changes []lotsize.Change) {
	t.Helper()
	before := to.problem.Fingerprint()
	next, err := to.problem.Apply(changes, to.plan)
	if to.problem.Fingerprint() != before {
		t.Fatalf("%v altered the old problem", changes)
	}
	if err != nil {
		return
	}
	exercise(t, next)
	var written []lotsize.Change
	if err := json.Unmarshal(must(json.Marshal(changes)), &written); err != nil {
		t.Fatalf("%v do not read back: %v", changes, err)
	}
	if diff := cmp.Diff(next, must(to.problem.Apply(written, to.plan))); diff != "" {
		t.Fatalf("%v read back as others:\n%s", changes, diff)
	}
}

func FuzzReadProblem(f *testing.F) {
	for _, path := range must(filepath.Glob("testdata/*-v?.*")) {
		f.Add(must(os.ReadFile(path)))
	}
	plants := storedPlants()
	f.Fuzz(func(t *testing.T, data []byte) {
		p, _ := parseProblem(string(data))
		plan, _ := lotsize.ReadPlan(bytes.NewReader(data), "")
		changes, _ := lotsize.ReadChanges(bytes.NewReader(data), "")
		if p != nil {
			exercise(t, p)
		}
		for _, stored := range plants {
			tryChanges(t, stored, changes)
			if p != nil {
				_, _ = stored.problem.Align(p)
				_, _ = p.Align(stored.problem)
				_ = stored.plan.BelongsTo(p)
			}
			if plan != nil {
				_ = plan.BelongsTo(stored.problem)
				if match, err := plan.Match(stored.problem, new(1)); err == nil {
					lotsize.Check(stored.problem, plan.Shifted(match.Shift, stored.problem.Horizon()))
				}
			}
		}
	})
}

// FuzzApply lets each byte choose a sound change, to reach the lists that edits of text seldom do.
func FuzzApply(f *testing.F) {
	choices := append(must(lotsize.LoadChanges("testdata/changes-v2.yaml")), must(lotsize.ReadChanges(bytes.NewBufferString(`[
 {kind: freeze, through: 2}, {kind: advance, through: 1}, {kind: advance, through: 2, append: [{label: W5}]},
 {kind: remove_item, item: shaft}, {kind: remove_route, item: gear, route: milled}, {kind: remove_resource, resource: mill},
 {kind: add_item, item: {name: shaft, demand: [0, 0, 1, 1], lead_time: 1, routes: [{name: r, uses: [{resource: crew}]}]}},
 {kind: pin, item: gear, period: 2, through: 3}, {kind: pin, item: shaft, period: 2}, {kind: stock, item: shaft, set: 3},
 {kind: rule, item: shaft, rule: lead_time, add: 2}, {kind: rule, item: shaft, rule: safety_stock, clear: true},
 {kind: rule, item: gear, rule: max_stock, set: 3}, {kind: rule, item: shaft, rule: first_period, add: 1}]`), "c.yaml"))...)
	for first := range choices {
		f.Add([]byte{byte(first)})
		f.Add([]byte{10, 11, byte(first), 17, 18})
	}
	to := plant{shop(), shopPlan()}
	f.Fuzz(func(t *testing.T, picks []byte) {
		var changes []lotsize.Change
		for _, pick := range picks {
			// A refused change is left out, so that long lists get through.
			longer := append(changes, choices[int(pick)%len(choices)]) //nolint:gocritic // The shorter list is kept on purpose.
			if next, err := to.problem.Apply(longer, to.plan); err == nil {
				if changes = longer; to.problem.Admits(next) != nil {
					t.Fatalf("after %v: %v", changes, to.problem.Admits(next))
				}
			}
		}
		tryChanges(t, to, changes)
	})
}
