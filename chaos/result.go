package chaos

import (
	"slices"
	"strconv"
	"time"

	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/stats"
	"github.com/spillover-engine/spillover/lotsize"
)

// An Outcome is how a run ended.
type Outcome string

// The outcomes.
const (
	// Converged is a run that came to rest with all its agents, and Degraded without some.
	Converged Outcome = "converged"
	Degraded  Outcome = "degraded"
	// GaveUp is a run whose coordinator, or a supervisor of many, ran out of restarts.
	GaveUp Outcome = "gave_up"
	// TimedOut is a run that settled only once its faults were stopped.
	TimedOut Outcome = "timed_out"
	// Stuck is a run that did not settle even then.
	Stuck Outcome = "stuck"
)

// A Result is the verdict on one run, and its measurements.
type Result struct {
	Name string `json:"name"`
	// Passed means no violation, every expectation met, and an outcome that was expected.
	Passed  bool    `json:"passed"`
	Outcome Outcome `json:"outcome"`
	// Reason explains an outcome other than Converged.
	Reason  string  `json:"reason,omitempty"`
	Seed    uint64  `json:"seed"`
	Runtime Runtime `json:"runtime"`
	// TraceHash covers the time, order and header of every message handled in a
	// simulated run, its mishaps and its plans.
	TraceHash string `json:"trace_hash,omitempty"`

	FaultsInjected map[fault.Kind]int `json:"faults_injected"`
	// Faults are in the experiment's order. NeverFired says why some did nothing.
	Faults     []Firing `json:"faults"`
	NeverFired []string `json:"never_fired"`
	Crashes    int      `json:"crashes"`
	Restarts   int      `json:"restarts"`
	Lost       int      `json:"lost"`

	// Violations are the first few of each invariant.
	Violations   []Violation   `json:"violations"`
	Invariants   []Invariant   `json:"invariants"`
	Expectations []Expectation `json:"expectations"`

	// Recovery runs from a crash, a hang or a partition until the victim is back
	// and the plant has moved on, and from a loss until the plant has settled.
	Recovery Times `json:"recovery"`
	// Downtime is how long restarted agents were away.
	Downtime Times `json:"downtime"`
	// Replans runs from a change until the plant has settled.
	Replans Times `json:"replans"`
	// Affected is the largest share of the liquids that one replan woke.
	Affected float64 `json:"affected"`
	Unmet    int64   `json:"unmet"`
	// Upset counts the changes that a restart of the plant may have made land otherwise than at first.
	Upset int `json:"upset,omitempty"`
	// LotsMoved is summed over the replans.
	LotsMoved int `json:"lots_moved"`
	// Rolling is set for a rolling experiment. Plan, Cost and Unmet are then those of the whole history.
	Rolling *Realised `json:"rolling,omitempty"`

	// The baseline is the run with the same changes and no failures. Increases
	// are shares of it. Duration ends with the last plan.
	SamePlan         bool    `json:"same_plan"`
	Cost             float64 `json:"cost"`
	BaselineCost     float64 `json:"baseline_cost"`
	CostIncrease     float64 `json:"cost_increase"`
	Messages         int64   `json:"messages"`
	BaselineMessages int64   `json:"baseline_messages"`
	MessageOverhead  float64 `json:"message_overhead"`
	Duration         Time    `json:"seconds"`
	BaselineDuration Time    `json:"baseline_seconds"`
	Rounds           int     `json:"rounds"`

	Costs         []CostPoint `json:"costs"`
	BaselineCosts []CostPoint `json:"baseline_costs"`
	// Journal has what befell the agents and the problem. Of a long run it keeps
	// an even sample of each kind of entry, and JournalOmitted counts the rest by kind.
	Journal        []Entry        `json:"journal"`
	JournalOmitted map[string]int `json:"journal_omitted"`
	Plan           *lotsize.Plan  `json:"plan"`

	// rests are kept only if the expectations are to hold throughout.
	rests []rest
}

// A Firing is what came of one fault.
type Firing struct {
	Fault fault.Fault `json:"fault"`
	Count int         `json:"count"`
	First Time        `json:"first_seconds"`
	Last  Time        `json:"last_seconds"`
	// Missed says why it did not fire, or stopped firing.
	Missed string `json:"missed,omitempty"`
}

// A Violation is one breach of an invariant.
type Violation struct {
	Invariant string `json:"invariant"`
	At        Time   `json:"seconds"`
	Round     int    `json:"round"`
	Message   string `json:"message"`
}

// An Invariant is a promise, with how often it was checked and found broken.
type Invariant struct {
	Name       string `json:"name"`
	Promise    string `json:"promise"`
	Checks     int    `json:"checks"`
	Violations int    `json:"violations"`
}

// A CostPoint is a published plan's cost.
type CostPoint struct {
	At   Time    `json:"seconds"`
	Cost float64 `json:"cost"`
}

// Times sums up some lengths of time.
type Times struct {
	Count  int  `json:"count"`
	Median Time `json:"median_seconds"`
	P99    Time `json:"p99_seconds"`
	Worst  Time `json:"worst_seconds"`
}

func summarise(times []Time) Times {
	slices.Sort(times)
	return Times{len(times), stats.Quantile(times, 0.5), stats.Quantile(times, 0.99), stats.Quantile(times, 1)}
}

// A Time is on the run's clock. In JSON it is a number of seconds.
type Time time.Duration

// Seconds returns the time in seconds.
func (t Time) Seconds() float64 { return float64(t) / float64(time.Second) }

// MarshalJSON returns the number of seconds.
func (t Time) MarshalJSON() ([]byte, error) {
	return strconv.AppendFloat(nil, t.Seconds(), 'f', -1, 64), nil
}

// String rounds to three digits, or to a microsecond.
func (t Time) String() string {
	unit := time.Microsecond
	for time.Duration(t) >= 1000*unit && unit < time.Second {
		unit *= 10
	}
	return time.Duration(t).Round(unit).String()
}
