package coordinator

import (
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A phase is a part of a run, the way from one settled plan to the next.
//
//	any        ──a reload, or the first order─▶ loading
//	loading    ──with a run to make───────────▶ bidding
//	loading    ──without──────────────────────▶ resting
//	resting    ──a change─────────────────────▶ bidding
//	bidding    ──nobody bids──────────────────▶ resting, or searching under refined
//	bidding    ──a halt───────────────────────▶ booking
//	searching  ──a better plan, or the end────▶ booking
//	booking    ──the buffers have granted it──▶ searching, or resting at the end
//
// A change or a loss begins the bidding again. In loading and booking it waits,
// since the books are half written.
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
	for i := range s.owners.Values {
		o := &s.owners.Values[i]
		o.base, o.movable, o.next.eased = o.tally, false, nil
	}
	s.phase, s.halting = resting{}, false
}

func (resting) absorb(*state, []*protocol.Report) {}
func (resting) step(*state)                       {}
func (resting) clone() phase                      { return resting{} }

// loading gives owners their items, and buffers the last settled plan.
type loading struct {
	// thenBid is unset when that plan is all that is wanted.
	thenBid bool
}

// becomeLoading starts the run over. A run is a function of the last settled
// plan and the plant, so it ends the same.
func (s *state) becomeLoading(thenBid bool) {
	abandoned := s.phase != resting{}
	s.phase, s.rounds, s.searched = loading{thenBid}, 0, false
	s.setRules(protocol.Rules{Quiet: true})
	s.summonAll(func(o *owner) {
		o.next = ownerCall{due: true, brief: true, booking: bookingOf(o.base)}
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
	case l.thenBid && loaded:
		s.becomeBidding()
	case s.callRound(true):
	case l.thenBid || s.lossPending():
		s.becomeBidding()
	default:
		s.becomeResting()
	}
}

// bidding is the auction.
type bidding struct {
	// opens counts the calls to owners, and nextTally is the one that is to yield a plan.
	opens, nextTally int
	// tallied is set from a call for tallies until their plan has been considered.
	tallied bool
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
	rules := protocol.Rules{Push: !s.Paper && !s.local, Raised: s.raised, Lots: s.Refined && (s.last != noPlan || s.searched)}
	rules.Keep = !rules.Push || rules.Lots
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
		s.publishIfCheaper()
		s.becomeSearching()
	default:
		s.last = finished
		s.becomeResting()
	}
}

// searching is the refined strategy's exchange of prices and trades.
type searching struct {
	search *refine.Search
	// members maps the search's owners to the plant's.
	members []int32
	// answers or quotes are the replies to the last move.
	answers []*protocol.Answer
	quotes  []float64
}

func (s *state) becomeSearching() {
	start, members := s.searchStart()
	if len(members) == 0 {
		s.last = finished
		s.becomeResting()
		return
	}
	s.phase, s.searched = &searching{search: refine.NewSearch(start), members: members}, true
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
		s.becomeBooking(nil, finished)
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
	s.setRules(protocol.Rules{Quiet: true})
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
	case s.lossPending():
		s.becomeBidding()
	case b.then != nil:
		s.publish()
		s.phase = b.then
	default:
		s.last = b.outcome
		s.becomeResting()
	}
}

// proceed takes new orders and decides the next step. It leaves no calls once the plant is at rest.
func (s *state) proceed(orders []Order) {
	s.calls = nil
	if s.take(orders) {
		s.reload()
	} else {
		if b, ok := s.phase.(*bidding); ok {
			b.considerTallies(s)
		}
		if s.midRound() && s.callBuffers() {
			return
		}
	}
	for s.calls == nil {
		switch s.phase.(type) {
		case loading, booking:
		default:
			if s.apply(len(s.pending)) {
				s.becomeBidding()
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
	return s.phase != resting{} && s.phase != loading{thenBid: false}
}
