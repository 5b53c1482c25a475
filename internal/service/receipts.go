package service

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors"
)

// mostReceipts is how many idempotency keys a plant remembers.
const mostReceipts = 1000

// A receipt records that the request with an idempotency key was applied.
type receipt struct {
	// Digest tells a retry from another request under the same key.
	Digest  string  `json:"digest"`
	Outcome Outcome `json:"outcome"`

	key    string
	record []byte
}

// receipts are in order of revision.
type receipts []*receipt

// newReceipt returns nil for a request without a key.
func newReceipt(r Request) (*receipt, error) {
	if r.Key == "" {
		return nil, nil
	}
	parts := []any{r.Changes, r.Problem, cmp.Or(r.Scope, actors.Ripple)}
	// A request that the first format could hold keeps the digest that it had there.
	if r.MoveCost != nil || r.FirmThrough != "" || r.Table != nil || r.Restore != 0 {
		parts = append(parts, r.MoveCost, r.FirmThrough, r.Table, r.Restore)
	}
	if r.Retire != "" {
		parts = append(parts, r.Retire)
	}
	hash := sha256.New()
	err := json.NewEncoder(hash).Encode(parts)
	return &receipt{key: r.Key, Digest: hex.EncodeToString(hash.Sum(nil))}, err
}

// find returns the answer that was given to the same request before, if any.
func (rs receipts) find(r *receipt) (*Result, error) {
	for _, old := range rs {
		switch {
		case r == nil || old.key != r.key:
		case old.Digest != r.Digest:
			return nil, fmt.Errorf("%w, which made revision %d", ErrKeyReused, old.Outcome.Revision)
		default:
			return &Result{Outcome: old.Outcome, Replayed: true}, nil
		}
	}
	return nil, nil
}

// with returns the newest receipts, and leaves rs as it was in case they cannot be stored.
func (rs receipts) with(r *receipt, outcome Outcome) (_ receipts, err error) {
	if r == nil {
		return rs, nil
	}
	r.Outcome = outcome
	r.record, err = json.Marshal(r)
	return slices.Concat(rs[max(len(rs)+1-mostReceipts, 0):], receipts{r}), err
}
