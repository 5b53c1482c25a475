package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// beginSearch starts the refined strategy's search from the best plan so far.
func (s *state) beginSearch() {
	start := refine.Start{Prices: s.prices, Replan: !s.fresh, Seed: s.Seed, Gap: s.Gap, Steps: s.Steps}
	for _, b := range s.buffers {
		start.Capacity = append(start.Capacity, b.capacity)
	}
	s.members = nil
	for id, o := range s.owners {
		if !o.present {
			continue
		}
		tally := s.best.Tallies[id]
		s.members = append(s.members, int32(id))
		start.Refused = max(start.Refused, tally.Refused)
		start.Owners = append(start.Owners, refine.Owner{
			Usage: o.terms.Usage, SetupTime: o.terms.SetupTime, Pinned: o.terms.Pinned,
			Production: tally.Production, Cost: tally.Cost.Total,
			// The search would plan the demand of a lost liquid back in.
			Movable: (s.fresh || o.movable) && tally.Lost == 0,
		})
	}
	if len(s.members) == 0 {
		s.settle()
		return
	}
	s.stage, s.searched, s.answers, s.quotes = searching, true, nil, nil
	s.search = refine.NewSearch(start)
}

func (s *state) absorbSearch(reports []*protocol.Report) {
	if slices.Contains(reports, nil) {
		return
	}
	if s.side == protocol.Buffer {
		s.quotes = make([]float64, len(s.buffers))
		for _, report := range reports {
			s.quotes[report.From.Period] = report.Price
		}
		return
	}
	s.answers = make([]*protocol.Answer, len(reports))
	for i, report := range reports {
		s.answers[i] = report.Answer
	}
	s.countRound()
}

// move makes the search's next calls, or begins to book its best plan.
func (s *state) move() (called bool) {
	if s.halting {
		s.finished = true
		s.bookSearch()
		return false
	}
	move := s.search.Next(s.answers, s.quotes)
	s.answers, s.quotes = nil, nil
	switch {
	case move.Book || move.Done:
		s.finished = move.Done
		s.bookSearch()
		return false
	case move.Quotes != nil:
		return s.quote(move.Quotes)
	}
	opens, calls := make([]protocol.Open, len(move.Queries)), make([]protocol.Message, len(move.Queries))
	for i, query := range move.Queries {
		opens[i].To, opens[i].Query = protocol.OwnerAt(s.members[move.Owners[i]]), query
		calls[i] = &opens[i]
	}
	return len(calls) > 0 && s.call(protocol.Owner, calls)
}

func (s *state) quote(quotes []*protocol.Quote) bool {
	clears, calls := make([]protocol.Clear, len(quotes)), make([]protocol.Message, 0, len(quotes))
	for k, quote := range quotes {
		if b := s.buffers[k]; !b.lost {
			clears[k].To, clears[k].Capacity, clears[k].Quote = protocol.BufferAt(int32(k)), b.capacity, quote
			calls = append(calls, &clears[k])
		}
	}
	if len(calls) == 0 {
		s.quotes = make([]float64, len(quotes))
		return false
	}
	return s.call(protocol.Buffer, calls)
}

func (s *state) bookSearch() {
	if cost, ok := s.search.Bound(); ok {
		s.prices = s.search.Prices()
		s.bound = &Bound{Cost: cost, Unavoidable: s.search.Unavoidable(), Prices: s.prices}
	}
	s.beginBooking()
	for i, lots := range s.search.Best() {
		switch id := s.members[i]; {
		case slices.Equal(lots, s.owners[id].tally.Production):
		case slices.Equal(lots, s.best.Tallies[id].Production):
			// The auction passed through these lots, and knew which liquids they were for.
			s.summon(id).booking = bookingOf(s.best.Tallies[id])
		default:
			s.summon(id).booking = &protocol.Booking{Production: lots}
		}
	}
}
