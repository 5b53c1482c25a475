package refine

import (
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A market has drafts, and the trades that are under way in them. Every move takes each trade a
// turn further, so an owner is asked about many at once, and a trade is judged against its draft as that then stands.
type market struct {
	drafts []draft
	trades []trade
	splice splice
	// asked has the trades of the last move, in the order of their runs. It is never written.
	asked []int32
	// temperature is the mean of the rise in energy that a trade may bring.
	temperature float64
}

func (m *market) clone() market {
	c := *m
	c.trades, c.splice, c.drafts = slices.Clone(m.trades), slices.Clone(m.splice), make([]draft, len(m.drafts))
	for i := range m.drafts {
		c.drafts[i] = m.drafts[i].clone()
	}
	return c
}

// open puts drafts on the market. If they are all the same plan, they may be spliced from bands.
func (m *market) open(p *plant, drafts []draft, width int, random *rand.PCG) {
	m.drafts, m.splice = drafts, newSplice(p, slices.Clone(drafts[0].lots), width, rand.New(random))
	for k := range drafts {
		drafts[k].rises = make([]float64, len(m.splice))
	}
}

// list returns the index of the list that a trade's turn is in. Each owner has one for each draft.
func (m *market) list(t *trade) int { return t.owners[t.turn]*len(m.drafts) + t.draft }

// sort puts the trades in asked, list by list. It returns where each list ends, how many
// are not empty, and the entries of all their room.
func (m *market) sort(p *plant) (ends []int32, lists, entries int) {
	ends = make([]int32, len(p.owners)*len(m.drafts)+1)
	for k := range m.trades {
		t := &m.trades[k]
		ends[m.list(t)+1]++
		entries += len(p.owners[t.owners[t.turn]].rows) * (t.end - t.first)
	}
	for k := 1; k < len(ends); k++ {
		lists += int(min(ends[k], 1))
		ends[k] += ends[k-1]
	}
	m.asked = make([]int32, len(m.trades))
	for k := range m.trades {
		at := &ends[m.list(&m.trades[k])]
		m.asked[*at] = int32(k)
		*at++
	}
	return ends, lists, entries
}

// terms returns each draft's charges, and the breadth. A sweep has prices of its own, and trades vary those of the bound.
func (s *Search) terms() (charges []protocol.Charges, breadth int) {
	for k := range s.market.drafts {
		d := &s.market.drafts[k]
		charges = append(charges, protocol.Charges{Prices: s.ascent.centre, Premiums: d.premiums, Overtime: s.plant.Overtime, Surcharges: d.surcharges})
		if breadth = tradeBreadth; s.phase == settling {
			charges[k].Prices, breadth = d.prices, sweepBreadth
		}
	}
	return charges, breadth
}

// askTrades returns the move that takes the next turn of every trade.
func (s *Search) askTrades() Move {
	m, p := &s.market, s.plant
	ends, lists, entries := m.sort(p)
	most := min(lists, len(p.movers))
	move := Move{Owners: make([]int, 0, most), Queries: make([]*protocol.Query, 0, most)}
	queries, trades := make([]protocol.Query, most), make([]protocol.Trade, 0, lists)
	runs, room := make([]protocol.Run, len(m.asked)), make([]protocol.Amount, 0, entries)
	charges, breadth := s.terms()
	var shifts []shift
	for first, own := 0, 0; first < len(m.asked); {
		t := &m.trades[m.asked[first]]
		i, d, end, start := t.owners[t.turn], &m.drafts[t.draft], int(ends[m.list(t)]), len(room)
		for k := first; k < end; k++ {
			t = &m.trades[m.asked[k]]
			shifts = t.shifts(p, shifts[:0])
			runs[k], room = s.run(t), d.room(p, t, shifts, room)
		}
		if n := len(move.Owners); n == 0 || move.Owners[n-1] != i {
			move.Owners, move.Queries, own = append(move.Owners, i), append(move.Queries, &queries[n]), len(trades)
		}
		trades = append(trades, protocol.Trade{
			Lots: d.lots[i], Runs: runs[first:end], Room: room[start:], Charges: &charges[t.draft], Breadth: breadth, MoveCost: p.moveCost, Old: p.owners[i].old,
		})
		queries[len(move.Owners)-1].Trades, first = trades[own:], end
	}
	return move
}

// hearTrades ends a turn of every trade.
func (s *Search) hearTrades(answers []*protocol.Answer) {
	m, asked := &s.market, s.market.asked
	for _, answer := range answers {
		for k := range answer.Outcomes {
			runs := 1
			for runs < len(asked) && m.list(&m.trades[asked[runs]]) == m.list(&m.trades[asked[0]]) {
				runs++
			}
			m.takePatches(s.plant, &answer.Outcomes[k], asked[:runs])
			asked = asked[runs:]
		}
	}
	m.judge(s.plant, rand.New(&s.random))
	for k := range m.drafts {
		if s.consider(&m.drafts[k]); len(m.splice) > 1 {
			m.splice.note(s.plant, &m.drafts[k])
		}
	}
}

// takePatches gives the trades of one list their patches.
func (m *market) takePatches(p *plant, outcome *protocol.Outcome, asked []int32) {
	head := &m.trades[asked[0]]
	i, d := head.owners[head.turn], &m.drafts[head.draft]
	o, base, lots := &p.owners[i], d.lots[i], outcome.Lots
	// This rids the owner's cost of the drift of a running sum.
	cost := outcome.Cost + p.moveCost*o.moves(base)
	d.cost, d.costs[i] = d.cost+cost-d.costs[i], cost
	for _, from := range outcome.Patches {
		t, size := &m.trades[asked[from.Run]], len(base)/p.horizon*int(from.End-from.First)
		c := &t.patches[t.patched]
		*c = patch{i, int(from.First), int(from.End), lots[:size], base, from.Rise}
		c.rise, t.patched, lots = c.rise+p.moveCost*c.moves(o), t.patched+1, lots[size:]
	}
}

// judge tries the trades that have had their last turn, and keeps those that are worth another.
func (m *market) judge(p *plant, random *rand.Rand) {
	var shifts []shift
	kept := 0
	for k := range m.trades {
		t := &m.trades[k]
		d := &m.drafts[t.draft]
		switch t.turn++; {
		case !t.suits(d, p.horizon):
		case t.patched == 0 && t.turn >= t.size-1:
			// Where the others stay, the last owner has no more room than it had.
		case t.turn < t.size:
			m.trades[kept] = *t
			kept++
		default:
			cost := d.cost
			if shifts = t.shifts(p, shifts[:0]); d.try(p, t.patches[:t.patched], shifts, m.temperature*random.ExpFloat64()) {
				d.rises[m.splice.at(t.first)] += d.cost - cost
			}
		}
	}
	m.trades = m.trades[:kept]
}

// shuffled returns the movable owners in a random order.
func (s *Search) shuffled() []int {
	order := slices.Clone(s.plant.movers)
	rand.New(&s.random).Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	return order
}
