package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// snapshot returns the plan that the latest tallies make up.
func (s *state) snapshot() *Result {
	result := &Result{Seq: s.applied, Bound: s.bound, Rounds: s.rounds}
	result.Tallies.IDs, result.Tallies.Values = slices.Clone(s.owners.IDs), make([]*protocol.Tally, len(s.owners.IDs))
	for i := range s.owners.Values {
		o := &s.owners.Values[i]
		result.Tallies.Values[i] = o.tally
		result.Woken, result.total = result.Woken+int(o.woken), result.total+o.tally.Cost.Total
	}
	return result
}

func (s *state) publishIfCheaper() {
	if result := s.snapshot(); s.best == nil || result.total < s.best.total {
		s.best, s.results = result, append(s.results, result)
	}
}

func (s *state) publish() {
	s.best = s.snapshot()
	s.results = append(s.results, s.best)
}

func (s *state) publishSettled() {
	s.publish()
	s.best.Settled, s.best.Halted = true, s.last == cutShort
}
