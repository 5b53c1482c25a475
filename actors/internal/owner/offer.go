package owner

import (
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/protocol"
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
func (o *Owner) offer(call *protocol.Open, view *liquid.View) {
	if o.rules.Quiet || !call.Sweep && len(call.Eased) == 0 {
		return
	}
	for _, touch := range o.scratch.touches {
		o.worst[touch.period] = unknown
	}
	if !call.Sweep {
		for _, k := range call.Eased {
			o.offerAt(k, view)
		}
		return
	}
	for k := range o.rows {
		if !o.offerAt(int32(k), view) {
			return
		}
	}
}

// worstHolding returns the least wanted buffer at which a liquid holds anything.
func (o *Owner) worstHolding(t int32) int32 {
	row := &o.rows[t]
	switch {
	// A standing liquid that is awake reads the cut-offs for itself.
	case row.demand == 0 || row.lost || !o.rules.Keep && o.awake(t):
		return content
	case row.claims.Held() < row.demand:
		return unplaced
	}
	worst := unknown
	for _, c := range row.claims {
		if c.Got > 0 && (worst < 0 || o.costs.Compare(t, worst, c.Buffer) < 0) {
			worst = c.Buffer
		}
	}
	if worst == o.costs.Favourite(t) {
		return content
	}
	return worst
}

func (o *Owner) awake(t int32) bool {
	touch := o.touched(t)
	return touch != nil && touch.wake
}

// offerAt reports false if it found every liquid content.
func (o *Owner) offerAt(k int32, view *liquid.View) (suitors bool) {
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
		claims := o.rows[t].claims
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
			o.work.report.Again = append(o.work.report.Again, k)
			break
		}
		if claim.Got == 0 {
			claim.Priority = rank.Priority
		}
		claim.Want, room = claim.Got+more, room-more
		o.touch(t)
		o.setClaims(t, claims.With(claim))
	}
	return suitors
}

// wouldMove returns how many more units a liquid would like to have at a buffer.
func (o *Owner) wouldMove(t, k int32) int64 {
	row := &o.rows[t]
	units := max(row.demand-row.claims.Held(), 0)
	for _, c := range row.claims {
		switch {
		case c.Got == 0 || o.costs.Compare(t, k, c.Buffer) >= 0:
		case !o.rules.Lots:
			units += c.Got
		case o.rules.Raised || c.Buffer > t:
			// Moving part of a lot may cost a setup, which the search weighs.
			o.work.report.Gains = true
		}
	}
	return units
}
