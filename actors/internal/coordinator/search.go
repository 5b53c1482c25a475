package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// searchStart returns the best plan so far as the start of a search, and the owners who take part.
func (s *state) searchStart() (start refine.Start, members []int32) {
	start = refine.Start{Prices: s.prices, Replan: s.last != noPlan, Seed: s.Seed, Gap: s.Gap, Steps: s.Steps}
	for _, b := range s.buffers {
		start.Capacity = append(start.Capacity, b.capacity)
	}
	for _, id := range s.owners.IDs {
		o := s.present(id)
		if o == nil {
			continue
		}
		tally := *s.best.Tallies.At(id)
		members, start.Refused = append(members, id), max(start.Refused, tally.Refused)
		start.Owners = append(start.Owners, refine.Owner{
			Usage: o.terms.Usage, SetupTime: o.terms.SetupTime, Pinned: o.terms.Pinned,
			Production: tally.Production, Cost: tally.Cost.Total,
			// The search would plan the demand of a lost liquid back in.
			Movable: (!start.Replan || o.movable) && tally.Lost == 0,
		})
	}
	return start, members
}

func (p *searching) absorb(s *state, reports []*protocol.Report) {
	switch {
	case slices.Contains(reports, nil):
	case s.side == protocol.Buffer:
		p.quotes = make([]float64, len(s.buffers))
		for _, report := range reports {
			p.quotes[report.From.Period] = report.Price
		}
	default:
		p.answers = make([]*protocol.Answer, len(reports))
		for i, report := range reports {
			p.answers[i] = report.Answer
		}
		s.countRound()
	}
}

func (p *searching) next() refine.Move {
	move := p.search.Next(p.answers, p.quotes)
	p.answers, p.quotes = nil, nil
	return move
}

// call puts a move's questions to the owners, or to the buffers.
func (p *searching) call(s *state, move refine.Move) {
	opens := make([]protocol.Open, len(move.Queries))
	for i, query := range move.Queries {
		opens[i] = call.Query{Query: query}.Open()
		opens[i].To = protocol.OwnerAt(p.members[move.Owners[i]])
	}
	if makeCalls(s, opens) {
		return
	}
	clears := make([]protocol.Clear, 0, len(move.Quotes))
	for k, quote := range move.Quotes {
		if b := &s.buffers[k]; !b.lost {
			message := call.Quote{Quote: quote, Capacity: b.capacity}.Message()
			message.To = protocol.BufferAt(int32(k))
			clears = append(clears, message)
		}
	}
	if !makeCalls(s, clears) {
		p.quotes = make([]float64, len(move.Quotes))
	}
}

// book takes the search's bound, and gives its best plan to the owners whose lots differ.
func (p *searching) book(s *state) {
	if cost, ok := p.search.Bound(); ok {
		s.prices = p.search.Prices()
		s.bound = &Bound{Cost: cost, Unavoidable: p.search.Unavoidable(), Prices: s.prices}
	}
	for i, lots := range p.search.Best() {
		id := p.members[i]
		switch best := *s.best.Tallies.At(id); {
		case slices.Equal(lots, s.owners.At(id).tally.Production):
		case slices.Equal(lots, best.Production):
			// The auction passed through these lots, and knew which liquids they were for.
			s.summon(id).next.booking = bookingOf(best)
		default:
			s.summon(id).next.booking = &protocol.Booking{Production: lots}
		}
	}
}
