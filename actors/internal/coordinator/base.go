package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// The base is the plan that a run starts from: the last that settled. Under the
// refined strategy it comes with sums, so that a replan reads only the owners that it asks.
type base struct {
	// set is true once there are lot sizes to protect, and provisional while they
	// come from a first run that has yet to end.
	set, provisional bool
	// load is what the parts take of each buffer, and slack what they left. Slack is never written.
	load, slack []protocol.Amount
	// gap is by how much the plan was over the bound at the basis.
	gap float64
	// earlier is set while the lots are those of another problem's plan.
	earlier *Span
}

// A part is one owner's share of the base. It is replaced, never written.
type part struct {
	// tally is nil for an item that is newer than the base.
	tally *protocol.Tally
	// owner, frozen and lots are set under the refined strategy.
	owner        *refine.Owner
	frozen, lots int
}

// calm reports whether a change is answered by a replan of whole lots, and not by an auction.
func (s *state) calm() bool { return s.base.set }

// rebase makes the latest tallies the base.
func (s *state) rebase() {
	for i := range s.owners.Values {
		o := &s.owners.Values[i]
		if o.tally != o.base.tally || o.changed {
			s.setPart(o, o.tally)
		}
		o.changed, o.restless, o.next.eased = false, false, nil
	}
	s.base.set, s.base.provisional, s.base.earlier, s.base.slack = s.Refined, false, nil, s.slack()
}

// adopt makes another problem's plan the base, as the owners have loaded it. They all count as changed.
func (s *state) adopt() {
	var total float64
	for i := range s.owners.Values {
		if o := &s.owners.Values[i]; o.base.tally != nil && o.tally != nil {
			s.setPart(o, o.tally)
			total += o.tally.Cost.Total
		}
	}
	s.base.set, s.base.slack, s.base.gap = true, s.slack(), max(s.basis.Gap, 0)*total
}

// old returns the lots that moves are counted from, with -1 in periods that their plan did not have.
func (b *base) old(lots []int64, horizon int) []int64 {
	if b.earlier == nil {
		return lots
	}
	old := slices.Repeat([]int64{-1}, len(lots))
	for route := 0; route < len(lots); route += horizon {
		copy(old[route+b.earlier.First:], lots[route+b.earlier.First:route+b.earlier.End])
	}
	return old
}

func (s *state) slack() []protocol.Amount {
	slack := make([]protocol.Amount, len(s.buffers))
	for k := range slack {
		slack[k] = s.buffers[k].capacity - s.base.load[k]
	}
	return slack
}

// searched reports whether a first run has come as far as its search.
func (s *state) searched() bool {
	switch s.phase.(type) {
	case *searching, booking:
		return s.best != nil
	}
	return false
}

// keepBest makes the best plan of a first run the base, so that a change does not send it back to the auction.
func (s *state) keepBest() {
	for i, id := range s.best.Tallies.IDs {
		o := s.owners.At(id)
		s.setPart(o, s.best.Tallies.Values[i])
		o.changed = true
	}
	s.base.set, s.base.provisional, s.base.slack = true, true, s.slack()
	for k := range s.buffers {
		s.buffers[k].told = -1
	}
}

// setPart replaces an owner's part of the base. With a nil tally it has none.
func (s *state) setPart(o *owner, tally *protocol.Tally) {
	o.base.addLoads(s.base.load, -1)
	if o.base = (part{tally: tally}); !s.Refined || tally == nil || o.terms == nil {
		return
	}
	o.base.owner, o.base.frozen = o.forSearch(tally), int(s.frozen)
	for _, lot := range tally.Production {
		o.base.lots += int(min(lot, 1))
	}
	o.base.addLoads(s.base.load, 1)
}

func (p *part) addLoads(sum []protocol.Amount, sign protocol.Amount) {
	if p.owner != nil {
		p.owner.AddLoads(sum, p.frozen, sign)
	}
}

// forSearch returns the owner with these lots, as a search sees it.
func (o *owner) forSearch(tally *protocol.Tally) *refine.Owner {
	owner := &refine.Owner{
		Routes: o.routes, Pinned: o.terms.Pinned,
		Production: tally.Production, Old: tally.Production, Cost: tally.Cost.Total, Unmet: tally.Unmet > 0,
	}
	if o.value != nil {
		owner.Least = o.value.least
	}
	return owner
}

// vacate takes an owner that is gone out of the base, and has the buffers that may hold its lots called with the next booking.
func (s *state) vacate(id int32) {
	o := s.owners.At(id)
	if o == nil {
		return
	}
	loads := make([]protocol.Amount, len(s.buffers))
	if o.tally != nil && o.terms != nil {
		held := refine.Owner{Routes: o.routes, Production: o.tally.Production}
		held.AddLoads(loads, 0, 1)
	}
	for k := range s.buffers {
		if o.tally == nil || loads[k] > 0 {
			s.buffers[k].told = -1
		}
	}
	s.setPart(o, nil)
}

// release takes a lost liquid's units out of the old lots, so that calm does not keep them.
func (s *state) release(liquid protocol.Agent) {
	o := s.owners.At(liquid.Owner)
	if o == nil || o.base.owner == nil {
		return
	}
	tally := *o.base.tally
	tally.Production = slices.Clone(tally.Production)
	tally.Allocations = slices.DeleteFunc(slices.Clone(tally.Allocations), func(a lotsize.Allocation) bool {
		if lot := int(a.Route)*s.horizon + int(a.Made) - 1; a.Due == liquid.Period+1 && lot < len(tally.Production) {
			tally.Production[lot] = max(tally.Production[lot]-a.Quantity, 0)
		}
		return a.Due == liquid.Period+1
	})
	s.setPart(o, &tally)
}
