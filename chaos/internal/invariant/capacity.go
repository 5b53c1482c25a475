package invariant

import (
	"fmt"

	"github.com/spillover-engine/spillover/lotsize"
)

var capacity = Invariant{
	Name: "capacity", Promise: "no period is over its capacity, and a lost buffer's has none",
	plan: func(p *publication, broken complaint) {
		p.relay(broken, lotsize.ViolationCapacity)
		for _, lost := range p.Plan.Lost {
			for i := 0; i < len(p.ledgers) && lost.Role == "buffer"; i++ {
				p.ledgers[i].checkLoss(lost, broken)
			}
		}
	},
}

func (l *ledger) checkLoss(lost lotsize.Loss, broken complaint) {
	for j, lots := range l.lots {
		if t := lost.Period - 1; lots[t] > 0 && l.uses(j, lost.Resource) && l.free(j, t) {
			broken("period %d lost its buffer%s, and still makes %d of %s", lost.Period, of(lost.Resource), lots[t], l.name(j))
		}
	}
}

// of names a resource in a message, if it has a name.
func of(resource string) string {
	if resource == "" {
		return ""
	}
	return fmt.Sprintf(" of %q", resource)
}
