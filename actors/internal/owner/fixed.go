package owner

import (
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// holdings returns what a booking gives each liquid. Without allocations, the
// earliest lot serves the earliest demand.
func holdings(booking *protocol.Booking, net []int64) []liquid.Claims {
	held, horizon := make([]liquid.Claims, len(net)), len(net)
	for _, a := range booking.Allocations {
		lot := a.Route*int32(horizon) + a.Made - 1
		held[a.Due-1] = append(held[a.Due-1], liquid.Claim{Lot: lot, Priority: a.Priority, Want: a.Quantity, Got: a.Quantity})
	}
	if len(booking.Allocations) > 0 {
		return held
	}
	t, served, routes := 0, int64(0), len(booking.Production)/horizon
	for i := range booking.Production {
		lot := i%routes*horizon + i/routes
		for left := booking.Production[lot]; left > 0 && t < horizon; {
			if units := min(left, net[t]-served); units > 0 {
				held[t] = append(held[t], liquid.Claim{Lot: int32(lot), Want: units, Got: units})
				left, served = left-units, served+units
			}
			if served == net[t] {
				t, served = t+1, 0
			}
		}
	}
	return held
}

// shareFixed shares frozen and pinned lots among the liquids. A lot stays with
// those who held it, so that fixing it moves nothing. What is left of a frozen
// lot serves the earliest demand, and of a pinned one the demand from its period
// on and then that before it. Only a lot that differs from the one before takes
// over demand that has room elsewhere: a plan may leave a late pin as surplus,
// and make the demand on time.
func (o *Owner) shareFixed(net []int64, held []liquid.Claims, before []int64) []liquid.Claims {
	pins, fixed := o.item.Pins, make([]liquid.Claims, len(net))
	if len(pins) == 0 {
		return fixed
	}
	left, lacks := o.item.PinnedLots(), append([]int64(nil), net...)
	give := func(t, k int32, most int64) {
		if units := min(most, left[k], lacks[t]); units > 0 {
			claim, _ := fixed[t].At(k)
			claim.Got += units
			claim.Want = claim.Got
			fixed[t] = fixed[t].With(claim)
			left[k], lacks[t] = left[k]-units, lacks[t]-units
		}
	}
	for t, claims := range held {
		for _, c := range claims {
			give(int32(t), c.Lot, c.Got)
		}
	}
	for _, pin := range pins {
		k, from := int32(o.item.LotOf(pin)), int32(0)
		if pin.Period > int(o.frozen) {
			from = int32(min(pin.Period-1+o.item.LeadTime, len(net)))
		}
		offer := func(t int32) {
			if len(before) > 0 && before[k] == pin.Quantity {
				give(t, k, lacks[t]-held[t].Outside(o.closed).Held())
			} else {
				give(t, k, left[k])
			}
		}
		for t := from; int(t) < len(net) && left[k] > 0; t++ {
			offer(t)
		}
		for t := from - 1; t >= 0 && left[k] > 0; t-- {
			offer(t)
		}
	}
	return fixed
}
