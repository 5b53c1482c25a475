package step

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/protocol"
)

// An Inbox holds parcels until a call says which of them count.
type Inbox[P protocol.Message] struct {
	parcels []P
}

// Add keeps a parcel.
func (in *Inbox[P]) Add(parcel P) { in.parcels = append(in.parcels, parcel) }

// Take returns the parcels that the expected senders sent in a step, in their
// order, once all have come. It forgets everything up to that step.
func (in *Inbox[P]) Take(step uint64, expect []int32) ([]P, bool) {
	if len(in.parcels) < len(expect) {
		return nil, false
	}
	found, missing := in.match(step, expect)
	if len(missing) > 0 {
		return nil, false
	}
	in.parcels = slices.DeleteFunc(in.parcels, func(p P) bool { return p.Head().Step <= step })
	return found, true
}

// Chase asks the expected senders, who have this role, for what has not come.
func (in *Inbox[P]) Chase(step uint64, expect []int32, at func(int32) protocol.Agent, out *Outbox) {
	_, missing := in.match(step, expect)
	for _, sender := range missing {
		out.Send(at(sender), step, &protocol.Resend{})
	}
}

func (in *Inbox[P]) match(step uint64, expect []int32) (found []P, missing []int32) {
	if len(expect) == 0 {
		return nil, nil
	}
	found = make([]P, len(expect))
	have := make([]bool, len(expect))
	for _, parcel := range in.parcels {
		head := parcel.Head()
		if i, ok := slices.BinarySearch(expect, number(head.From)); ok && head.Step == step {
			found[i], have[i] = parcel, true
		}
	}
	for i, sender := range expect {
		if !have[i] {
			missing = append(missing, sender)
		}
	}
	return found, missing
}

// number returns an owner's number or a buffer's period.
func number(agent protocol.Agent) int32 {
	if agent.Role == protocol.Buffer {
		return agent.Period
	}
	return agent.Owner
}
