package refine

import (
	"math"
	"math/rand/v2"

	"github.com/spillover-engine/spillover/actors/protocol"
)

const (
	leastEpoch   = 4
	tradeBreadth = 6
	// A gain counts as progress if it is this share of the gap.
	notableGain = 0.005
)

// An annealing trades in epochs, each twice as long as the last. An epoch
// starts warm, cools, and ends with firm sweeps.
type annealing struct {
	// step and length are of this epoch, and spent counts the steps of all.
	step, length, spent int
	// gained is what had been spent when the best cost last fell notably, to mark.
	gained int
	mark   float64
	// heat is the scale of the temperature, and price that of jitter and premiums.
	heat, price float64
}

// anneal puts the next step's trades on the market, or ends an epoch or the search.
func (s *Search) anneal() {
	a := &s.annealing
	if a.step == 0 && !s.startEpoch() {
		s.phase = done
		return
	}
	if a.step == a.length {
		a.step = 0
		s.startSettling(max(s.limits.sweeps/2, 1), a.price*0.3, 0, trading)
		return
	}
	progress := float64(a.step) / float64(a.length)
	a.step, a.spent, s.steps = a.step+1, a.spent+1, s.steps+1
	if a.mark-s.best.cost > notableGain*s.gap() {
		a.gained, a.mark = a.spent, s.best.cost
	}
	m, random := &s.market, rand.New(&s.random)
	m.breadth, m.temperature = tradeBreadth, a.heat*math.Pow(0.2, progress)
	size := 2
	if random.Float64() < 0.25 {
		size = maxTraders
	}
	for k := range m.drafts {
		s.adjustPremiums(&m.drafts[k], progress)
		s.deal(k, min(size, len(s.plant.movers)))
	}
}

// startEpoch reports whether another epoch is worth its steps, and if so prepares it.
func (s *Search) startEpoch() bool {
	a, l, m := &s.annealing, &s.limits, &s.market
	if a.spent == 0 {
		a.mark, m.drafts = s.best.cost, make([]draft, l.drafts)
		a.length = max(l.patience/16, min(2*len(s.plant.room), l.patience), leastEpoch/2)
	}
	if a.mark-s.best.cost > notableGain*s.gap() {
		a.gained, a.mark = a.spent, s.best.cost
	}
	left := min(l.tradeSteps-a.spent, l.steps-s.steps-1-l.sweeps/2)
	if left <= 0 || a.spent-a.gained >= max(l.patience, a.gained) {
		return false
	}
	if a.length *= 2; left < 2*a.length {
		a.length = left
	}
	s.scale()
	for k := range m.drafts {
		d := &m.drafts[k]
		// The first draft works on the best plan, and the others keep their own while it is close.
		if k == 0 || d.lots == nil || d.cost-s.best.cost > s.gap() {
			*d = s.best.clone()
		}
		for t, price := range s.ascent.centre {
			d.prices[t], d.premiums[t] = 0, price+a.price
		}
	}
	return true
}

// scale sets the epoch's heat and price from what a lot costs, or from the gap if that says less.
func (s *Search) scale() {
	var lots, load float64
	for i, row := range s.best.lots {
		for t := range row {
			if taken := s.plant.owners[i].load(row, t); taken > 0 {
				lots, load = lots+1, load+units(taken)
			}
		}
	}
	a := &s.annealing
	a.heat = min(0.05*(s.best.cost-s.ascent.unavoidable)/max(lots, 1), s.gap()/float64(len(s.plant.room)), 5*s.gap()/max(lots, 1))
	a.price = 20 * a.heat * max(lots, 1) / max(load, units(1))
}

// adjustPremiums raises the premium of an overfull period, and lets the others
// sink slowly. Towards the end of an epoch they only rise, and faster.
func (s *Search) adjustPremiums(d *draft, progress float64) {
	a := &s.annealing
	pace := min(max(0.02, 10/float64(a.length))*min(1, 4*float64(len(s.plant.movers))/float64(len(d.left))), 1)
	rise, sink := 1+pace, 1-pace*0.05
	if progress > 0.85 {
		rise, sink = 1+min(max(4*pace, 50/float64(a.length)), 1), 1
	}
	for t, left := range d.left {
		if left < 0 {
			d.premiums[t] = lesser(d.premiums[t]*rise, forbidden)
		} else {
			d.premiums[t] = greater(d.premiums[t]*sink, s.ascent.centre[t]+a.price*0.1)
		}
	}
}

// deal splits a draft's movable owners at random into trades, each over a short run of periods.
func (s *Search) deal(draft, size int) {
	horizon, random := len(s.plant.room), rand.New(&s.random)
	for order := s.shuffled(); len(order) >= size; order = order[size:] {
		length := 4 + random.IntN(8)
		// Runs overhang the ends, so that the first and last periods get their share.
		first := random.IntN(horizon+length-3) - length + 2
		c := change{draft: draft, size: size, first: max(first, 0), end: min(first+length, horizon)}
		copy(c.owners[:], order[:size])
		s.market.changes = append(s.market.changes, c)
	}
}

// jitter gives an offer random prices about those of the bound. They stand for
// the needs of the owners who plan later in the trade.
func (s *Search) jitter(o *protocol.Offer) {
	random := rand.New(&s.random)
	scale, noise := random.Float64()*1.5, random.Float64()*0.3*s.annealing.price
	for k := range o.Prices {
		o.Prices[k] = s.ascent.centre[o.First+k]*scale + noise*random.Float64()
	}
}
