package fault

import "github.com/spillover-engine/spillover/actors/protocol"

// A drop loses a message, and tells nobody.
var drop = kind{
	name: Drop, fields: targeted(),
	route: func(r *rule, message protocol.Message, fate *fate) { fate.dropped = r.catches(message) },
}
