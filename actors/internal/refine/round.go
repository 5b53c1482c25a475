package refine

import (
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// approaches are the ways in which the rounded mixes are settled, side by side. No one
// way suits every plant.
var approaches = [...]approach{{1, 0.2}, {0.5, 1}, {0.3, 0}}

// askCosts returns the move that asks each movable owner for the cost of some lots.
func (s *Search) askCosts(lotsOf func(owner int) []int64) Move {
	s.steps++
	move := Move{Owners: s.plant.movers}
	for _, i := range move.Owners {
		move.Queries = append(move.Queries, &protocol.Query{Offers: []protocol.Offer{{Lots: lotsOf(i), MoveCost: s.plant.moveCost}}})
	}
	return move
}

func (s *Search) hearCosts(answers []*protocol.Answer) draft {
	d := s.best.clone()
	for k, i := range s.plant.movers {
		d.take(s.plant, i, answers[k].Proposals[0])
	}
	s.consider(&d)
	return d
}

// rounded returns an owner's mix in whole units.
func (s *Search) rounded(i int) []int64 {
	lots := s.ascent.mixes[i].average().lots
	for first := 0; first < len(lots); first += s.plant.horizon {
		copy(lots[first:][:s.plant.firm], s.best.lots[i][first:])
	}
	return lots
}

// settleFromPrices settles a draft in several ways at once. Their spreads are shares of the first.
func (s *Search) settleFromPrices(d *draft, width int, ways []approach, then phase) {
	drafts := make([]draft, len(ways))
	ways = slices.Clone(ways)
	for k := range ways {
		drafts[k] = d.clone()
		ways[k].spread *= s.firstSpread()
	}
	s.market.open(s.plant, drafts, width, &s.random)
	s.startSettling(s.limits.sweeps, ways, then)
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
