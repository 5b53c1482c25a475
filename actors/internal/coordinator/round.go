package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// midRound reports whether bids are on their way that buffers have yet to clear.
func (s *state) midRound() bool { return s.side == protocol.Owner && len(s.dueBuffers) > 0 }

// callRound calls the owners who have something to do, or else the buffers. It
// asks for the tallies that are out of date if they are wanted, or once nobody
// has anything else to do.
func (s *state) callRound(wantTallies bool) (called bool) {
	called, _ = s.callOwners(wantTallies)
	return called || s.callBuffers()
}

func (s *state) callOwners(wantTallies bool) (called, tally bool) {
	if len(s.dueOwners) == 0 && len(s.dueBuffers) == 0 {
		s.summonEased()
	}
	tally = (wantTallies || len(s.dueOwners) == 0) && !s.changing()
	for i := 0; tally && i < len(s.owners.IDs); i++ {
		if s.owners.Values[i].stale {
			s.summon(s.owners.IDs[i])
		}
	}
	slices.Sort(s.dueOwners)
	opens := make([]protocol.Open, 0, len(s.dueOwners))
	for _, id := range s.dueOwners {
		if o := s.present(id); o != nil {
			open := s.open(id, o, tally && (o.stale || len(o.next.expect) > 0))
			o.whole = s.rules.Lots && (o.whole || o.next.booking != nil)
			open.To, o.next = protocol.OwnerAt(id), ownerCall{}
			opens = append(opens, open)
		}
	}
	s.dueOwners = s.dueOwners[:0]
	return makeCalls(s, opens), tally
}

// changing reports whether items or books are about to change, so that tallies would not add up.
func (s *state) changing() bool {
	return len(s.dueBuffers) > 0 || slices.ContainsFunc(s.dueOwners, func(id int32) bool {
		o := s.owners.At(id)
		return o != nil && (o.next.brief || o.next.booking != nil)
	})
}

func (s *state) open(id int32, o *owner, tally bool) protocol.Open {
	bid := call.Bid{
		Expect: slices.DeleteFunc(o.next.expect, func(k int32) bool { return s.buffers[k].lost }),
		Rules:  s.rules, Board: s.board, Eased: s.stillEased(id, o), Sweep: o.next.sweep, Wake: o.next.wake,
	}
	switch {
	case o.next.brief:
		revise := call.Revise{Bid: bid, Brief: &protocol.Brief{Revision: o.revision, Seal: o.seal, Frozen: s.frozen, Past: o.past, Lost: s.lost, Resources: o.resources}}
		if o.next.booking != nil {
			return call.Load{Revise: revise, Booking: o.next.booking}.Open()
		}
		return revise.Open()
	case o.next.booking != nil:
		return call.Book{Bid: bid, Booking: o.next.booking}.Open()
	case tally:
		return call.Tally{Bid: bid}.Open()
	}
	return bid.Open()
}

// callBuffers closes a round at the buffers that got bids or have changed.
func (s *state) callBuffers() bool {
	slices.Sort(s.dueBuffers)
	slices.Sort(s.drop)
	clears := make([]protocol.Clear, 0, len(s.dueBuffers))
	for _, k := range s.dueBuffers {
		b := &s.buffers[k]
		if !b.lost {
			if b.told = b.capacity; s.calm() && s.phase == (loading{thenBid: true}) {
				// It takes up the old plan as it held it. A cut comes with the plan that fits.
				b.told = max(b.capacity, s.base.load[k])
			} else if s.base.earlier != nil && !s.calm() {
				b.told = protocol.Supply(lotsize.MaxCapacity)
			}
			message := call.Clear{
				Expect: slices.DeleteFunc(b.next.expect, func(id int32) bool { return s.present(id) == nil }),
				Rules:  s.rules, Capacity: b.told, Afresh: b.next.afresh || !b.begun, Drop: s.drop,
			}.Message()
			message.To, b.begun = protocol.BufferAt(k), true
			clears = append(clears, message)
		}
		b.next = bufferCall{}
	}
	s.dueBuffers, s.drop = s.dueBuffers[:0], nil
	return makeCalls(s, clears)
}

// makeCalls begins a step, unless there is nobody to call.
func makeCalls[T any, M interface {
	*T
	protocol.Message
}](s *state, messages []T) (called bool) {
	if len(messages) == 0 {
		return false
	}
	s.calls = make([]protocol.Message, len(messages))
	for i := range messages {
		s.calls[i] = M(&messages[i])
		s.count(s.calls[i].Head().To)
	}
	s.step, s.side = s.step+1, s.calls[0].Head().To.Role
	return true
}

// count notes an agent as woken. Parcels go only to agents that are then called, so calls tell all.
func (s *state) count(agent protocol.Agent) {
	run := &s.buffers[agent.Period].run
	if agent.Role == protocol.Owner {
		run = &s.owners.At(agent.Owner).run
	}
	if *run != s.rules.Run {
		*run = s.rules.Run
		s.called[agent.Role]++
	}
}

func (s *state) absorbRound(reports []*protocol.Report) {
	if s.side == protocol.Buffer {
		s.board = slices.Clone(s.board)
	}
	bid := false
	for _, report := range reports {
		switch {
		case report == nil:
		case s.side == protocol.Buffer:
			s.absorbBuffer(report)
		default:
			s.absorbOwner(report)
			bid = bid || report.Bid
		}
	}
	if bid {
		s.countRound()
	}
}

func (s *state) countRound() {
	s.rounds++
	s.totalRounds++
}

func (s *state) absorbOwner(report *protocol.Report) {
	o := s.owners.At(report.From.Owner)
	if report.Terms != nil {
		o.terms, o.routes = report.Terms, call.Routes(report.Terms)
	}
	if report.Tally != nil {
		o.tally, o.stale = report.Tally, false
	}
	o.stale = o.stale || report.Changed
	o.woken, o.next.eased = report.Woken, append(o.next.eased, report.Again...)
	for _, k := range report.Sent {
		if b := s.summonBuffer(k); !b.lost {
			b.next.expect = append(b.next.expect, report.From.Owner)
		}
	}
}

func (s *state) absorbBuffer(report *protocol.Report) {
	k := report.From.Period
	if !s.rules.Quiet {
		s.noteEasing(k, s.board[k], report.Cutoff)
	}
	s.board[k], s.buffers[k].cut = report.Cutoff, false
	for _, id := range report.Sent {
		if o := s.summon(id); o != nil {
			o.next.expect = append(o.next.expect, k)
		}
	}
}
