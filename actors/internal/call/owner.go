// Package call has a type for each purpose of the coordinator's calls. They
// travel as protocol.Open and protocol.Clear, which fault hooks and nodes see,
// and only this package knows which fields of those make which call.
package call

import (
	"cmp"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A ToOwner is a [Bid], [Tally], [Revise], [Book], [Load] or [Query].
type ToOwner interface {
	// Open returns the call as it travels.
	Open() protocol.Open
	// AnsweredBy reports whether a report has what was asked for, and names only buffers and lots that exist.
	AnsweredBy(report *protocol.Report, size Size) bool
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
func (Bid) AnsweredBy(r *protocol.Report, size Size) bool {
	return r.Tally == nil && r.Terms == nil && within(size.Buffers, r.Sent, r.Again)
}

// AnsweredBy implements ToOwner.
func (Tally) AnsweredBy(r *protocol.Report, size Size) bool {
	return r.Tally != nil && len(r.Tally.Production) == size.lots() && r.Terms == nil && within(size.Buffers, r.Sent, r.Again)
}

// AnsweredBy implements ToOwner.
func (c Revise) AnsweredBy(r *protocol.Report, size Size) bool {
	if r.Tally != nil || r.Terms == nil || !within(size.Buffers, r.Sent, r.Again) {
		return false
	}
	routes := Routes(r.Terms)
	var resources []int32
	for _, uses := range routes {
		if len(uses) == 0 || slices.ContainsFunc(uses, func(use protocol.Use) bool { return use.Usage <= 0 || use.SetupTime < 0 }) {
			return false
		}
		for _, use := range uses {
			resources = append(resources, use.Resource)
		}
	}
	return (len(r.Terms.Routes)+len(c.Brief.Resources) == 0 || slices.Equal(resources, c.Brief.Resources)) &&
		len(routes) == cmp.Or(size.Routes, len(routes)) && within(len(routes)*size.Horizon, r.Terms.Pinned)
}

// AnsweredBy implements ToOwner.
func (c Query) AnsweredBy(r *protocol.Report, size Size) bool {
	if len(c.Trades) > 0 {
		return r.Answer != nil && slices.EqualFunc(c.Trades, r.Answer.Outcomes, size.fits)
	}
	return r.Answer != nil && len(r.Answer.Proposals) == max(len(c.Offers), 1) &&
		!slices.ContainsFunc(r.Answer.Proposals, func(p protocol.Proposal) bool {
			return len(p.Lots) != size.lots() && (len(p.Lots) > 0 || len(c.Offers) == 0)
		})
}

// A Size is what a report must fit. Routes is 0 for an owner that has yet to tell them.
type Size struct{ Horizon, Buffers, Routes int }

func (s Size) lots() int { return s.Routes * s.Horizon }

// fits reports whether an outcome has at most one patch for each run of its trade, within that run, and their lots.
func (s Size) fits(trade protocol.Trade, outcome protocol.Outcome) bool {
	lots, last := 0, int32(-1)
	for _, p := range outcome.Patches {
		if p.Run <= last || int(p.Run) >= len(trade.Runs) || p.First < trade.Runs[p.Run].First || p.First >= p.End || p.End > trade.Runs[p.Run].End {
			return false
		}
		lots, last = lots+s.Routes*int(p.End-p.First), p.Run
	}
	return lots == len(outcome.Lots)
}

// Routes returns what each of an item's routes takes, also where its terms leave that out.
func Routes(terms *protocol.Terms) [][]protocol.Use {
	if len(terms.Routes) > 0 {
		return terms.Routes
	}
	return [][]protocol.Use{{{Usage: terms.Usage, SetupTime: terms.SetupTime}}}
}

func within(count int, lists ...[]int32) bool {
	for _, list := range lists {
		if slices.ContainsFunc(list, func(k int32) bool { return k < 0 || int(k) >= count }) {
			return false
		}
	}
	return true
}
