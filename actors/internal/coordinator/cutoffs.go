package coordinator

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// noteEasing marks the owners to whom a buffer's new cut-off may be good news.
// They hear of it with their next call, or once the auction is otherwise quiet:
// by then the room has often gone to a request that was standing anyway.
func (s *state) noteEasing(k int32, old, now *protocol.Cutoff) {
	if s.rules.Keep && (now.Room <= old.Room || s.buffers[k].cut) {
		// The gaps that a cut leaves go to nobody, so that no other plan moves.
		return
	}
	for i := range s.owners {
		id, o := int32(i), &s.owners[i]
		if o.terms == nil || !s.admits(now, id) {
			continue
		}
		last := protocol.Rank{Priority: o.terms.Lowest, Owner: id, Period: math.MaxInt32}
		if s.rules.Keep || old.RoomAt(last) < o.terms.Usage+o.terms.SetupTime {
			o.eased = append(o.eased, k)
		}
	}
}

// admits reports whether any of an item's liquids could get a unit.
func (s *state) admits(cutoff *protocol.Cutoff, id int32) bool {
	terms := s.owners[id].terms
	if s.rules.Push {
		return cutoff.RoomAt(protocol.Rank{Priority: terms.Highest, Owner: id}) >= terms.Usage
	}
	return cutoff.Room >= terms.Usage
}

func (s *state) stillEased(id int32) []int32 {
	o := &s.owners[id]
	if len(o.eased) == 0 || s.rules.Quiet {
		return nil
	}
	slices.Sort(o.eased)
	o.eased = slices.Compact(o.eased)
	if !o.brief {
		o.eased = slices.DeleteFunc(o.eased, func(k int32) bool { return !s.admits(s.board[k], id) })
	}
	return o.eased
}

func (s *state) summonEased() {
	for id := range s.owners {
		if len(s.stillEased(int32(id))) > 0 {
			s.summon(int32(id))
		}
	}
}
