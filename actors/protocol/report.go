package protocol

import "github.com/spillover-engine/spillover/lotsize"

// A Report answers an Open or a Clear.
type Report struct {
	Header
	// Sent lists, in order, the buffers or owners that were sent a parcel.
	Sent []int32

	// Cutoff is a buffer's answer to a Clear, and Price its answer to a Quote.
	Cutoff *Cutoff
	Price  float64

	// Bid is set when a liquid asked for more than it holds.
	Bid bool
	// Changed is set when the item's last Tally is out of date.
	Changed bool
	// Gains is set when new room would suit an item whose lots are protected.
	Gains bool
	// Woken is how many of the item's liquids got a message in this run.
	Woken int32
	// Again lists buffers to name in Eased once more.
	Again []int32
	// Terms answer a Brief.
	Terms  *Terms
	Tally  *Tally
	Answer *Answer
}

// Terms are what the coordinator needs to know of an item to pass on cut-offs.
type Terms struct {
	Usage, SetupTime Amount
	// Highest and Lowest are the range of its liquids' priorities.
	Highest, Lowest float64
	// Pinned lists the periods whose lots are fixed, frozen ones aside.
	Pinned []int32
}

// A Tally is one item's part of a plan.
type Tally struct {
	Production  []int64
	Allocations []lotsize.Allocation
	Unmet       int64
	Cost        lotsize.Cost
	// Heuristic is the item's share of the paper's Z, under the paper's rules.
	Heuristic float64
	// Refused is the highest priority among liquids with unmet demand.
	Refused float64
	// Liquids is how many periods have demand, and Lost how many of those
	// liquids were lost for good.
	Liquids, Lost int32
}
