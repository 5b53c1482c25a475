package owner

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// reshape takes a new version of the item, a plan to book, or both. It wakes
// only the liquids for which that makes a difference.
func (o *Owner) reshape(call *protocol.Open, out *step.Outbox) {
	o.work.report.Changed = true
	var repriced bool
	var lostBuffers []int32
	var before []int64
	if call.Booking != nil {
		before = call.Booking.Production
	} else {
		before = PinnedLots(o.item)
	}
	if call.Brief != nil {
		repriced, lostBuffers = o.readBrief(call.Brief), call.Brief.Lost
	}
	net := o.item.NetDemand()
	var held []liquid.Claims
	if call.Booking != nil {
		held = holdings(call.Booking, net)
	} else {
		held = make([]liquid.Claims, len(net))
		for t, row := range o.rows {
			held[t] = row.fixed.With(row.claims...)
		}
	}
	fixed := o.shareFixed(net, held, before)
	lost := o.inputs.Lost()
	for i, old := range o.rows {
		t, row := int32(i), &o.rows[i]
		if old.net == 0 && net[t] == 0 {
			continue
		}
		if old.net == 0 {
			out.Spawn = append(out.Spawn, t)
		}
		touch := o.touch(t)
		row.net, row.fixed, row.demand = net[t], fixed[t], net[t]-fixed[t].Held()
		row.lost = row.lost || slices.Contains(lost, t)
		claims := o.price(t, held[t].Outside(o.closed), repriced)
		var differs bool
		if booking := call.Booking; booking != nil {
			claims = claims.Within(row.demand, o.costs, t)
			differs = booking.Reset
			if booking.Afresh {
				touch.booked = nil
			}
		} else {
			differs = repriced || row.net != old.net || row.demand-claims.Held() != old.demand-old.claims.Held() ||
				slices.ContainsFunc(old.claims, func(c liquid.Claim) bool { return slices.Contains(lostBuffers, c.Buffer) })
		}
		o.setClaims(t, claims)
		if differs || !sameGrants(old.claims.Outside(o.closed), claims) || !sameGrants(old.fixed.With(old.claims...), row.fixed.With(claims...)) {
			touch.wake = true
		}
		touch.reset = true
	}
}

// readBrief takes the item's new version, and reports whether its costs differ.
func (o *Owner) readBrief(brief *protocol.Brief) (repriced bool) {
	item := withPast(o.inputs.Item(brief.Revision), brief)
	if o.item == nil {
		o.allocate(len(item.Demand))
	}
	costs := liquid.NewCosts(o.id, item, o.rules)
	terms := &protocol.Terms{Usage: costs.Usage, SetupTime: costs.SetupTime}
	if !o.rules.Paper {
		terms.Highest, terms.Lowest = costs.Highest, costs.Lowest
	}
	closed := make([]bool, len(item.Demand))
	for k := range brief.Frozen {
		closed[k] = true
	}
	for _, k := range brief.Lost {
		closed[k] = true
	}
	for _, pin := range item.Pins {
		if k := int32(pin.Period - 1); k >= brief.Frozen {
			closed[k] = true
			terms.Pinned = append(terms.Pinned, k)
		}
	}
	report := o.work.report
	if o.item != nil {
		repriced = !costs.Same(o.costs)
		o.work.restate = costs.Usage != o.costs.Usage || costs.SetupTime != o.costs.SetupTime
		// A setup cost changes no bid, but it may change the best lot sizes.
		report.Gains = !slices.Equal(item.SetupCost, o.item.SetupCost)
		for k := range closed {
			if !closed[k] && (o.closed[k] || repriced && o.rules.Keep) {
				report.Again = append(report.Again, int32(k))
			}
		}
	}
	report.Terms = terms
	o.item, o.frozen, o.closed, o.costs, o.planner = item, brief.Frozen, closed, costs, nil
	return repriced
}

// withPast pins what the coordinator says was made in the frozen periods.
func withPast(item *lotsize.Item, brief *protocol.Brief) *lotsize.Item {
	if brief.Past == nil {
		return item
	}
	pinned := *item
	pinned.Pins = nil
	for k, made := range brief.Past {
		if made > 0 {
			pinned.Pins = append(pinned.Pins, lotsize.Pin{Period: k + 1, Quantity: made})
		}
	}
	return &pinned
}

// price gives a liquid's claims their bid. Under the paper's rules a grant keeps
// the bid that won it.
func (o *Owner) price(t int32, claims liquid.Claims, repriced bool) liquid.Claims {
	if repriced {
		claims = claims.Granted()
	}
	priority := o.costs.Priority(t)
	if o.rules.Paper || !slices.ContainsFunc(claims, func(c liquid.Claim) bool { return c.Priority != priority }) {
		return claims
	}
	claims = slices.Clone(claims)
	for i := range claims {
		claims[i].Priority = priority
	}
	return claims
}

func sameGrants(x, y liquid.Claims) bool {
	return x.Held() == y.Held() && !slices.ContainsFunc(x, func(c liquid.Claim) bool {
		other, _ := y.At(c.Buffer)
		return other.Got != c.Got
	})
}
