package fault

import (
	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// A change waits for the next round, or for the plant to be at rest. There it
// lands whatever the timing of messages, so another run can repeat it.
var change = kind{
	fire: func(r *rule) {
		r.in.changes = append(r.in.changes, r)
		r.lasting = true
		r.in.awaitRest(0)
	},
}

// A Landing is a change and its moment.
type Landing struct {
	Change lotsize.Change
	// Round is the round that is about to begin, or zero if the plant is at rest.
	Round actors.Round
}

func (in *Injector) land(r *rule, round actors.Round) {
	r.attempt(func() error {
		if in.opts.Change != nil {
			return in.opts.Change(Landing{*r.Change, round})
		}
		return in.engine.Submit([]lotsize.Change{*r.Change}, "")
	}, r.lasted)
}
