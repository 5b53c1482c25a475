package protocol

// A Query asks one owner to plan its item. It holds all that the answer depends
// on besides the item, so a repeat gets the same answer. It has either Prices
// and Capacity, or Offers, or Trades.
type Query struct {
	// Prices asks for the plan that is cheapest when a unit of each buffer's
	// capacity costs this much and there is no end of it.
	Prices []float64
	// Capacity is what each buffer has beside pinned lots. The plan keeps out
	// of a period where not even one unit fits.
	Capacity []Amount
	// Offers each ask for one plan, and are independent of one another.
	Offers []Offer
	Trades []Trade
}

// An Offer invites an owner to change its lots in a run of periods. Unless the
// run reaches the horizon, the quantity made in it stays the same.
type Offer struct {
	// Lots is the plan to start from, one quantity for each route in each period of the horizon.
	Lots []int64
	// First is the index of the first period of the run. Room, Prices and
	// Premiums have one entry for each period of the run, for each resource of the item in the
	// order in which its routes first use them. If they are empty, the offer asks for Lots
	// back, with the item's pins put in and its rules kept, and for their cost.
	First int
	// Room is the capacity on offer, which includes what Lots take of it.
	Room []Amount
	// Prices are charged for each unit of capacity taken.
	Prices []float64
	// Premiums are charged on top for each unit of capacity taken beyond Room.
	Premiums []float64
	// Overtime, when set, is the last part of Room, for which Surcharges are charged on top.
	Overtime   []Amount
	Surcharges []float64
	// Breadth limits the owner's work: the alternatives it keeps for a period.
	Breadth int
	// Toll is charged once in each period in which the plan goes beyond Room.
	Toll float64
	// MoveCost is charged for each lot that differs from Old, which has one
	// quantity for each of Lots, or -1 where any lot is no move.
	// It is empty for an item that is new.
	MoveCost float64
	Old      []int64
	// The lots of the first Firm periods stay, but for those that Loose lists.
	// By the end of them, no more is made than in Lots.
	Firm  int
	Loose []int32
}

// An Answer is an owner's reply to a [Query].
type Answer struct {
	// Proposals has one entry for Prices, or one for each offer, in order.
	Proposals []Proposal
	// Outcomes has one entry for each trade, in order.
	Outcomes []Outcome
	// Unavoidable is the production cost that every plan of the item pays. It
	// is set in reply to Prices.
	Unavoidable float64
	// Slack is set in reply to Prices if the owner could not find the cheapest plan. It is
	// the most by which that can be cheaper than the proposal, at these prices.
	Slack float64
}

// A Proposal is a plan for one item. It is empty if the owner keeps the lots of the offer.
type Proposal struct {
	// Lots are as in an [Offer], pins included.
	Lots []int64
	// Cost is the item's total cost for Lots, without prices, premiums and moves.
	// A penalty in it is raised far enough above the offer's MoveCost to outweigh moves.
	Cost float64
}

// A Quote asks one buffer for its next price.
type Quote struct {
	// Price is the price to move from.
	Price float64
	// Load is what owners have lately asked of the period on average, in units
	// of capacity and without pinned lots.
	Load float64
	// Step is the change in price for each unit of load beyond the capacity.
	Step float64
	// Overtime is the part of the buffer's capacity that costs OvertimeCost a unit.
	Overtime     Amount
	OvertimeCost float64
}
