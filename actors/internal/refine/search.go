// Package refine is the mathematics of the refined strategy, as three pure state
// machines: the owner's [Planner], the buffer's [Price] and the coordinator's
// [Search]. docs/refined.md explains the method.
package refine

import (
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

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

const maxTraders = 4

func tune(_ string, v float64) float64 { return v }

// A Search is the coordinator's side. It sees quantities and totals, never an item.
type Search struct {
	plant  *plant
	rng    rand.PCG
	ascent ascent
	best   draft
	draft  draft
	change change
	steps  int
	trades int
	booked bool
}

// NewSearch returns a search that has yet to make its first move.
func NewSearch(start Start) *Search {
	s := &Search{plant: newPlant(&start), rng: *rand.NewPCG(start.Seed, 1), ascent: newAscent(&start), steps: start.Steps}
	if s.steps == 0 {
		s.steps = 400
	}
	s.best = newDraft(s.plant, start.Owners)
	s.draft = s.best.clone()
	for t := range s.draft.premiums {
		s.draft.premiums[t] = forbidden
	}
	return s
}

// Next takes the replies to the last move, in the order asked, and returns the next.
func (s *Search) Next(answers []*protocol.Answer, prices []float64) Move {
	p, c := s.plant, &s.change
	switch {
	case len(p.owners) == 0:
		return Move{Done: true}
	case len(prices) > 0:
		s.ascent.trial = slices.Clone(prices)
		return s.ascent.ask(p)
	case s.ascent.steps == 0 && len(answers) == 0:
		return s.ascent.ask(p)
	case !s.booked:
		if s.ascent.hear(p, answers); s.ascent.steps < s.steps/2 {
			return s.ascent.quote(p, s.best.cost)
		}
		s.booked = true
		return Move{Book: true}
	case len(answers) > 0:
		c.proposals[0] = answers[0].Proposals[0]
		if rise, ok := s.draft.rise(p, c); ok && rise < 0 {
			s.draft.apply(p, c)
			s.best = s.draft.clone()
		}
	}
	if s.trades++; s.trades > min(s.steps/2, 5)*len(p.movers) {
		return Move{Done: true}
	}
	i := p.movers[s.trades%len(p.movers)]
	*c = change{size: 1, owners: [maxTraders]int{i}, end: len(p.room)}
	return Move{Owners: []int{i}, Queries: []*protocol.Query{{Offers: []protocol.Offer{s.draft.offer(p, c, 0, 32)}}}}
}

// Best returns the cheapest feasible plan so far, by owner. It must not be written.
func (s *Search) Best() [][]int64 { return s.best.lots }

// Bound returns a cost that no plan of the whole problem is under, once there is one.
func (s *Search) Bound() (bound float64, ok bool) {
	return min(max(s.ascent.bound, s.ascent.unavoidable), s.best.cost), s.ascent.steps > 0
}

// Unavoidable returns the production cost that every plan pays, once there is a bound.
func (s *Search) Unavoidable() float64 { return s.ascent.unavoidable }

// Prices returns the prices that gave the bound. They must not be written.
func (s *Search) Prices() []float64 { return s.ascent.centre }

// Clone returns an independent copy, which makes the same moves given the same replies.
func (s *Search) Clone() *Search {
	c := *s
	c.draft = s.draft.clone()
	return &c
}
