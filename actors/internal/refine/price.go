package refine

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// Price is the buffer's side of the search: its price rises while owners ask
// for more than its capacity, and falls towards 0 while they ask for less.
func Price(q *protocol.Quote, capacity protocol.Amount) float64 {
	return max(withOvertime(q.Price+q.Step*(q.Load-capacity.Float()), q.Step, q.Overtime, q.OvertimeCost), 0)
}

const (
	// negligible is the share of the gap that is not worth more price steps.
	negligible = 1e-4
	// firstStep is the share of the gap that the first step aims to close.
	firstStep = 0.1
	maxIdle   = 4
	maxMisses = 4
)

// An ascent raises the Lagrangian bound by a proximal bundle method. Its slices
// are replaced and never written, so a copy is a clone.
type ascent struct {
	// centre holds the prices that gave the bound, and trial those now out with the owners.
	centre, trial []float64
	// allowance is what was taken off the bound for float error.
	bound, allowance, unavoidable float64
	mixes                         []mix
	// step is the change in a price for each unit of excess load.
	step float64
	// promise is the most that the trial prices can add to the bound.
	promise float64
	// steps counts all trials. Of the latest, idle had a negligible promise and misses no gain.
	steps, idle, misses int
}

func newAscent(start *Start) ascent {
	a := ascent{trial: slices.Clone(start.Prices), mixes: make([]mix, len(start.Owners))}
	if len(a.trial) != len(start.Capacity) {
		a.trial = slices.Repeat([]float64{max(start.Refused, 0)}, len(start.Capacity))
	}
	return a
}

// ask returns the move that puts the trial prices to every owner.
func (a *ascent) ask(p *plant) Move {
	query := &protocol.Query{Prices: a.trial, Capacity: p.Capacity}
	return Move{Owners: p.everyone, Queries: slices.Repeat([]*protocol.Query{query}, len(p.everyone))}
}

// hear takes the answers to the trial prices. Cost is that of the best plan, and a gap within the tolerance will do.
func (a *ascent) hear(p *plant, answers []*protocol.Answer, cost, tolerance float64) {
	load := make([]float64, len(p.Capacity))
	var paid, norm float64
	a.unavoidable, a.mixes = 0, slices.Clone(a.mixes)
	for i, answer := range answers {
		plan := answer.Proposals[0]
		paid += plan.Cost - answer.Slack
		a.unavoidable += answer.Unavoidable
		p.owners[i].addLoad(load, 1, p.owners[i].loads(plan.Lots))
		a.mixes[i] = a.mixes[i].with(&p.owners[i], plan)
	}
	for t, price := range a.trial {
		capacity := units(p.Capacity[t])
		if paid += price * load[t]; p.Overtime != nil && price < p.OvertimeCost[t] {
			capacity -= units(p.Overtime[t])
		}
		if excess := load[t] - capacity; excess > 0 || price > 0 {
			norm += excess * excess
		}
	}
	worth := p.Worth(a.trial)
	allowance := p.roundoff * (paid + worth)
	bound := paid - worth - allowance
	if a.steps++; a.steps == 1 {
		a.step = firstStep * max(cost-bound, 0) / max(norm, 1e-12)
	} else {
		a.adapt(bound-a.bound, cost, tolerance)
	}
	if a.steps == 1 || bound > a.bound {
		a.centre, a.bound, a.allowance = a.trial, bound, allowance
	}
}

// adapt lengthens the step when the trial prices kept their promise, and
// shortens it when they overshot or keep missing.
func (a *ascent) adapt(gain, cost, tolerance float64) {
	gap, avoidable := cost-a.bound, a.bound-a.unavoidable
	if a.idle++; a.promise > max(negligible*min(gap, avoidable), min(tolerance, slightGap*avoidable)/10, a.allowance) {
		a.idle = 0
	}
	switch {
	case gain > 0.3*a.promise || a.idle > 0:
		a.step, a.misses = a.step*2, 0
	case gain > 0:
		a.misses = 0
	case a.misses == maxMisses || gain < -3*min(a.promise, gap) || a.promise > 10*avoidable:
		a.step, a.misses = a.step/2, 0
	default:
		a.misses++
	}
}

// stalled reports that ever longer steps have promised next to nothing.
func (a *ascent) stalled() bool { return a.idle >= maxIdle }

// quote returns the move that asks the buffers for new prices.
func (a *ascent) quote(p *plant) Move {
	a.mixes = slices.Clone(a.mixes)
	for i, m := range a.mixes {
		a.mixes[i] = slices.Clone(m)
	}
	b := newBalance(p, a)
	a.promise = b.value(a.mixes) - a.bound - a.allowance
	quotes := make([]protocol.Quote, len(a.centre))
	move := Move{Quotes: make([]*protocol.Quote, len(quotes))}
	for t := range quotes {
		quotes[t] = p.quote(t, a.centre[t], b.excess[t]+units(p.Capacity[t]), a.step)
		move.Quotes[t] = &quotes[t]
	}
	return move
}
