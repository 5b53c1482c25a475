package lab

import (
	"io"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/internal/report"
)

// Exploring is what came of an exploration.
type Exploring struct {
	*chaos.Exploration
	// Complete means that every schedule asked for was run, and passed.
	Complete bool    `json:"complete"`
	Seconds  float64 `json:"seconds"`
	// File holds the failure.
	File string `json:"file,omitempty"`
}

// Why says why the failure failed.
func (x Exploring) Why() string { return Run{x.Failure, x.Result}.Why() }

// Text returns what was covered, and the failure if there is one.
func (x Exploring) Text() string {
	t := newText()
	verdict := either(x.Complete, "no violation", either(x.Failure == nil, "interrupted", "FAILED"))
	t.linef("%s in %s: %s", report.Count(x.Singles+x.Pairs, "schedule"), report.Seconds(x.Seconds), verdict)
	t.row("messages", report.Whole(x.Sent)+" sent and "+report.Whole(x.Handled)+" handled without faults")
	t.row("single faults", report.Whole(x.Singles))
	t.row("pairs", report.Whole(x.Pairs))
	if x.Failure != nil {
		t.heading("With these faults, " + x.Why() + ":")
		for _, f := range x.Failure.Faults {
			t.row(shorten(f.String()))
		}
		t.linef("Run it again with:")
		t.row("spillover chaos run " + x.File)
	}
	return t.String()
}

// PairsProgress is Progress for an exploration's pairs. Late faults have few after them, so it guesses no time.
func PairsProgress(w io.Writer) func(done, total int) {
	return func(done, total int) {
		if done < total && 10*done/total > 10*(done-1)/total {
			_, _ = io.WriteString(w, "the pairs of "+report.Whole(done)+" of "+report.Count(total, "first fault")+" are done\n")
		}
	}
}
