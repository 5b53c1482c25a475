package liquid

import "slices"

// stand is the standing strategy. The liquid requests everything at its best
// buffer, what that refuses at the next, and so on, and withdraws from the rest.
// It counts on getting what the cut-offs allow; a buffer that differs says so.
func stand(view *View, due int32, demand int64, claims, into Claims) Claims {
	costs, rank := view.Costs, view.Rank(due)
	claims = claims.Ranked(costs, due)
	if len(claims) > 0 {
		into = slices.Grow(into, len(claims)+1)
	}
	buffers, skipped := view.walk(rank), 0
	for k := buffers.next(); demand > 0 && (k >= 0 || len(claims) > 0); {
		claim := Claim{Lot: k}
		if len(claims) > 0 && (k < 0 || costs.Compare(due, claims[0].Lot, k) <= 0) {
			claim, claims = claims[0], claims[1:]
			if !costs.Worthwhile(due, claim.Lot) {
				break
			}
		}
		if claim.Lot == k {
			k = buffers.next()
		}
		if !claim.Limited() {
			if claim.Got = max(claim.Got, view.Fits(claim.Lot, rank)); claim.Got == 0 {
				skipped++
				continue
			}
		}
		// A request that gets nothing stays as it is: a new figure would cost
		// messages, and the first unit granted wakes the liquid anyway.
		if claim.Got > 0 {
			claim.Want, claim.Got = demand, min(claim.Got, demand)
		}
		claim.Priority = rank.Priority
		demand -= claim.Got
		into = append(into, claim)
	}
	view.noteSkips(rank, skipped)
	return into
}

// spill is Algorithm 1. The liquid keeps what it holds, walks the open buffers
// from the cheapest, and asks each for all that fits of what is left.
func spill(view *View, due int32, demand int64, claims, into Claims) Claims {
	costs, rank := view.Costs, view.Rank(due)
	into = append(into, claims.Within(demand, costs, due)...)
	held := into
	if !view.Rules.Paper {
		for i := range into {
			into[i].Priority = rank.Priority
		}
	}
	demand -= into.Held()
	buffers, skipped := view.walk(rank), 0
	for demand > 0 {
		k := buffers.next()
		if k < 0 {
			break
		}
		more := view.Fits(k, rank)
		if more == 0 {
			skipped++
			continue
		}
		claim, i := held.At(k)
		if view.Rules.Push {
			more -= claim.Got
		}
		if more = min(more, demand); more <= 0 || claim.Limited() {
			continue
		}
		demand -= more
		claim.Priority, claim.Want, claim.Got = rank.Priority, claim.Got+more, claim.Got+more
		if i >= 0 {
			into[i] = claim
		} else {
			into = append(into, claim)
		}
	}
	view.noteSkips(rank, skipped)
	return into
}
