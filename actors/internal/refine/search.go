package refine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A phase is a stage of the search.
type phase int

const (
	opening phase = iota
	pricing
	roundingMixes
	settling
	trading
	done
)

// A Search is the coordinator's side. It sees quantities and totals, never an item.
type Search struct {
	plant  *plant
	limits limits
	random rand.PCG
	phase  phase
	// steps counts the times that the owners have been asked in turn.
	steps int

	ascent     ascent
	rounding   rounding
	settlement settlement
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
	best := newDraft(p, start.Owners)
	return &Search{
		plant: p, limits: newLimits(&start, p), random: *rand.NewPCG(start.Seed, 0x9e3779b97f4a7c15),
		ascent: newAscent(&start), best: &best, booked: math.Inf(1),
	}
}

// Next takes the replies to the last move, in the order asked, and returns the next.
func (s *Search) Next(answers []*protocol.Answer, prices []float64) Move {
	if len(prices) > 0 {
		s.ascent.trial = slices.Clone(prices)
		return s.askPrices()
	}
	if len(answers) > 0 {
		s.hear(answers)
	}
	for s.phase != done && !s.closed() {
		switch {
		case s.due:
			if s.due = false; s.gap() < s.booked {
				s.booked = s.gap()
				return Move{Book: true}
			}
		case s.market.busy():
			return s.askOffers()
		case s.phase == settling:
			s.settle()
		case s.phase == roundingMixes:
			s.round()
		case s.phase == trading:
			s.anneal()
		case s.phase == opening:
			return s.askPrices()
		case s.ascent.steps < s.limits.priceSteps && !s.ascent.stalled():
			return s.ascent.quote(s.plant)
		case len(s.plant.movers) > 0 && s.steps < s.limits.steps:
			s.phase = roundingMixes
			return s.askRounded()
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
		s.ascent.hear(s.plant, answers, s.best.cost)
		s.phase, s.due = pricing, true
		// One firm sweep gives a plan with real lot sizes long before the prices are right.
		if len(s.plant.movers) > 0 && s.limits.sweeps > 0 {
			s.market.drafts = []draft{s.best.clone()}
			s.startSettling(1, 0, 0, pricing)
		}
	case pricing:
		s.ascent.hear(s.plant, answers, s.best.cost)
	case roundingMixes:
		s.hearRounded(answers)
	default:
		s.hearOffers(answers)
	}
}

// gap returns how much the best plan may cost too much.
func (s *Search) gap() float64 {
	bound, _ := s.Bound()
	return s.best.cost - bound
}

// closed reports whether the gap is as small as was asked, or as float error.
func (s *Search) closed() bool {
	_, ok := s.Bound()
	return ok && s.gap() <= max(s.limits.gap*s.best.cost, 2*s.ascent.allowance)
}

// consider keeps a draft as the best plan if it is feasible and cheaper.
func (s *Search) consider(d *draft) {
	if d.overfull > 0 || d.cost >= s.best.cost {
		return
	}
	if d.resum(); d.cost < s.best.cost*(1-s.plant.roundoff) {
		s.best = new(d.clone())
	}
}

// Best returns the cheapest feasible plan so far, by owner. Its rows must not
// be written. An owner whose lots are unchanged has the slice that it started with.
func (s *Search) Best() [][]int64 {
	best := slices.Clone(s.best.lots)
	for _, i := range s.plant.movers {
		if start := s.plant.owners[i].start; slices.Equal(best[i], start) {
			best[i] = start
		}
	}
	return best
}

// Bound returns a cost that no plan of the whole problem is under, once there is one.
func (s *Search) Bound() (bound float64, ok bool) {
	bound = max(s.ascent.bound, s.ascent.unavoidable*(1-s.plant.roundoff))
	return min(bound, s.best.cost), s.ascent.steps > 0 || len(s.plant.owners) == 0
}

// Unavoidable returns the production cost that every plan pays, once there is a bound.
func (s *Search) Unavoidable() float64 { return s.ascent.unavoidable }

// Prices returns the prices that gave the bound. They must not be written.
func (s *Search) Prices() []float64 { return s.ascent.centre }

// Clone returns an independent copy, which makes the same moves given the same replies.
func (s *Search) Clone() *Search {
	c := *s
	c.market = s.market.clone()
	return &c
}
