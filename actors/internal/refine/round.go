package refine

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// attempts are the ways in which the rounded mixes are settled, in turn. No one
// way suits every plant.
var attempts = [...]struct{ spread, relief float64 }{{1, 0.2}, {0.5, 1}, {0.3, 0}}

// A rounding turns the owners' mixes, which together nearly fit, into plans.
type rounding struct {
	// draft holds the mixes in whole units, and is never written.
	draft    *draft
	attempts int
}

// askRounded returns the move that asks each movable owner for the cost of its mix in whole units.
func (s *Search) askRounded() Move {
	s.steps++
	move := Move{Owners: s.plant.movers}
	for _, i := range move.Owners {
		offer := protocol.Offer{Lots: s.ascent.mixes[i].average().lots, MoveCost: s.plant.moveCost}
		for first := 0; first < len(offer.Lots); first += s.plant.horizon {
			copy(offer.Lots[first:][:s.plant.firm], s.best.lots[i][first:])
		}
		move.Queries = append(move.Queries, &protocol.Query{Offers: []protocol.Offer{offer}})
	}
	return move
}

func (s *Search) hearRounded(answers []*protocol.Answer) {
	p, d := s.plant, s.best.clone()
	for k, i := range p.movers {
		c := change{size: 1, end: p.horizon}
		c.owners[0], c.proposals[0] = i, p.weighed(i, answers[k].Proposals[0])
		shifts := d.shifts(p, &c, nil)
		if _, ok := d.rise(p, &c, shifts); ok {
			d.apply(p, &c, shifts)
		}
	}
	s.consider(&d)
	s.rounding.draft = &d
}

// round starts the next attempt at settling the rounded mixes, or else the trades.
func (s *Search) round() {
	r := &s.rounding
	if r.attempts == s.limits.attempts {
		s.phase, s.market = trading, market{}
		return
	}
	attempt := attempts[r.attempts]
	r.attempts++
	s.market.drafts = []draft{r.draft.clone()}
	s.startSettling(s.limits.sweeps, attempt.spread*s.firstSpread(), attempt.relief, roundingMixes)
	// A draft that fits early has only left room unused.
	s.settlement.least = s.settlement.soft * 2 / 3
}

// firstSpread guesses how wrong the prices are: from the gap for each unit of
// load, or from how they differ between periods if that is less.
func (s *Search) firstSpread() float64 {
	prices := s.ascent.centre
	var roughness float64
	for row := range slices.Chunk(prices, s.plant.horizon) {
		roughness += row[len(row)-1] / 100
		for t := 1; t < len(row); t++ {
			roughness += math.Abs(row[t] - row[t-1])
		}
	}
	spread := 10 * s.gap() / max(s.best.load(s.plant), units(1))
	if roughness == 0 {
		return spread
	}
	return min(spread, roughness/float64(len(prices)))
}
