package owner

import (
	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
)

// Besides a buffer, a liquid's worst holding may be one of these.
const (
	// unplaced is a liquid with demand that no buffer has granted.
	unplaced int32 = -1 - iota
	// content is one that no buffer could serve better.
	content
	// unknown is one that has changed since anybody asked.
	unknown
)

// offer makes the requests that sleeping liquids skipped, at buffers that now
// have room for them. A liquid is woken only if its request is granted, so new
// room wakes those who gain from it and not all who hoped to.
func (o *Owner) offer(d *deciding, round *call.Bid, view *liquid.View) {
	if o.rules.Quiet || !round.Sweep && len(round.Eased) == 0 {
		return
	}
	for _, edit := range o.edits {
		o.worst[edit.period] = unknown
	}
	if !round.Sweep {
		for _, k := range round.Eased {
			for lot := range o.lotsAt(k) {
				o.offerAt(d, lot, view)
			}
		}
		return
	}
	for k := range o.made {
		if !o.offerAt(d, int32(k), view) {
			return
		}
	}
}

// worstHolding returns the least wanted buffer at which a liquid holds anything.
func (o *Owner) worstHolding(t int32) int32 {
	record := &o.records[t]
	switch {
	// A standing liquid that is awake reads the cut-offs for itself.
	case record.demand == 0 || record.lost || !o.rules.Keep && o.awake(t):
		return content
	case record.claims.Held() < record.demand:
		return unplaced
	}
	worst := unknown
	for _, c := range record.claims {
		if c.Got > 0 && (worst < 0 || o.costs.Compare(t, worst, c.Lot) < 0) {
			worst = c.Lot
		}
	}
	if worst == o.costs.Favourite(t) {
		return content
	}
	return worst
}

func (o *Owner) awake(t int32) bool {
	edit := o.edited(t)
	return edit != nil && edit.wake
}

// offerAt reports false if it found every liquid content.
func (o *Owner) offerAt(d *deciding, k int32, view *liquid.View) (suitors bool) {
	room := view.Fits(k, view.BestRank())
	if room == 0 {
		return true
	}
	for i, worst := range o.worst {
		t := int32(i)
		if worst == unknown {
			worst = o.worstHolding(t)
			o.worst[t] = worst
		}
		if worst == content {
			continue
		}
		if suitors = true; worst >= 0 && o.costs.Compare(t, k, worst) >= 0 || !o.costs.Worthwhile(t, k) {
			continue
		}
		rank := view.Rank(t)
		if view.Fits(k, rank) == 0 {
			if o.costs.Highest == o.costs.Lowest {
				// With one priority, the later liquids rank lower still.
				break
			}
			continue
		}
		claims := o.records[t].claims
		claim, _ := claims.At(k)
		if claim.Limited() {
			continue
		}
		more := o.wouldMove(t, k)
		if more == 0 {
			continue
		}
		// Asking for more than there is would only fill the buffer's book.
		if room <= 0 || o.awake(t) {
			d.report.Again = append(d.report.Again, o.bufferOf(k))
			break
		}
		if claim.Got == 0 {
			claim.Priority = rank.Priority
		}
		claim.Want, room = claim.Got+more, room-more
		o.edit(t)
		o.setClaims(d, t, claims.With(claim))
	}
	return suitors
}

// wouldMove returns how many more units a liquid would like to have at a buffer.
func (o *Owner) wouldMove(t, k int32) int64 {
	record := &o.records[t]
	units := max(record.demand-record.claims.Held(), 0)
	for _, c := range record.claims {
		if o.costs.Compare(t, k, c.Lot) < 0 {
			units += c.Got
		}
	}
	return units
}
