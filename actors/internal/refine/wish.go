package refine

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

const (
	// A replan's offers may cover calmCells periods, and calmSweeps horizons more for each changed item.
	calmCells, calmSweeps = 1_000_000, 40
)

// wishes is the state of the wishing.
type wishes struct {
	// queue has the wishes still to try, the most promising last.
	queue []wish
	// tried has the marks of those that were.
	tried map[mark]bool
	// ring counts the calls for takers of freed room.
	ring int
}

// A wish is a proposal that needs others to give way.
type wish struct {
	proposal
	// from is the cost of the lots that it was to replace.
	from, promise float64
}

// A mark tells wishes apart well enough to try none twice.
type mark struct {
	party      int
	from, cost float64
}

func (r *Replan) dice() *rand.Rand { return rand.New(&r.random) }

// wish tries the next wish, or asks for more, or ends the wishing.
func (r *Replan) wish() (move Move) {
	w := &r.wishes
	if r.Firm == r.Horizon || r.spent() && w.tried != nil {
		r.keepBetter()
		r.stage = widening
		return move
	}
	for len(w.queue) > 0 {
		next := w.queue[len(w.queue)-1]
		w.queue = w.queue[:len(w.queue)-1]
		if m := (mark{next.party, next.from, next.cost}); next.from == r.parties[next.party].cost && !w.tried[m] && r.promise(next.proposal) > 0 {
			w.tried[m], r.stage = true, trying
			r.commit(next.proposal)
			return move
		}
	}
	for at := range r.parties {
		if p := &r.parties[at]; p.eager && p.first < p.end {
			p.eager = false
			r.ask(&move, at, r.waysToWish(p)...)
		}
	}
	if move.Owners != nil {
		return move
	}
	if move, called := r.callTakers(); called {
		return move
	}
	if !r.retry() {
		r.stage = widening
	}
	return move
}

// waysToWish returns the offer of the free room, then that of all the room there
// is, and then some that charge for room about as others would for giving way.
func (r *Replan) waysToWish(p *party) []protocol.Offer {
	within := r.offer(p, p.first, p.end)
	if r.Scope == Local {
		return []protocol.Offer{within}
	}
	dice, n := r.dice(), len(within.Room)
	lots, load := p.size(p.lots, p.first, p.end)
	noise := r.LotCost * max(lots, 1) / max(load, units(p.rows[0].takes[0].usage))
	beyond := func(price, premium, noise, toll float64) protocol.Offer {
		o, charges := within, make([]float64, 2*n)
		o.Prices, o.Premiums, o.Toll = charges[:n:n], charges[n:], toll*r.MoveCost
		for i, k := range p.buffers(p.first, p.end) {
			o.Prices[i], o.Premiums[i] = price*r.prices[k], premium*r.prices[k]+noise*dice.Float64()
			if !p.rowOf(k).admits(r.Capacity[k]) {
				o.Premiums[i] = forbidden
			}
		}
		return o
	}
	offers := []protocol.Offer{within, beyond(0, 0, 0, 0)}
	if r.reached {
		offers = append(offers, beyond(0, 0.5+dice.Float64(), noise*dice.Float64(), 2*dice.Float64()), beyond(0.5+dice.Float64()/2, 0.1, noise*dice.Float64(), 2*dice.Float64()))
		// Only this one knows that no period has more than its capacity.
		all := beyond(0.5+dice.Float64()/2, 0, 0, 0)
		all.Room, all.Premiums = gathered(&p.owner, r.Capacity, p.first, p.end), within.Premiums
		offers = append(offers, all)
	}
	return offers
}

// hearWishes takes what fits in free room, the largest gains first, and queues the rest.
func (r *Replan) hearWishes(answers [][]proposal) {
	w := &r.wishes
	slices.SortStableFunc(answers, func(a, b []proposal) int { return cmp.Compare(r.rise(a[0]), r.rise(b[0])) })
	for _, proposals := range answers {
		best := proposal{party: proposals[0].party, cost: r.parties[proposals[0].party].cost}
		for _, c := range proposals {
			if gains(r.rise(c)-r.rise(best), best.cost) && r.fits(c) {
				best = c
			}
		}
		// One whose free room has gone to another is asked again.
		r.parties[best.party].eager = !r.fits(proposals[0]) && gains(r.rise(proposals[0])-r.rise(best), best.cost)
		if best.lots != nil {
			r.adopt(best)
		}
	}
	for _, c := range slices.Concat(answers...) {
		p := &r.parties[c.party]
		if r.Scope == Local || p.eager || !gains(r.rise(c), p.cost) {
			continue
		}
		r.reached = true
		if promise := r.promise(c); promise > 0 {
			w.queue = append(w.queue, wish{c, p.cost, promise})
		}
	}
	for _, proposals := range answers {
		p := &r.parties[proposals[0].party]
		// Until free room fell short, it was not offered room at a price.
		p.eager = p.eager || r.reached && len(proposals) == 2
	}
	if slices.SortStableFunc(w.queue, func(a, b wish) int { return cmp.Compare(a.promise, b.promise) }); w.tried == nil {
		w.tried = map[mark]bool{}
	}
}

// promise returns what a wish would save if others gave way at the prices, with a move for each period.
func (r *Replan) promise(c proposal) float64 {
	var price, moves float64
	for t, added := range r.shifts(c) {
		switch over := added - r.left[t]; {
		case added > r.Capacity[t]-r.parties[c.party].loadAt(r.parties[c.party].lots, t):
			return 0
		case over > 0:
			price, moves = price+r.prices[t]*units(over), moves+1
		case added < 0:
			price += r.prices[t] * units(added)
		}
	}
	return -r.rise(c) - max(price, 0) - r.MoveCost*moves
}
