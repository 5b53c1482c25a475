package refine

import (
	"math"
	"math/rand/v2"
)

const (
	// A gain counts as progress if it is this share of the gap.
	notableGain = 0.005
	// Each epoch of trades is this many times as long as the last, up to the whole of the work.
	epochGrowth = 4
)

// epochs improve the best plan, each by trades or by another settlement, and each ends with a splice.
// Their work is counted in steps of trades.
type epochs struct {
	// most is the work that the effort allows, and patience the least without a gain that ends it.
	most, patience int
	// spent is the work of all, and settled the part that settlements had.
	spent, settled int
	// gained is what had been spent when the best cost last fell notably, to mark.
	gained int
	mark   float64
}

// nextEpoch starts another epoch, or ends the search.
func (s *Search) nextEpoch() {
	e, l, p := &s.epochs, &s.limits, s.plant
	if e.spent == 0 {
		e.most, e.patience = s.tradeSteps()
	}
	if e.spent == 0 || e.mark-s.best.cost > notableGain*s.gap() {
		e.gained, e.mark = e.spent, s.best.cost
	}
	left := e.most - e.spent
	if l.effort == Endless || l.steps < math.MaxInt {
		left = math.MaxInt
	}
	sweep := s.sweepMoves()
	left = min(left, l.steps-s.steps-s.closingSweeps()-1, l.moves-s.moves-sweep*s.closingSweeps())
	if left <= 0 || l.effort != Endless && e.spent-e.gained >= max(e.patience, e.gained) {
		s.phase = done
		return
	}
	// Settlements get as much work as trades, if they can be spliced. Otherwise they seldom gain.
	share, work := 0.5, 1+settledDrafts*l.sweeps*l.cells/(cellsPerTrade*l.trades*l.drafts)
	if !p.banded(bandWidth) {
		share = 0.01 * (l.effort.factor() - 1)
	}
	if float64(e.settled) < share*float64(e.spent) && l.sweeps > 0 && max(work, l.sweeps) < left && l.sweeps*sweep < l.moves-s.moves {
		e.spent, e.settled = e.spent+work, e.settled+work
		s.settleAgain()
		return
	}
	length := min(max(epochGrowth*s.annealing.length, e.patience/21, leastTradeSteps), e.most)
	if left < 2*length {
		length = left
	}
	e.spent += length
	s.startAnnealing(length)
}

// settledDrafts is how many drafts an epoch settles side by side.
const settledDrafts = 2

// settleAgain settles the best plan from the prices of the bound. Stock that is carried far can
// change only in wide bands, which are less likely to gain, so only a long search tries them.
func (s *Search) settleAgain() {
	random, width := rand.New(&s.random), bandWidth
	if s.epochs.spent > s.epochs.most/int(max(s.limits.effort.factor(), 1)) {
		width <<= random.IntN(5)
	}
	ways := make([]approach, settledDrafts)
	for k := range ways {
		ways[k] = approach{spread: 0.2 + random.Float64(), relief: random.Float64() * random.Float64()}
	}
	s.settleFromPrices(s.best, width, ways, splicing)
}
