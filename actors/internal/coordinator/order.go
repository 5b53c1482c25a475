package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/internal/roster"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// Config is how a plant plans. It never changes.
type Config struct {
	Paper, Refined bool
	M              float64
	Seed           uint64
	Gap            float64
	Effort         refine.Effort
	Steps          int
	// Rewinds is set if an order may ask for that, which costs a copy of the state for each run.
	Rewinds bool
}

// A Plant is what the coordinator works for: orders in, results out.
type Plant interface {
	// Boundary is called between rounds, just before Orders. After a crash it
	// may be called for the same round again.
	Boundary(round int, searching bool)
	// Orders returns those with a later Seq, in order.
	Orders(after uint64) []Order
	Publish(result *Result)
	// Down reports whether an agent is known to be waiting for its restart.
	Down(agent protocol.Agent) bool
}

// An Order is a change to the plant, with no costs in it.
type Order struct {
	Seq uint64
	// Supply, when set, is what every buffer has beside pinned lots. It may have more
	// resources than before. Horizon and Frozen come with it.
	refine.Supply
	Horizon int
	Frozen  int32
	// Owners, when set, lists them in the order of the problem's items.
	Owners []int32
	// Revised lists the owners whose item is new or has changed.
	Revised []Revision
	// Gone lists the owners that were removed or lost.
	Gone        []Departure
	LostBuffers []int32
	// LostLiquid comes with a revision for its owner.
	LostLiquid *protocol.Agent
	// Reach counts for the run that the order begins, and with Capacity for one that it joins.
	Reach

	// Reload makes every agent start again from the last settled plan. It comes
	// with First, and answers a node that has lost its checkpoints and its items.
	Reload bool
	// Rewind has the run made again from its start, for a node that has lost only its checkpoints.
	Rewind bool
	// First marks an order that tells the whole plant, with owners that are all new.
	// It begins a plant's life, and each roll of its horizon.
	First bool
	// Resume, on a first order, starts from the revisions' plans.
	Resume *Resume
	// Halt settles on the best plan so far.
	Halt bool
}

// Reach says how far a replan may go.
type Reach struct {
	Scope refine.Scope
	// MoveCost is nil for the default.
	MoveCost *float64
	// Firm is the number of periods whose lots move only where they no longer fit.
	Firm int
}

// A Revision names an owner that must read its item again.
type Revision struct {
	Owner int32
	// Seal names the version of an item that is on another node.
	Seal uint64
	// Past is for an owner whose item does not say what it made in frozen periods.
	Past []int64
	// Resources is as in a [protocol.Brief].
	Resources []int32
	// Content is set if lots were frozen or pinned, and nothing else has changed.
	Content bool
	// Plan is the owner's part of the plan to resume.
	Plan *protocol.Tally
}

// A Departure is an owner that no longer answers.
type Departure struct {
	Owner int32
	// StandIn is its part of the plan from now on, or nil if its item is gone too.
	StandIn *protocol.Tally
}

// Resume is what else a stored plan tells.
type Resume struct {
	// Unfinished is set when the plan's run did not come to rest.
	Unfinished bool
	Basis      Basis
	// Earlier is set when the plan was made for another problem, and must be replanned.
	// It is the periods that both have.
	Earlier *Span
}

// A Span is the periods from First up to but not including End.
type Span struct{ First, End int }

// A Basis is what the last search among all owners has left to the replans after it.
type Basis struct {
	Prices []float64
	// Closed lists the buffers that had no capacity then, and so have no price.
	Closed []int32
	// Gap is the share of the cost by which the last full plan was over its bound, or -1.
	Gap float64
}

// A Result is a feasible plan for the plant as of an order.
type Result struct {
	Seq     uint64
	Tallies roster.Roster[*protocol.Tally]
	// Total leaves out the overtime that fixed lots take, and so does Bound.
	Total float64
	// Settled marks the last result of a run, and Halted one that was cut short.
	Settled, Halted bool
	Bound           *refine.Bound
	Basis           Basis
	Rounds          int
	// Woken counts the agents that got a message in the run, by role.
	Woken [protocol.Liquid + 1]int
	// MoveCost is set after a calm replan.
	MoveCost *float64
}

func (o *Order) changesPlant() bool {
	return o.Capacity != nil || len(o.Revised)+len(o.Gone)+len(o.LostBuffers) > 0
}

func (o *Order) losesAgent() bool { return o.LostLiquid != nil || len(o.Gone)+len(o.LostBuffers) > 0 }

func (o *Order) onlyRemoves() bool {
	return o.LostLiquid == nil && o.LostBuffers == nil && !slices.ContainsFunc(o.Gone, func(d Departure) bool { return d.StandIn != nil })
}

// abandonsStep reports whether the step under way is of no more use.
func abandonsStep(orders []Order) bool {
	return slices.ContainsFunc(orders, func(o Order) bool { return o.Reload || o.Rewind })
}
