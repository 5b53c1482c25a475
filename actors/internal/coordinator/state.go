package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A stage is a part of a run.
type stage uint8

const (
	idle stage = iota
	// loading gives owners their items and buffers the plan to start from.
	loading
	auction
	// searching is the refined strategy's exchange of prices and trades.
	searching
	// booking has the buffers authorise a plan that was found before.
	booking
)

// state is all that the coordinator decides by. It changes only at the end of a
// step, as a function of the step's reports and the orders taken, so a journal
// of those can rebuild it.
type state struct {
	Config
	stage stage
	rules protocol.Rules

	// step numbers calls, which are all to owners or all to buffers.
	step    uint64
	calls   []protocol.Message
	side    protocol.Role
	tallied bool

	owners                []owner
	buffers               []buffer
	dueOwners, dueBuffers []int32
	board                 []*protocol.Cutoff
	frozen                int32
	lost, drop            []int32

	// taken and applied are the last order read, and the last one acted on.
	taken, applied uint64
	pending        []Order
	// shaken is set from an agent's loss until its order is applied. Tallies
	// taken meanwhile may not add up.
	shaken bool

	run
	// totalRounds counts over all runs.
	totalRounds int
	// fresh is set until the first run settles, and unfinished after a halt.
	fresh, unfinished bool
	// best is the cheapest plan since the plant last changed.
	best    *Result
	bound   *Bound
	prices  []float64
	results []*Result
}

// run is the state of the way from one settled plan to the next.
type run struct {
	rounds int
	// beats counts calls to owners since the plant changed, and nextTally is
	// the beat of the next interim plan.
	beats, nextTally int
	local, raised    bool
	halting          bool
	bidAfterLoad     bool

	search *refine.Search
	// members maps the search's owners to the plant's.
	members []int32
	// searched is set once the search has begun, and finished once it has ended.
	searched, finished bool
	answers            []*protocol.Answer
	quotes             []float64
}

type owner struct {
	present bool
	terms   *protocol.Terms
	// tally is its latest, and base its part of the last settled plan.
	tally, base *protocol.Tally
	revision    uint64
	past        []int64
	dirty       bool
	movable     bool
	woken       int32

	// The rest is for its next call.
	due, brief, wake, sweep bool
	booking                 *protocol.Booking
	expect, eased           []int32
}

type buffer struct {
	capacity protocol.Amount
	lost     bool

	// The rest is for its next call.
	due, afresh, cut bool
	expect           []int32
}

func (s *state) clone() *state {
	c := *s
	c.owners, c.buffers = slices.Clone(s.owners), slices.Clone(s.buffers)
	for i := range c.owners {
		o := &c.owners[i]
		o.expect, o.eased = slices.Clone(o.expect), slices.Clone(o.eased)
	}
	for k := range c.buffers {
		c.buffers[k].expect = slices.Clone(c.buffers[k].expect)
	}
	c.dueOwners, c.dueBuffers = slices.Clone(s.dueOwners), slices.Clone(s.dueBuffers)
	c.lost, c.drop, c.pending = slices.Clone(s.lost), slices.Clone(s.drop), slices.Clone(s.pending)
	c.results = nil
	if s.search != nil {
		c.search = s.search.Clone()
	}
	return &c
}

// summon puts an owner among those to call next.
func (s *state) summon(id int32) *owner {
	o := &s.owners[id]
	if !o.due && o.present {
		o.due = true
		s.dueOwners = append(s.dueOwners, id)
	}
	return o
}

func (s *state) summonAll(prepare func(o *owner)) {
	for id := range s.owners {
		if s.owners[id].present {
			prepare(s.summon(int32(id)))
		}
	}
}

// summonBuffer puts a buffer among those to call next.
func (s *state) summonBuffer(k int32) *buffer {
	b := &s.buffers[k]
	if !b.due && !b.lost {
		b.due = true
		s.dueBuffers = append(s.dueBuffers, k)
	}
	return b
}
