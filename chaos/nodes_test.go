package chaos_test

import (
	"strings"
	"testing"
)

const threeFirms = "generate: {items: 12, periods: 8, seed: 1}\nnodes: [acme, bolt, cog]\nsteps: 20\nruntime: simulated"

func TestANodeThatReturnsInTimeChangesNoPlan(t *testing.T) {
	for _, fault := range []string{
		"kind: kill_node, node: cog, at: settled, for: 300ms",
		"kind: kill_node, node: cog, at_round: 2, for: 300ms",
		"kind: pause_node, node: bolt, at_round: 2, for: 10s",
		"kind: partition_node, node: acme, at_round: 2, for: 10s",
		"kind: partition_node, node: acme, direction: to_plant, at_round: 2, for: 10s",
		"kind: slow_link, node: acme, bandwidth: 64000, at_round: 1, for: 20s",
		"kind: kill_node, node: plant, at_round: 2, for: 1s",
	} {
		for _, strategy := range strategies {
			for _, scope := range []string{"ripple", "local"} {
				t.Run(strings.Join([]string{fault, strategy, scope}, "/"), func(t *testing.T) {
					passed(t, run(t, threeFirms, "strategy: "+strategy, "scope: "+scope,
						"faults: [{"+fault+"}, {kind: capacity, period: 3, scale: 0.5, at: settled}]",
						"expect: {same_plan: true, all_fired: true, outcome: converged}"))
				})
			}
		}
	}
}

func TestAFirmThatNeverReturnsFailsItsExperiment(t *testing.T) {
	for _, strategy := range strategies {
		r := run(t, threeFirms, "strategy: "+strategy, "grace: 5s", "faults: [{kind: kill_node, node: acme, at_round: 1}]", "expect: {max_cost_increase: 0}")
		if r.Passed || r.Outcome != "degraded" || r.Lost != 4 || r.CostIncrease <= 0 || !strings.Contains(r.Reason, "acme") {
			t.Errorf("%s: passed %v as %s with %d lost and a cost of %+g: %s", strategy, r.Passed, r.Outcome, r.Lost, r.CostIncrease, r.Reason)
		}
	}
}

func TestTheSeedFixesARunWithNodes(t *testing.T) {
	trace := func(seed string) string {
		r := run(t, threeFirms, "seed: "+seed, "faults: [{kind: kill_node, node: cog, at_round: 2, for: 1s}, {kind: drop, rate: 0.05}]")
		passed(t, r)
		return r.TraceHash
	}
	if first, again, other := trace("1"), trace("1"), trace("2"); first == "" || first != again || first == other {
		t.Errorf("seed 1 gave the traces %q and %q, and seed 2 gave %q", first, again, other)
	}
}

func TestCornersOfNodesEndOnATruePlan(t *testing.T) {
	for name, lines := range map[string][]string{
		"a series of zeros is no change": {
			"problem: {capacity: [40, 50.2], items: [{name: a, setup_cost: [22, 12], demand: [1, 1]}]}", "strategy: refined", "steps: 1", "move_cost: 0.5",
			"faults: [{kind: receipt, item: a, period: 1, set: 0, at: settled}]", "expect: {same_plan: true}",
		},
		"a lost firm's stock serves a new period": {
			"problem: {capacity: [7], items: [{name: a, receipts: [13], demand: [0]}]}", "strategy: standing", "grace: 12s", "timeout: 2m",
			"faults: [{kind: kill_node, node: acme}, {kind: advance, append: [{demand: {a: 4}}]}]", "expect: {max_unmet: 0}",
		},
		"a firm period stays behind a roll that a restart lost": {
			"problem: {periods: [W1, W2], capacity: [0.11, 14.6], items: [{name: a, usage: 3, lost_sale_cost: 0, demand: [1, 4]}]}",
			"strategy: refined", "steps: 8", "firm_through: W1", "rolling: {window: 1}",
			"faults: [{kind: kill_node, node: plant, at_round: 6, for: 300ms}]", "expect: {same_plan: true, all_fired: true}",
		},
	} {
		t.Run(name, func(t *testing.T) { passed(t, run(t, append(lines, "nodes: [acme]", "runtime: simulated")...)) })
	}
}
