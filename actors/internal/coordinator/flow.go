package coordinator

import "github.com/spillover-engine/spillover/actors/protocol"

// absorb takes the reports of a step, in the order of its calls. A report is
// nil if its agent is gone or the step was given up.
func (s *state) absorb(reports []*protocol.Report) {
	switch {
	case len(s.calls) == 0:
	case s.stage == searching:
		s.absorbSearch(reports)
	case s.side == protocol.Owner:
		s.absorbOwners(reports)
	default:
		s.absorbBuffers(reports)
	}
}

// midRound reports whether bids are on their way that buffers have yet to clear.
func (s *state) midRound() bool { return s.side == protocol.Owner && len(s.dueBuffers) > 0 }

// opensRound reports whether the next step would begin a round.
func (s *state) opensRound() bool {
	return !s.midRound() && (s.stage == auction || s.stage == searching || s.stage == loading && s.bidAfterLoad)
}

// proceed takes new orders and decides the next step. It leaves no calls once the plant is at rest.
func (s *state) proceed(orders []Order) {
	reload := s.take(orders)
	tallied := s.tallied
	s.calls, s.tallied = nil, false
	if reload {
		s.reload()
	} else if tallied && s.stage == auction && !s.shaken {
		s.consider()
	}
	if s.midRound() && !reload && s.callBuffers() {
		return
	}
	for {
		if s.stage != loading && s.stage != booking {
			s.applyPending()
		}
		if s.stage == idle || s.next() {
			return
		}
	}
}

// next makes calls, or else moves on to another stage.
func (s *state) next() (called bool) {
	switch {
	case s.stage == searching:
		return s.move()
	case s.stage == auction && s.halting && s.best != nil:
		s.bookBest()
	case s.stage == loading && s.bidAfterLoad && s.side == protocol.Buffer && len(s.dueBuffers) == 0:
		s.beginAuction()
	case s.callOwners() || s.callBuffers():
		return true
	default:
		s.endStage()
	}
	return false
}

// endStage moves on when nobody has anything left to do or to tally.
func (s *state) endStage() {
	switch {
	case s.stage == loading && s.bidAfterLoad, s.shaken:
		s.beginAuction()
	case s.stage == auction && s.Refined:
		s.consider()
		s.beginSearch()
	case s.stage == booking && s.search != nil && !s.finished:
		s.publishBooked()
		s.stage = searching
	default:
		s.settle()
	}
}

func (s *state) beginAuction() {
	if s.stage == loading || s.unfinished {
		s.summonAll(func(o *owner) { o.wake = true })
	}
	s.stage, s.unfinished, s.search, s.finished = auction, false, nil, false
	rules := protocol.Rules{Push: !s.Paper && !s.local, Raised: s.raised}
	rules.Lots = s.Refined && (!s.fresh || s.searched)
	rules.Keep = !rules.Push || rules.Lots
	if s.setRules(rules) && !rules.Keep {
		// The refused requests have lapsed, so owners must make them again.
		s.summonAll(func(o *owner) { o.sweep = true })
	}
}

// setRules reports whether the rules changed enough for a new generation.
func (s *state) setRules(rules protocol.Rules) bool {
	old := s.rules
	rules.Run, rules.Generation, rules.Paper, rules.M = old.Run, old.Generation, s.Paper, s.M
	changed := rules.Push != old.Push || rules.Keep != old.Keep || rules.Quiet != old.Quiet
	if changed {
		rules.Generation++
	}
	s.rules = rules
	return changed
}

// bookBest ends a halted auction by taking every owner back to the best plan.
func (s *state) bookBest() {
	s.beginBooking()
	for id, tally := range s.best.Tallies {
		if s.owners[id].present {
			s.summon(int32(id)).booking = bookingOf(tally)
		}
	}
}

func (s *state) beginBooking() {
	s.stage = booking
	s.setRules(protocol.Rules{Quiet: true})
}

func bookingOf(tally *protocol.Tally) *protocol.Booking {
	if tally == nil {
		return &protocol.Booking{}
	}
	return &protocol.Booking{Production: tally.Production, Allocations: tally.Allocations}
}
