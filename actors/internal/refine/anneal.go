package refine

import (
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// cooling is the share of its first temperature that an epoch ends with.
	cooling = 0.2
	// After this share of an epoch premiums only rise, so that the drafts come to fit.
	closing = 0.85
)

// An annealing is an epoch of trades. It starts warm, cools, and ends with a settlement.
type annealing struct {
	step, length int
	// heat is the first temperature, and price the scale of the jitter and the premiums.
	heat, price float64
}

func (s *Search) startAnnealing(length int) {
	m, a := &s.market, &s.annealing
	drafts := m.drafts
	if a.length == 0 || len(drafts) != s.limits.drafts || s.plant.banded(bandWidth) {
		drafts = make([]draft, s.limits.drafts)
	}
	if s.scale(); length == a.length {
		// The same again would end much the same.
		a.heat *= math.Exp2(4*rand.New(&s.random).Float64() - 1.5)
	}
	s.phase, a.step, a.length = trading, 0, length
	for k := range drafts {
		d := &drafts[k]
		// The first draft works on the best plan, and the others keep their own while it is close.
		if k == 0 || d.lots == nil || d.cost-s.best.cost > s.gap() {
			*d = s.best.clone()
		}
		d.prices, d.premiums, d.surcharges = make([]float64, len(d.left)), slices.Clone(s.ascent.centre), s.plant.OvertimeCost
		for t := range d.premiums {
			d.premiums[t] += a.price
		}
	}
	m.open(s.plant, drafts, bandWidth, &s.random)
}

// anneal puts the next step's trades on the market, or ends the epoch.
func (s *Search) anneal() {
	a, m := &s.annealing, &s.market
	if a.step == a.length {
		m.trades = nil
		s.startSettling(s.closingSweeps(), slices.Repeat([]approach{{spread: 0.3 * a.price}}, len(m.drafts)), splicing)
		return
	}
	progress := float64(a.step) / float64(a.length)
	a.step, s.steps = a.step+1, s.steps+1
	m.temperature = a.heat * math.Pow(cooling, progress)
	for k := range m.drafts {
		s.adjustPremiums(&m.drafts[k], progress)
	}
	s.deal(s.limits.trades)
}

func (s *Search) closingSweeps() int { return max(s.limits.sweeps/2, 1) }

// scale sets the epoch's heat and price from what a lot costs. Where lost sales
// swell that, the gap is the better guide to what is still at stake.
func (s *Search) scale() {
	const heatPerLotCost, heatPerLotGap, warmth = 0.05, 5, 1.5
	var lots, load float64
	for i, made := range s.best.lots {
		count, taken := s.plant.owners[i].size(made, 0, s.plant.horizon)
		lots, load = lots+count, load+taken
	}
	a, avoidable := &s.annealing, max(s.best.cost-s.ascent.unavoidable, 0)
	lots, load = max(lots, 1), max(load, units(1))
	a.heat = min(heatPerLotCost*avoidable/lots, heatPerLotGap*s.gap()/lots, s.gap()/float64(len(s.plant.room)))
	a.price = a.heat / heatPerLotCost * lots / load
	a.heat *= warmth
}

// adjustPremiums raises the premium of an overfull period and lets the others
// sink, so much more slowly that few periods are overfull at a time.
func (s *Search) adjustPremiums(d *draft, progress float64) {
	a := &s.annealing
	// A period that trades seldom reach must wait for them. A short epoch cannot.
	reach := 2 * shortestRun * float64(s.limits.trades) / float64(len(d.left))
	pace := min(max(0.02*min(reach, 4), 10/float64(a.length)*min(reach, 1)), 1)
	d.premiums = slices.Clone(d.premiums)
	rise, sink := 1+pace, 1-pace/20
	if progress > closing {
		rise, sink = 1+min(max(4*pace, 50/float64(a.length)), 1), 1
	}
	for t, left := range d.left {
		if left < 0 {
			d.premiums[t] = lesser(d.premiums[t]*rise, forbidden)
		} else {
			d.premiums[t] = greater(d.premiums[t]*sink, s.ascent.centre[t]+a.price/10)
		}
	}
}
