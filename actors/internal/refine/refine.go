// Package refine is the mathematics of the refined strategy, as three pure state
// machines: the owner's [Planner], the buffer's [Price] and the coordinator's
// [Search]. docs/refined.md explains the method.
package refine

import "github.com/spillover-engine/spillover/actors/protocol"

// Start is all that a search depends on, besides the replies that it gets.
type Start struct {
	// Capacity is free of pinned lots, and 0 in frozen periods.
	Capacity []protocol.Amount
	Owners   []Owner
	// Prices is a warm start from the last run, or nil.
	Prices []float64
	// Refused is the highest priority with unmet demand, or 0.
	Refused float64
	// Replan asks for a short search, in step with the movable owners.
	Replan bool
	Seed   uint64
	// Gap ends the search once (cost - bound) / cost is no more than it.
	Gap float64
	// Steps limits the search. A step asks each owner once. Zero sets a limit
	// by the size of the plant.
	Steps int
}

// An Owner is what the coordinator knows of one item.
type Owner struct {
	Usage, SetupTime protocol.Amount
	// Production is a feasible start, pins included, and Cost its total.
	Production []int64
	// Pinned holds the indexes of the periods whose lots are fixed.
	Pinned []int32
	Cost   float64
	// Movable is false for an owner that keeps its lots and only helps with the bound.
	Movable bool
}

// A Move is what the coordinator does next: one of its four parts. Its slices
// must not be written.
type Move struct {
	// Queries go to Owners, index by index. No owner is asked twice.
	Owners  []int
	Queries []*protocol.Query
	// Quotes go to the buffers, one a period.
	Quotes []*protocol.Quote
	// Book asks for the best plan to be booked, and published with the bound.
	Book bool
	// Done ends the search. The best plan is still to be booked.
	Done bool
}
