package refine

import "math"

const (
	// cooling is the share of its first temperature that an epoch ends with.
	cooling = 0.2
	// After this share of an epoch premiums only rise, so that the drafts come to fit.
	closing = 0.85
	// A gain counts as progress if it is this share of the gap.
	notableGain = 0.005
	// With a gap under this share of the cost, the search is less patient.
	slightGap = 1e-5
)

// An annealing trades in epochs, each twice as long as the last. An epoch
// starts warm, cools, and ends with a settlement.
type annealing struct {
	// step and length are of this epoch, and spent counts the steps of all.
	step, length, spent int
	// gained is what had been spent when the best cost last fell notably, to mark.
	gained int
	mark   float64
	// heat is the epoch's first temperature, and price the scale of its jitter and premiums.
	heat, price float64
}

// anneal puts the next step's trades on the market, or ends an epoch or the search.
func (s *Search) anneal() {
	a, m := &s.annealing, &s.market
	if a.spent == 0 || a.mark-s.best.cost > notableGain*s.gap() {
		a.gained, a.mark = a.spent, s.best.cost
	}
	switch {
	case a.step == 0 && !s.startEpoch():
		s.phase = done
	case a.step == a.length:
		a.step = 0
		s.startSettling(s.closingSweeps(), 0.3*a.price, 0, trading)
	default:
		progress := float64(a.step) / float64(a.length)
		a.step, a.spent, s.steps = a.step+1, a.spent+1, s.steps+1
		m.temperature = a.heat * math.Pow(cooling, progress)
		for k := range m.drafts {
			s.adjustPremiums(&m.drafts[k], progress)
		}
		s.deal()
	}
}

func (s *Search) closingSweeps() int { return max(s.limits.sweeps/2, 1) }

// startEpoch reports whether another epoch is worth its steps, and if so prepares it.
func (s *Search) startEpoch() bool {
	a, m, patience := &s.annealing, &s.market, s.limits.patience
	if s.gap() < slightGap*s.best.cost {
		patience = max(patience/8, leastTradeSteps)
	}
	left := min(s.limits.tradeSteps-a.spent, s.limits.steps-s.steps-s.closingSweeps())
	if left <= 0 || a.spent-a.gained >= max(patience, a.gained) {
		return false
	}
	if a.spent == 0 {
		m.drafts = make([]draft, s.limits.drafts)
		a.length = max(patience/16, min(2*s.plant.horizon, patience/2))
	}
	if a.length *= 2; left < 2*a.length {
		a.length = left
	}
	s.scale()
	for k := range m.drafts {
		d := &m.drafts[k]
		// The first draft works on the best plan, and the others keep their own while it is close.
		if k == 0 || a.spent == 0 || d.cost-s.best.cost > s.gap() {
			*d = s.best.clone()
		}
		d.surcharges = s.plant.OvertimeCost
		for t, price := range s.ascent.centre {
			d.prices[t], d.premiums[t] = 0, price+a.price
		}
	}
	return true
}

// scale sets the epoch's heat and price from what a lot costs. Where lost sales
// swell that, the gap is the better guide to what is still at stake.
func (s *Search) scale() {
	const heatPerLotCost, heatPerLotGap = 0.05, 5
	var lots, load float64
	for i, made := range s.best.lots {
		count, taken := s.plant.owners[i].size(made, 0, s.plant.horizon)
		lots, load = lots+count, load+taken
	}
	a, avoidable := &s.annealing, max(s.best.cost-s.ascent.unavoidable, 0)
	lots, load = max(lots, 1), max(load, units(1))
	a.heat = min(heatPerLotCost*avoidable/lots, heatPerLotGap*s.gap()/lots, s.gap()/float64(len(s.plant.room)))
	a.price = a.heat / heatPerLotCost * lots / load
}

// adjustPremiums raises the premium of an overfull period and lets the others
// sink, so much more slowly that few periods are overfull at a time.
func (s *Search) adjustPremiums(d *draft, progress float64) {
	a := &s.annealing
	// A period that trades seldom reach must wait for them. A short epoch cannot.
	reach := min(shortestRun*float64(len(s.plant.movers))/float64(len(d.left)), 1)
	pace := min(max(0.02, 10/float64(a.length))*reach, 1)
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
