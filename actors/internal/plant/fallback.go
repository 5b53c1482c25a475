package plant

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/owner"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// plan returns the last plan published, if that is for the current problem. The lock must be held.
func (p *Plant) plan() *lotsize.Plan {
	if last := p.published.plan; last != p.opts.From && last.Problem == p.current().problem {
		return last
	}
	return p.fallback()
}

// fallback is the plan to hand out until the agents have one for the current
// problem: the fixed lots, and as much of the last plan as still fits.
func (p *Plant) fallback() *lotsize.Plan {
	rev, last := p.current(), p.published
	if last.plan == nil {
		last = edition{&lotsize.Plan{}, &revision{problem: &lotsize.Problem{}}}
	}
	from, _ := matchItems(last.problem, rev.problem)
	old, _ := last.seenFrom(rev)
	room := rev.freeCapacity()
	plan := p.assemble(rev, func(i int) *protocol.Tally {
		item := &rev.problem.Items[i]
		tally := owner.Idle(item)
		if from[i] >= 0 && rev.stub(i).Away == "" {
			keepWhatFits(item, old.Items[from[i]].Production, room, tally)
		}
		if stub := rev.stub(i); stub != (Stub{}) {
			tally.Unmet = stub.unmet(tally.Production)
		}
		return tally
	})
	if plan.HeuristicCost = nil; len(plan.OmittedCosts) > 0 {
		// Only the firms can say what this plan costs.
		plan.Cost.Total, plan.OmittedCosts = 0, append(plan.OmittedCosts, "total")
	}
	if p.run.handed && p.run.before.revision != rev {
		plan.Replan = countMoves(p.run.before, edition{plan, rev}, p.run.lots, &coordinator.Result{})
	}
	plan.Stats.Seconds = (p.opts.Runtime.Now() - p.run.began).Seconds()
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
