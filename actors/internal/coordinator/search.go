package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// start returns what a first search and a replan both start from.
func (s *state) start() refine.Start {
	return refine.Start{Supply: s.supply(), Horizon: s.horizon, Frozen: int(s.frozen), Firm: int(s.frozen), Seed: s.Seed, Gap: s.Gap, Effort: s.Effort, Steps: s.Steps}
}

// newSearch returns a search from the auction's best plan, and the owners who take part.
func (s *state) newSearch(best *Result) (_ refine.Searcher, members []int32) {
	start := s.start()
	for _, id := range s.order {
		if o := s.present(id); o != nil {
			tally := *best.Tallies.At(id)
			owner := o.forSearch(tally)
			// Its answers leave out the demand of a lost liquid, and its tally does not.
			owner.Movable = tally.Lost == 0
			members, start.Owners, start.Refused = append(members, id), append(start.Owners, owner), max(start.Refused, tally.Refused)
		}
	}
	if len(s.buffers) > s.horizon {
		// A bid says nothing of which resource was short.
		start.Refused = 0
	}
	return refine.NewSearch(start), members
}

func (p *searching) absorb(s *state, reports []*protocol.Report) {
	switch {
	case slices.Contains(reports, nil):
	case s.side == protocol.Owner:
		p.reply.Answers = make([]*protocol.Answer, len(reports))
		for i, report := range reports {
			p.reply.Answers[i] = report.Answer
		}
		s.countRound()
	case p.reply.Prices != nil:
		p.reply.Prices = make([]float64, len(s.buffers))
		for _, report := range reports {
			p.reply.Prices[report.From.Period] = report.Price
		}
	default:
		p.reply.Holders = p.holders(reports)
	}
}

func (p *searching) next() refine.Move {
	move := p.search.Next(p.reply)
	p.reply = refine.Reply{}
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
	clears := make([]protocol.Clear, 0, len(move.Quotes)+len(move.Survey))
	ask := func(k int32, message protocol.Clear) {
		message.To = protocol.BufferAt(k)
		clears = append(clears, message)
	}
	for k, quote := range move.Quotes {
		if b := &s.buffers[k]; !b.lost {
			ask(int32(k), call.Quote{Quote: quote, Capacity: b.capacity}.Message())
		}
	}
	if move.Quotes != nil {
		// These stand if no buffer is left to ask.
		p.reply.Prices = make([]float64, len(move.Quotes))
	}
	for _, k := range move.Survey {
		if !s.buffers[k].lost && s.buffers[k].begun {
			ask(k, call.Survey{}.Message())
		}
	}
	makeCalls(s, clears)
}

// book takes the search's bound, and gives its best plan to the owners whose books it changes.
func (p *searching) book(s *state) {
	if bound := p.search.Bound(); bound != nil && (!bound.Partial || s.basis.Prices != nil) {
		s.bound = bound
	}
	for i, lots := range p.search.Best() {
		o := s.owners.At(p.members[i])
		if lots != nil && (!o.whole || o.changed && s.calm() || !slices.Equal(lots, o.tally.Production)) {
			s.summon(p.members[i]).next.booking = &protocol.Booking{Production: lots}
		}
	}
}
