package service

import (
	"fmt"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// A Request is one of these: a list of changes, an edited problem, a table, a revision to restore, a firm to retire.
type Request struct {
	Changes []lotsize.Change
	Problem *lotsize.Problem
	Table   *Table
	Restore uint64
	Retire  string
	// Scope, MoveCost and FirmThrough are as in [Calm].
	Scope       actors.Scope
	MoveCost    *float64
	FirmThrough string
	// Key, if set, makes a retry harmless.
	Key string
	// Revision, if set, must be the current one.
	Revision uint64
}

func (r Request) calm() Calm { return Calm{r.Scope, r.MoveCost, r.FirmThrough} }

// An Outcome is the part of a result that a retry is told again.
type Outcome struct {
	// Revision is that of the new plan, or of the plan that a dry run began from.
	Revision   uint64          `json:"revision"`
	Status     lotsize.Status  `json:"status"`
	Cost       Cost            `json:"cost"`
	CostBefore *float64        `json:"cost_before,omitempty"`
	LotsMoved  int             `json:"lots_moved"`
	Replan     *lotsize.Replan `json:"replan,omitempty"`
	Stats      lotsize.Stats   `json:"stats"`
}

// A Result is what a request did, or would do.
type Result struct {
	Outcome
	// Replayed marks the answer to a retry, which has no plans.
	Replayed      bool
	Before, After *lotsize.Plan
	// Notes say what a table did beyond its figures.
	Notes []string
}

func newResult(revision uint64, before, after *lotsize.Plan) *Result {
	return &Result{Outcome: Outcome{revision, after.Status, CostOf(after), CostOf(before).Known(), LotsMoved(before, after), after.Replan, after.Stats}, Before: before, After: after}
}

// String describes the request in a line.
func (r Request) String() string {
	switch {
	case r.Restore != 0:
		return fmt.Sprintf("Restored revision %d", r.Restore)
	case r.Retire != "":
		return "Retired the firm " + r.Retire
	case r.Table != nil:
		return fmt.Sprintf("Took the table %q", r.Table.Name)
	case r.Problem != nil:
		return "Took an edited problem"
	case len(r.Changes) == 0 && r.Scope == actors.Full:
		return "Let every lot move"
	case len(r.Changes) == 0:
		return "Applied no change"
	}
	return fmt.Sprintf("Applied: %s%s", r.Changes[0], andMore(len(r.Changes)-1))
}

func andMore(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(", and %d more", n)
}
