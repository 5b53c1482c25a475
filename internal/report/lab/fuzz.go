package lab

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/spillover-engine/spillover/chaos/fuzz"
	"github.com/spillover-engine/spillover/internal/report"
)

// Fuzzing is what came of a fuzz.
type Fuzzing struct {
	*fuzz.Report
	Seconds float64 `json:"seconds"`
	// File holds the failure, shrunk.
	File string `json:"file,omitempty"`
}

// Text returns what was tried, and the failure if there is one.
func (f Fuzzing) Text() string {
	t := newText()
	t.linef("%s in %s: %s", report.Count(f.Runs, "run"), report.Seconds(f.Seconds), either(f.Failure == nil, "no violation", "FAILED"))
	t.row("outcomes", tally(f.Outcomes))
	t.row("faults", tally(f.FaultsInjected))
	t.row("restarts", report.Whole(f.Restarts))
	t.row("rules", report.Count(f.WithRules, "run")+" had items with rules")
	t.row("resources", report.Count(f.WithResources, "run")+" had resources")
	t.row("nodes", report.Count(f.WithNodes, "run")+" had their owners on nodes")
	t.row("compared", report.Count(f.Compared, "run")+" lost no agent, and had to give the undisturbed plan")
	t.row("bounds", report.Count(f.Optimum, "run")+" held a bound against the true optimum")
	if f.Failure != nil {
		e := f.Failure.Experiment
		t.heading(fmt.Sprintf("Seed %d breaks %s: %s", f.Failure.Seed, f.Failure.Check, f.Failure.Message))
		t.linef("It shrinks to %s, %s and %s. See it step by step with:", report.Count(len(e.Faults), "fault"),
			report.Count(len(e.Problem.Items), "item"), report.Count(e.Problem.Horizon(), "period"))
		t.row("spillover chaos replay " + f.File)
	}
	return t.String()
}

func tally[K ~string](counts map[K]int) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		parts = append(parts, report.Whole(counts[name])+" "+string(name))
	}
	return strings.Join(parts, ", ")
}

// Progress returns a function that hears how many runs are done, and writes a
// line now and then, ever less often.
func Progress(w io.Writer, total int) func(done int) {
	began, wait := time.Now(), 3*time.Second
	next := wait
	return func(done int) {
		if elapsed := time.Since(began); elapsed >= next && done < total {
			left := time.Duration(float64(elapsed) * float64(total-done) / float64(done))
			_, _ = fmt.Fprintf(w, "%s of %s done, about %s to go\n", report.Whole(done), report.Count(total, "run"), left.Round(time.Second))
			wait = min(wait*3/2, time.Minute)
			next = elapsed + wait
		}
	}
}
