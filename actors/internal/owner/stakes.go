package owner

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A claim on a route with several uses has a stake at each of their buffers, and gets the
// least that any of them grants. The owner gives back what the others have granted beyond that,
// and leaves a request standing only where it is refused. So at rest a claim holds all of
// its uses or none, and keeps no other liquid from room that it cannot use.

// A stake is one request in a buffer's book. A record's are replaced, never written.
type stake struct {
	lot, buffer int32
	// turn is the request's Route: a buffer serves a liquid's better route first.
	turn      int32
	priority  float64
	want, got int64
}

func (o *Owner) hasStakes() bool { return len(o.costs.Routes) > 1 || len(o.costs.Routes[0]) > 1 }

// takeStakes notes the grants, and turns them into news of the claims.
func (o *Owner) takeStakes(parcels []*protocol.Grants) {
	for _, parcel := range parcels {
		for _, g := range parcel.Grants {
			record := &o.records[g.Period]
			i := slices.IndexFunc(record.stakes, func(s stake) bool { return s.buffer == parcel.From.Period && s.turn == g.Route })
			if i < 0 {
				continue
			}
			edit := o.edit(g.Period)
			record.stakes = slices.Clone(record.stakes)
			record.stakes[i].want, record.stakes[i].got = g.Want, g.Got
			claim, _ := edit.booked.At(record.stakes[i].lot)
			claim.Priority, claim.Want = g.Priority, max(claim.Want, g.Want)
			edit.news = edit.news.With(claim)
		}
	}
	for _, edit := range o.edits {
		for i := range edit.news {
			claim := &edit.news[i]
			route, _ := o.costs.Place(claim.Lot)
			unasked := len(o.costs.Routes[route])
			claim.Got = claim.Want
			for _, s := range o.records[edit.period].stakes {
				if s.lot == claim.Lot {
					claim.Got, unasked = min(claim.Got, s.got), unasked-1
				}
			}
			// A use whose request was withdrawn has granted nothing.
			if unasked > 0 {
				claim.Got = 0
			}
		}
	}
}

// lapsed returns stakes without what was refused.
func lapsed(stakes []stake) (kept []stake) {
	for _, s := range stakes {
		if s.want = s.got; s.got > 0 {
			kept = append(kept, s)
		}
	}
	return kept
}

// restake queues the requests that turn one liquid's stakes into those that its claims need.
func (o *Owner) restake(d *deciding, t int32) {
	record := &o.records[t]
	booked, next := record.stakes, []stake(nil)
	if !o.rules.Push {
		booked = lapsed(booked)
	}
	for _, claim := range record.claims {
		next = append(next, o.stakesFor(claim, booked)...)
	}
	ask := func(s stake, held int64) {
		r := protocol.Request{Period: t, Priority: s.priority, Want: s.want, Held: held, Expect: s.got, Route: s.turn}
		for lot, use := range o.lotsAt(s.buffer) {
			if lot == s.lot {
				r.Usage, r.SetupTime = use.Usage, use.SetupTime
			}
		}
		o.send(d, s.buffer, r)
	}
	for _, old := range booked {
		if now := old.among(next); now.want == 0 || now.turn != old.turn || now.priority != old.priority {
			held := old.got
			old.want, old.got = 0, 0
			ask(old, held)
		}
	}
	for _, s := range next {
		if old := s.among(booked); old != s || d.restate {
			ask(s, old.got)
		}
	}
	record.stakes = next
}

// among returns the stake of the same lot at the same buffer, or an empty one.
func (s stake) among(stakes []stake) stake {
	for _, other := range stakes {
		if other.lot == s.lot && other.buffer == s.buffer {
			return other
		}
	}
	return stake{}
}

// stakesFor returns a claim's stakes. If no buffer is known to refuse it more, it asks them all.
func (o *Owner) stakesFor(claim liquid.Claim, booked []stake) (stakes []stake) {
	route, period := o.costs.Place(claim.Lot)
	refuses := func(s stake) bool {
		old := s.among(booked)
		return old.got == claim.Got && old.want > old.got
	}
	for _, use := range o.costs.Routes[route] {
		stakes = append(stakes, stake{claim.Lot, o.costs.Buffer(use, period), o.costs.Turn(claim.Lot), claim.Priority, claim.Want, claim.Got})
	}
	if slices.ContainsFunc(stakes, refuses) {
		for i := range stakes {
			if !refuses(stakes[i]) {
				stakes[i].want = claim.Got
			}
		}
	}
	return slices.DeleteFunc(stakes, func(s stake) bool { return s.want == 0 })
}
