package owner

import (
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A suitor is a liquid that some buffer might serve better than it is served.
type suitor struct {
	period int32
	// worst is the least wanted buffer at which it holds anything, or -1 if it
	// has unplaced demand.
	worst int32
}

// offer makes the requests that sleeping liquids skipped, at buffers that now
// have room for them. A liquid is woken only if its request is granted, so new
// room wakes those who gain from it and not all who hoped to.
func (o *Owner) offer(call *protocol.Open, view *liquid.View) {
	if o.rules.Quiet || !call.Sweep && len(call.Eased) == 0 {
		return
	}
	suitors := o.suitors()
	if len(suitors) == 0 {
		return
	}
	if !call.Sweep {
		for _, k := range call.Eased {
			o.offerAt(k, suitors, view)
		}
		return
	}
	for k := range o.rows {
		o.offerAt(int32(k), suitors, view)
	}
}

func (o *Owner) suitors() []suitor {
	suitors := o.scratch.suitors[:0]
	for i := range o.rows {
		t, row := int32(i), &o.rows[i]
		// A standing liquid that is awake reads the cut-offs for itself.
		if row.demand == 0 || row.lost || !o.rules.Keep && o.awake(t) {
			continue
		}
		worst := int32(-1)
		if row.claims.Held() >= row.demand {
			for _, c := range row.claims {
				if c.Got > 0 && (worst < 0 || o.costs.Compare(t, worst, c.Buffer) < 0) {
					worst = c.Buffer
				}
			}
			if worst == o.costs.Favourite(t) {
				continue
			}
		}
		suitors = append(suitors, suitor{t, worst})
	}
	o.scratch.suitors = suitors
	return suitors
}

func (o *Owner) awake(t int32) bool {
	touch := o.touched(t)
	return touch != nil && touch.wake
}

func (o *Owner) offerAt(k int32, suitors []suitor, view *liquid.View) {
	room := view.Fits(k, view.BestRank())
	if room == 0 {
		return
	}
	for _, s := range suitors {
		t := s.period
		if s.worst >= 0 && o.costs.Compare(t, k, s.worst) >= 0 || !o.costs.Worthwhile(t, k) {
			continue
		}
		claims, rank := o.rows[t].claims, view.Rank(t)
		claim, _ := claims.At(k)
		if claim.Limited() || claim.Got == 0 && view.Fits(k, rank) == 0 {
			continue
		}
		more := o.wouldMove(t, k)
		if more == 0 {
			continue
		}
		// Asking for more than there is would only fill the buffer's book.
		if room <= 0 || o.awake(t) {
			o.work.report.Again = append(o.work.report.Again, k)
			return
		}
		if claim.Got == 0 {
			claim.Priority = rank.Priority
		}
		claim.Want, room = claim.Got+more, room-more
		o.touch(t)
		o.setClaims(t, claims.With(claim))
	}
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
