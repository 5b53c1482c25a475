package refine

import (
	"cmp"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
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
	total = r.OvertimeBill(r.left)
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

// callTakers makes some of the owners eager who are near room that has come free, or
// overtime that has come into use, if that is worth a move.
func (r *Replan) callTakers() (move Move, called bool) {
	if !r.reached && r.Strained == nil || r.Scope == Local && !r.Freed || r.wishes.ring == rings || r.wishes.ring > 0 && !r.Freed {
		return move, false
	}
	buffers, worth := r.tempting()
	if buffers == nil {
		return move, false
	}
	if move = r.survey(buffers); move.Survey != nil {
		return move, true
	}
	from, to := r.Horizon, 0
	for _, k := range buffers {
		from, to = min(from, k%r.Horizon), max(to, k%r.Horizon)
	}
	for _, i := range r.likelyTakers(buffers, from, to, worth) {
		p := &r.parties[r.enrol(i)]
		p.eager, p.taker, p.first, p.end = true, true, min(p.first, max(from-nearby, r.Firm)), max(p.end, min(to+nearby+1, r.Horizon))
		if r.Owners[i].Unmet || r.wishes.ring == rings-1 {
			p.first, p.end = r.Firm, r.Horizon
		}
	}
	r.wishes.ring++
	return move, true
}

// tempting returns, in order, the buffers about those where something is to be gained, and what that is worth.
func (r *Replan) tempting() (buffers []int, worth float64) {
	var unpriced float64
	if r.Freed {
		// Old prices may be blind to new room, but the gap is not.
		unpriced = r.stake()
	}
	reach := 2 << r.wishes.ring
	for k, left := range r.left {
		t, gain := k%r.Horizon, r.prices[k]*units(max(left-r.Slack[k], 0))
		tempts := left > r.Slack[k] && max(gain, unpriced) > r.MoveCost
		if _, strained := slices.BinarySearch(r.Strained, k); strained && r.Scope != Local {
			gain += r.OvertimeCost[k] * r.overtimeUsed(k, left)
			tempts = tempts || gain > r.MoveCost
		}
		if t < r.Firm || !tempts {
			continue
		}
		worth += gain
		for near := k - min(reach, t-r.Firm); near <= k+min(reach, r.Horizon-1-t); near++ {
			if len(buffers) == 0 || near > buffers[len(buffers)-1] {
				buffers = append(buffers, near)
			}
		}
	}
	return buffers, worth
}

// likelyTakers returns those users of some buffers, which span some periods, whose lots suit the prices
// least. No owner can save more than that regret and the worth of the room that it takes.
func (r *Replan) likelyTakers(buffers []int, from, to int, worth float64) []int {
	var owners []int
	tempting := make([]bool, len(r.left)/r.Horizon)
	for _, k := range buffers {
		tempting[k/r.Horizon] = true
		for _, h := range r.holders[k] {
			owners = append(owners, int(h.Owner))
		}
	}
	for i, o := range r.Owners {
		// No buffer can name an owner whose demand is unmet, or who runs on another route.
		if _, isParty := r.partyOf[i]; (isParty || o.Unmet || len(o.Routes) > 1 || r.wishes.ring == rings-1) && o.uses(tempting) {
			owners = append(owners, i)
		}
	}
	slices.Sort(owners)
	regret := map[int]float64{}
	owners = slices.DeleteFunc(slices.Compact(owners), func(i int) bool {
		if at, isParty := r.partyOf[i]; isParty && r.parties[at].taker && r.parties[at].first <= from && r.parties[at].end > to {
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
	if everyone && start.Effort == Normal && start.Steps == 0 {
		start.Effort = curing
	}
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
	r.widened = r.connected()
	for _, i := range r.widened {
		r.enrol(i)
	}
	if move := r.askCosts(); move.Owners != nil {
		return move
	}
	start.Owners = make([]*Owner, len(r.widened))
	for at, i := range r.widened {
		p, o := &r.parties[r.partyOf[i]], *r.Owners[i]
		o.Production, o.Cost, o.Movable = p.lots, p.cost, everyone
		start.Owners[at] = &o
	}
	if len(r.widened) < len(r.Owners) {
		// Capacity that none of them can use is worth nothing to them.
		start.Prices = make([]float64, len(r.prices))
		for _, p := range r.parties {
			for _, k := range p.buffers(0, r.Horizon) {
				start.Prices[k] = r.prices[k]
			}
		}
	}
	r.wide = NewSearch(start)
	return r.searchWidely(Reply{})
}

func (o *Owner) uses(resources []bool) bool {
	return slices.ContainsFunc(o.Routes, func(route []protocol.Use) bool {
		return slices.ContainsFunc(route, func(use protocol.Use) bool { return resources[use.Resource] })
	})
}

// connected returns the owners whom the change can reach through resources that are shared.
func (r *Replan) connected() (owners []int) {
	reached, in := make([]bool, len(r.left)/r.Horizon), make([]bool, len(r.Owners))
	for k, left := range r.left {
		reached[k/r.Horizon] = reached[k/r.Horizon] || left != r.Slack[k] || len(reached) == 1 || r.Scope == Full || r.Reprice
	}
	for _, k := range r.Strained {
		reached[k/r.Horizon] = true
	}
	for grew := true; grew; {
		grew = false
		for i, o := range r.Owners {
			if _, isParty := r.partyOf[i]; in[i] || !isParty && !o.uses(reached) {
				continue
			}
			in[i], grew, owners = true, true, append(owners, i)
			for _, use := range slices.Concat(o.Routes...) {
				reached[use.Resource] = true
			}
		}
	}
	slices.Sort(owners)
	return owners
}

// searchWidely books nothing on the way: a plan with fewer moves may cost more than one published before it.
func (r *Replan) searchWidely(reply Reply) Move {
	move := r.wide.Next(reply)
	for move.Book {
		move = r.wide.Next(Reply{})
	}
	if len(r.widened) < len(r.Owners) && move.Owners != nil {
		move.Owners = slices.Clone(move.Owners)
		for at, i := range move.Owners {
			move.Owners[at] = r.widened[i]
		}
	}
	return move
}
