package chaos_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/lotsize"
)

const cell = "problem: cell.json"

func TestAFaultNamesAResourceOrARoute(t *testing.T) {
	const press = "{kind: add_resource, resource: {name: press, capacity: [1, 1, 1, 1]}, at: settled}, "
	for faults, want := range map[string]string{
		"{kind: crash, resource: mill}":                           `"mill"/1 "mill"/2 "mill"/3 "mill"/4`,
		"{kind: crash, resource: crew, period: W3}":               `"crew"/3`,
		"{kind: crash, target: buffer, period: 2}":                `"crew"/2 "lathe"/2 "mill"/2`,
		"{kind: crash, route: turned, period: 1}":                 `"crew"/1 "lathe"/1`,
		"{kind: crash, route: turned, item: hinge, period: 1}":    `"lathe"/1`,
		"{kind: crash, route: milled, resource: mill, period: 4}": `"mill"/4`,

		press + "{kind: crash, resource: press, period: 2, at: settled}":                                                      `"press"/2`,
		"{kind: advance, through: 1, at: settled}, {kind: crash, resource: crew, period: W3, at: settled}":                    `"crew"/2`,
		"{kind: crash, resource: crew, period: W4, count: 1, rate: 1, times: 1, phase: auction, at_round: 1}":                 `"crew"/4`,
		"{kind: remove_route, item: valve, route: turned, at: settled}, {kind: crash, route: turned, period: 1, at: settled}": `"lathe"/1`,
	} {
		r := run(t, cell, "faults: ["+faults+"]", "expect: {same_plan: true}")
		passed(t, r)
		var got []string
		for _, entry := range r.Journal {
			if entry.What == "crash" {
				got = append(got, strings.TrimPrefix(entry.Agent, "buffer "))
			}
		}
		if slices.Sort(got); strings.Join(got, " ") != want {
			t.Errorf("%s hit %v, want %s", faults, got, want)
		}
	}
}

func TestAChosenBufferIsFollowedThroughARoll(t *testing.T) {
	r := run(t, cell, "faults: [{kind: delay, resource: crew, period: W3, count: 1}, {kind: advance, through: 1, at: settled}]", "expect: {same_plan: true}")
	passed(t, r)
	rolled := slices.IndexFunc(r.Journal, func(entry chaos.Entry) bool { return entry.What == "advance" })
	hits := 0
	for _, entry := range r.Journal[rolled:] {
		if entry.What == "delay" {
			if hits++; !strings.Contains(entry.Agent+entry.Detail, `buffer "crew"/2`) {
				t.Errorf("after the roll it hit %+v", entry)
			}
		}
	}
	if hits == 0 {
		t.Error("after the roll it hit nothing")
	}
}

func TestATraceNumbersRoutesAsTheItemDoes(t *testing.T) {
	named := map[string]bool{}
	_, err := chaos.Run(t.Context(), experiment(t, cell), chaos.Options{Messages: true, OnEntry: func(entry chaos.Entry) {
		for part := range strings.SplitSeq(entry.Detail, ";") {
			if _, route, has := strings.Cut(part, " on route "); has {
				named[route] = true
			}
		}
	}})
	if err != nil || len(named) != 1 || !named["2"] {
		t.Errorf("got %v and the routes %v", err, named)
	}
}

func TestABadResourceOrRouteNamesItsLine(t *testing.T) {
	for line, says := range map[string]string{
		"faults: [{kind: crash, resource: lahte}]":                                        `did you mean "lathe"`,
		"faults: [{kind: crash, route: truned}]":                                          `did you mean "turned"`,
		"faults: [{kind: crash, route: turned, item: gear}]":                              `no route "turned"`,
		"faults: [{kind: crash, route: turned, resource: mill}]":                          `does not use "mill"`,
		"faults: [{kind: crash, resource: mill, item: gear}]":                             "no agent can match",
		"faults: [{kind: crash, target: owner, route: milled}]":                           "no owner can match",
		"faults: [{kind: remove_resource, resource: mill}]":                               "its only route",
		"rolling: {window: 2, breakdowns: {rate: 1, resource: saw}}":                      `no resource "saw"`,
		"rolling: {window: 2}\nfaults: [{kind: rule, item: gear, rule: min_lot, set: 2}]": "keeps its rules",
	} {
		wantFault(t, cell, line, says)
	}
}

func TestVersion2IsWrittenOnlyWhereItIsNeeded(t *testing.T) {
	for setting, want := range map[string]int{
		"faults: [{kind: cost, item: gear, cost: unit_cost, set: 1}, {kind: advance, append: [{label: W5, capacity: 3}]}]": 1,
		"faults: [{kind: add_item, item: {name: a, demand: [1, 1, 1, 1]}}]":                                                1,
		"faults: [{kind: add_item, item: {name: a, demand: [1, 1, 1, 1], lead_time: 1}}]":                                  2,
		"faults: [{kind: advance, append: [{label: W5, overtime: 3}]}]":                                                    2,
		"faults: [{kind: rule, item: gear, rule: min_lot, set: 2}]":                                                        2,
		"faults: [{kind: receipt, item: gear, period: 1, set: 2}]":                                                         2,
		"faults: [{kind: overtime, set: 2}]":                                                                               2,
		"faults: [{kind: cost, cost: overtime_cost, set: 2}]":                                                              2,
		cell: 2,
	} {
		var text strings.Builder
		if err := experiment(t, setting).Write(&text); err != nil || !strings.HasPrefix(text.String(), fmt.Sprintf("version: %d\n", want)) {
			t.Errorf("%s: want version %d, got %v and\n%s", setting, want, err, &text)
		}
	}
}

// withRules adds those that only refined takes.
func withRules(e *chaos.Experiment) {
	first, second := &e.Problem.Items[0], &e.Problem.Items[1]
	first.MinLot, first.SafetyStock, first.MaxStock = 3, lotsize.Series{1}, lotsize.Series{9}
	second.LotMultiple, second.MaxLot = 2, 18
	crew := &e.Problem.Resources[2]
	crew.Overtime, crew.OvertimeCost = lotsize.Series{2}, lotsize.Series{1.5}
}

func TestRecoveredFaultsChangeNoPlanWithRulesAndRoutes(t *testing.T) {
	for _, strategy := range strategies[1:] {
		for _, point := range []string{"before", "after_state", "after_send"} {
			for _, role := range []string{"coordinator", "buffer", "owner", "liquid"} {
				e := experiment(t, cell, "steps: 6", "strategy: "+strategy, "supervision: {backoff: off, max_restarts: 10000}",
					"faults: [{kind: crash, rate: 0.2, target: "+role+", point: "+point+"}, {kind: drop, rate: 0.05}, "+
						"{kind: capacity, resource: lathe, period: 1, through: 2, set: 0, at: settled}]",
					"expect: {same_plan: true, all_fired: true, throughout: true, outcome: converged}")
				if e.Strategy == actors.Refined {
					withRules(e)
				}
				t.Run(strategy+"/"+point+"/"+role, func(t *testing.T) { passed(t, play(t, e)) })
			}
		}
	}
}

func TestNoSingleFaultSplitsARoute(t *testing.T) {
	if testing.Short() {
		t.Skip("each run is on one goroutine, and smaller tests share out runs")
	}
	for _, strategy := range strategies[1:] {
		e, err := chaos.Load("../examples/experiments/explore-routes.yaml", nil)
		if err != nil {
			t.Fatal(err)
		}
		if e.Strategy = actors.Strategy(strategy); e.Strategy == actors.Refined {
			withRules(e)
			e.Steps = 5
		}
		found, calm := explore(t, e, chaos.ExploreOptions{}), play(t, e)
		if found.Failure != nil {
			t.Fatalf("%s fails under %v: %v", strategy, found.Failure.Faults, found.Result.Violations)
		}
		if calm.LotsMoved == 0 || found.Singles < 6*found.Sent {
			t.Errorf("%s: %+v of a run that moved %d lots", strategy, found, calm.LotsMoved)
		}
	}
}

func TestALostBufferIsOneResourceWithoutCapacity(t *testing.T) {
	for _, when := range []string{"at_round: 1", "at: settled"} {
		e := experiment(t, cell, "faults: [{kind: loss, resource: mill, period: 2, "+when+"}]", "expect: {outcome: degraded, same_plan: false}")
		r := play(t, e)
		passed(t, r)
		smaller, err := e.Problem.Apply([]lotsize.Change{{Kind: lotsize.ChangeCapacity, Resource: "mill", Period: 2, Set: new(0.0)}}, nil)
		if err != nil {
			t.Fatal(err)
		}
		want, err := actors.Plan(t.Context(), smaller, e.EngineOptions())
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(smaller.Loads(want), smaller.Loads(r.Plan)); diff != "" {
			t.Errorf("%s: %s", when, diff)
		}
	}
}
