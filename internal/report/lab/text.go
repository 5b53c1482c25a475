// Package lab shows what the resilience laboratory found: on a terminal,
// as pages that work offline, and as tables and plots for a paper.
package lab

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/internal/report"
)

// text gathers lines for a terminal, and lines up the cells of neighbouring rows.
type text struct {
	out   strings.Builder
	table *tabwriter.Writer
}

func newText() *text {
	t := &text{}
	t.table = tabwriter.NewWriter(&t.out, 0, 0, 2, ' ', 0)
	return t
}

func (t *text) linef(format string, args ...any) {
	_, _ = fmt.Fprintln(t.table, report.Printable(fmt.Sprintf(format, args...)))
}

func (t *text) heading(title string) {
	t.linef("")
	t.linef("%s", title)
}

func (t *text) row(cells ...string) {
	for i, cell := range cells {
		cells[i] = report.Printable(cell)
	}
	_, _ = fmt.Fprintln(t.table, "  "+strings.TrimRight(strings.Join(cells, "\t"), "\t"))
}

func (t *text) String() string {
	_ = t.table.Flush() // A strings.Builder takes everything.
	return t.out.String()
}

// A Run is an experiment with its result.
type Run struct {
	Experiment *chaos.Experiment `json:"-"`
	*chaos.Result
}

// journalLines is how much of the journal a terminal gets.
const journalLines = 16

// Text returns the summary of a run.
func (r Run) Text() string {
	t := newText()
	t.linef("%s: %s", r.Name, r.Verdict())
	t.linef("%s", r.Setting())
	if r.Reason != "" {
		t.linef("Outcome %s: %s.", r.Outcome, r.Reason)
	}
	if len(r.Faults) > 0 {
		t.heading("Faults")
	}
	for i, f := range r.Faults {
		t.row(fmt.Sprint(i+1), shorten(f.Fault.String()), fired(f))
	}
	r.writeJournal(t)
	if r.Rolling != nil {
		t.heading("Rolling: " + r.History())
		for _, row := range r.Realised() {
			t.row(row[:]...)
		}
	}
	t.heading("Against the undisturbed run")
	for _, row := range r.Comparison() {
		t.row(row[:]...)
	}
	t.heading(fmt.Sprintf("Recovery: %s, %s, %s lost", crashes(r.Crashes), report.Count(r.Restarts, "restart"), report.Whole(r.Lost)))
	if times := r.Times(); len(times) > 0 {
		t.row("", "count", "median", "99th", "worst")
		for _, row := range times {
			t.row(row[:]...)
		}
	}
	r.writeChecks(t)
	return t.String()
}

func (r Run) writeJournal(t *text) {
	lines := r.Digest()
	if len(lines) > 0 {
		t.heading("Journal")
	}
	for i, line := range lines {
		if skipped := len(lines) - journalLines; skipped > 1 && i >= journalLines-3 && i < len(lines)-3 {
			if i == journalLines-3 {
				t.row("...", "", "", report.Whole(skipped)+" more lines: see --report, --json or chaos replay")
			}
			continue
		}
		t.row(line.At.String(), fmt.Sprint("round ", line.Round), line.What, line.Text)
	}
}

func (r Run) writeChecks(t *text) {
	t.heading("Invariants")
	for _, promise := range r.Invariants {
		t.row(held(promise), promise.Name, promise.Promise)
	}
	if len(r.Violations) > 0 {
		t.heading("Violations")
	}
	for _, v := range r.Violations {
		t.row(v.At.String(), fmt.Sprint("round ", v.Round), v.Invariant, v.Message)
	}
	if len(r.Expectations) > 0 {
		t.heading("Expectations")
	}
	for _, x := range r.Expectations {
		t.row(either(x.Met, "met", "NOT MET"), x.Name, "wanted "+x.Want+", got "+x.Got)
	}
}

// Verdict is the headline. A pass shows less than it seems to if a fault never fired.
func (r Run) Verdict() string {
	if r.Passed && len(r.NeverFired) > 0 {
		return fmt.Sprintf("passed, but %d of %s never fired", len(r.NeverFired), report.Count(len(r.Faults), "fault"))
	}
	return either(r.Passed, "passed", "FAILED")
}

// OnlyGaveUp reports whether the run could not settle, and yet failed no check.
func (r Run) OnlyGaveUp() bool {
	return r.Outcome == chaos.GaveUp && len(r.Violations) == 0 && !slices.ContainsFunc(r.Expectations, func(x chaos.Expectation) bool { return !x.Met })
}

// Why says why a run failed.
func (r Run) Why() string {
	var causes []string
	for _, promise := range r.Invariants {
		if promise.Violations > 0 {
			causes = append(causes, "the invariant "+promise.Name+" is broken")
		}
	}
	for _, x := range r.Expectations {
		if !x.Met {
			causes = append(causes, "the expectation "+x.Name+" is not met")
		}
	}
	if len(causes) == 0 || r.Outcome == chaos.GaveUp {
		causes = slices.Insert(causes, 0, r.Reason)
	}
	return report.Printable(strings.Join(causes, "; "))
}

// Setting names the plant and how it was run.
func (r Run) Setting() string {
	e := r.Experiment
	setting := fmt.Sprintf("%s, %s, %s strategy, %s, seed %d", report.Count(len(e.Problem.Items), "item"),
		report.Count(e.Problem.Horizon(), "period"), cmp.Or(e.Strategy, actors.Refined), r.Runtime, r.Seed)
	if len(e.Nodes) > 0 {
		setting += ", " + report.Count(len(e.Nodes), "node")
	}
	if r.TraceHash != "" {
		setting += ", trace " + r.TraceHash
	}
	return setting
}

// Comparison has a name, the run's figure and the undisturbed one's in each row.
func (r Run) Comparison() [][3]string {
	rows := [][3]string{
		{"plan", either(r.SamePlan, "the same", "different"), report.Count(r.Unmet, "unit") + " unmet"},
		{"cost", report.Money(r.Cost), change(r.CostIncrease) + " on " + report.Money(r.BaselineCost)},
		{"time", r.Duration.String(), "against " + r.BaselineDuration.String()},
	}
	if r.BaselineMessages > 0 {
		rows = append(rows, [3]string{"messages", report.Whole(r.Messages), change(r.MessageOverhead) + " on " + report.Whole(r.BaselineMessages)})
	}
	if r.Affected > 0 {
		rows = append(rows, [3]string{"affected", report.Percent(r.Affected), "of the liquids, in the widest replan"})
	}
	if r.LotsMoved > 0 && r.Rolling == nil {
		rows = append(rows, [3]string{"lots moved", report.Whole(r.LotsMoved), "over all replans"})
	}
	return rows
}

// Times has a name, a count, the median, the 99th percentile and the worst in each row.
func (r Run) Times() (rows [][5]string) {
	for i, times := range []chaos.Times{r.Recovery, r.Downtime, r.Replans} {
		if name := [...]string{"recovery", "downtime", "replan"}[i]; times.Count > 0 {
			rows = append(rows, [5]string{name, report.Whole(times.Count), times.Median.String(), times.P99.String(), times.Worst.String()})
		}
	}
	return rows
}

func fired(f chaos.Firing) string {
	if f.Count == 0 {
		return "NEVER FIRED: " + f.Missed
	}
	line := fmt.Sprintf("%s at %s", report.Count(f.Count, "hit"), f.First)
	if f.Last.String() != f.First.String() {
		line = fmt.Sprintf("%s from %s to %s", report.Count(f.Count, "hit"), f.First, f.Last)
	}
	if f.Missed != "" {
		line += "; then " + f.Missed
	}
	return line
}

func held(promise chaos.Invariant) string {
	switch {
	case promise.Violations > 0:
		return "BROKEN"
	case promise.Checks == 0:
		return "not checked"
	}
	return "held"
}

func crashes(n int) string { return report.Whole(n) + either(n == 1, " crash", " crashes") }

func change(share float64) string { return either(share > 0, "+", "") + report.Percent(share) }

func either(yes bool, then, otherwise string) string {
	if yes {
		return then
	}
	return otherwise
}

// shorten keeps a long fault, such as an item to add, from widening a whole table.
func shorten(line string) string {
	const longest = 84
	if letters := []rune(line); len(letters) > longest {
		return string(letters[:longest-3]) + "..."
	}
	return line
}
