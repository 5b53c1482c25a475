package plant

import (
	"cmp"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// Published is the event of that name in package actors.
type Published struct {
	Plan               *lotsize.Plan
	Revision           uint64
	Settled, Replanned bool
}

// run is what the run under way is measured from.
type run struct {
	began              time.Duration
	messages, restarts int64
	before             edition
	// lots counts those of before, and handed is set once that is a settled plan.
	lots   int
	handed bool
}

// measureFrom makes a plan the one that the next replan is held against.
func (r *run) measureFrom(before edition) {
	r.before, r.lots = before, lotsAfter(cmp.Or(r.before.plan, &lotsize.Plan{}), r.lots, before.plan)
}

// Publish turns the coordinator's result into the plan that users see.
func (p *Plant) Publish(result *coordinator.Result) {
	p.mu.Lock()
	// After an error the agents that are left may finish a step, but the engine has had its last word.
	if p.err != nil || p.outdone(result) {
		p.mu.Unlock()
		return
	}
	for len(p.revisions) > 1 && p.revisions[1].seq <= result.Seq {
		p.revisions = slices.Delete(p.revisions, 0, 1)
	}
	p.orders = slices.DeleteFunc(p.orders, func(o coordinator.Order) bool { return o.Seq <= result.Seq })
	rev := p.revisions[0]
	plan := p.assemble(rev, func(i int) *protocol.Tally { return *result.Tallies.At(rev.owners[i]) })
	now := p.opts.Runtime.Now()
	messages, restarts := p.Host.Counts()
	plan.Stats = lotsize.Stats{
		Rounds: result.Rounds, Messages: messages - p.run.messages, Restarts: restarts - p.run.restarts,
		Seconds: (now - p.run.began).Seconds(),
	}
	// A bound holds for the plant with all its agents.
	if result.Bound != nil && len(plan.Lost) == 0 {
		setBound(plan, rev, result)
	}
	event := Published{Plan: plan, Revision: rev.seq, Settled: result.Settled}
	if result.Settled {
		event.Replanned = p.conclude(plan, rev, result)
		p.run.began, p.run.messages, p.run.restarts, p.run.handed = now, messages, restarts, true
		p.run.measureFrom(edition{plan, rev})
	}
	p.published, p.result = edition{plan, rev}, result
	p.mu.Unlock()

	// Observers hear first, so that they are up to date when Wait returns.
	defer func() {
		if result.Settled {
			p.markSettled(result.Seq)
		}
	}()
	p.opts.OnPlan(event)
}

// outdone reports whether a result is behind one that was published, as in a run that is made again.
func (p *Plant) outdone(result *coordinator.Result) bool {
	last := p.result
	return last != nil && (result.Seq < last.Seq || !result.Settled && result.Total > last.Total && !last.Settled &&
		(len(p.revisions) == 1 || p.revisions[1].seq > result.Seq))
}

func (p *Plant) markSettled(seq uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.settled = seq; seq >= p.awaited {
		p.stopLimit()
		p.wakeWaiters()
	}
}

// conclude completes the last plan of a run, and reports whether that was a replan.
func (p *Plant) conclude(plan *lotsize.Plan, rev *revision, result *coordinator.Result) bool {
	if len(plan.Lost) == 0 && !result.Halted {
		plan.Status = lotsize.Converged
	}
	before := p.run.before.plan
	switch {
	case before == nil:
	case p.run.before.revision != rev:
		plan.Replan = countMoves(p.run.before, edition{plan, rev}, p.run.lots, result)
		setDrift(plan, result.Basis)
		return true
	case slices.EqualFunc(before.Items, plan.Items, func(a, b lotsize.ItemPlan) bool { return movedLots(&a, &b, 0, len(a.Production)) == 0 }):
		// The plan was only taken up again, so what was known of it still holds.
		plan.Strategy, plan.Status = cmp.Or(before.Strategy, plan.Strategy), cmp.Or(before.Status, plan.Status)
		plan.LowerBound, plan.Gap, plan.AvoidableGap, plan.Prices = before.LowerBound, before.Gap, before.AvoidableGap, before.Prices
		plan.Unpriced = before.Unpriced
		plan.Stats, plan.Replan, plan.Lost = before.Stats, before.Replan, before.Lost
	}
	return false
}

// assemble adds up the tallies of the problem's items.
func (p *Plant) assemble(rev *revision, tally func(item int) *protocol.Tally) *lotsize.Plan {
	plan := &lotsize.Plan{
		Strategy: p.opts.Strategy, Status: lotsize.Stopped, Periods: rev.problem.Periods, Problem: rev.problem,
		Items: make([]lotsize.ItemPlan, len(rev.owners)), ExtraCosts: rev.problem.ExtraCosts(),
	}
	for _, resource := range rev.problem.Resources {
		plan.Resources = append(plan.Resources, resource.Name)
	}
	var heuristic float64
	for i := range rev.owners {
		tally := tally(i)
		plan.Items[i] = rev.problem.Items[i].Part(tally.Production)
		plan.Items[i].Unmet, plan.Items[i].Allocations = tally.Unmet, tally.Allocations
		plan.Cost, heuristic = plan.Cost.Add(tally.Cost), heuristic+tally.Heuristic
	}
	plan.Cost = plan.Cost.Add(rev.problem.CostOfOvertime(plan))
	switch {
	case p.opts.Link.hasAny(rev.problem):
		// Firms tell only their totals.
		plan.Cost, plan.ExtraCosts = lotsize.Cost{Total: plan.Cost.Total}, nil
		plan.OmittedCosts = []string{"production", "setup", "holding", "backorder", "lost_sales", "surplus"}
	case p.opts.Paper:
		plan.HeuristicCost = &heuristic
	}
	for i, stub := range rev.stubs {
		if stub.Away != "" && !rev.lost(protocol.OwnerAt(rev.owners[i])) {
			plan.Status, plan.Lost = lotsize.Degraded, append(plan.Lost, lotsize.Loss{Role: protocol.Owner.String(), Item: plan.Items[i].Name, Reason: stub.Away})
		}
	}
	for _, l := range slices.Concat(rev.losses, rev.withheld) {
		lost := lotsize.Loss{Role: l.agent.Role.String(), Reason: l.reason}
		if l.agent.Role != protocol.Owner {
			lost.Period = int(l.agent.Period)%rev.problem.Horizon() + 1
		}
		if l.agent.Role == protocol.Buffer {
			if lost.Resource = rev.resources[int(l.agent.Period)/rev.problem.Horizon()]; lost.Resource != "" && !slices.Contains(plan.Resources, lost.Resource) {
				continue
			}
		}
		if l.agent.Role != protocol.Buffer {
			i := slices.Index(rev.owners, l.agent.Owner)
			if i < 0 {
				continue
			}
			lost.Item = plan.Items[i].Name
		}
		plan.Status, plan.Lost = lotsize.Degraded, append(plan.Lost, lost)
	}
	return plan
}
