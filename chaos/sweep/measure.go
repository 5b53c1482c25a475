package sweep

import (
	"math"

	"github.com/spillover-engine/spillover/chaos"
)

// A Unit says what a measure's numbers are.
type Unit string

// The units.
const (
	// Verdict is 1 for yes and 0 for no, so its mean is a share of the runs.
	Verdict Unit = "verdict"
	Share   Unit = "share"
	// Increase is a share of the undisturbed run's figure, and may be negative.
	Increase Unit = "increase"
	Seconds  Unit = "seconds"
	Number   Unit = "number"
)

// A Measure is one number about a run. It is NaN where the run has none, such as
// the recovery time of a run without a crash.
type Measure struct {
	Name, Title string
	Unit        Unit
	of          func(*chaos.Result) float64
}

// CostAgainstCalm names the plot that is no one measure: cost over lots_moved.
const CostAgainstCalm = "cost_against_calm"

var (
	defaultPlots = []string{"same_plan", "recovery_p99", "seconds", "message_overhead"}
	rollingPlots = []string{CostAgainstCalm, "over_hindsight", "fill_rate", "lots_moved"}
)

// Measures returns what is measured of each run, in the order of [Run.Values].
func Measures() []Measure {
	return []Measure{
		{"passed", "Runs that passed", Verdict, func(r *chaos.Result) float64 { return verdict(r.Passed) }},
		{"same_plan", "Runs with the undisturbed plan", Verdict, func(r *chaos.Result) float64 { return verdict(r.SamePlan && settled(r)) }},
		{"timed_out", "Runs that timed out", Verdict, func(r *chaos.Result) float64 { return verdict(r.Outcome == chaos.TimedOut) }},
		{"gave_up", "Runs whose supervision gave up", Verdict, func(r *chaos.Result) float64 { return verdict(r.Outcome == chaos.GaveUp) }},
		{"cost", "Cost", Number, func(r *chaos.Result) float64 { return r.Cost }},
		{"cost_increase", "Cost increase", Increase, func(r *chaos.Result) float64 { return r.CostIncrease }},
		{"unmet", "Unmet demand", Number, func(r *chaos.Result) float64 { return float64(r.Unmet) }},
		{"recovery_median", "Median recovery", Seconds, func(r *chaos.Result) float64 { return among(r.Recovery, r.Recovery.Median) }},
		{"recovery_p99", "Recovery, 99th percentile", Seconds, func(r *chaos.Result) float64 { return among(r.Recovery, r.Recovery.P99) }},
		{"recovery_worst", "Worst recovery", Seconds, func(r *chaos.Result) float64 { return among(r.Recovery, r.Recovery.Worst) }},
		{"replan_worst", "Longest replan", Seconds, func(r *chaos.Result) float64 { return among(r.Replans, r.Replans.Worst) }},
		{"seconds", "Time to settle", Seconds, func(r *chaos.Result) float64 { return ifSettled(r, r.Duration.Seconds()) }},
		{"message_overhead", "Message overhead", Increase, func(r *chaos.Result) float64 { return ifSettled(r, r.MessageOverhead) }},
		{"affected", "Liquids woken by a replan", Share, func(r *chaos.Result) float64 { return r.Affected }},
		{"crashes", "Crashes", Number, func(r *chaos.Result) float64 { return float64(r.Crashes) }},
		{"restarts", "Restarts", Number, func(r *chaos.Result) float64 { return float64(r.Restarts) }},
		{"lost", "Agents lost", Number, func(r *chaos.Result) float64 { return float64(r.Lost) }},
		{"never_fired", "Faults that never fired", Number, func(r *chaos.Result) float64 { return float64(len(r.NeverFired)) }},
		{"violations", "Violations", Number, func(r *chaos.Result) float64 { return float64(len(r.Violations)) }},
		{"lots_moved", "Lots moved", Number, func(r *chaos.Result) float64 { return ifSettled(r, float64(r.LotsMoved)) }},
		{"realised_cost", "Realised cost", Number, rolled(func(r *chaos.Realised) float64 { return r.Cost })},
		{"hindsight_cost", "Cost with hindsight", Number, rolled(func(r *chaos.Realised) float64 { return r.HindsightCost })},
		{"over_hindsight", "Cost over hindsight", Increase, rolled(func(r *chaos.Realised) float64 { return r.OverHindsight })},
		{"fill_rate", "Fill rate", Share, rolled(func(r *chaos.Realised) float64 { return r.FillRate })},
	}
}

func rolled(of func(*chaos.Realised) float64) func(*chaos.Result) float64 {
	return func(r *chaos.Result) float64 {
		if r.Rolling == nil {
			return math.NaN()
		}
		return of(r.Rolling)
	}
}

func plotNames() []string {
	names := []string{CostAgainstCalm}
	for _, m := range Measures() {
		names = append(names, m.Name)
	}
	return names
}

func verdict(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

func among(times chaos.Times, t chaos.Time) float64 {
	if times.Count == 0 {
		return math.NaN()
	}
	return t.Seconds()
}

// settled reports a run that came to rest under its faults.
func settled(r *chaos.Result) bool {
	return r.Outcome == chaos.Converged || r.Outcome == chaos.Degraded
}

// ifSettled keeps a run that ended early from looking quick and frugal.
func ifSettled(r *chaos.Result, value float64) float64 {
	if !settled(r) {
		return math.NaN()
	}
	return value
}
