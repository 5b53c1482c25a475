// Package call has a type for each purpose of the coordinator's calls. They
// travel as protocol.Open and protocol.Clear, which fault hooks and nodes see,
// and only this package knows which fields of those make which call.
package call

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A ToOwner is a [Bid], [Tally], [Revise], [Book], [Load] or [Query].
type ToOwner interface {
	// Open returns the call as it travels.
	Open() protocol.Open
	// AnsweredBy reports whether a report has what was asked for, and names only periods that exist.
	AnsweredBy(report *protocol.Report, horizon int) bool
}

// A Bid opens a round: the owner takes its grants, and its liquids answer them.
// The fields are those of [protocol.Open].
type Bid struct {
	Expect      []int32
	Rules       protocol.Rules
	Board       []*protocol.Cutoff
	Eased       []int32
	Sweep, Wake bool
}

type (
	// A Tally is a Bid that first reports the item's plan.
	Tally struct{ Bid }
	// A Revise is a Bid on a new version of the item.
	Revise struct {
		Bid
		Brief *protocol.Brief
	}
	// A Book has the owner take up a given plan with the buffers.
	Book struct {
		Bid
		Booking *protocol.Booking
	}
	// A Load gives an owner its item and a plan for it, whatever it held before.
	Load struct {
		Revise
		Booking *protocol.Booking
	}
	// A Query asks the owner to plan, and changes nothing.
	Query struct{ *protocol.Query }
)

// ReadOpen returns the call that a message carries.
func ReadOpen(m *protocol.Open) ToOwner {
	bid := Bid{m.Expect, m.Rules, m.Board, m.Eased, m.Sweep, m.Wake}
	switch {
	case m.Query != nil:
		return Query{m.Query}
	case m.Brief != nil && m.Booking != nil:
		return Load{Revise{bid, m.Brief}, m.Booking}
	case m.Brief != nil:
		return Revise{bid, m.Brief}
	case m.Booking != nil:
		return Book{bid, m.Booking}
	case m.Tally:
		return Tally{bid}
	}
	return bid
}

// Round returns the part that all calls but a Query share.
func (c Bid) Round() Bid { return c }

// Open implements ToOwner.
func (c Bid) Open() protocol.Open {
	return protocol.Open{Expect: c.Expect, Rules: c.Rules, Board: c.Board, Eased: c.Eased, Sweep: c.Sweep, Wake: c.Wake}
}

// Open implements ToOwner.
func (c Tally) Open() protocol.Open {
	m := c.Bid.Open()
	m.Tally = true
	return m
}

// Open implements ToOwner.
func (c Revise) Open() protocol.Open {
	m := c.Bid.Open()
	m.Brief = c.Brief
	return m
}

// Open implements ToOwner.
func (c Book) Open() protocol.Open {
	m := c.Bid.Open()
	m.Booking = c.Booking
	return m
}

// Open implements ToOwner.
func (c Load) Open() protocol.Open {
	m := c.Revise.Open()
	m.Booking = c.Booking
	return m
}

// Open implements ToOwner.
func (c Query) Open() protocol.Open { return protocol.Open{Query: c.Query} }

// AnsweredBy implements ToOwner.
func (Bid) AnsweredBy(r *protocol.Report, horizon int) bool {
	return r.Tally == nil && r.Terms == nil && within(horizon, r.Sent, r.Again)
}

// AnsweredBy implements ToOwner.
func (Tally) AnsweredBy(r *protocol.Report, horizon int) bool {
	return r.Tally != nil && len(r.Tally.Production) == horizon && r.Terms == nil && within(horizon, r.Sent, r.Again)
}

// AnsweredBy implements ToOwner.
func (Revise) AnsweredBy(r *protocol.Report, horizon int) bool {
	return r.Tally == nil && r.Terms != nil && r.Terms.Usage > 0 && r.Terms.SetupTime >= 0 && within(horizon, r.Sent, r.Again, r.Terms.Pinned)
}

// AnsweredBy implements ToOwner.
func (c Query) AnsweredBy(r *protocol.Report, horizon int) bool {
	return r.Answer != nil && len(r.Answer.Proposals) == max(len(c.Offers), 1) &&
		!slices.ContainsFunc(r.Answer.Proposals, func(p protocol.Proposal) bool {
			return len(p.Lots) != horizon && (len(p.Lots) > 0 || len(c.Offers) == 0)
		})
}

func within(horizon int, lists ...[]int32) bool {
	for _, periods := range lists {
		if slices.ContainsFunc(periods, func(k int32) bool { return k < 0 || int(k) >= horizon }) {
			return false
		}
	}
	return true
}
