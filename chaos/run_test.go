package chaos_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"go.uber.org/goleak"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var strategies = []string{"paper", "standing", "refined"}

func decode(text string) (*chaos.Experiment, error) {
	root, err := source.Parse([]byte(text), "x.yaml")
	if err != nil {
		return nil, err
	}
	return chaos.Decode(root, "testdata/x.yaml", nil)
}

// experiment is on the test plant with the standing strategy, unless its lines say otherwise.
func experiment(t *testing.T, lines ...string) *chaos.Experiment {
	t.Helper()
	text := strings.Join(lines, "\n")
	if !strings.Contains(text, "generate:") && !strings.Contains(text, "problem:") {
		text += "\nproblem: plant.json"
	}
	if !strings.Contains("\n"+text, "\nstrategy:") {
		text += "\nstrategy: standing"
	}
	e, err := decode(text)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func play(t *testing.T, e *chaos.Experiment) *chaos.Result {
	t.Helper()
	r, err := chaos.Run(t.Context(), e, chaos.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func run(t *testing.T, lines ...string) *chaos.Result {
	t.Helper()
	return play(t, experiment(t, lines...))
}

func passed(t *testing.T, r *chaos.Result) {
	t.Helper()
	if !r.Passed {
		t.Fatalf("%s: %s; violations %v, expectations %v, never fired %v", r.Outcome, r.Reason, r.Violations, r.Expectations, r.NeverFired)
	}
}

func TestAStormChangesNoPlan(t *testing.T) {
	for _, strategy := range strategies {
		for _, runtime := range []string{"simulated", "live"} {
			t.Run(strategy+"/"+runtime, func(t *testing.T) {
				r := run(t, "generate: {items: 110, periods: 8}", "steps: 3", "strategy: "+strategy, "runtime: "+runtime,
					"faults: [{kind: crash, fraction: 0.2, at_round: 2}, {kind: drop, rate: 0.05}, {kind: duplicate, rate: 0.05}, {kind: capacity, period: 3, scale: 0.5, at_round: 2}]",
					"expect: {same_plan: true, all_fired: true}")
				passed(t, r)
				if r.Restarts < r.FaultsInjected["crash"] || r.MessageOverhead <= 0 || (r.TraceHash == "") != (runtime == "live") {
					t.Errorf("%d restarts for %v, overhead %v, trace %q", r.Restarts, r.FaultsInjected, r.MessageOverhead, r.TraceHash)
				}
			})
		}
	}
}

func TestASeedFixesTheRun(t *testing.T) {
	e, err := chaos.Load("testdata/experiment-v1.yaml", nil)
	if err != nil {
		t.Fatal(err)
	}
	first, again := play(t, e), play(t, e)
	passed(t, first)
	if first.TraceHash != again.TraceHash || fmt.Sprint(first.Journal) != fmt.Sprint(again.Journal) {
		t.Errorf("one seed gave the traces %s and %s, or two journals", first.TraceHash, again.TraceHash)
	}
	calm, seen := experiment(t), map[string]bool{}
	for calm.Seed = range 20 {
		seen[play(t, calm).TraceHash] = true
	}
	if len(seen) != 20 {
		t.Errorf("20 seeds gave %d schedules", len(seen))
	}
}

func lots(plan *lotsize.Plan) (lots [][]int64) {
	for _, part := range plan.Items {
		lots = append(lots, part.Production)
	}
	return lots
}

func TestALostBufferIsAPeriodWithoutCapacity(t *testing.T) {
	for _, when := range []string{"at_round: 1", "at_round: 3", "at: settled", "rate: 0.1, times: 1"} {
		e := experiment(t, "generate: {items: 100, periods: 8}", "faults: [{kind: loss, target: buffer, period: 4, "+when+"}]", "expect: {outcome: degraded, same_plan: false}")
		r := play(t, e)
		passed(t, r)
		smaller, err := e.Problem.Apply([]lotsize.Change{{Kind: lotsize.ChangeCapacity, Period: 4, Set: new(0.0)}}, nil)
		if err != nil {
			t.Fatal(err)
		}
		want, err := actors.Plan(t.Context(), smaller, e.EngineOptions())
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(lots(want), lots(r.Plan)); diff != "" {
			t.Errorf("%s: %s", when, diff)
		}
	}
}

func TestEveryRunEndsWithAVerdict(t *testing.T) {
	for _, c := range []struct {
		text    string
		outcome chaos.Outcome
		says    string
	}{
		{"faults: [{kind: drop, rate: 1}]", chaos.TimedOut, "no progress"},
		{"faults: [{kind: drop, rate: 1}]\nruntime: live\ntimeout: 50ms", chaos.TimedOut, "had not settled"},
		{"faults: [{kind: partition, target: coordinator, for: 20h}]\ntimeout: 2s", chaos.TimedOut, "after 2s"},
		{"faults: [{kind: crash_loop, target: buffer, period: 1}]\nsupervision: {window: 1ms}", chaos.TimedOut, "no progress"},
		{"faults: [{kind: hang, target: buffer, period: 1}]\nsupervision: {watchdog: off}", chaos.Stuck, "buffer 1 is not back"},
		{"faults: [{kind: crash, target: coordinator}]\nsupervision: none", chaos.GaveUp, "gave up"},
	} {
		r := run(t, c.text)
		if r.Passed || r.Outcome != c.outcome || !strings.Contains(r.Reason, c.says) || (len(r.Violations) > 0) != (c.outcome == chaos.Stuck) {
			t.Errorf("%s:\npassed %v, %s: %s; violations %v", c.text, r.Passed, r.Outcome, r.Reason, r.Violations)
		}
	}
	passed(t, run(t, "faults: [{kind: loss, target: coordinator}]", "expect: {outcome: gave_up}"))
}

func TestACancelledRunHasNoVerdict(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	e := experiment(t, "runtime: live", "faults: [{kind: drop, rate: 1, at_round: 1}]")
	r, err := chaos.Run(ctx, e, chaos.Options{OnEvent: func(chaos.Time, actors.Event) { cancel() }})
	if r != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, %v", r, err)
	}
}

func TestAFaultThatNeverFiredIsReported(t *testing.T) {
	r := run(t, "expect: {all_fired: true}", `faults:
  - {kind: crash, at_round: 500}
  - {kind: drop, phase: search}
  - {kind: crash, rate: 1e-12}
  - {kind: crash, target: liquid, item: hinge, period: 2}
  - {kind: freeze, through: 2, at: settled}
  - {kind: capacity, period: 1, set: 0, at: settled}`)
	want := []string{"the last round of the run", "no search phase", "chance never", "no agent matched", "frozen"}
	if r.Passed || len(r.NeverFired) != len(want) {
		t.Fatalf("passed %v with %q", r.Passed, r.NeverFired)
	}
	for i, says := range want {
		if !strings.Contains(r.NeverFired[i], says) {
			t.Errorf("%q does not say %q", r.NeverFired[i], says)
		}
	}
}

func TestTheBaselineRepeatsChangesWhereTheyLanded(t *testing.T) {
	for _, strategy := range strategies {
		for _, when := range []string{"at: 3ms", "at: 5s", "rate: 0.7, times: 2"} {
			r := run(t, "strategy: "+strategy, "steps: 10", "expect: {same_plan: true, all_fired: true}",
				"faults: [{kind: drop, rate: 0.2}, {kind: capacity, period: 2, scale: 0.5, "+when+"}, {kind: freeze, through: 1, at: 4ms}]")
			passed(t, r)
			if calm := run(t, "strategy: "+strategy, "steps: 10"); calm.Cost == r.BaselineCost {
				t.Errorf("%s, %s: the baseline costs what the plant did before the changes", strategy, when)
			}
		}
	}
}

func TestRecoveryOfAHangWaitsForTheWatchdog(t *testing.T) {
	r := run(t, "supervision: {watchdog: 100ms}", "faults: [{kind: hang, target: buffer, period: 2, at: 30ms}]")
	passed(t, r)
	// The first patrol, at 100 ms, may only note the heartbeat.
	if worst := time.Duration(r.Recovery.Worst); r.Recovery.Count != 1 || worst < 70*time.Millisecond || worst > 171*time.Millisecond {
		t.Errorf("recovery %+v", r.Recovery)
	}
}

func TestHangsOneAfterAnotherAreNoStall(t *testing.T) {
	r := run(t, "faults: [{kind: hang, target: buffer, period: 1, rate: 1, times: 5}]", "expect: {same_plan: true}")
	if passed(t, r); r.Crashes != 5 {
		t.Errorf("the watchdog noticed %d hangs", r.Crashes)
	}
}

func TestRunRefusesWhatAFileCouldNotSay(t *testing.T) {
	problem := experiment(t).Problem
	for _, e := range []chaos.Experiment{
		{}, {Problem: &lotsize.Problem{}}, {Problem: problem, Bug: "moth"}, {Problem: problem, Nodes: []string{"a", "a"}},
		{Problem: problem, Faults: []fault.Fault{{Kind: "flood"}}},
	} {
		if _, err := chaos.Run(t.Context(), &e, chaos.Options{}); err == nil {
			t.Errorf("%+v ran", e)
		}
	}
}

func TestSupervisionDecidesWhoRestarts(t *testing.T) {
	for policy, want := range map[string][2]int{
		"one_for_one": {3, 0}, "all_for_one": {12, 0}, "none": {0, 1}, "{max_restarts: 0}": {0, 1}, "{max_restarts: 2}": {2, 1},
		"{max_restarts: 2, escalate: true}": {2 + 4, 0},
	} {
		r := run(t, "supervision: "+policy, "faults: [{kind: crash_loop, target: buffer, period: 2, times: 3, at: settled}]")
		if passed(t, r); r.Restarts != want[0] || r.Lost != want[1] {
			t.Errorf("%s: %d restarts and %d lost, want %v", policy, r.Restarts, r.Lost, want)
		}
	}
}

func TestEachExpectationCanFail(t *testing.T) {
	const faults = "faults: [{kind: loss, target: buffer, period: 1, at: settled}, {kind: crash, at_round: 99}]"
	for _, expect := range []string{"same_plan: true", "all_fired: true", "outcome: converged", "max_cost_increase: 0.01", "max_recovery: 1us", "max_affected: 0.01", "max_unmet: 0"} {
		if r := run(t, faults, "expect: {"+expect+"}"); r.Passed || len(r.Expectations) != 1 || r.Expectations[0].Met {
			t.Errorf("%s: passed %v with %v", expect, r.Passed, r.Expectations)
		}
	}
}

func TestALongJournalKeepsASampleOfEachKind(t *testing.T) {
	r := run(t, "generate: {items: 100, periods: 12}", "faults: [{kind: duplicate, rate: 1}, {kind: crash, target: coordinator, at: settled}]")
	kept := map[string]int{}
	for _, entry := range r.Journal {
		kept[entry.What]++
	}
	if omitted := r.JournalOmitted["duplicate"]; omitted == 0 || kept["duplicate"]+omitted != r.FaultsInjected["duplicate"] || kept["crash"] != 1 {
		t.Errorf("kept %v and omitted %v of %v", kept, r.JournalOmitted, r.FaultsInjected)
	}
}

func TestWhatTheFuzzerOnceFound(t *testing.T) {
	paths, _ := filepath.Glob("testdata/regressions/*.yaml")
	if len(paths) == 0 {
		t.Fatal("there are no regressions")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			e, err := chaos.Load(path, nil)
			if err != nil {
				t.Fatal(err)
			}
			// The seed that failed is tied to the order of messages, so its neighbours run too.
			for range 30 {
				// Where nobody is restarted, some seeds lose the coordinator, as they should.
				if r := play(t, e); len(r.Violations) > 0 || !r.Passed && r.Outcome != chaos.GaveUp {
					t.Fatalf("seed %d: %s: %v", e.Seed, r.Outcome, r.Violations)
				}
				e.Seed++
			}
		})
	}
}
