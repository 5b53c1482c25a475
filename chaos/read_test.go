package chaos_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/internal/draw"
	"github.com/spillover-engine/spillover/lotsize"
)

func TestABadExperimentNamesItsLine(t *testing.T) {
	for line, says := range map[string]string{
		"stratgy: paper":                   `did you mean "strategy"`,
		"version: 3":                       "version",
		"seed: -1":                         "negative",
		"gap: 1":                           "under 1",
		"timeout: 10":                      "with its unit",
		"nodes: 100":                       "the limit is 64",
		"nodes: [a, a]":                    "a name of its own",
		"supervision: {max_restarts: -1}":  "from 0",
		"supervision: everyone":            "one_for_one",
		"expect: {max_affected: 5}":        "at most 1",
		"expect: {same_plan: maybe}":       "true or false",
		"faults: {kind: crash}":            "list",
		"faults: [crash]":                  "object",
		"faults: [{kind: crsh}]":           `did you mean "crash"`,
		"faults: [{kind: drop, rate: 5}]":  "0.05 is 5%",
		"faults: [{kind: drop, rate: -1}]": "0.05 is 5%",
		"faults: [{kind: drop, rate: x}]":  "number",

		"move_cost: -1":                               "0 or more",
		"firm_through: 5":                             "from 1 to 4",
		"firm_through: W9":                            `labelled "W9"`,
		"firm_through: 3\nrolling: {window: 2}":       "from 1 to 2",
		"scope: all":                                  "full",
		"rolling: {}":                                 "window",
		"rolling: {window: 0}":                        "from 1",
		"rolling: {window: 2, forecast: {error: 20}}": "0.05 is 5%",
		"rolling: {window: 2, breakdowns: {rate: 2}}": "from 0 to 1",
		"rolling: {window: 2}\nnodes: 2":              "needs runtime: simulated",
		"rolling: {window: 2}\nfaults: [{kind: freeze, through: 1}]": "faults[0] is of the kind freeze",
		"expect: {throughout: true}":                                 "needs same_plan",
		"faults: [{kind: advance, append: [{label: W7}]}]":           "gap in the labels",
		"faults: [{kind: stock, item: gear, set: 1.5}]":              "whole units",
		"faults: [{kind: drop, at_message: 3, rate: 0.5}]":           "names one message",
		"faults: [{kind: crash_loop, at_message: 3}]":                "single messages",

		"faults: [{kind: drop, point: before}]":                     "point",
		"faults: [{kind: partition}]":                               "for",
		"faults: [{kind: crash, at_round: 0}]":                      "from 1",
		"faults: [{kind: crash, at_round: 1, at: 1s}]":              "not both",
		"faults: [{kind: crash, count: 1, fraction: 0.5}]":          "not both",
		"faults: [{kind: crash, times: 2}]":                         "needs a rate",
		"faults: [{kind: hang, for: 1s}]":                           "needs a rate",
		"faults: [{kind: crash_loop, rate: 0.5}]":                   "has no rate",
		"faults: [{kind: crash, at: settled, phase: search}]":       "in no phase",
		"faults: [{kind: crash, target: buffer, item: gear}]":       "no buffer can match",
		"faults: [{kind: crash, item: gaer}]":                       `did you mean "gear"`,
		"faults: [{kind: crash, item: gear, owner: acme}]":          "does not have the owner",
		"faults: [{kind: crash, period: 5}]":                        "the plant has 4",
		"faults: [{kind: crash, period: W9}]":                       `no period "W9"`,
		"faults: [{kind: capacity, period: 12, scale: 0.5}]":        "12",
		"faults: [{kind: demand, item: nut, period: 1, set: 5}]":    "nut",
		"faults: [{kind: kill_node, node: a}]":                      "needs an experiment with nodes",
		"faults: [{kind: kill_node, node: a}]\nnodes: [b]":          `no node "a"`,
		"faults: [{kind: capacity, period: 1, set: 1, for: 1s}]":    "for",
		"faults: [" + strings.Repeat("{kind: drop},", 1001) + "]\n": "the limit is 1000",
	} {
		wantFault(t, "problem: plant.json", line, says)
	}
}

func wantFault(t *testing.T, problem, line, says string) {
	t.Helper()
	_, err := decode(problem + "\n" + line)
	wrong, ok := errors.AsType[*lotsize.InputError](err)
	if !ok || len(wrong.Faults) != 1 || wrong.Faults[0].Line != 2 || !strings.Contains(err.Error(), says) {
		t.Errorf("%.60s: want one fault in line 2 that says %q, got %v", line, says, err)
	}
}

func TestAnExperimentNeedsOneSoundProblem(t *testing.T) {
	for text, says := range map[string]string{
		"seed: 1": "give either problem",
		"problem: plant.json\ngenerate: {items: 1}":                     "give either problem",
		"seed: 1\nproblem: missing.json":                                "x.yaml:2: problem: testdata",
		"seed: 1\ngenerate: {items: 999999999}":                         "x.yaml:2: generate.items",
		"problem:\n  capacity: [1]\n  items: [{name: a, demand: [-1]}]": "x.yaml:3: problem.items[0].demand",
	} {
		if _, err := decode(text); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: want %q, got %v", text, says, err)
		}
	}
}

func TestAWrittenExperimentRunsAlike(t *testing.T) {
	var all []*chaos.Experiment
	for _, version := range []string{"v1", "v2"} {
		fixture, err := chaos.Load("testdata/experiment-"+version+".yaml", nil)
		if err != nil {
			t.Fatal(err)
		}
		passed(t, play(t, fixture))
		all = append(all, fixture)
	}
	for seed := range uint64(60) {
		all = append(all, draw.Experiment(seed, ""))
	}
	for _, e := range all {
		var text strings.Builder
		if err := e.Write(&text); err != nil {
			t.Fatal(err)
		}
		read, err := decode(text.String())
		if err != nil {
			t.Fatalf("%v in\n%s", err, &text)
		}
		want, got := play(t, e), play(t, read)
		if got.TraceHash != want.TraceHash || got.Cost != want.Cost || len(got.Expectations) != len(want.Expectations) {
			t.Errorf("this runs otherwise than what it was written from:\n%s", &text)
		}
	}
}
