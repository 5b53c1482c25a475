package service

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spillover-engine/spillover/internal/service/store"
	"github.com/spillover-engine/spillover/lotsize"
)

// stateVersion is that of the records below. testdata holds a folder of each version.
const stateVersion = 2

const (
	headRecord    = "head"
	problemRecord = "problem"
	planRecord    = "plan"
	notesRecord   = "notes"
	originRecord  = "origin"
	receiptPrefix = "receipt/"
	// Version 2 added these, one of each for a revision.
	revisionRecord     = "revision/%020d"
	planDeltaRecord    = revisionRecord + "/plan"
	problemDeltaRecord = revisionRecord + "/problem"
)

// A Snapshot is a plan that is safe to show, because it is stored. Its Problem is set.
type Snapshot struct {
	// Revision counts from 1, and rises by one with each stored plan.
	Revision uint64        `json:"revision"`
	Time     time.Time     `json:"time"`
	Plan     *lotsize.Plan `json:"-"`
	// PlanJSON and ProblemJSON are what was stored.
	PlanJSON, ProblemJSON []byte `json:"-"`

	// history ends with this revision, and has no gaps.
	history []entry
}

func newSnapshot(revision uint64, plan *lotsize.Plan) (*Snapshot, error) {
	var planJSON, problemJSON bytes.Buffer
	err := errors.Join(lotsize.WritePlan(&planJSON, plan), lotsize.WriteProblem(&problemJSON, plan.Problem))
	return &Snapshot{revision, time.Now().UTC(), plan, planJSON.Bytes(), problemJSON.Bytes(), nil}, err
}

// parse makes the plan of the JSON.
func (s *Snapshot) parse() error {
	problem, problemErr := lotsize.ReadProblem(bytes.NewReader(s.ProblemJSON), "problem.json")
	plan, planErr := lotsize.ReadPlan(bytes.NewReader(s.PlanJSON), "plan.json")
	if err := errors.Join(problemErr, planErr); err != nil {
		return err
	}
	plan.Problem, s.Plan = problem, plan
	return nil
}

// A State is what a plant keeps between its lives. The zero value keeps nothing.
type State struct {
	// Snapshot is the plan that was found, if any.
	Snapshot *Snapshot
	// Notes are what [Partner.Notes] returned with it.
	Notes []byte

	// origin is the fingerprint of the problem that the state began with, if known.
	origin   string
	receipts receipts
	// unwritable is why nothing could be written when the folder was opened.
	unwritable error
	store      interface {
		Save(store.Records) error
		Size() int64
		Close() error
	}
}

// OpenState takes a state folder for this process. Close releases it.
func OpenState(dir string) (*State, error) {
	folder, records, err := store.Open(dir, stateVersion)
	if err != nil {
		return nil, err
	}
	s := &State{Notes: records[notesRecord], origin: string(records[originRecord]), store: folder}
	if err := folder.Unwritable(); err != nil {
		s.unwritable = fmt.Errorf("%w: %w", ErrNotStored, err)
	}
	if err := s.decode(records); err != nil {
		// The cause is left unwrapped, since this is no fault of the user's input.
		return nil, errors.Join(fmt.Errorf("state folder %s: %w: %s", dir, store.ErrDamaged, err.Error()), folder.Close())
	}
	return s, nil
}

// StemsFrom reports whether the stored problem is p, or came of changes to p.
// A state with no plan yet begins with p. Call it before [Start].
func (s *State) StemsFrom(p *lotsize.Problem) bool {
	fingerprint := p.Fingerprint()
	if s.Snapshot == nil || s.Snapshot.Plan.Problem.Fingerprint() == fingerprint {
		s.origin = fingerprint
	}
	return s.origin == fingerprint
}

// Close releases the folder.
func (s *State) Close() error {
	if s.store == nil {
		return nil
	}
	return s.store.Close()
}

func (s *State) decode(records store.Records) error {
	if records[headRecord] == nil {
		return nil
	}
	found := &Snapshot{PlanJSON: records[planRecord], ProblemJSON: records[problemRecord]}
	if err := errors.Join(found.parse(), json.Unmarshal(records[headRecord], found)); err != nil {
		return err
	}
	if err := found.decodeHistory(records); err != nil {
		return err
	}
	s.Snapshot = found
	for name, record := range records {
		if key, ok := strings.CutPrefix(name, receiptPrefix); ok {
			r := &receipt{key: key, record: record}
			if err := json.Unmarshal(record, r); err != nil {
				return err
			}
			s.receipts = append(s.receipts, r)
		}
	}
	slices.SortFunc(s.receipts, func(a, b *receipt) int { return cmp.Compare(a.Outcome.Revision, b.Outcome.Revision) })
	return nil
}

func (s *Snapshot) decodeHistory(records store.Records) error {
	for n := s.Revision; records[fmt.Sprintf(revisionRecord, n)] != nil; n-- {
		e := entry{record: records[fmt.Sprintf(revisionRecord, n)], plan: records[fmt.Sprintf(planDeltaRecord, n)], problem: records[fmt.Sprintf(problemDeltaRecord, n)]}
		if err := json.Unmarshal(e.record, &e.Revision); err != nil {
			return err
		}
		s.history = append(s.history, e)
	}
	if slices.Reverse(s.history); s.history == nil {
		return s.follow(nil, Revision{Summary: "The plan that was stored before there was a history"}, 1)
	}
	return nil
}

// save stores a snapshot with all that goes with it.
func (s *State) save(snapshot *Snapshot, receipts receipts, notes []byte) error {
	if max(len(snapshot.PlanJSON), len(snapshot.ProblemJSON)) > lotsize.MaxFileBytes {
		return fmt.Errorf("%w: a plant of over %d bytes could not be read back", ErrNotStored, lotsize.MaxFileBytes)
	}
	head, err := json.Marshal(snapshot)
	if err != nil {
		return err
	}
	records := store.Records{headRecord: head, problemRecord: snapshot.ProblemJSON, planRecord: snapshot.PlanJSON}
	if s.origin != "" {
		records[originRecord] = []byte(s.origin)
	}
	if len(notes) > 0 {
		records[notesRecord] = notes
	}
	for _, r := range receipts {
		records[receiptPrefix+r.key] = r.record
	}
	for _, e := range snapshot.history {
		n := e.Revision.Revision
		if records[fmt.Sprintf(revisionRecord, n)] = e.record; e.plan != nil {
			records[fmt.Sprintf(planDeltaRecord, n)], records[fmt.Sprintf(problemDeltaRecord, n)] = e.plan, e.problem
		}
	}
	if err := s.store.Save(records); err != nil {
		return fmt.Errorf("%w: %w", ErrNotStored, err)
	}
	return nil
}
