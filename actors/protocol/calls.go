package protocol

import "github.com/spillover-engine/spillover/lotsize"

// Rules say how to bid and grant in a step.
type Rules struct {
	// Run counts replans, so that owners can count the liquids that each woke.
	Run uint32
	// Generation rises when the rules change. An agent that sees a new one
	// forgets its refused requests, and so no message is needed to withdraw them.
	Generation uint32
	// Paper makes liquids rank buffers by UPC and bid their EAC, with this M.
	Paper bool
	M     float64
	// Push lets a higher bid push a lower one out. Without it a grant is final.
	Push bool
	// Keep makes a liquid keep what it holds, and bid only for what it lacks.
	Keep bool
	// Lots protects lot sizes. An owner asks each buffer for its whole lot, in place
	// of all that its liquids asked for there, and shares the lots among them.
	Lots bool
	// Raised is set in a run that added capacity.
	Raised bool
	// Quiet forbids bidding, while a plan is loaded or booked.
	Quiet bool
}

// Open is the coordinator's call to an owner.
type Open struct {
	Header
	// Expect lists, in order, the buffers whose Grants to wait for.
	Expect []int32
	Rules  Rules
	// Board has every buffer's cut-off. Calls of one step share one slice, and
	// an unchanged cut-off keeps its pointer from step to step.
	Board []*Cutoff
	// Eased lists buffers that may have new room for this item.
	Eased []int32
	// Sweep stands for every buffer in Eased.
	Sweep bool
	// Wake makes every liquid with unplaced demand bid.
	Wake bool
	// Tally asks for the item's plan as it stands before anybody bids.
	Tally   bool
	Brief   *Brief
	Booking *Booking
	// Query, when set, is the whole call.
	Query *Query
}

// A Brief tells an owner to read its item again.
type Brief struct {
	// Revision says which version of the item to read.
	Revision uint64
	// Seal, when set, says the same of an item on another node.
	Seal uint64
	// Frozen is the number of periods that have run.
	Frozen int32
	// Past, when set, is what was made in them. Otherwise the item's pins say.
	// It has Frozen entries for each route.
	Past []int64
	// Lost lists the buffers that were lost for good.
	Lost []int32
	// Resources has the number of the resource of each use, route by route. It is
	// empty for an item with one use, of resource 0. It never changes for an owner.
	Resources []int32
}

// A Booking gives an owner a plan to take up with the buffers.
type Booking struct {
	// Production may be empty, for a plan that makes nothing.
	Production []int64
	// Allocations may be empty, for the earliest lot to serve the earliest demand.
	Allocations []lotsize.Allocation
	// Afresh is set when the buffers have emptied their books.
	Afresh bool
	// Reset is set when a step was abandoned, so that no liquid can be trusted.
	Reset bool
}

// Clear is the coordinator's call to a buffer.
type Clear struct {
	Header
	// Expect lists, in order, the owners whose Bids to wait for.
	Expect []int32
	Rules  Rules
	// Capacity is what is left to give, with overtime, once pinned lots have taken theirs.
	Capacity Amount
	// Afresh empties the book first.
	Afresh bool
	// Drop lists owners that are gone, whose grants are released.
	Drop []int32
	// Quote, when set, asks for a price and nothing else.
	Quote *Quote
	// Survey asks who holds the capacity, and nothing else.
	Survey bool
}
