package fault

import (
	"cmp"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// A reorder holds a message until the next one to the same agent has passed it.
var reorder = kind{
	name: Reorder, fields: targeted("max"),
	route: func(r *rule, message protocol.Message, fate *fate) {
		if r.in.held[message.Head().To] == nil && r.catches(message) {
			fate.hold = cmp.Or(r.Max, defaultHold)
		}
	},
}
