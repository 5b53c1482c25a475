package chaos_test

import (
	"strings"
	"testing"
)

const tinyPlant = "strategy: refined\nproblem: {capacity: [4, 4], items: [{name: a, demand: [1, 5], unit_cost: 3, holding_cost: 1}]}"

func TestAPlantedBugTripsEachInvariant(t *testing.T) {
	planted := map[string][2]string{
		"capacity":         {"overbook", ""},
		"conservation":     {"count_twice", "faults: [{kind: crash, target: owner}]"},
		"true_cost":        {"hide_setups", ""},
		"cost_never_rises": {"empty_booking", "strategy: refined\nsteps: 10"},
		"frozen":           {"forget_past", "faults: [{kind: freeze, through: 2, at: settled}]"},
		"agreement":        {"mute_buffer", "faults: [{kind: crash, target: buffer}]"},
		"settles":          {"no_resend", "faults: [{kind: drop, target: buffer, rate: 0.5, at_round: 1, for: 1ms}]"},
		"no_panic":         {"stray_grant", "supervision: {max_restarts: 1}"},
		"true_bound":       {"high_bound", tinyPlant},
		"optimum":          {"high_bound", tinyPlant},
		"rules":            {"odd_lot", strings.Replace(tinyPlant, "name: a", "name: a, lot_multiple: 2", 1)},
	}
	for i, promise := range run(t).Invariants {
		t.Run(promise.Name, func(t *testing.T) {
			bug, setting := planted[promise.Name][0], planted[promise.Name][1]
			sound := run(t, setting)
			if passed(t, sound); sound.Invariants[i].Checks == 0 {
				t.Error("it was never checked")
			}
			if r := run(t, setting, "bug: "+bug); r.Passed || r.Invariants[i].Violations == 0 {
				t.Errorf("%s went unnoticed: %v", bug, r.Violations)
			}
		})
	}
}
