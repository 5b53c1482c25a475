package coordinator

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// callRound makes the auction's next calls. The gaps between tallies double,
// which gives a first plan at once and keeps the cost of all the others small.
func (b *bidding) callRound(s *state) bool {
	called, tally := s.callOwners(b.opens+1 >= b.nextTally)
	if !called {
		return s.callBuffers()
	}
	b.opens, b.tallied = b.opens+1, tally
	if tally && s.last == noPlan {
		b.nextTally = 2 * b.opens
	} else if tally {
		// A replan is short, and its first interim plan is nearly its last.
		b.nextTally = 32 * b.opens
	}
	return true
}

func (b *bidding) absorb(s *state, reports []*protocol.Report) { s.absorbRound(reports) }

func (b *bidding) considerTallies(s *state) {
	if b.tallied && !s.lossPending() {
		b.consider(s)
	}
	b.tallied = false
}

// consider keeps the auction's own best plan. After a reload the plant may have published a better one.
func (b *bidding) consider(s *state) {
	if result := s.publishIfCheaper(); b.best == nil || result.Total < b.best.Total {
		b.best = result
	}
}

// bookBest takes every owner back to the best plan that the auction passed through.
func (s *state) bookBest() {
	for i, id := range s.best.Tallies.IDs {
		if o := s.summon(id); o != nil {
			o.next.booking = bookingOf(s.best.Tallies.Values[i])
		}
	}
}

func bookingOf(tally *protocol.Tally) *protocol.Booking {
	if tally == nil {
		return &protocol.Booking{}
	}
	return &protocol.Booking{Production: tally.Production, Allocations: tally.Allocations}
}

// noteEasing marks the owners to whom a buffer's new cut-off may be good news.
// They hear of it with their next call, or once the auction is otherwise quiet:
// by then the room has often gone to a request that was standing anyway.
func (s *state) noteEasing(k int32, old, now *protocol.Cutoff) {
	if s.rules.Keep && (now.Room <= old.Room || s.buffers[k].cut) {
		// The gaps that a cut leaves go to nobody, so that no other plan moves.
		return
	}
	for i, id := range s.owners.IDs {
		o := &s.owners.Values[i]
		need := o.use(k, s.horizon)
		if need == 0 || !s.admits(now, id, o.terms) {
			continue
		}
		last := protocol.Rank{Priority: o.terms.Lowest, Owner: id, Period: math.MaxInt32}
		if s.rules.Keep || old.RoomAt(last) < need {
			o.next.eased = append(o.next.eased, k)
		}
	}
}

// admits reports whether any of an item's liquids could get a unit.
func (s *state) admits(cutoff *protocol.Cutoff, id int32, terms *protocol.Terms) bool {
	if s.rules.Push {
		return cutoff.RoomAt(protocol.Rank{Priority: terms.Highest, Owner: id}) >= terms.Usage
	}
	return cutoff.Room >= terms.Usage
}

func (s *state) stillEased(id int32, o *owner) []int32 {
	next := &o.next
	if len(next.eased) == 0 || s.rules.Quiet {
		return nil
	}
	slices.Sort(next.eased)
	next.eased = slices.Compact(next.eased)
	if !next.brief {
		next.eased = slices.DeleteFunc(next.eased, func(k int32) bool { return !s.admits(s.board[k], id, o.terms) })
	}
	return next.eased
}

func (s *state) summonEased() {
	for i, id := range s.owners.IDs {
		if len(s.stillEased(id, &s.owners.Values[i])) > 0 {
			s.summon(id)
		}
	}
}
