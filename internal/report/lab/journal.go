package lab

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/report"
)

// A Line stands for the entries of one kind in one round.
type Line struct {
	chaos.Entry
	Text string
	more int
}

var messageFaults = []fault.Kind{fault.Drop, fault.Duplicate, fault.Delay, fault.Reorder}

// Digest sums up the journal. It leaves out the faults of single messages, and
// the crashes that only echo a fault.
func (r Run) Digest() (lines []Line) {
	type key struct {
		round, fault int
		what         string
	}
	seen := map[key]int{}
	for _, entry := range r.Journal {
		if slices.Contains(messageFaults, fault.Kind(entry.What)) || entry.What == "crashed" && strings.HasPrefix(entry.Detail, "injected") {
			continue
		}
		k := key{entry.Round, entry.Fault, entry.What}
		if i, ok := seen[k]; ok && entry.Agent != "" {
			lines[i].more++
			continue
		}
		if seen[k] = len(lines); entry.What == "settled" {
			clear(seen)
		}
		lines = append(lines, Line{Entry: entry})
	}
	for i, line := range lines {
		lines[i].Text = describe(line.Entry)
		if line.more > 0 {
			lines[i].Text = fmt.Sprintf("%s and %s%s more", line.Agent, either(r.JournalOmitted[line.What] > 0, "at least ", ""), report.Whole(line.more))
		}
	}
	return lines
}

func describe(entry chaos.Entry) string {
	return entry.Agent + either(entry.Agent != "" && entry.Detail != "", ": ", "") + entry.Detail
}

// Step returns one line of a replay.
func Step(entry chaos.Entry) string {
	what := entry.What
	switch {
	case what == "round":
		what = fmt.Sprint("round ", entry.Round)
	case entry.Fault > 0:
		what = fmt.Sprintf("%s #%d", strings.ToUpper(what), entry.Fault)
	case what == "violation":
		what = "VIOLATION"
	}
	return fmt.Sprintf("%12.3f ms  %-14s %s", 1000*entry.At.Seconds(), what, report.Printable(describe(entry)))
}
