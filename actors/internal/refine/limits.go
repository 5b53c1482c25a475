package refine

import "math"

// Work is counted in offers and in cells, one for each period of each item
// asked. Each of these budgets takes one core about two seconds.
const (
	priceCells  = 15_000_000
	sweepCells  = 2_100_000
	tradeOffers = 800_000
)

const (
	leastPriceSteps, maxPriceSteps = 10, 600
	leastSweeps, maxSweeps         = 4, 45
	leastTradeSteps                = 4
	// maxPatience is in offers.
	maxPatience = 350_000
	// Small plants trade several drafts at once, up to this many cells, so that a move is worth its trip.
	draftCells = 400
)

// Limits share out the steps of a search. A step asks each owner at most once.
type limits struct {
	gap float64
	// steps limits the whole search, and the others its phases.
	steps, priceSteps, tradeSteps int
	// attempts is the number of settlements of the rounded mixes, each of so many sweeps.
	attempts, sweeps int
	// patience is the least number of steps without gain that ends the trades.
	patience int
	// drafts is the number of plans that trade side by side.
	drafts int
}

func newLimits(start *Start, p *plant) limits {
	horizon, movers := p.horizon, max(len(p.movers), 1)
	cells, moving := max(len(p.owners)*horizon, 1), max(movers*horizon, 1)
	l := limits{
		gap: start.Gap, steps: math.MaxInt,
		priceSteps: clamp(min(priceCells/cells, leastPriceSteps+4*cells), leastPriceSteps, maxPriceSteps),
		sweeps:     clamp(min(sweepCells*2/3/moving, moving/3), leastSweeps, maxSweeps),
		drafts:     max(min(draftCells/moving, moving/16), 1),
	}
	l.attempts = clamp(sweepCells/(moving*l.sweeps), 1, min(len(attempts), 1+moving/50))
	// An offer costs more on a long horizon, since the owner totals a whole
	// plan. A large plant has also spent more on prices and sweeps.
	offers := tradeOffers * 150 / (120 + horizon + min(cells/150, 100))
	patience := min(cube(min(moving, 100))/2, maxPatience)
	if len(p.movers) == 0 {
		// Only a bound is wanted, which is not worth as much as a plan.
		l.priceSteps = max(l.priceSteps/4, leastPriceSteps)
	}
	l.tradeSteps = max(offers/(movers*l.drafts), leastTradeSteps)
	l.patience = max(patience/(movers*l.drafts), leastTradeSteps)
	if start.Steps > 0 {
		l.share(start.Steps)
	}
	return l
}

// share divides the user's steps among the phases. They may be more than the defaults.
func (l *limits) share(steps int) {
	l.steps, l.tradeSteps = steps, steps
	l.priceSteps = clamp(steps/3, 1, maxPriceSteps)
	l.sweeps = min(steps/5, maxSweeps)
	l.attempts = clamp(steps/(5*maxSweeps), 1, len(attempts))
}

func cube(n int) int { return n * n * n }

func clamp(n, least, most int) int { return max(min(n, most), least) }
