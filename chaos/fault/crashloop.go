package fault

import (
	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A crash loop crashes its victims again each time they come back: so many
// times each, for so long, or until they are lost.
var crashLoop = kind{
	name: CrashLoop, fields: targeted(),
	fire: func(r *rule) {
		victims := r.choose()
		r.keep(victims)
		r.limit()
		for _, agent := range victims {
			loopAgain(r, agent)
		}
	},
	restarted: loopAgain,
}

func loopAgain(r *rule, agent protocol.Agent) {
	if crashes, looping := r.victims[agent]; looping && (r.When.Times == 0 || crashes < r.When.Times) {
		r.victims[agent]++
		r.strike(agent, actors.CrashBefore)
	}
}
