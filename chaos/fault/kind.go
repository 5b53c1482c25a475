package fault

import (
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// A kind is how a fault behaves. Its hooks run under the injector's lock, and
// any may be nil.
type kind struct {
	name Kind
	// fields are those it takes besides its trigger's, and needs those it must have.
	fields, needs []string
	// fire makes the fault happen now: when it starts, or by chance at each
	// round if it has a rate and no hook for messages.
	fire func(r *rule)
	// handle says what befalls a target as it takes a message.
	handle func(r *rule, message protocol.Message) actors.Mishap
	// route decides what becomes of a message on its way.
	route func(r *rule, message protocol.Message, fate *fate)
	// restarted hears of each agent that is back.
	restarted func(r *rule, agent protocol.Agent)
}

// A fate is what the faults have decided for one message.
type fate struct {
	dropped bool
	// copies has the delay of each extra copy.
	copies []time.Duration
	delay  time.Duration
	// hold is how long the message waits to be overtaken.
	hold time.Duration
}

var failures = []*kind{&crash, &crashLoop, &hang, &loss, &drop, &duplicate, &delay, &reorder, &partition, &killNode, &pauseNode, &partitionNode, &slowLink}

func kindOf(name Kind) *kind {
	for _, k := range failures {
		if k.name == name {
			return k
		}
	}
	return &change
}

func targeted(fields ...string) []string {
	return append(fields, "target", "item", "owner", "resource", "route", "period", "count", "fraction", "for")
}

// byMessage reports whether the kind's rate is a chance for each message.
func (k *kind) byMessage() bool { return k.handle != nil || k.fire == nil }
