package chaos_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/chaos"
)

const nextWeek = "{kind: advance, through: W1, append: [{label: W5, demand: {gear: 5}}], at: settled}"

func TestAFaultKeepsItsTargetAcrossARoll(t *testing.T) {
	for target, want := range map[string]string{
		"target: buffer, period: W3":           "buffer 2",
		"target: buffer, period: W3, count: 1": "buffer 2",
		"target: buffer, period: W5":           "buffer 4",
		"target: buffer, period: 3":            "buffer 3",
		"target: buffer, period: W1":           "",
		"target: owner, item: gear":            `owner "gear"`,
		"target: owner, item: gear, count: 1":  `owner "gear"`,
	} {
		r := run(t, "supervision: {max_restarts: 1000}", "faults: [{kind: crash, point: after_send, rate: 1, "+target+"}, "+nextWeek+"]", "expect: {same_plan: true}")
		passed(t, r)
		var victims []string
		for _, entry := range r.Journal[slices.IndexFunc(r.Journal, func(e chaos.Entry) bool { return e.What == "advance" }):] {
			if entry.Fault == 1 {
				victims = append(victims, entry.Agent)
			}
		}
		if got := strings.Join(slices.Compact(victims), ", "); got != want {
			t.Errorf("%s hit %q after the roll, want %q", target, got, want)
		}
	}
}

func TestARollBringsBackThoseWhoWereAway(t *testing.T) {
	hung := run(t, "faults: [{kind: hang, target: owner, item: gear, at: settled}, "+nextWeek+"]", "expect: {same_plan: true}")
	if passed(t, hung); hung.Recovery.Count != 1 || hung.Restarts != 0 {
		t.Errorf("a hung owner that a roll replaced has the recoveries %+v, and %d restarts", hung.Recovery, hung.Restarts)
	}
	// The new buffer's one crash must not set off its predecessor's loop.
	looped := run(t, "supervision: {max_restarts: 2}", "faults: [{kind: crash_loop, target: buffer, period: 2},",
		"  {kind: advance, append: [{label: W5}], at: 1s}, {kind: crash, target: buffer, period: 2, at: 2s}]", "expect: {outcome: converged, all_fired: true}")
	if passed(t, looped); looped.Lost != 1 {
		t.Errorf("%d agents were lost", looped.Lost)
	}
}

func TestCalmSettingsReachTheEngine(t *testing.T) {
	const plant = "strategy: refined\nscope: full\nproblem: {periods: [W1, W2, W3, W4], capacity: [99, 99, 99, 99], items: [{name: a, demand: [9, 9, 9, 9], holding_cost: 1}]}\n" +
		"faults: [{kind: advance, through: W1, at: settled}, {kind: demand, item: a, period: W3, set: 8, at: settled}]\n"
	for setting, lot := range map[string]int64{
		"move_cost: 0": 8, "move_cost: 1000": 9, "move_cost: 0\nfirm_through: 2": 9, "move_cost: 0\nfirm_through: W3": 9, "move_cost: 0\nfirm_through: W2": 8,
	} {
		if r := run(t, plant+setting); r.Plan.Items[0].Production[1] != lot {
			t.Errorf("%q makes %v, want %d in W3", setting, r.Plan.Items[0].Production, lot)
		}
	}
}

func TestAnExpectationCanHoldThroughout(t *testing.T) {
	const plant = "strategy: standing\nproblem: {capacity: [5], items: [{name: a, demand: [5], lost_sale_cost: 9}]}\n"
	const closed = "faults: [{kind: capacity, period: 1, set: 0, at: settled}, {kind: capacity, period: 1, set: 5, at: settled}]\n"
	const lost = "faults: [{kind: loss, target: buffer}, {kind: advance, append: [{}], at: settled}]\n"
	for _, text := range []string{closed + "expect: {max_unmet: 0", lost + "expect: {same_plan: true", lost + "expect: {max_cost_increase: 0"} {
		for end, passes := range map[string]bool{"}": true, ", throughout: true}": false} {
			if r := run(t, plant+text+end); r.Passed != passes {
				t.Errorf("%s%s: %+v", text, end, r.Expectations)
			}
		}
	}
}
