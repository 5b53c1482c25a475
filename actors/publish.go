package actors

import (
	"cmp"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// run is what the run under way is measured from.
type run struct {
	began              time.Duration
	messages, restarts int64
	before             *lotsize.Plan
	beforeRevision     *revision
}

// publish turns the coordinator's result into the plan that users see.
func (e *Engine) publish(result *coordinator.Result) {
	e.mu.Lock()
	if e.err != nil {
		// The agents that are left may finish a step, but the engine has had its last word.
		e.mu.Unlock()
		return
	}
	for len(e.revisions) > 1 && e.revisions[1].seq <= result.Seq {
		e.revisions = slices.Delete(e.revisions, 0, 1)
	}
	e.orders = slices.DeleteFunc(e.orders, func(o coordinator.Order) bool { return o.Seq <= result.Seq })
	rev := e.revisions[0]
	plan := e.assemble(rev, result.Tallies)
	now, messages, restarts := e.opts.Runtime.Now(), e.messages(), e.restarts.Load()
	plan.Stats = lotsize.Stats{
		Rounds: result.Rounds, Messages: messages - e.run.messages, Restarts: restarts - e.run.restarts,
		Seconds: (now - e.run.began).Seconds(),
	}
	// A bound holds for the plant with all its agents.
	if result.Bound != nil && len(plan.Lost) == 0 {
		setBound(plan, result.Bound)
	}
	event := Published{Plan: plan, Revision: rev.seq, Settled: result.Settled}
	if result.Settled {
		event.Replanned = e.conclude(plan, rev, result)
		e.run = run{began: now, messages: messages, restarts: restarts, before: plan, beforeRevision: rev}
	}
	e.published = plan
	e.mu.Unlock()

	// Observers hear first, so that they are up to date when Wait returns.
	defer func() {
		if result.Settled {
			e.markSettled(result.Seq)
		}
	}()
	e.emit(event)
}

func (e *Engine) markSettled(seq uint64) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.settled = seq; seq >= e.awaited {
		e.stopLimit()
		e.wakeWaiters()
	}
}

// conclude completes the last plan of a run, and reports whether that was a replan.
func (e *Engine) conclude(plan *lotsize.Plan, rev *revision, result *coordinator.Result) bool {
	if len(plan.Lost) == 0 && !result.Halted {
		plan.Status = lotsize.Converged
	}
	before := e.run.before
	switch {
	case before == nil:
	case e.run.beforeRevision != rev:
		plan.Replan = countMoves(e.run.beforeRevision.problem, before, plan, result)
		return true
	case slices.EqualFunc(before.Items, plan.Items, func(a, b lotsize.ItemPlan) bool { return same(a.Production, b.Production) }):
		// The plan was only taken up again, so what was known of it still holds.
		plan.Strategy, plan.Status = cmp.Or(before.Strategy, plan.Strategy), cmp.Or(before.Status, plan.Status)
		plan.LowerBound, plan.Gap, plan.AvoidableGap, plan.Prices = before.LowerBound, before.Gap, before.AvoidableGap, before.Prices
		plan.Stats, plan.Replan, plan.Lost = before.Stats, before.Replan, before.Lost
	}
	return false
}

// assemble adds up tallies, which are by owner, in the order of the problem's items.
func (e *Engine) assemble(rev *revision, tallies []*protocol.Tally) *lotsize.Plan {
	plan := &lotsize.Plan{
		Strategy: string(e.opts.Strategy), Status: lotsize.Stopped, Problem: rev.problem,
		Items: make([]lotsize.ItemPlan, len(rev.owners)),
	}
	var heuristic float64
	for i, id := range rev.owners {
		tally := tallies[id]
		plan.Items[i] = lotsize.ItemPlan{Name: rev.problem.Items[i].Name, Production: tally.Production, Unmet: tally.Unmet, Allocations: tally.Allocations}
		plan.Cost, heuristic = plan.Cost.Add(tally.Cost), heuristic+tally.Heuristic
	}
	switch {
	case e.opts.Link.hasAny(rev.problem):
		// Firms tell only their totals.
		plan.Cost = lotsize.Cost{Total: plan.Cost.Total}
		plan.OmittedCosts = []string{"production", "setup", "holding", "backorder", "lost_sales", "surplus"}
	case e.opts.Strategy == Paper:
		plan.HeuristicCost = &heuristic
	}
	for _, l := range slices.Concat(rev.losses, rev.withheld) {
		lost := lotsize.Loss{Role: l.agent.Role.String(), Reason: l.reason}
		if l.agent.Role != protocol.Owner {
			lost.Period = int(l.agent.Period) + 1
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

func setBound(plan *lotsize.Plan, bound *coordinator.Bound) {
	total := plan.Cost.Total
	lower := min(max(bound.Cost, 0), total)
	share := func(of float64) *float64 {
		if lower == total {
			return new(0.0)
		}
		return new((total - lower) / max(of, total-lower))
	}
	plan.LowerBound, plan.Gap, plan.AvoidableGap, plan.Prices = &lower, share(total), share(total-bound.Unavoidable), bound.Prices
}
