package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// take queues orders for the next boundary, but stops calling those who are
// gone at once. It reports whether one of them is a reload.
func (s *state) take(orders []Order) (reload bool) {
	for _, order := range orders {
		s.taken, reload = order.Seq, reload || order.Reload
		s.pending, s.shaken = append(s.pending, order), s.shaken || order.LostLiquid
		for _, gone := range order.Gone {
			s.grow(gone.Owner)
			s.owners[gone.Owner].present, s.shaken = false, true
		}
		for _, k := range order.LostBuffers {
			if s.buffers == nil {
				s.allocate(len(orders[0].Capacity))
			}
			s.buffers[k].lost, s.shaken = true, true
		}
	}
	return reload
}

func (s *state) grow(id int32) {
	if more := int(id) + 1 - len(s.owners); more > 0 {
		s.owners = append(s.owners, make([]owner, more)...)
	}
}

func (s *state) allocate(horizon int) {
	s.buffers = make([]buffer, horizon)
	s.board = slices.Repeat([]*protocol.Cutoff{{}}, horizon)
}

// applyPending starts a run for the orders that wait, or joins them to the one under way.
func (s *state) applyPending() {
	if len(s.pending) == 0 {
		return
	}
	if s.applyAll() {
		s.beginAuction()
	}
}

func (s *state) applyAll() (changed bool) {
	for i := range s.pending {
		order := &s.pending[i]
		s.applied = order.Seq
		if order.Halt {
			s.halting = s.stage != idle || changed
		}
		if !order.changesPlant() {
			continue
		}
		if s.stage == idle && !changed {
			s.beginRun()
		}
		changed = true
		s.apply(order)
	}
	s.pending, s.shaken = nil, false
	return changed
}

func (s *state) beginRun() {
	s.run = run{}
	s.rules.Run++
	for id := range s.owners {
		s.owners[id].woken = 0
	}
}

func (s *state) apply(order *Order) {
	s.best, s.bound, s.beats, s.nextTally = nil, nil, 0, 0
	if order.Capacity != nil {
		s.halting, s.local = false, order.Local
		s.setCapacity(order)
	}
	for _, revision := range order.Revised {
		s.revise(revision, order.Seq)
	}
	for _, gone := range order.Gone {
		o := &s.owners[gone.Owner]
		if gone.StandIn == nil {
			// The engine counts a removed item's liquids, woken or not.
			o.woken = 0
		}
		*o = owner{tally: gone.StandIn, due: o.due, woken: o.woken}
		s.drop = append(s.drop, gone.Owner)
		for k := range s.buffers {
			s.summonBuffer(int32(k))
		}
	}
	for _, k := range order.LostBuffers {
		s.lost, s.buffers[k].capacity = append(slices.Clip(s.lost), k), 0
		s.post(k, &protocol.Cutoff{})
		s.summonAll(func(o *owner) { o.brief = true })
	}
}

func (s *state) setCapacity(order *Order) {
	if s.buffers == nil {
		s.allocate(len(order.Capacity))
	}
	s.frozen = order.Frozen
	for i, capacity := range order.Capacity {
		k, old := int32(i), s.buffers[i].capacity
		if capacity == old || s.buffers[k].lost {
			continue
		}
		b := s.summonBuffer(k)
		b.capacity, b.cut, s.raised = capacity, capacity < old, s.raised || capacity > old
		if b.cut {
			// Liquids that bid in this round should not count on room that is going.
			cutoff := *s.board[k]
			cutoff.Room = max(cutoff.Room-(old-capacity), 0)
			s.post(k, &cutoff)
		}
	}
}

// post replaces one cut-off. Calls share the board, so it is copied.
func (s *state) post(k int32, cutoff *protocol.Cutoff) {
	s.board = slices.Clone(s.board)
	s.board[k] = cutoff
}

func (s *state) revise(revision Revision, seq uint64) {
	s.grow(revision.Owner)
	o := &s.owners[revision.Owner]
	if o.revision == 0 {
		o.present, o.base, o.wake = true, revision.Plan, true
		o.booking = &protocol.Booking{Afresh: true}
	}
	o.revision, o.past, o.brief = seq, revision.Past, true
	s.summon(revision.Owner)
}

// reload gives up the step under way and starts again from the last settled
// plan. A run is a function of that plan and the plant, so it ends the same.
func (s *state) reload() {
	first, resume := s.applied == 0, s.pending[0].Resume
	running := s.stage != idle && (s.stage != loading || s.bidAfterLoad)
	abandoned := s.stage != idle
	// A stored plan is taken up in a run of its own, so that the replan after it
	// counts only the liquids that it wakes itself.
	onlyResume := resume != nil && !s.shaken
	var later []Order
	if onlyResume {
		s.pending, later = s.pending[:1], s.pending[1:]
	}
	changed := s.applyAll()
	s.pending = later
	if first {
		s.fresh = resume == nil
	}
	if resume != nil {
		s.unfinished, s.prices = resume.Unfinished, resume.Prices
	}
	s.run = run{local: s.local, raised: s.raised && !first, halting: s.halting, bidAfterLoad: running || changed && !onlyResume}
	s.stage, s.side = loading, protocol.Owner
	s.setRules(protocol.Rules{Quiet: true})
	s.summonAll(func(o *owner) {
		o.brief, o.wake, o.sweep, o.expect, o.eased = true, false, false, nil, nil
		o.booking = bookingOf(o.base)
		o.booking.Afresh, o.booking.Reset = true, abandoned
	})
	for k := range s.buffers {
		b := s.summonBuffer(int32(k))
		b.afresh, b.expect = true, nil
	}
}
