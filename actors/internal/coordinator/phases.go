package coordinator

import (
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A phase is a part of a run, the way from one settled plan to the next.
//
//	any        ──a reload, or a first order───▶ loading
//	any        ──a rewind─────────────────────▶ loading, and then the run's phases again
//	loading    ──with a run to make───────────▶ bidding or revising
//	loading    ──without──────────────────────▶ closing
//	resting    ──a change─────────────────────▶ bidding, or revising once there are lot sizes
//	bidding    ──nobody bids──────────────────▶ closing, or searching under refined
//	bidding    ──a halt───────────────────────▶ booking
//	revising   ──the changed owners are ready─▶ searching
//	searching  ──a better plan, or the end────▶ booking
//	booking    ──the buffers have granted it──▶ searching, or closing at the end
//	booking    ──an agent was lost meanwhile──▶ loading
//	closing    ──the bound is known by owner──▶ resting
//
// A change or a loss begins the bidding or the revising again. In loading,
// booking and closing it waits, since the books are half written.
type phase interface {
	// absorb takes the reports of a step, in the order of its calls. A report is
	// nil if its agent is gone or the step was given up.
	absorb(s *state, reports []*protocol.Report)
	// step makes the next calls, or else becomes another phase.
	step(s *state)
	clone() phase
}

// resting has a settled plan, and nothing to do.
type resting struct{}

func (s *state) becomeResting() {
	s.publishSettled()
	s.phase, s.halting = resting{}, false
	s.feed(s.history.reached)
	s.markStart()
}

func (resting) absorb(*state, []*protocol.Report) {}
func (resting) step(*state)                       {}
func (resting) clone() phase                      { return resting{} }

// loading gives owners their items, and buffers the last settled plan.
type loading struct {
	// thenBid is unset when that plan is all that is wanted.
	thenBid bool
	// restoring is set when the run is then made again from its history.
	restoring bool
}

// becomeLoading starts the run over. A run is a function of the last settled
// plan and the plant, so it ends the same.
func (s *state) becomeLoading(thenBid bool) {
	s.load(loading{thenBid: thenBid}, s.phase != resting{})
	s.markStart()
}

func (s *state) load(phase loading, abandoned bool) {
	s.phase, s.rounds = phase, 0
	s.setRules(protocol.Rules{Quiet: true, Lots: s.Refined && (s.base.set || s.last != noPlan)})
	s.summonAll(func(o *owner) {
		o.next = ownerCall{due: true, brief: true, booking: bookingOf(o.base.tally)}
		if s.calm() && o.changed {
			// Its old lots may not fit, and would push out others that do.
			o.next.booking = &protocol.Booking{}
		}
		o.next.booking.Afresh, o.next.booking.Reset = true, abandoned
	})
	for k := range s.buffers {
		b := s.summonBuffer(int32(k))
		b.next.afresh, b.next.expect = true, nil
	}
	s.side = protocol.Owner
}

func (loading) absorb(s *state, reports []*protocol.Report) { s.absorbRound(reports) }
func (l loading) clone() phase                              { return l }

func (l loading) step(s *state) {
	switch loaded := s.side == protocol.Buffer && len(s.dueBuffers) == 0; {
	case l.thenBid && loaded && !s.rules.Lots:
		s.becomeBidding()
	case s.callRound(true):
	case l.restoring:
		s.repeatFromRest()
	case l.thenBid || s.lossPending() && !s.Refined:
		s.becomePlanning()
	case s.base.earlier != nil:
		s.adopt()
		s.becomePlanning()
	case s.lossPending():
		s.rebase()
		s.becomePlanning()
	default:
		s.becomeClosing(s.last)
	}
}

// becomePlanning begins a run, or begins it again.
func (s *state) becomePlanning() {
	if s.calm() {
		s.phase = revising{}
		s.setRules(protocol.Rules{Quiet: true, Lots: true})
	} else {
		s.becomeBidding()
	}
}

// bidding is the auction.
type bidding struct {
	// opens counts the calls to owners, and nextTally is the one that is to yield a plan.
	opens, nextTally int
	// tallied is set from a call for tallies until their plan has been considered.
	tallied bool
	best    *Result
}

func (s *state) becomeBidding() {
	b := &bidding{}
	_, loaded := s.phase.(loading)
	if loaded {
		b.opens = 1
	}
	if loaded || s.last == cutShort {
		s.summonAll(func(o *owner) { o.next.wake = true })
	}
	if s.phase = b; s.last == cutShort {
		s.last = finished
	}
	rules := protocol.Rules{Push: !s.Paper && s.Scope != refine.Local, Raised: s.raised}
	rules.Keep = !rules.Push
	if s.setRules(rules) && !rules.Keep {
		// The refused requests have lapsed, so owners must make them again.
		s.summonAll(func(o *owner) { o.next.sweep = true })
	}
}

func (b *bidding) clone() phase { return new(*b) }

func (b *bidding) step(s *state) {
	switch {
	case s.halting && s.best != nil:
		s.becomeBooking(nil, cutShort)
		s.bookBest()
	case b.callRound(s):
	case s.Refined:
		b.consider(s)
		s.becomeSearching(s.newSearch(b.best))
	default:
		s.becomeClosing(finished)
	}
}

// revising gives the changed owners their items, and hears their answers to the old prices.
type revising struct{ pricing bool }

func (r revising) clone() phase { return r }

func (r revising) absorb(s *state, reports []*protocol.Report) {
	if r.pricing {
		s.absorbValues(reports)
	} else {
		s.absorbRound(reports)
	}
}

func (revising) step(s *state) {
	if called, _ := s.callOwners(false); called {
		return
	}
	if s.phase = (revising{pricing: true}); !s.callForValues() {
		s.becomeSearching(s.newReplan())
	}
}

// searching is the refined strategy's exchange of prices, offers and trades.
type searching struct {
	search refine.Searcher
	// members maps the search's owners to the plant's.
	members []int32
	reply   refine.Reply
}

func (s *state) becomeSearching(search refine.Searcher, members []int32) {
	s.phase = &searching{search: search, members: members}
}

func (p *searching) clone() phase {
	c := *p
	c.search = p.search.Clone()
	return &c
}

func (p *searching) step(s *state) {
	if s.halting {
		s.becomeBooking(nil, cutShort)
		p.book(s)
		return
	}
	switch move := p.next(); {
	case move.Done:
		s.becomeBooking(nil, s.outcomeOfSearch())
		p.book(s)
	case move.Book:
		s.becomeBooking(p, s.last)
		p.book(s)
	default:
		p.call(s, move)
	}
}

// booking has the buffers authorise a plan that was found before.
type booking struct {
	// then is the search to go on with. Without one the run ends, as outcome says.
	then    *searching
	outcome outcome
}

func (s *state) becomeBooking(then *searching, outcome outcome) {
	s.phase = booking{then, outcome}
	s.setRules(protocol.Rules{Quiet: true, Lots: s.Refined})
	for k := range s.buffers {
		if s.buffers[k].told != s.buffers[k].capacity {
			s.summonBuffer(int32(k))
		}
	}
}

func (booking) absorb(s *state, reports []*protocol.Report) { s.absorbRound(reports) }

func (b booking) clone() phase {
	if b.then != nil {
		b.then, _ = b.then.clone().(*searching)
	}
	return b
}

func (b booking) step(s *state) {
	switch {
	case s.callRound(true):
	case s.lossPending() && s.Refined:
		s.reload()
	case s.lossPending():
		s.becomeBidding()
	case b.then != nil:
		s.publishIfCheaper()
		s.phase = b.then
	default:
		if s.bound != nil {
			s.setBasis()
		}
		s.becomeClosing(b.outcome)
	}
}

// closing has owners answer the last prices, unless they have. A replan can then
// prove its bound from the changed owners alone.
type closing struct{}

func (s *state) becomeClosing(outcome outcome) {
	s.phase, s.last = closing{}, outcome
	s.rebase()
}

func (closing) absorb(s *state, reports []*protocol.Report) { s.absorbValues(reports) }
func (closing) clone() phase                                { return closing{} }

func (closing) step(s *state) {
	if s.halting || !s.callForValues() {
		s.closeBound()
		s.becomeResting()
	}
}

// proceed takes new orders and decides the next step. It leaves no calls once the plant is at rest.
func (s *state) proceed(orders []Order) {
	s.calls = nil
	if !s.receive(orders) {
		if b, ok := s.phase.(*bidding); ok {
			b.considerTallies(s)
		}
		if s.midRound() && s.callBuffers() {
			return
		}
	}
	for s.calls == nil {
		switch s.phase.(type) {
		case loading, booking, closing:
		default:
			reloaded := abandonsStep(s.pending)
			switch {
			case s.removalUpsets():
				s.reload()
			case s.apply(len(s.pending)):
				s.becomePlanning()
			case reloaded && s.phase == (resting{}):
				// It has changed nothing, and is owed its result.
				s.phase = closing{}
			}
		}
		if s.phase == (resting{}) {
			return
		}
		s.phase.step(s)
	}
}

// planning reports whether a run is looking for a plan, as opposed to taking one up.
func (s *state) planning() bool {
	l, isLoading := s.phase.(loading)
	return s.phase != resting{} && s.phase != closing{} && (!isLoading || l.thenBid)
}
