package actors

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/owner"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// plan returns the last plan published, if that is for the current problem. The lock must be held.
func (e *Engine) plan() *lotsize.Plan {
	if e.published != nil && e.published.Problem == e.current().problem {
		return e.published
	}
	return e.stopgap()
}

// stopgap is the plan to hand out until the agents have one for the current
// problem: the fixed lots, and as much of the last plan as still fits.
func (e *Engine) stopgap() *lotsize.Plan {
	rev, last := e.current(), e.published
	old := &lotsize.Problem{}
	if last != nil {
		old = last.Problem
	} else if last = e.opts.From; last != nil {
		old = e.revisions[0].problem
	}
	from, _ := matchItems(old, rev.problem)
	room := rev.freeCapacity()
	tallies := make([]*protocol.Tally, e.nextOwner)
	for i, id := range rev.owners {
		item := &rev.problem.Items[i]
		tallies[id] = owner.Idle(item)
		if from[i] >= 0 {
			keepWhatFits(item, last.Items[from[i]].Production, room, tallies[id])
		}
	}
	plan := e.assemble(rev, tallies)
	if plan.HeuristicCost = nil; len(plan.OmittedCosts) > 0 {
		// Only the firms can say what this plan costs.
		plan.Cost.Total, plan.OmittedCosts = 0, append(plan.OmittedCosts, "total")
	}
	plan.Stats.Seconds = (e.opts.Runtime.Now() - e.run.began).Seconds()
	return plan
}

func keepWhatFits(item *lotsize.Item, lots []int64, room []protocol.Amount, into *protocol.Tally) {
	usage, setup := protocol.Need(item.UnitUsage()), protocol.Need(item.SetupTime)
	for k, units := range lots {
		_, pinned := slices.BinarySearchFunc(item.Pins, k+1, func(pin lotsize.Pin, period int) int { return pin.Period - period })
		if units = min(units, int64((room[k]-setup)/usage)); units > 0 && !pinned {
			into.Production[k] = units
			room[k] -= setup + protocol.Amount(units)*usage
		}
	}
	into.Cost, into.Unmet = item.Cost(into.Production)
}
