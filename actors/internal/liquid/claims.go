package liquid

import "slices"

// A Claim is a liquid's standing request for units of one of its item's lots, and its grant. A lot
// is numbered by route and period, and the liquid takes the buffers that it uses for one.
type Claim struct {
	Lot       int32
	Priority  float64
	Want, Got int64
}

// Limited reports whether the buffer gives less than is wanted.
func (c Claim) Limited() bool { return c.Got < c.Want }

// Claims are all of one liquid's. They are shared between the liquid, its
// owner and their checkpoints, so none of these methods edits its receiver.
type Claims []Claim

// Held returns the units granted in all.
func (cs Claims) Held() (units int64) {
	for _, c := range cs {
		units += c.Got
	}
	return units
}

// At returns the claim on a lot, which may be empty, and its index or -1.
func (cs Claims) At(lot int32) (Claim, int) {
	for i, c := range cs {
		if c.Lot == lot {
			return c, i
		}
	}
	return Claim{Lot: lot}, -1
}

// With returns the claims with these put in place of those at the same buffers.
func (cs Claims) With(news ...Claim) Claims {
	if len(news) == 0 {
		return cs
	}
	cs = slices.Clone(cs)
	for _, claim := range news {
		if _, i := cs.At(claim.Lot); i >= 0 {
			cs[i] = claim
		} else {
			cs = append(cs, claim)
		}
	}
	return cs
}

// Granted returns the claims without whatever was refused.
func (cs Claims) Granted() Claims {
	if !slices.ContainsFunc(cs, func(c Claim) bool { return c.Limited() || c.Got == 0 }) {
		return cs
	}
	var granted Claims
	for _, c := range cs {
		if c.Want = c.Got; c.Got > 0 {
			granted = append(granted, c)
		}
	}
	return granted
}

// Outside returns the claims that are not at closed buffers.
func (cs Claims) Outside(closed []bool) Claims {
	shut := func(c Claim) bool { return closed[c.Lot] }
	if !slices.ContainsFunc(cs, shut) {
		return cs
	}
	return slices.DeleteFunc(slices.Clone(cs), shut)
}

// Ranked returns the claims from the liquid's best buffer to its worst.
func (cs Claims) Ranked(costs *Costs, due int32) Claims {
	order := func(x, y Claim) int { return costs.Compare(due, x.Lot, y.Lot) }
	if slices.IsSortedFunc(cs, order) {
		return cs
	}
	cs = slices.Clone(cs)
	slices.SortFunc(cs, order)
	return cs
}

// Within returns the claims with anything held beyond the demand given back,
// from the worst buffers first.
func (cs Claims) Within(demand int64, costs *Costs, due int32) Claims {
	if cs.Held() <= demand {
		return cs
	}
	var kept Claims
	for _, c := range cs.Ranked(costs, due) {
		if demand == 0 {
			break
		}
		if c.Got >= demand {
			c.Want, c.Got = demand, demand
		}
		demand -= c.Got
		kept = append(kept, c)
	}
	return kept
}
