package chaos_test

import (
	"math"
	"regexp"
	"slices"
	"testing"

	"github.com/spillover-engine/spillover/chaos"
)

// hits returns the journal's entries for the first fault.
func hits(r *chaos.Result) []chaos.Entry {
	return slices.DeleteFunc(slices.Clone(r.Journal), func(e chaos.Entry) bool { return e.Fault != 1 })
}

func TestATargetChoosesItsVictims(t *testing.T) {
	for _, c := range []struct {
		target, each string
		count        int
	}{
		{"target: any", ".", 1 + 4 + 3 + 11},
		{"target: liquid, fraction: 0.5", "^liquid", 6},
		{"target: buffer, fraction: 0.001", "^buffer", 1},
		{"target: [owner, coordinator], count: 99", "^(owner|coordinator)", 4},
		{"item: hinge", `"hinge"`, 1 + 3},
		{"target: owner, owner: bolt", `^owner "(gear|hinge)"`, 2},
		{"period: W2", `(^buffer |/)2$`, 1 + 2},
	} {
		victims := map[string]bool{}
		for _, hit := range hits(run(t, "faults: [{kind: crash, "+c.target+"}]")) {
			if victims[hit.Agent] = true; !regexp.MustCompile(c.each).MatchString(hit.Agent) {
				t.Errorf("%s hit %s", c.target, hit.Agent)
			}
		}
		if len(victims) != c.count {
			t.Errorf("%s hit %d agents, want %d", c.target, len(victims), c.count)
		}
	}
}

func TestATriggerChoosesItsMoment(t *testing.T) {
	const ms = chaos.Time(1e6)
	calm := run(t, "strategy: refined", "steps: 10")
	auction := run(t).Rounds
	for trigger, right := range map[string]func(first, last chaos.Entry, count int) bool{
		"crash, count: 1, at_round: 2":                func(first, _ chaos.Entry, _ int) bool { return first.Round == 2 },
		"crash, count: 1, at: 7s":                     func(first, _ chaos.Entry, _ int) bool { return first.At == 7000*ms },
		"crash, count: 1, at: settled":                func(first, _ chaos.Entry, _ int) bool { return first.At >= calm.Duration },
		"crash, count: 1, phase: search, at_round: 3": func(first, _ chaos.Entry, _ int) bool { return first.Round >= auction+2 },
		"duplicate, phase: auction":                   func(_, last chaos.Entry, _ int) bool { return last.Round <= auction },
		"drop, times: 7":                              func(_, _ chaos.Entry, count int) bool { return count == 7 },
		"drop, for: 10ms":                             func(_, last chaos.Entry, _ int) bool { return last.At > 5*ms && last.At <= 10*ms },
		"partition, count: 1, for: 1ms, rate: 1, times: 2": func(first, last chaos.Entry, count int) bool {
			return count == 2 && last.At >= first.At+ms
		},
	} {
		r := run(t, "strategy: refined", "steps: 10", "faults: [{kind: "+trigger+"}]", "expect: {same_plan: true, all_fired: true}")
		passed(t, r)
		if all := hits(r); !right(all[0], all[len(all)-1], len(all)) {
			t.Errorf("%s: %d hits from %+v to %+v", trigger, len(all), all[0], all[len(all)-1])
		}
	}
}

func TestARateIsAChanceForEachMessage(t *testing.T) {
	r := run(t, "generate: {items: 100, periods: 12}", "faults: [{kind: duplicate, rate: 0.25}]")
	if share := float64(r.FaultsInjected["duplicate"]) / float64(r.Messages); math.Abs(share-0.25) > 0.02 {
		t.Errorf("%.3f of %d messages were hit", share, r.Messages)
	}
}

func TestEachFaultLeavesItsMarkAndNoOther(t *testing.T) {
	calm, traces := run(t), map[string]string{}
	traces[calm.TraceHash] = "no fault"
	for _, fault := range []string{
		"crash, target: buffer, point: before", "crash, target: buffer, point: after_state", "crash, target: buffer, point: after_send",
		"crash_loop, target: owner, times: 3", "hang, target: liquid, count: 2", "drop, rate: 0.2", "duplicate, rate: 0.2",
		"delay, rate: 0.2", "reorder, rate: 0.2", "partition, owner: bolt, for: 20ms",
	} {
		r := run(t, "faults: [{kind: "+fault+"}]", "expect: {same_plan: true, all_fired: true}")
		if passed(t, r); traces[r.TraceHash] != "" || r.Duration <= calm.Duration {
			t.Errorf("%s took %s against %s, and has the trace of %q", fault, r.Duration, calm.Duration, traces[r.TraceHash])
		}
		traces[r.TraceHash] = fault
	}
}
