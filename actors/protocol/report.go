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

	// Holders answer a Survey, in the order of the owners.
	Holders []Holder
	// Bid is set when a liquid asked for more than it holds.
	Bid bool
	// Changed is set when the item's last Tally is out of date.
	Changed bool
	// Gains said that new room would suit an item. Prices tell that, so no owner sets it.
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

// A Holder is an owner that could give way at a buffer, and the capacity that it has there.
type Holder struct {
	Owner int32
	Load  Amount
}

// Terms are what the coordinator needs to know of an item to pass on cut-offs.
type Terms struct {
	Usage, SetupTime Amount
	// Highest and Lowest are the range of its liquids' priorities.
	Highest, Lowest float64
	// Pinned lists the lots that are fixed, frozen ones aside.
	Pinned []int32
	// Routes has what a lot takes on each route. It is empty for an item with one use, of
	// resource 0. Otherwise Usage and SetupTime are the least of any use.
	Routes [][]Use
}

// A Use is what a lot takes of one resource.
type Use struct {
	Resource         int32
	Usage, SetupTime Amount
}

// A Tally is one item's part of a plan.
type Tally struct {
	Production  []int64
	Allocations []lotsize.Allocation
	Unmet       int64
	Cost        lotsize.Cost
	// LotCost is what making the item in these lots costs, in setups and stock.
	// The default move cost comes from it.
	LotCost float64
	// Heuristic is the item's share of the paper's Z, under the paper's rules.
	Heuristic float64
	// Refused is the highest priority among liquids with unmet demand.
	Refused float64
	// Liquids is how many periods have demand, and Lost how many of those
	// liquids were lost for good.
	Liquids, Lost int32
}
