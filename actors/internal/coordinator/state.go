package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/internal/roster"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// state is all that the coordinator decides by. It changes only at the end of a
// step, as a function of the step's reports and the orders taken, so a journal
// of those can rebuild it.
type state struct {
	Config
	phase phase
	rules protocol.Rules
	// step numbers calls, which are all to owners or all to buffers.
	step  uint64
	calls []protocol.Message
	side  protocol.Role

	owners                roster.Roster[owner]
	buffers               []buffer
	dueOwners, dueBuffers []int32
	// order has the owners in the order of the problem's items, and is never written.
	order []int32
	// board is shared with calls, so it is replaced and never written.
	board []*protocol.Cutoff
	// overtime is the last order's. Its Capacity does not know of lost buffers.
	overtime   refine.Supply
	horizon    int
	frozen     int32
	lost, drop []int32

	// taken and applied are the last order read, and the last one acted on.
	taken, applied uint64
	pending        []Order

	run
	// totalRounds counts over all runs.
	totalRounds int
	last        outcome
	// best is the cheapest plan since the plant last changed.
	best    *Result
	bound   *refine.Bound
	basis   Basis
	base    base
	results []*Result
	history history
}

// An outcome says how the last run ended.
type outcome uint8

const (
	noPlan outcome = iota
	cutShort
	finished
)

// run is what holds through all the phases of a run.
type run struct {
	Reach
	rounds int
	// raised and halting are what its orders said, and freed is raised or a removal.
	raised, freed, halting bool
	// called counts the owners and the buffers that it has called.
	called   [protocol.Liquid + 1]int
	moveCost *float64
	// strained lists the buffers with overtime whose terms its orders have changed. It is replaced, never written.
	strained []int
}

type owner struct {
	// present is unset for an owner that was lost, or is about to be removed.
	present bool
	terms   *protocol.Terms
	routes  [][]protocol.Use
	tally   *protocol.Tally
	base    part
	// stale is set while the tally is out of date.
	stale          bool
	revision, seal uint64
	past           []int64
	resources      []int32
	// changed is set from a revision until the run ends, and restless if that may call for other lots.
	changed, restless bool
	// whole is set once the buffers hold its whole lots.
	whole bool
	// value is its answer to the prices of the basis, or nil.
	value *value
	// run is the last in which it was called, and woken counts the liquids that it woke then.
	run   uint32
	woken int32
	next  ownerCall
}

// An ownerCall collects what an owner's next call is to say.
type ownerCall struct {
	due, brief, wake, sweep bool
	booking                 *protocol.Booking
	expect, eased           []int32
}

type buffer struct {
	// told is the capacity of its last call.
	capacity, told protocol.Amount
	// run is the last in which it was called.
	run uint32
	// cut is set from a fall in capacity until the buffer has answered it.
	lost, cut bool
	// begun is set once it has been called to clear.
	begun bool
	next  bufferCall
}

// A bufferCall collects what a buffer's next call is to say.
type bufferCall struct {
	due, afresh bool
	expect      []int32
}

func (s *state) clone() *state {
	c := *s
	c.phase, c.owners, c.buffers = s.phase.clone(), s.owners.Clone(), slices.Clone(s.buffers)
	for i := range c.owners.Values {
		next := &c.owners.Values[i].next
		next.expect, next.eased = slices.Clone(next.expect), slices.Clone(next.eased)
	}
	for k := range c.buffers {
		c.buffers[k].next.expect = slices.Clone(c.buffers[k].next.expect)
	}
	c.dueOwners, c.dueBuffers = slices.Clone(s.dueOwners), slices.Clone(s.dueBuffers)
	c.lost, c.drop, c.pending = slices.Clone(s.lost), slices.Clone(s.drop), slices.Clone(s.pending)
	c.results, c.base.load = nil, slices.Clone(s.base.load)
	c.history.landings = slices.Clip(s.history.landings)
	return &c
}

func (s *state) sizeFor(agent protocol.Agent) call.Size {
	size := call.Size{Horizon: s.horizon, Buffers: len(s.buffers)}
	if o := s.owners.At(agent.Owner); agent.Role == protocol.Owner && o != nil {
		size.Routes = len(o.routes)
	}
	return size
}

// use returns the most that a unit and its setup take of a buffer on any of the owner's routes, or 0.
func (o *owner) use(buffer int32, horizon int) (most protocol.Amount) {
	for _, uses := range o.routes {
		for _, use := range uses {
			if first := use.Resource * int32(horizon); buffer >= first && buffer < first+int32(horizon) {
				most = max(most, use.Usage+use.SetupTime)
			}
		}
	}
	return most
}

// present returns an owner that can be called, or nil.
func (s *state) present(id int32) *owner {
	if o := s.owners.At(id); o != nil && o.present {
		return o
	}
	return nil
}

// summon puts an owner among those to call next. It returns nil for one that is not present.
func (s *state) summon(id int32) *owner {
	o := s.present(id)
	if o != nil && !o.next.due {
		o.next.due = true
		s.dueOwners = append(s.dueOwners, id)
	}
	return o
}

func (s *state) summonAll(prepare func(o *owner)) {
	for _, id := range s.owners.IDs {
		if o := s.summon(id); o != nil {
			prepare(o)
		}
	}
}

// summonBuffer puts a buffer among those to call next.
func (s *state) summonBuffer(k int32) *buffer {
	b := &s.buffers[k]
	if !b.next.due && !b.lost {
		b.next.due = true
		s.dueBuffers = append(s.dueBuffers, k)
	}
	return b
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
