package plant

import (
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
	room := rev.supply().Capacity
	plan := p.assemble(rev, func(i int) *protocol.Tally {
		item := &rev.problem.Items[i]
		tally := owner.Idle(item)
		// A stub has all the rules that bind a lot but the level of max_stock, which any change to its item may break.
		if from[i] >= 0 && rev.stub(i).Away == "" && (len(item.MaxStock) == 0 || last.stub(from[i]).Seal == rev.stub(i).Seal) {
			tally.Production = rev.whatFits(item, item.Lots(&old.Items[from[i]]), room)
			tally.Cost, tally.Unmet = item.Cost(tally.Production)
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

// whatFits returns an item's lots cut down to the room and to its rules, and takes that room.
func (r *revision) whatFits(item *lotsize.Item, lots []int64, room []protocol.Amount) []int64 {
	uses, horizon, pinned := r.uses(item), len(item.Demand), item.PinnedLots()
	lots = item.Trim(lots, r.problem.Frozen)
	for at, lot := range lots {
		if lot == pinned[at] {
			continue
		}
		route, t := uses[at/horizon], at%horizon
		for _, use := range route {
			lots[at] = max(min(lots[at], int64((room[int(use.Resource)*horizon+t]-use.SetupTime)/use.Usage)), 0)
		}
		for _, use := range route {
			room[int(use.Resource)*horizon+t] -= use.SetupTime*protocol.Amount(min(lots[at], 1)) + protocol.Amount(lots[at])*use.Usage
		}
	}
	return item.Trim(lots, r.problem.Frozen)
}
