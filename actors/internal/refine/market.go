package refine

import (
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A market carries many changes forward at once. Each takes a turn for each of
// its owners, and one move takes that turn in all of them. An owner is in at
// most one change of a draft.
type market struct {
	drafts  []draft
	changes []change
	turn    int
	breadth int
	// temperature is the mean of the rise in energy that a change may bring.
	temperature float64
}

func (m *market) busy() bool { return len(m.changes) > 0 }

func (m *market) clone() market {
	c := *m
	c.changes, c.drafts = slices.Clone(m.changes), make([]draft, len(m.drafts))
	for i := range m.drafts {
		c.drafts[i] = m.drafts[i].clone()
	}
	return c
}

// askOffers returns the move that takes the next turn. An owner gets its offers in the order of the changes.
func (s *Search) askOffers() Move {
	m, drafts := &s.market, len(s.market.drafts)
	most := min(len(m.changes), len(s.plant.movers))
	move := Move{Owners: make([]int, 0, most), Queries: make([]*protocol.Query, 0, most)}
	queries, offers := make([]protocol.Query, most), make([]protocol.Offer, most*drafts)
	asked := make([]int32, len(s.plant.owners)) // an owner's place in the move, from 1
	for k := range m.changes {
		c := &m.changes[k]
		i := c.owners[m.turn]
		if asked[i] == 0 {
			n := len(move.Owners)
			queries[n].Offers = offers[n*drafts : n*drafts : (n+1)*drafts]
			move.Owners, move.Queries, asked[i] = append(move.Owners, i), append(move.Queries, &queries[n]), int32(n+1)
		}
		offer := m.drafts[c.draft].offer(s.plant, c, m.turn, m.breadth)
		if m.turn < c.size-1 {
			s.jitter(&s.plant.owners[i], c, &offer)
		}
		query := &queries[asked[i]-1]
		c.query, c.offer = int(asked[i]-1), len(query.Offers)
		query.Offers = append(query.Offers, offer)
	}
	return move
}

// hearOffers ends a turn. After the last, each change is judged against its
// draft as that then stands, so changes that clash do no harm.
func (s *Search) hearOffers(answers []*protocol.Answer) {
	m := &s.market
	for k := range m.changes {
		c := &m.changes[k]
		c.proposals[m.turn] = s.plant.weighed(c.owners[m.turn], answers[c.query].Proposals[c.offer])
	}
	if m.turn++; m.turn < m.changes[0].size {
		return
	}
	random := rand.New(&s.random)
	var shifts []shift
	for k := range m.changes {
		c := &m.changes[k]
		d := &m.drafts[c.draft]
		shifts = d.shifts(s.plant, c, shifts[:0])
		if rise, ok := d.rise(s.plant, c, shifts); ok && rise <= m.temperature*random.ExpFloat64() {
			d.apply(s.plant, c, shifts)
		}
	}
	for k := range m.drafts {
		s.consider(&m.drafts[k])
	}
	m.changes, m.turn = m.changes[:0], 0
}

// shuffled returns the movable owners in a random order.
func (s *Search) shuffled() []int {
	order := slices.Clone(s.plant.movers)
	rand.New(&s.random).Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	return order
}
