package refine

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// Price is the buffer's side of the search: its price rises while owners ask
// for more than its capacity, and falls towards 0 while they ask for less.
func Price(q *protocol.Quote, capacity protocol.Amount) float64 {
	return max(q.Price+q.Step*(q.Load-capacity.Float()), 0)
}

// roundoff is the share of the sums behind a bound that is taken off it for float error.
const roundoff = 1e-12

// An ascent raises the Lagrangian bound by the volume algorithm (Barahona and
// Anbil, 2000). Its slices are replaced and never written, so a copy is a clone.
type ascent struct {
	// centre holds the prices that gave the bound, and plans the answers to them.
	centre []float64
	plans  []*protocol.Answer
	bound  float64
	// trial holds the prices that are out with the owners.
	trial []float64
	// load is a running average of the loads asked for.
	load []float64
	// stride scales the step, and memory is the most weight that a new load gets.
	stride, memory float64
	steps, misses  int
	// mark is the bound when progress was last reviewed.
	mark    float64
	stalled bool

	unavoidable float64
}

func newAscent(start *Start) ascent {
	a := ascent{trial: slices.Clone(start.Prices), stride: 0.1, memory: 0.1}
	if len(a.trial) != len(start.Capacity) {
		a.trial = slices.Repeat([]float64{max(start.Refused, 0)}, len(start.Capacity))
	}
	return a
}

// ask returns the move that puts the trial prices to every owner.
func (a *ascent) ask(p *plant) Move {
	query := &protocol.Query{Prices: a.trial, Capacity: p.capacity}
	return Move{Owners: p.everyone, Queries: slices.Repeat([]*protocol.Query{query}, len(p.everyone))}
}

// hear takes the answers to the trial prices.
func (a *ascent) hear(p *plant, answers []*protocol.Answer) {
	load := make([]float64, len(p.capacity))
	var paid, worth float64
	a.unavoidable = 0
	for i, answer := range answers {
		paid += answer.Proposals[0].Cost
		a.unavoidable += answer.Unavoidable
		p.owners[i].addLoad(load, answer.Proposals[0].Lots)
	}
	for t, price := range a.trial {
		paid += price * load[t]
		worth += price * units(p.capacity[t])
	}
	bound := paid - worth - roundoff*(paid+worth)
	if a.steps++; a.steps == 1 {
		a.centre, a.plans, a.bound, a.load, a.mark = a.trial, slices.Clone(answers), bound, load, bound
		return
	}
	agrees := a.blend(p, load)
	if bound > a.bound {
		a.centre, a.plans, a.bound, a.misses = a.trial, slices.Clone(answers), bound, 0
		if agrees {
			a.stride = min(a.stride*tune("up", 1.1), 2)
		}
	} else if a.misses++; a.misses >= int(tune("miss", 10)) {
		a.stride, a.misses = a.stride*0.66, 0
	}
}

// blend mixes a new load into the average, with the weight that leaves the
// least excess. It reports whether the two pull the prices the same way.
func (a *ascent) blend(p *plant, load []float64) bool {
	var oldOld, oldNew, newNew float64
	for t := range load {
		was, is := a.excess(p, t), load[t]-units(p.capacity[t])
		if was == 0 {
			is = max(is, 0)
		}
		oldOld, oldNew, newNew = oldOld+was*was, oldNew+was*is, newNew+is*is
	}
	weight := a.memory
	if spread := oldOld - 2*oldNew + newNew; spread > 0 {
		weight = min(max((oldOld-oldNew)/spread, a.memory/10), a.memory)
	}
	for t := range load {
		load[t] = weight*load[t] + (1-weight)*a.load[t]
	}
	a.load = load
	return oldNew >= 0
}

// excess returns the average load beyond capacity, or 0 where the price cannot follow it down.
func (a *ascent) excess(p *plant, t int) float64 {
	excess := a.load[t] - units(p.capacity[t])
	if a.centre[t] == 0 {
		return max(excess, 0)
	}
	return excess
}

// quote returns the move that asks the buffers for new prices, with a step in
// proportion to the gap under the cost of the best plan.
func (a *ascent) quote(p *plant, cost float64) Move {
	var norm, step float64
	for t := range a.load {
		norm += a.excess(p, t) * a.excess(p, t)
	}
	if norm > 1e-18 {
		step = a.stride * (cost - a.bound) / norm
	}
	quotes := make([]protocol.Quote, len(a.load))
	move := Move{Quotes: make([]*protocol.Quote, len(a.load))}
	for t := range quotes {
		quotes[t] = protocol.Quote{Price: a.centre[t], Load: a.load[t], Step: step}
		move.Quotes[t] = &quotes[t]
	}
	return move
}
