package fault

import (
	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A hang leaves an agent stuck and silent, until the watchdog notices.
var hang = plainMishap(Hang, actors.Hang)

// plainMishap is a kind that befalls its targets at once, or by chance as they take messages.
func plainMishap(name Kind, mishap actors.Mishap) kind {
	return kind{
		name: name, fields: targeted(),
		fire:   func(r *rule) { r.strikeOnce(mishap) },
		handle: func(r *rule, message protocol.Message) actors.Mishap { return r.byChance(message, mishap) },
	}
}
