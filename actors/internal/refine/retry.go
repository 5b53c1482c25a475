package refine

import (
	"math"
	"slices"
)

// Giving way one owner at a time is short-sighted. So while enough is at stake,
// some of those who have moved go back to their old lots, and the replan finds
// its way again with other dice.

// mostRetries is the most in a row that may gain nothing.
const mostRetries = 120

// retries is the best plan that the wishing has ended on, and the count of retries since.
type retries struct {
	// best has a proposal for each party that there was, and is never written.
	best []proposal
	rise float64
	// failed counts since the best plan, and made in all.
	failed, made int
}

// retry ends a round of wishing: it keeps the better plan, and reports whether it has begun another try.
func (r *Replan) retry() bool {
	r.keepBetter()
	if !r.reached || r.spent() || r.retries.failed >= r.patience() {
		return false
	}
	var moved []int
	for at := range r.parties {
		if p := &r.parties[at]; !slices.Equal(p.lots, p.home.lots) {
			moved = append(moved, at)
		}
	}
	if moved == nil {
		return false
	}
	dice := r.dice()
	dice.Shuffle(len(moved), func(i, j int) { moved[i], moved[j] = moved[j], moved[i] })
	for _, at := range moved[:1+dice.IntN(min(len(moved), 2+r.retries.made%8))] {
		r.adopt(r.parties[at].home)
		r.parties[at].eager = true
	}
	for at := range r.parties {
		r.parties[at].eager = r.parties[at].eager || r.parties[at].taker
	}
	r.retries.failed, r.retries.made = r.retries.failed+1, r.retries.made+1
	r.stage, r.wishes.queue = mending, nil
	return true
}

// keepBetter keeps the plan as the best if it fits and is, and otherwise goes back to the best.
func (r *Replan) keepBetter() {
	var rise, costs float64
	now := make([]proposal, len(r.parties))
	for at := range r.parties {
		p := &r.parties[at]
		now[at], rise, costs = proposal{at, p.lots, p.cost}, rise+p.cost-p.home.cost, costs+p.cost
	}
	rise += r.OvertimeBill(r.left)
	if r.retries.best == nil || slices.Min(r.left) >= 0 && gains(rise-r.retries.rise, costs) {
		r.retries.best, r.retries.rise, r.retries.failed = now, rise, 0
		return
	}
	for at := range r.parties {
		if at < len(r.retries.best) {
			r.adopt(r.retries.best[at])
		} else {
			r.adopt(r.parties[at].home)
		}
	}
}

// patience grows with the moves that the stake would pay for.
func (r *Replan) patience() int {
	moves := r.stake() / max(r.MoveCost, r.LotCost/10)
	if r.Freed {
		moves = max(moves, (r.OvertimeBill(r.left)-r.retries.rise)/r.LotCost)
	}
	return int(min(16*math.Sqrt(max(moves-1, 0)), mostRetries))
}

// spent reports whether the replan has asked as much as it may, beyond what mending needs.
func (r *Replan) spent() bool {
	return r.work > calmCells+calmSweeps*len(r.Changed)*r.Horizon || r.Steps > 0 && r.steps > r.Steps
}
