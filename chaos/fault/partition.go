package fault

import "github.com/spillover-engine/spillover/actors/protocol"

// A partition cuts its targets off from all other agents, and then heals.
var partition = kind{
	name: Partition, fields: targeted(), needs: []string{"for"},
	fire: func(r *rule) {
		victims := r.choose()
		if len(victims) == 0 {
			return
		}
		r.keep(victims)
		r.hit(Hit{Agent: victims[0], Agents: len(victims)})
		r.last(func() { r.victims = nil })
	},
	route: func(r *rule, message protocol.Message, fate *fate) {
		head := message.Head()
		fate.dropped = r.cutOff(head.From) != r.cutOff(head.To)
	},
}

// cutOff keeps liquids on their owner's side, since they run where it does.
func (r *rule) cutOff(agent protocol.Agent) bool {
	_, cut := r.victims[agent]
	if !cut && agent.Role == protocol.Liquid {
		_, cut = r.victims[protocol.OwnerAt(agent.Owner)]
	}
	return cut
}
