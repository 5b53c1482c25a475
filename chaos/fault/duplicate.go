package fault

import "github.com/spillover-engine/spillover/actors/protocol"

// A duplicate delivers a message twice. With a max, the copy comes up to that much later.
var duplicate = kind{
	name: Duplicate, fields: targeted("max"),
	route: func(r *rule, message protocol.Message, fate *fate) {
		if r.catches(message) {
			fate.copies = append(fate.copies, r.upTo(r.Max))
		}
	},
}
