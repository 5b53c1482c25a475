package protocol

// A Trade is many small offers on one plan. Each is as an [Offer] for its run, and
// is independent of the others.
type Trade struct {
	// Lots is the plan to start from, as in an Offer.
	Lots []int64
	Runs []Run
	// Room has the entries of each run in turn. One below 0 closes its buffer to the item.
	Room    []Amount
	Charges *Charges

	Breadth  int
	MoveCost float64
	Old      []int64
}

// Charges are as in an [Offer], but have an entry for each buffer of the plant, so that owners can share them.
type Charges struct {
	Prices, Premiums []float64
	Overtime         []Amount
	Surcharges       []float64
}

// A Run is the periods from First up to End. A unit of capacity in it costs Scale
// times the trade's price, and up to Noise more, as Seed has it.
type Run struct {
	First, End   int32
	Scale, Noise float32
	Seed         uint32
}

// An Outcome is an owner's reply to a [Trade].
type Outcome struct {
	// Cost is that of the trade's own lots, as in a [Proposal].
	Cost float64
	// Patches has one entry for each run in which the owner would change a lot, in order.
	Patches []Patch
	// Lots has the lots of each patch in turn, by route and then by period.
	Lots []int64
}

// A Patch replaces the lots from First up to End, within the run with this index. It adds Rise
// to the cost of any plan that has the trade's lots there, and has made as much before them.
type Patch struct {
	Run, First, End int32
	Rise            float64
}
