package refine

import (
	"cmp"
	"math"
	"slices"
)

const (
	// takers is how many owners are offered freed room at a time, and rings how often that may reach further.
	takers, rings = 24, 4
	// A search among all owners is expected to move this share of the lots.
	wideShare = 0.1
	// It is not worth its time for less than this share of the cost.
	slightStake = 1e-4
)

// total returns the cost of the plan as it stands, without its moves.
func (r *Replan) total() (total float64) {
	for _, o := range r.Owners {
		total += o.Cost
	}
	for at := range r.parties {
		if p := &r.parties[at]; p.known {
			total += p.cost - r.MoveCost*p.moves(p.lots) - r.Owners[p.index].Cost
		}
	}
	return total
}

// stake returns what the prices show could still be saved of what the change has cost.
func (r *Replan) stake() float64 {
	if r.Reprice {
		return math.Inf(1)
	}
	return r.total() - r.Change.Bound - r.Tolerated
}

// callTakers makes some of the owners near room that has come free eager, if that room is worth a move.
func (r *Replan) callTakers() (move Move, called bool) {
	if !r.reached || r.Scope == Local && !r.Freed || r.wishes.ring == rings || r.wishes.ring > 0 && !r.Freed {
		return move, false
	}
	var worth, unpriced float64
	if r.Freed {
		// Old prices may be blind to new room, but the gap is not.
		unpriced = r.stake()
	}
	reach, horizon := 2<<r.wishes.ring, len(r.left)
	var periods []int
	for t := r.Firm; t < horizon; t++ {
		freed := r.left[t] - r.Slack[t]
		if freed <= 0 || max(r.prices[t]*units(freed), unpriced) <= r.MoveCost {
			continue
		}
		worth += r.prices[t] * units(freed)
		for near := max(t-reach, r.Firm); near <= min(t+reach, horizon-1); near++ {
			if len(periods) == 0 || near > periods[len(periods)-1] {
				periods = append(periods, near)
			}
		}
	}
	if periods == nil {
		return move, false
	}
	if move = r.survey(periods); move.Survey != nil {
		return move, true
	}
	first, end := max(periods[0]-nearby, r.Firm), min(periods[len(periods)-1]+nearby+1, horizon)
	for _, i := range r.likelyTakers(periods, worth) {
		p := &r.parties[r.enrol(i)]
		p.eager, p.taker, p.first, p.end = true, true, min(p.first, first), max(p.end, end)
		if r.Owners[i].Unmet || r.wishes.ring == rings-1 {
			p.first, p.end = r.Firm, horizon
		}
	}
	r.wishes.ring++
	return move, true
}

// likelyTakers returns those holders of some periods whose lots suit the prices least.
// No owner can save more than that regret and the worth of the room that it takes.
func (r *Replan) likelyTakers(periods []int, worth float64) []int {
	var owners []int
	for _, t := range periods {
		for _, h := range r.holders[t] {
			owners = append(owners, int(h.Owner))
		}
	}
	for i, o := range r.Owners {
		// No buffer can name an owner whose demand is unmet.
		if _, isParty := r.partyOf[i]; isParty || o.Unmet || r.wishes.ring == rings-1 {
			owners = append(owners, i)
		}
	}
	slices.Sort(owners)
	regret := map[int]float64{}
	owners = slices.DeleteFunc(slices.Compact(owners), func(i int) bool {
		if at, isParty := r.partyOf[i]; isParty && r.parties[at].taker && r.parties[at].first <= periods[0] && r.parties[at].end > periods[len(periods)-1] {
			return true
		}
		o := r.Owners[i]
		regret[i] = o.Cost - o.Least + o.Price(r.prices, r.Frozen)
		// An answer to the old prices says nothing of a period that was closed then.
		return !r.Reprice && regret[i]+worth <= r.MoveCost
	})
	slices.SortStableFunc(owners, func(i, j int) int { return cmp.Compare(regret[j], regret[i]) })
	return owners[:min(len(owners), takers<<r.wishes.ring)]
}

// widen ends the replan, unless every owner is to move or the prices must be found again.
func (r *Replan) widen() Move {
	everyone, start := r.Scope == Full, r.Start
	if r.Scope == Ripple && (r.reached || r.Extended) {
		worthwhile := max(slightStake*r.total(), r.MoveCost*max(wideShare*float64(r.Lots), 2))
		everyone = r.stake() > worthwhile && (r.Prices != nil || r.Extended || r.MoveCost == 0)
		if r.Reprice && r.total() > 0 {
			// The stake is known only with the new prices, and the search ends if they show it to be small.
			start.Gap = max(start.Gap, (r.Tolerated+worthwhile)/r.total())
		}
	}
	reprice := r.Reprice && (r.Prices != nil || r.reached && r.Scope != Local || len(r.parties) == len(r.Owners))
	if !everyone && !reprice || len(r.Owners) == 0 {
		return Move{Done: true}
	}
	for i := range r.Owners {
		r.enrol(i)
	}
	if move := r.askCosts(); move.Owners != nil {
		return move
	}
	start.Owners = make([]*Owner, len(r.Owners))
	for at := range r.parties {
		p := &r.parties[at]
		o := *r.Owners[p.index]
		o.Production, o.Cost, o.Movable = p.lots, p.cost, everyone
		start.Owners[p.index] = &o
	}
	r.wide = NewSearch(start)
	return r.searchWidely(Reply{})
}

// searchWidely books nothing on the way: a plan with fewer moves may cost more than one published before it.
func (r *Replan) searchWidely(reply Reply) Move {
	move := r.wide.Next(reply)
	for move.Book {
		move = r.wide.Next(Reply{})
	}
	return move
}
