// Package refine is the mathematics of the refined strategy, as pure state
// machines: the owner's [Planner], the buffer's [Price], and the coordinator's
// [Search] and [Replan]. docs/refined.md explains the method.
package refine

import "github.com/spillover-engine/spillover/actors/protocol"

// Start is all that a search depends on, besides the replies that it gets.
type Start struct {
	Supply
	Horizon int
	// Frozen is the number of periods that have run, and Firm of those whose lots stay.
	Frozen, Firm int
	Owners       []*Owner
	// MoveCost is charged for each lot that differs from an owner's old ones.
	MoveCost float64
	// Prices is a warm start from the last run, or nil.
	Prices []float64
	// Refused is the highest priority with unmet demand, or 0.
	Refused float64
	Seed    uint64
	// Gap ends the search once (cost - bound) / cost is no more than it. Zero leaves that to the effort.
	Gap    float64
	Effort Effort
	// Steps limits the search. Zero sets a limit by the effort and the size of the plant.
	Steps int
}

// An Owner is what the coordinator knows of one item.
type Owner struct {
	Routes [][]protocol.Use
	// Production is a feasible start, pins included, and Cost its total.
	Production []int64
	// Pinned holds the indexes of the lots that are fixed.
	Pinned []int32
	Cost   float64
	// Unmet is set if Production leaves demand unmet.
	Unmet bool
	// Old has the lots that moves are counted from, as in [protocol.Offer].
	Old []int64
	// Least is the lowest that its cost and the price of its load can come to, at the last prices.
	Least float64
	// Movable is false for an owner that keeps its lots and only helps with the bound.
	Movable bool
}

// A Move is what the coordinator does next: one of its five parts. Its slices
// must not be written.
type Move struct {
	// Queries go to Owners, index by index. No owner is asked twice.
	Owners  []int
	Queries []*protocol.Query
	// Quotes go to all the buffers.
	Quotes []*protocol.Quote
	// Survey lists the buffers that are to name their holders.
	Survey []int32
	// Book asks for the best plan to be booked, and published with the bound.
	Book bool
	// Done ends the search. The best plan is still to be booked.
	Done bool
}

// A Reply has the answers to a move, in the order asked.
type Reply struct {
	Answers []*protocol.Answer
	Prices  []float64
	// Holders are by buffer, and name owners by their index in the start.
	Holders map[int][]protocol.Holder
}

// A Searcher is a [Search] or a [Replan].
type Searcher interface {
	// Next takes the reply to the last move, and returns the next.
	Next(Reply) Move
	// Best returns the best feasible lots so far, by owner. They are nil for an
	// owner that has not been asked, and must not be written.
	Best() [][]int64
	// Bound returns what the search has proved, or nil.
	Bound() *Bound
	// Clone returns an independent copy, which makes the same moves given the same replies.
	Clone() Searcher
}

// A Bound is a cost that no plan of the whole problem is under.
type Bound struct {
	// Unavoidable is the production cost that every plan pays.
	Cost, Unavoidable float64
	// Prices gave the bound. They must not be written.
	Prices []float64
	// Full is set if every owner could move in the search that proved it.
	Full bool
	// Partial is set if some owners were not asked. Only Prices count then.
	Partial bool
}

// NewBound returns the bound from what the owners would pay at some prices, less
// the worth of all capacity and an allowance for float error.
func NewBound(paid, worth, unavoidable float64, prices []float64, owners int) *Bound {
	share := roundoff(owners, len(prices))
	return &Bound{Cost: max(paid-worth-share*(paid+worth), unavoidable*(1-share)), Unavoidable: unavoidable, Prices: prices}
}
