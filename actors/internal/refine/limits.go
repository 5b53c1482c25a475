package refine

import "math"

// Work is counted in cells, one for each period of each item asked, and in
// offers. Each budget is two or three seconds of one core.
const (
	priceCells  = 15_000_000
	sweepCells  = 1_200_000
	tradeOffers = 800_000

	maxPriceSteps = 600
	maxSweeps     = 45
	maxPatience   = 350_000
)

// Limits share out the steps of a search. A step asks each owner at most once.
type limits struct {
	gap float64
	// steps limits the whole search, and the next three its phases.
	steps, priceSteps, sweeps, tradeSteps int
	// attempts is the number of settlements of the rounded mixes, each of so many sweeps.
	attempts int
	// patience is the least number of steps without gain that ends the trades.
	patience int
	// drafts is the number of plans that trade side by side.
	drafts int
}

func newLimits(start *Start, p *plant) limits {
	horizon, movers := len(p.room), max(len(p.movers), 1)
	cells, moving := max(len(p.owners)*horizon, 1), max(movers*horizon, 1)
	l := limits{
		gap: start.Gap, steps: math.MaxInt,
		priceSteps: clamp(min(priceCells/cells, 10+4*cells), 10, maxPriceSteps),
		sweeps:     clamp(min(sweepCells/moving, moving/3), 4, maxSweeps),
		drafts:     clamp(min(400/moving, moving/16), 1, 16),
	}
	l.attempts = clamp(2*sweepCells/(moving*l.sweeps), 1, min(len(attempts), 1+moving/50))
	// An offer costs more on a long horizon, since the owner totals a whole
	// plan. A large plant has also spent more on prices and sweeps.
	offers := tradeOffers * 150 / (120 + horizon + min(cells/150, 100))
	patience := min(cube(min(moving, 100))/2, maxPatience)
	if start.Replan {
		offers, patience = min(offers, 20_000+20*moving), patience/16
		l.priceSteps = l.replanPriceSteps(moving, cells, len(start.Prices) == horizon)
	}
	l.tradeSteps = max(offers/(movers*l.drafts), leastEpoch)
	l.patience = max(patience/(movers*l.drafts), leastEpoch)
	if start.Steps > 0 {
		l.steps, l.tradeSteps = start.Steps, start.Steps
		l.priceSteps = clamp(start.Steps/3, 1, maxPriceSteps)
		l.sweeps = min(start.Steps/5, maxSweeps)
		l.attempts = clamp(start.Steps/(10*maxSweeps), 1, len(attempts))
	}
	return l
}

// replanPriceSteps spends more on the bound the more of the plant moves, and the less is known of its prices.
func (l *limits) replanPriceSteps(moving, cells int, warm bool) int {
	share := 0.25
	if warm {
		share = 0.08
	}
	return max(int(float64(l.priceSteps)*max(share, float64(moving)/float64(cells))), 10)
}

func cube(n int) int { return n * n * n }

func clamp(n, least, most int) int { return max(min(n, most), least) }
