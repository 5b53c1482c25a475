package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// take queues orders for the next boundary, but stops calling those who are
// gone at once. It reports whether one of them is a reload.
func (s *state) take(orders []Order) (reload bool) {
	for _, order := range orders {
		if order.First {
			s.forget(order.Horizon, len(order.Capacity))
		}
		s.taken, s.pending, reload = max(s.taken, order.Seq), append(s.pending, order), reload || order.Reload
		s.stopCalling(&order)
	}
	return reload
}

func (s *state) stopCalling(order *Order) {
	for _, gone := range order.Gone {
		if o := s.owners.At(gone.Owner); o != nil {
			o.present = false
		}
	}
	for _, k := range order.LostBuffers {
		// A buffer of a new resource may be lost before its order has been applied.
		if int(k) < len(s.buffers) {
			s.buffers[k].lost = true
		}
	}
}

// forget keeps only the counts, so that no call of the past can pass for a new one.
func (s *state) forget(horizon, buffers int) {
	*s = state{
		Config: s.Config, phase: resting{}, rules: s.rules, history: s.history, step: s.step, totalRounds: s.totalRounds, results: s.results, taken: s.taken,
		horizon: horizon,
	}
	s.grow(buffers)
}

// lossPending reports whether an agent is gone whose order has yet to be applied.
// Tallies taken meanwhile may not add up.
func (s *state) lossPending() bool {
	return slices.ContainsFunc(s.pending, func(o Order) bool { return o.losesAgent() })
}

// removalUpsets reports whether an item is removed in the middle of an auction whose
// outcome depends on its course. That course could not be repeated without the item's
// owner, so the auction starts over.
func (s *state) removalUpsets() bool {
	_, auction := s.phase.(*bidding)
	return auction && (s.rules.Keep || s.Refined) && slices.ContainsFunc(s.pending, func(o Order) bool { return o.losesAgent() && o.onlyRemoves() })
}

// reload gives up the step under way, and starts again from the last settled plan.
func (s *state) reload() {
	switch {
	case s.applied == 0:
		s.begin()
	case s.Refined && !s.base.set && s.last != noPlan:
		// Changes wait until the stored plan has been taken up.
		s.becomeLoading(false)
	default:
		s.becomeLoading(s.apply(len(s.pending)) || s.planning())
	}
}

// begin takes a plant's first order.
func (s *state) begin() {
	resume, orders := s.pending[0].Resume, len(s.pending)
	// A stored plan is taken up in a run of its own, so that the replan after it
	// counts only the agents that it wakes itself.
	alone := resume != nil && (s.Refined || !s.lossPending() && resume.Earlier == nil)
	if alone {
		orders = 1
	}
	s.apply(orders)
	for i := range s.pending {
		s.stopCalling(&s.pending[i])
	}
	if s.raised, s.freed = false, false; resume != nil {
		if s.last, s.basis = finished, resume.Basis; resume.Unfinished {
			s.last = cutShort
		}
		if s.Refined {
			s.base.earlier = resume.Earlier
		} else if resume.Earlier != nil {
			// Whoever the new problem suits better must hear of it.
			s.raised = true
		}
	}
	s.becomeLoading(!alone)
}

// apply acts on the first so many pending orders, and reports whether they changed
// the plant. They start a run, or join the one under way.
func (s *state) apply(count int) (changed bool) {
	for i := range s.pending[:count] {
		order := &s.pending[i]
		running := changed || s.phase != resting{}
		if s.applied = order.Seq; order.Halt {
			s.halting = running
		}
		if !order.changesPlant() {
			continue
		}
		if !running {
			s.beginRun(order.Reach)
		}
		if !changed && s.Refined && !s.base.set && s.searched() {
			s.keepBest()
		}
		changed = true
		s.change(order)
	}
	s.pending = slices.Delete(s.pending, 0, count)
	return changed
}

func (s *state) beginRun(reach Reach) {
	s.run = run{Reach: reach}
	s.rules.Run++
	for i := range s.owners.Values {
		s.owners.Values[i].woken = 0
	}
}

func (s *state) change(order *Order) {
	s.best, s.bound, s.board = nil, nil, slices.Clone(s.board)
	if order.Capacity != nil {
		s.halting, s.Reach, s.frozen = false, order.Reach, order.Frozen
		s.setSupply(order.Supply)
	}
	if order.Owners != nil {
		s.order = order.Owners
	}
	if order.LostLiquid != nil {
		s.release(*order.LostLiquid)
	}
	for _, revision := range order.Revised {
		s.revise(revision, order.Seq)
	}
	for _, gone := range order.Gone {
		s.drop, s.freed = append(s.drop, gone.Owner), true
		s.vacate(gone.Owner)
		if gone.StandIn == nil {
			s.owners.Remove(gone.Owner)
		} else {
			o := s.owners.Add(gone.Owner)
			*o = owner{tally: gone.StandIn, woken: o.woken}
		}
	}
	for k := 0; len(order.Gone) > 0 && !s.calm() && k < len(s.buffers); k++ {
		s.summonBuffer(int32(k))
	}
	for _, k := range order.LostBuffers {
		s.lose(k)
	}
}

func (s *state) revise(revision Revision, seq uint64) {
	o := s.owners.Add(revision.Owner)
	if o.revision == 0 {
		o.present, o.base.tally = true, revision.Plan
		o.next.wake, o.next.booking = !s.calm(), &protocol.Booking{Afresh: true, Reset: s.history.reached > 0}
	}
	o.revision, o.past, o.next.brief, o.changed, o.value = seq, revision.Past, true, true, nil
	o.seal, o.resources, o.restless = revision.Seal, revision.Resources, o.restless || !revision.Content
	s.summon(revision.Owner)
}
