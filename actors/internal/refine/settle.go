package refine

import (
	"cmp"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

const (
	sweepBreadth = 24
	// spreadGrowth is the factor by which the spread grows over the soft sweeps.
	spreadGrowth = 1e4
	// A price moves by these shares of the spread for its own period, and for each neighbourhood.
	ownPull, widePull = 0.2, 0.05
)

// A settlement makes drafts feasible in sweeps, in each of which every movable
// owner plans its whole horizon once. In a soft sweep, load within the room
// costs a spread less than the period's price, and load beyond it a spread more.
// The spread widens, so those who lose least by it give way first. In a firm
// sweep room is free, and there is none beyond it.
type settlement struct {
	// There are from least to soft soft sweeps: they end once every draft fits.
	sweep, least, soft, firm int
	// approaches has one entry for each draft, and is never written.
	approaches []approach
	// order holds the owners of this sweep, of whom so many have been asked. It is never written.
	order []int
	asked int
	// moves is the most that a sweep takes.
	moves int
	// then is the phase that follows.
	then phase
}

// An approach is how a draft is settled.
type approach struct {
	spread float64
	// relief is how far room left in one period offsets overload in its neighbours.
	relief float64
}

// startSettling begins a settlement of the market's drafts in at most so many sweeps.
func (s *Search) startSettling(sweeps int, approaches []approach, then phase) {
	sweeps = min(sweeps, s.limits.steps-s.steps)
	firm := min(1+sweeps/12, 3, sweeps)
	s.phase, s.settlement = settling, settlement{soft: sweeps - firm, firm: firm, approaches: approaches, moves: s.sweepMoves(), then: then}
	for k := range s.market.drafts {
		s.market.drafts[k].centre = s.ascent.centre
	}
}

// settle puts the next owners of a sweep on the market, or ends the settlement.
func (s *Search) settle() {
	st, m := &s.settlement, &s.market
	if st.asked == len(st.order) {
		if st.sweep >= st.least && !slices.ContainsFunc(m.drafts, func(d draft) bool { return d.overfull > 0 }) {
			st.soft = min(st.soft, st.sweep)
		}
		if st.sweep == st.soft+st.firm {
			s.phase, s.due = st.then, true
			return
		}
		for k := range m.drafts {
			st.reprice(s.plant, &m.drafts[k], st.approaches[k])
		}
		st.order, st.asked = s.shuffled(), 0
		st.sweep++
		s.steps++
	}
	movers := len(st.order)
	batch := min((movers+st.moves-1)/st.moves, movers-st.asked)
	for k := range m.drafts {
		for j := range batch {
			// Each draft starts elsewhere in the order, so that more owners work at once.
			i := st.order[(st.asked+j+k*movers/len(m.drafts))%movers]
			for _, b := range m.splice {
				m.trades = append(m.trades, trade{draft: k, first: b.first, end: b.end, size: 1, owners: [maxTraders]int{i}})
			}
		}
	}
	st.asked, m.temperature = st.asked+batch, 0
}

// reprice sets a draft's charges for the next sweep.
func (st *settlement) reprice(p *plant, d *draft, a approach) {
	d.prices, d.premiums = make([]float64, len(d.left)), slices.Repeat([]float64{forbidden}, len(d.left))
	if st.sweep >= st.soft || st.sweep >= st.least && d.overfull == 0 {
		d.surcharges = p.OvertimeCost
		return
	}
	progress := float64(st.sweep) / float64(st.soft)
	spread := a.spread * math.Pow(spreadGrowth, progress*progress)
	var centre []float64
	for first := 0; first < len(d.left); first += p.horizon {
		centre = append(centre, a.pulls(d.wanted(p, first), d.centre[first:])...)
	}
	for t, pull := range centre {
		centre[t] = max(d.centre[t]+spread*pull, 0)
		d.prices[t] = max(centre[t]-spread, 0)
		d.premiums[t] = centre[t] + spread - d.prices[t]
	}
	d.centre, d.surcharges = centre, slices.Clone(p.OvertimeCost)
	for k, cost := range d.surcharges {
		// Overtime is like room beyond the capacity, until the price has come up to its cost.
		d.surcharges[k] = min(max(cost-d.prices[k], 0), d.premiums[k])
	}
}

// wanted returns what is left of each buffer of a resource, of what it would offer at its price.
func (d *draft) wanted(p *plant, first int) []protocol.Amount {
	left := slices.Clone(d.left[first:][:p.horizon])
	for t := 0; p.Overtime != nil && t < len(left); t++ {
		if k := first + t; d.centre[k] < p.OvertimeCost[k] {
			left[t] -= p.Overtime[k]
		}
	}
	return left
}

// pulls returns how far each price should move, in spreads. Overload raises
// the prices of wider and wider neighbourhoods too: among full periods it would
// otherwise only be passed back and forth.
func (a approach) pulls(lefts []protocol.Amount, centre []float64) []float64 {
	horizon := len(lefts)
	excess := make([]float64, horizon+1) // running sums
	for t, left := range lefts {
		excess[t+1] = excess[t]
		if left < 0 {
			excess[t+1] -= units(left)
		} else if centre[t] > 0 {
			excess[t+1] -= a.relief * units(left)
		}
	}
	pulls := make([]float64, horizon)
	for t, left := range lefts {
		pulls[t] = ownPull * float64(cmp.Compare(0, left))
		for reach := 2; reach < 4*horizon; reach *= 4 {
			pulls[t] += widePull * float64(cmp.Compare(excess[min(t+1+reach, horizon)], excess[max(t-reach, 0)]))
		}
	}
	return pulls
}
