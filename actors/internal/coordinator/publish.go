package coordinator

import "github.com/spillover-engine/spillover/actors/protocol"

// snapshot returns the plan that the latest tallies make up.
func (s *state) snapshot() *Result {
	result := &Result{Seq: s.applied, Tallies: make([]*protocol.Tally, len(s.owners)), Bound: s.bound, Rounds: s.rounds}
	for id := range s.owners {
		o := &s.owners[id]
		result.Woken += int(o.woken)
		if o.tally != nil {
			result.Tallies[id] = o.tally
			result.total += o.tally.Cost.Total
		}
	}
	return result
}

// consider publishes the plan of an auction under way, if it is the cheapest yet.
func (s *state) consider() {
	if result := s.snapshot(); s.best == nil || result.total < s.best.total {
		s.best = result
		s.results = append(s.results, result)
	}
}

func (s *state) publishBooked() {
	s.best = s.snapshot()
	s.results = append(s.results, s.best)
}

// settle ends a run with the plan that the buffers hold.
func (s *state) settle() {
	if s.stage != loading {
		s.unfinished = s.halting && s.stage == booking
	}
	s.best = s.snapshot()
	s.best.Settled, s.best.Halted = true, s.unfinished
	s.results = append(s.results, s.best)
	for id := range s.owners {
		o := &s.owners[id]
		o.base, o.movable, o.eased = o.tally, false, nil
	}
	s.stage, s.fresh, s.halting, s.search = idle, false, false, nil
}
