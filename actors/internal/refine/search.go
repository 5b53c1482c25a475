package refine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A phase is a stage of the search.
//
//	opening        owners answer the first prices, and then settle in one firm sweep
//	pricing        prices raise the bound
//	roundingMixes  owners cost their mixes, which are then settled
//	settling       sweeps make the drafts fit, and lead to the phase that asked for them
//	choosing       the next epoch trades or settles, unless the work is done
//	trading        trades anneal the drafts, which are then settled
//	splicing       owners cost the plan that is made of the best bands
type phase int

const (
	opening phase = iota
	pricing
	roundingMixes
	settling
	choosing
	trading
	splicing
	done
)

// A Search is the coordinator's side. It sees quantities and totals, never an item.
type Search struct {
	plant  *plant
	limits limits
	random rand.PCG
	phase  phase
	// steps and moves count what the limits of those names hold.
	steps, moves int

	ascent     ascent
	settlement settlement
	epochs     epochs
	annealing  annealing
	market     market

	// best is replaced and never written.
	best *draft
	// booked is the gap at the last booking, and due says that a booking is welcome.
	booked float64
	due    bool
}

// NewSearch returns a search that has yet to make its first move.
func NewSearch(start Start) *Search {
	p := newPlant(&start)
	best := newDraft(p, &start)
	return &Search{
		plant: p, limits: newLimits(&start, p), random: *rand.NewPCG(start.Seed, 0x9e3779b97f4a7c15),
		ascent: newAscent(&start), best: &best, booked: math.Inf(1),
	}
}

// Next implements Searcher.
func (s *Search) Next(reply Reply) Move {
	if len(reply.Prices) > 0 {
		s.ascent.trial = slices.Clone(reply.Prices)
		return s.askPrices()
	}
	if len(reply.Answers) > 0 {
		s.moves++
		s.hear(reply.Answers)
	}
	for s.phase != done && !s.closed() {
		switch {
		case s.due:
			if s.due = false; s.gap() < s.booked {
				s.booked = s.gap()
				return Move{Book: true}
			}
		case s.phase == settling:
			if s.settle(); len(s.market.trades) > 0 {
				return s.askTrades()
			}
		case s.phase == splicing && len(s.market.splice) > 1:
			return s.askCosts(func(i int) []int64 { return s.market.splice.lots(i, s.plant.horizon) })
		case s.phase == splicing, s.phase == choosing:
			s.nextEpoch()
		case s.phase == trading:
			if s.anneal(); len(s.market.trades) > 0 {
				return s.askTrades()
			}
		case s.phase == opening:
			return s.askPrices()
		case s.ascent.steps < s.limits.priceSteps && !s.ascent.stalled():
			return s.ascent.quote(s.plant)
		case len(s.plant.movers) > 0 && s.steps < s.limits.steps:
			s.phase = roundingMixes
			return s.askCosts(s.rounded)
		default:
			s.phase = done
		}
	}
	return Move{Done: true}
}

func (s *Search) askPrices() Move {
	s.steps++
	return s.ascent.ask(s.plant)
}

func (s *Search) hear(answers []*protocol.Answer) {
	switch s.phase {
	case opening:
		s.ascent.hear(s.plant, answers, s.best.cost, 0)
		s.phase, s.due = pricing, true
		// One firm sweep gives a plan with real lot sizes long before the prices are right.
		if len(s.plant.movers) > 0 && s.limits.sweeps > 0 {
			s.market.open(s.plant, []draft{s.best.clone()}, s.plant.horizon, &s.random)
			s.startSettling(1, []approach{{}}, pricing)
		}
	case pricing:
		s.ascent.hear(s.plant, answers, s.best.cost, s.tolerance())
	case roundingMixes:
		s.settleFromPrices(new(s.hearCosts(answers)), s.plant.horizon, approaches[:s.attempts()], choosing)
	case splicing:
		s.hearCosts(answers)
		s.phase, s.due = choosing, true
	default:
		s.hearTrades(answers)
	}
}

// gap returns how much the best plan may cost too much.
func (s *Search) gap() float64 {
	return max(s.best.cost-s.bound(), 0)
}

// closed reports whether the gap is as small as was asked, or as float error.
func (s *Search) closed() bool {
	return (s.ascent.steps > 0 || len(s.plant.owners) == 0) && s.gap() <= max(s.tolerance(), 2*s.ascent.allowance)
}

// tolerance returns the gap that is not worth closing.
func (s *Search) tolerance() float64 {
	return max(s.limits.gap*s.best.cost, s.limits.avoidableGap*(s.best.cost-s.ascent.unavoidable))
}

// consider keeps a draft as the best plan if it is feasible and cheaper.
func (s *Search) consider(d *draft) {
	if d.overfull > 0 || d.cost >= s.best.cost {
		return
	}
	if d.resum(s.plant); d.cost < s.best.cost*(1-s.plant.roundoff) {
		s.best = new(d.clone())
	}
}

// Best implements Searcher.
func (s *Search) Best() [][]int64 { return s.best.lots }

func (s *Search) bound() float64 {
	return max(s.ascent.bound, s.ascent.unavoidable*(1-s.plant.roundoff))
}

// Bound implements Searcher.
func (s *Search) Bound() *Bound {
	if s.ascent.steps == 0 {
		return nil
	}
	return &Bound{Cost: s.bound(), Unavoidable: s.ascent.unavoidable, Prices: s.ascent.centre, Full: len(s.plant.movers) > 0}
}

// Clone implements Searcher.
func (s *Search) Clone() Searcher { return s.clone() }

func (s *Search) clone() *Search {
	c := *s
	c.market = s.market.clone()
	return &c
}
