package fault

import (
	"cmp"
	"time"

	"github.com/spillover-engine/spillover/actors/protocol"
)

const defaultHold = 10 * time.Millisecond

// A delay holds a message for a random time, while later ones pass.
var delay = kind{
	name: Delay, fields: targeted("max"),
	route: func(r *rule, message protocol.Message, fate *fate) {
		if r.catches(message) {
			fate.delay += r.upTo(cmp.Or(r.Max, defaultHold))
		}
	},
}

// upTo leaves nothing to chance in a fault that names its message.
func (r *rule) upTo(longest time.Duration) time.Duration {
	if longest <= 0 || r.When.Message > 0 {
		return max(longest, 0)
	}
	return 1 + time.Duration(r.random.Int64N(int64(longest)))
}
