package fault

import (
	"cmp"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
)

var (
	points     = [...]actors.Mishap{actors.CrashBefore, actors.CrashAfterState, actors.CrashAfterSend}
	pointNames = []string{"before", "after_state", "after_send"}
)

// A crash loses an agent's memory. One with a point waits for each victim's next message.
var crash = kind{
	name: Crash, fields: targeted("point"),
	fire: func(r *rule) {
		if r.Point == actors.Unharmed {
			r.strikeOnce(actors.CrashBefore)
		} else {
			r.keep(r.choose())
			r.limit()
		}
	},
	handle: func(r *rule, message protocol.Message) actors.Mishap {
		if r.When.Rate > 0 || r.When.Message > 0 {
			return r.byChance(message, cmp.Or(r.Point, points[r.random.IntN(len(points))]))
		}
		agent := message.Head().To
		r.hit(Hit{Agent: agent, Message: message})
		if delete(r.victims, agent); len(r.victims) == 0 {
			r.end()
		}
		return r.Point
	},
}
