package service

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/lotsize"
)

// DefaultHistory is how many revisions a plant keeps.
const DefaultHistory = 100

// mostWords is how many of a revision's changes are put into words.
const mostWords = 20

// ErrNoRevision is the answer for a revision that never was, or is kept no longer.
var ErrNoRevision = errors.New("there is no such revision")

// A Revision is what the history says of a stored plan.
type Revision struct {
	Revision uint64    `json:"revision"`
	Time     time.Time `json:"time"`
	Summary  string    `json:"summary"`
	// Changes are the first few, in words.
	Changes     []string       `json:"changes"`
	MoreChanges int            `json:"more_changes,omitempty"`
	Restored    uint64         `json:"restored,omitempty"`
	Status      lotsize.Status `json:"status"`
	Cost        Cost           `json:"cost"`
	LotsMoved   int            `json:"lots_moved"`
	// Calm is what the replan went by.
	Calm
	// Request is the whole list of changes, as a changes file.
	Request json.RawMessage `json:"request,omitempty"`
}

// revisionOf describes what a request makes. The rest is known once it is stored.
func (p *Plant) revisionOf(r Request) (_ Revision, err error) {
	revision := Revision{Summary: r.String(), MoreChanges: max(len(r.Changes)-mostWords, 0), Restored: r.Restore}
	for _, change := range r.Changes[:len(r.Changes)-revision.MoreChanges] {
		revision.Changes = append(revision.Changes, change.String())
	}
	if r.Restore == 0 && r.Retire == "" {
		revision.Calm = r.calm().or(p.opts.Calm)
	}
	if len(r.Changes) > 0 {
		revision.Request, err = json.Marshal(map[string][]lotsize.Change{"changes": r.Changes})
	}
	return revision, err
}

// An entry is a revision with its records.
type entry struct {
	Revision
	record []byte
	// plan and problem are deltas from the next revision. The newest has none.
	plan, problem []byte
}

func newEntry(r Revision, s *Snapshot) (e entry, err error) {
	r.Revision, r.Time, r.Status, r.Cost = s.Revision, s.Time, s.Plan.Status, CostOf(s.Plan)
	r.Changes = append([]string{}, r.Changes...)
	e.Revision = r
	e.record, err = json.Marshal(r)
	return e, err
}

// follow gives s the history of the snapshot before it, which stays as it was in case s cannot be stored.
func (s *Snapshot) follow(before *Snapshot, r Revision, keep int) error {
	if before != nil && keep > 1 {
		s.history = slices.Clone(before.history[max(len(before.history)+1-keep, 0):])
		last := &s.history[len(s.history)-1]
		last.plan, last.problem = newDelta(s.PlanJSON, before.PlanJSON), newDelta(s.ProblemJSON, before.ProblemJSON)
	}
	newest, err := newEntry(r, s)
	s.history = append(s.history, newest)
	return err
}

// Revisions lists those that are kept, from this one back.
func (s *Snapshot) Revisions() (list []Revision) {
	for _, e := range slices.Backward(s.history) {
		list = append(list, e.Revision)
	}
	return list
}

// Describe returns what the history says of this snapshot.
func (s *Snapshot) Describe() Revision { return s.history[len(s.history)-1].Revision }

// At returns this snapshot or an earlier one.
func (s *Snapshot) At(revision uint64) (*Snapshot, error) {
	oldest := s.history[0].Revision.Revision
	if revision == s.Revision {
		return s, nil
	} else if revision < oldest || revision > s.Revision {
		return nil, fmt.Errorf("%w as %d: the history has %d to %d", ErrNoRevision, revision, oldest, s.Revision)
	}
	at := int(revision - oldest)
	then := &Snapshot{Revision: revision, Time: s.history[at].Time, PlanJSON: s.PlanJSON, ProblemJSON: s.ProblemJSON, history: s.history[:at+1]}
	var planErr, problemErr error
	for i := len(s.history) - 2; i >= at && cmp.Or(planErr, problemErr) == nil; i-- {
		then.PlanJSON, planErr = applyDelta(then.PlanJSON, s.history[i].plan)
		then.ProblemJSON, problemErr = applyDelta(then.ProblemJSON, s.history[i].problem)
	}
	if err := cmp.Or(planErr, problemErr, then.parse()); err != nil {
		// The cause is left unwrapped, since this is no fault of the user's input.
		return nil, fmt.Errorf("revision %d cannot be read back: %s", revision, err.Error())
	}
	return then, nil
}

// Kept returns how many revisions the plant keeps.
func (p *Plant) Kept() int { return cmp.Or(p.opts.History, DefaultHistory) }
