package protocol

// Bids carries an item's changed requests from its owner to a buffer.
type Bids struct {
	Header
	Usage, SetupTime Amount
	Requests         []Request
}

// A Request states what a liquid wants in all, in units. It replaces any
// earlier one of the same period, priority and route; wanting nothing withdraws it.
type Request struct {
	Period   int32
	Priority float64
	Want     int64
	// Held is how much of that the liquid has been granted before.
	Held int64
	// Expect is the grant that the liquid counts on. The buffer answers only
	// when it grants something else.
	Expect int64
	// Route tells an item's requests apart where its routes share a buffer. They are served
	// in this order. Usage and SetupTime are those of the parcel, unless Usage is set.
	Route            int32
	Usage, SetupTime Amount
}

// Grants carries a buffer's news to an owner.
type Grants struct {
	Header
	Grants []Grant
}

// A Grant states what a liquid now has at a buffer, and what stands requested.
type Grant struct {
	Period    int32
	Priority  float64
	Want, Got int64
	Route     int32
}

// Resend asks for the Bids or Grants of its Step again.
type Resend struct {
	Header
}

// Hello comes from a restarted agent, and asks for any call that it missed.
type Hello struct {
	Header
}
