package refine

import (
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

const (
	// A trade covers a run of so many periods.
	shortestRun, longestRun = 4, 11
	tradeBreadth            = 6
	// crowded is the share of the steps whose trades have three owners, not two.
	crowded = 0.25
)

// deal splits the movable owners of each draft at random into trades.
func (s *Search) deal() {
	m, horizon, random := &s.market, s.plant.horizon-s.plant.firm, rand.New(&s.random)
	size := 2
	if random.Float64() < crowded {
		size = maxTraders
	}
	size, m.breadth = min(size, len(s.plant.movers)), tradeBreadth
	for k := range m.drafts {
		for order := s.neighbours(); len(order) >= size; order = order[size:] {
			length := shortestRun + random.IntN(longestRun-shortestRun+1)
			// Runs overhang the ends, so that the first and last periods get their share.
			first := random.IntN(horizon+length-3) - length + 2
			c := change{draft: k, size: size, first: s.plant.firm + max(first, 0), end: s.plant.firm + min(first+length, horizon)}
			copy(c.owners[:], order[:size])
			m.changes = append(m.changes, c)
		}
	}
}

// neighbours returns the movable owners in a random order, in which most stand beside others who share a resource with them.
func (s *Search) neighbours() []int {
	order := s.shuffled()
	if len(s.plant.room) == s.plant.horizon {
		return order
	}
	random, resource := rand.New(&s.random), make([]int, len(s.plant.owners))
	for _, i := range order {
		rows := s.plant.owners[i].rows
		resource[i] = rows[random.IntN(len(rows))].first
	}
	slices.SortStableFunc(order, func(i, j int) int { return resource[i] - resource[j] })
	return order
}

// jitter gives an offer random prices about those of the bound. They stand for
// the needs of the owners who plan later in the trade.
func (s *Search) jitter(to *owner, c *change, o *protocol.Offer) {
	random := rand.New(&s.random)
	scale, noise := 1.5*random.Float64(), 0.3*s.annealing.price*random.Float64()
	for i, k := range to.buffers(c.first, c.end) {
		o.Prices[i] = s.ascent.centre[k]*scale + noise*random.Float64()
	}
}
