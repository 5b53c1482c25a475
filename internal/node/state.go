package node

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/internal/service/store"
	"github.com/spillover-engine/spillover/lotsize"
)

// stateVersion is that of a firm's records. testdata holds a folder of each version.
const stateVersion = 1

// A plant's state has records of these names too, so neither takes the other's folder for an empty one.
const (
	headRecord    = "head"
	problemRecord = "problem"
)

// A State keeps the changes that a firm has acknowledged. A nil one keeps nothing.
type State struct {
	// Problem is the firm's as last changed, or nil if it never was.
	Problem *lotsize.Problem

	store *store.Store
}

func head(firm string) []byte { return []byte("firm " + firm) }

// OpenState takes a firm's state folder for this process. Close releases it.
func OpenState(dir, firm string) (*State, error) {
	folder, records, err := store.Open(dir, stateVersion)
	if err != nil {
		return nil, err
	}
	s := &State{store: folder}
	switch {
	case len(records) == 0:
	case !bytes.Equal(records[headRecord], head(firm)):
		err = inputErrorf("state folder %s belongs to a plant or another firm, and not to %s", dir, firm)
	default:
		if s.Problem, err = lotsize.ReadProblem(bytes.NewReader(records[problemRecord]), "problem.json"); err != nil {
			err = fmt.Errorf("state folder %s: %w: %s", dir, store.ErrDamaged, err.Error())
		}
	}
	if err != nil {
		return nil, errors.Join(err, folder.Close())
	}
	return s, nil
}

// Close releases the folder.
func (s *State) Close() error { return s.store.Close() }

func (s *State) save(firm string, problem *lotsize.Problem) error {
	if s == nil {
		return nil
	}
	var text bytes.Buffer
	err := lotsize.WriteProblem(&text, problem)
	if err == nil {
		err = s.store.Save(store.Records{headRecord: head(firm), problemRecord: text.Bytes()})
	}
	if err != nil {
		return fmt.Errorf("%w: %w", service.ErrNotStored, err)
	}
	return nil
}
