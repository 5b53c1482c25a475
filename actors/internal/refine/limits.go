package refine

import "math"

// An Effort says how much work a search is worth.
type Effort uint8

// The efforts. An endless search goes on until it is halted or its gap is closed.
const (
	Normal Effort = iota
	Quick
	Thorough
	Endless
	// curing is the normal effort under the full scope. Two normal searches can end
	// well apart, and a cure for drift should not lose to planning afresh by chance.
	curing
)

// factor returns how many times the normal work may be done.
func (e Effort) factor() float64 {
	return [...]float64{Normal: 1, Quick: 0.2, Thorough: 10, Endless: 10, curing: 4}[e]
}

// thrifty reports whether a small gap gets less work.
func (e Effort) thrifty() bool { return e != Thorough && e != Endless }

// Work is counted in cells, one for each period that an owner plans. Each of these budgets takes one core about a second.
const (
	priceCells = 4_000_000
	sweepCells = 1_300_000
	tradeCells = 1_400_000
	// A sweep takes at most this many moves. The more owners plan at once, the more of them clash.
	maxSweepMoves = 12
)

const (
	leastPriceSteps, maxPriceSteps = 10, 600
	leastSweeps, maxSweeps         = 4, 45
	leastTradeSteps                = 4
	// cellsPerTrade is what a trade comes to on average.
	cellsPerTrade = 11
	// Small plants trade several drafts at once, up to this many cells, since one would soon be stuck.
	draftCells = 400
	// Each move is a trip between firms. Trades are dealt so as to take tradeMoves, and a normal search begins nothing that could go past maxMoves.
	tradeMoves, maxMoves = 400, 4400
	// A gap of this share of the cost is worth all the work, and the least gap a tenth of it.
	worthyGap, leastShare = 0.005, 0.1
	// slightGap is the share of the avoidable cost that is not worth any, unless the user says so.
	slightGap = 1e-4
)

// Limits share out the steps of a search. A step is a set of prices, a sweep, or a move of trades.
type limits struct {
	effort Effort
	// The search ends at either of these shares: of the cost, and of the cost that can be avoided.
	gap, avoidableGap float64
	// steps and moves limit the whole search, and the others its phases.
	steps, moves, priceSteps int
	// cells is the size of one sweep, and sweeps the most in a settlement.
	cells, sweeps int
	// drafts is the number of plans that trade side by side, and trades how many a step begins in each.
	drafts, trades int
}

func newLimits(start *Start, p *plant) limits {
	movers, factor := max(len(p.movers), 1), start.Effort.factor()
	all := max(len(p.owners)*p.horizon, 1)
	l := limits{effort: start.Effort, gap: start.Gap, steps: math.MaxInt, moves: math.MaxInt, cells: max(movers*p.horizon, 1)}
	l.priceSteps = clamp(min(int(factor*float64(priceCells))/all, leastPriceSteps+4*all), leastPriceSteps, maxPriceSteps)
	l.sweeps = clamp(min(int(factor*float64(sweepCells))/l.cells, l.cells/3), leastSweeps, maxSweeps)
	l.drafts = max(min(draftCells/l.cells, l.cells/16), 1)
	// More trades at once than cells would only undo one another.
	l.trades = max(l.cells/30, (movers+1)/2, min(tradeCells/(cellsPerTrade*l.drafts*tradeMoves), l.cells/2))
	if start.Gap == 0 && start.Effort.thrifty() {
		l.avoidableGap = slightGap
	}
	if len(p.movers) == 0 {
		// Only a bound is wanted, which is not worth as much as a plan.
		l.priceSteps = max(l.priceSteps/2, leastPriceSteps)
	}
	if start.Steps > 0 {
		l.steps, l.priceSteps, l.sweeps = start.Steps, clamp(start.Steps/3, 1, maxPriceSteps), min(start.Steps/5, maxSweeps)
	} else if start.Effort.thrifty() {
		l.moves = maxMoves
	}
	return l
}

// share returns how many times the normal work the gap is worth. Where most of the cost cannot
// be avoided, the gap is small by one measure and large by the other, so both count.
func (s *Search) share() float64 {
	factor := s.limits.effort.factor()
	if !s.limits.effort.thrifty() || s.limits.steps < math.MaxInt {
		return factor
	}
	gap := s.gap() / max(math.Sqrt(s.best.cost*max(s.best.cost-s.ascent.unavoidable, s.gap())), 1e-300)
	return factor * min(max(math.Sqrt(gap/worthyGap), leastShare), 1)
}

// sweepMoves returns the most moves that a sweep is worth.
func (s *Search) sweepMoves() int {
	return min(len(s.plant.movers), clamp(int(maxSweepMoves*s.share()), maxSweepMoves/4, maxSweepMoves))
}

// attempts returns how many ways to settle the rounded mixes are worth their work.
func (s *Search) attempts() int {
	l := &s.limits
	return clamp(int(s.share()*float64(sweepCells))/(l.cells*max(l.sweeps, 1)), 1, min(len(approaches), 1+l.cells/50))
}

// tradeSteps returns the work that the epochs may do, in steps of trades, and how much of it they
// do without a gain. A tiny plant has few plans to try.
func (s *Search) tradeSteps() (most, patience int) {
	l := &s.limits
	step, tiny := l.trades*l.drafts, min(l.cells, 100)
	effort := l.effort.factor()
	if l.steps < math.MaxInt {
		// Whoever names the steps wants them used.
		effort = max(effort, Thorough.factor())
	}
	most = max(int(s.share()*float64(tradeCells))/(cellsPerTrade*step), leastTradeSteps)
	return most, clamp(int(effort*float64(tiny*tiny*tiny))/(4*step), leastTradeSteps, most)
}

func clamp(n, least, most int) int { return max(min(n, most), least) }
