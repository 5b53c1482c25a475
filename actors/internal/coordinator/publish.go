package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// snapshot returns the plan that the latest tallies make up.
func (s *state) snapshot() *Result {
	result := &Result{Seq: s.applied, Bound: s.bound, Basis: s.basis, Rounds: s.rounds, Woken: s.called, MoveCost: s.moveCost}
	result.Tallies.IDs, result.Tallies.Values = slices.Clone(s.owners.IDs), make([]*protocol.Tally, len(s.owners.IDs))
	for i := range s.owners.Values {
		o := &s.owners.Values[i]
		result.Tallies.Values[i] = o.tally
		result.Woken[protocol.Liquid] += int(o.woken)
		result.Total += o.tally.Cost.Total
	}
	result.Total += s.overtimeBill()
	return result
}

// publishIfCheaper returns the plan as it stands, and publishes it unless a cheaper one has been.
func (s *state) publishIfCheaper() *Result {
	result := s.snapshot()
	if s.best == nil || result.Total < s.best.Total || result.Total == s.best.Total && result.Bound != s.best.Bound {
		s.best, s.results = result, append(s.results, result)
	}
	return result
}

func (s *state) publishSettled() {
	s.best = s.snapshot()
	s.results = append(s.results, s.best)
	s.best.Settled, s.best.Halted = true, s.last == cutShort
}
