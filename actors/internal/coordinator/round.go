package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// callOwners opens a round for the owners who have something to do. When
// nobody has, it collects the tallies that are out of date.
func (s *state) callOwners() bool {
	if len(s.dueOwners) == 0 && len(s.dueBuffers) == 0 {
		s.summonEased()
	}
	tally := s.tallyDue()
	if tally {
		for id := range s.owners {
			if s.owners[id].dirty {
				s.summon(int32(id))
			}
		}
	}
	slices.Sort(s.dueOwners)
	opens := make([]protocol.Open, 0, len(s.dueOwners))
	calls := make([]protocol.Message, 0, len(s.dueOwners))
	for _, id := range s.dueOwners {
		o := &s.owners[id]
		if o.present {
			opens = append(opens, s.open(id, tally && (o.dirty || len(o.expect) > 0)))
			calls = append(calls, &opens[len(opens)-1])
		}
		o.due, o.brief, o.wake, o.sweep, o.booking, o.expect, o.eased = false, false, false, false, nil, nil, nil
	}
	s.dueOwners = s.dueOwners[:0]
	if len(calls) == 0 {
		return false
	}
	if s.beats++; tally && s.fresh {
		s.nextTally = 2 * s.beats
	} else if tally {
		// A replan is short, and its first interim plan is nearly its last.
		s.nextTally = 32 * s.beats
	}
	s.tallied = tally
	return s.call(protocol.Owner, calls)
}

// tallyDue says whether this round should yield a plan. The gaps double, which
// gives a first plan at once and keeps the cost of all the others small.
func (s *state) tallyDue() bool {
	changing := len(s.dueBuffers) > 0 || slices.ContainsFunc(s.dueOwners, func(id int32) bool {
		return s.owners[id].brief || s.owners[id].booking != nil
	})
	return !changing && (len(s.dueOwners) == 0 || s.beats+1 >= s.nextTally || s.stage != auction)
}

func (s *state) open(id int32, tally bool) protocol.Open {
	o := &s.owners[id]
	call := protocol.Open{
		Header: protocol.Header{To: protocol.OwnerAt(id)},
		Expect: slices.DeleteFunc(o.expect, func(k int32) bool { return s.buffers[k].lost }),
		Rules:  s.rules, Board: s.board, Eased: s.stillEased(id), Sweep: o.sweep, Wake: o.wake,
		Tally: tally, Booking: o.booking,
	}
	if o.brief {
		call.Brief = &protocol.Brief{Revision: o.revision, Frozen: s.frozen, Past: o.past, Lost: s.lost}
	}
	return call
}

func (s *state) call(side protocol.Role, calls []protocol.Message) bool {
	s.step++
	s.side, s.calls = side, calls
	return true
}

func (s *state) absorbOwners(reports []*protocol.Report) {
	bid := false
	for _, report := range reports {
		if report == nil {
			continue
		}
		id := report.From.Owner
		o := &s.owners[id]
		if report.Terms != nil {
			o.terms = report.Terms
		}
		if report.Tally != nil {
			o.tally, o.dirty = report.Tally, false
		}
		o.dirty = o.dirty || report.Changed
		o.woken, o.eased = report.Woken, append(o.eased, report.Again...)
		o.movable = o.movable || s.stage == auction && (report.Gains || report.Woken > 0)
		bid = bid || report.Bid
		for _, k := range report.Sent {
			if b := s.summonBuffer(k); !b.lost {
				b.expect = append(b.expect, id)
			}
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

// callBuffers closes a round at the buffers that got bids or have changed.
func (s *state) callBuffers() bool {
	slices.Sort(s.dueBuffers)
	slices.Sort(s.drop)
	clears := make([]protocol.Clear, 0, len(s.dueBuffers))
	calls := make([]protocol.Message, 0, len(s.dueBuffers))
	for _, k := range s.dueBuffers {
		b := &s.buffers[k]
		if !b.lost {
			clears = append(clears, protocol.Clear{
				Header: protocol.Header{To: protocol.BufferAt(k)},
				Expect: slices.DeleteFunc(b.expect, func(id int32) bool { return !s.owners[id].present }),
				Rules:  s.rules, Capacity: b.capacity, Afresh: b.afresh, Drop: s.drop,
			})
			calls = append(calls, &clears[len(clears)-1])
		}
		b.due, b.afresh, b.expect = false, false, nil
	}
	s.dueBuffers, s.drop = s.dueBuffers[:0], nil
	return len(calls) > 0 && s.call(protocol.Buffer, calls)
}

func (s *state) absorbBuffers(reports []*protocol.Report) {
	s.board = slices.Clone(s.board)
	for _, report := range reports {
		if report == nil {
			continue
		}
		k := report.From.Period
		if !s.rules.Quiet {
			s.noteEasing(k, s.board[k], report.Cutoff)
		}
		s.board[k], s.buffers[k].cut = report.Cutoff, false
		for _, id := range report.Sent {
			if o := s.summon(id); o.present {
				o.expect = append(o.expect, k)
			}
		}
	}
}
