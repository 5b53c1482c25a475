package plant

import (
	"iter"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A plant begins with an order that tells all of it, and begins again whenever its
// horizon rolls: every agent's period has then changed, so owners are started anew.

func (o *Options) checkFrom(problem *lotsize.Problem) error {
	switch {
	case o.From == nil:
		return nil
	case o.Shift == nil:
		return o.Link.belongs(o.From, problem)
	}
	_, err := (&lotsize.Plan{Items: o.From.Items}).Match(problem, o.Shift)
	return err
}

// begin puts the first problem on order.
func (p *Plant) begin(problem *lotsize.Problem) {
	p.mu.Lock()
	defer p.mu.Unlock()
	_, stubs := p.opts.Link.stubs(nil, problem)
	next, order := p.first(&revision{}, problem, stubs)
	from, shift := p.opts.From, p.opts.Shift
	if from == nil {
		p.place(order, next)
		return
	}
	p.published = edition{from, next}
	if shift != nil && (*shift != 0 || from.Fingerprint == "" && from.Problem != problem || from.BelongsTo(problem) != nil) {
		p.published.revision = &revision{problem: named(from, horizonOf(from)), origin: -*shift}
		order.Scope = p.opts.Reach.Scope
		replanFrom(p.published, next, &order)
	} else {
		order.Resume = &coordinator.Resume{Unfinished: p.unfinished(from), Basis: basisOf(from, next, order.Capacity)}
		for i, revision := range revisionsOf(next, &order) {
			item := &from.Items[i]
			revision.Plan = &protocol.Tally{Production: problem.Items[i].Lots(item), Allocations: item.Allocations}
		}
	}
	p.run.measureFrom(p.published)
	p.run.handed = true
	p.place(order, next)
	if shift != nil && order.Resume.Earlier == nil {
		// The plan is this problem's own, so the replan has nothing to answer but its scope.
		next, order = p.successor(next, problem, Unseen{stubs: stubs})
		order.Scope = p.opts.Reach.Scope
		p.place(order, next)
	}
}

// unfinished reports whether a plan's run was cut short. A table may not say. An
// auction can only gain by going on, but calm must trust it.
func (p *Plant) unfinished(plan *lotsize.Plan) bool {
	return plan.Status != lotsize.Converged && (plan.Status != "" || !p.opts.Refined)
}

// first starts the agents of a problem, and returns the order that tells all of it.
// Those who were lost come back, unless they are buffers on another node.
func (p *Plant) first(old *revision, problem *lotsize.Problem, stubs []Stub) (*revision, coordinator.Order) {
	empty := &revision{problem: &lotsize.Problem{}, origin: old.origin}
	layout := &revision{problem: problem, resources: numbered(nil, problem)}
	var renew, lost []int32
	for _, l := range old.losses {
		if l.agent.Role != protocol.Buffer {
			continue
		}
		renew = append(renew, l.agent.Period)
		if l, kept := old.moved(l, layout); kept && p.opts.Link.hasBuffer(layout, l.agent.Period) {
			empty.losses, lost = append(empty.losses, l), append(lost, l.agent.Period)
		}
	}
	for _, l := range old.withheld {
		if l, kept := old.moved(l, layout); kept {
			empty.withheld = append(empty.withheld, l)
		}
	}
	p.settleBuffers(layout, renew)
	p.Host.SetItems(old.owners, make([]*lotsize.Item, len(old.owners)), 0, 0)
	next, order := p.successor(empty, problem, Unseen{stubs: stubs})
	order.First, order.Reload, order.LostBuffers = true, true, lost
	return next, order
}

// moved returns a buffer's loss with the number that the same resource and period index have in another revision.
func (r *revision) moved(l loss, to *revision) (_ loss, kept bool) {
	horizon := r.problem.Horizon()
	number, t := slices.Index(to.resources, r.resources[int(l.agent.Period)/horizon]), int(l.agent.Period)%horizon
	l.agent.Period = int32(number*to.problem.Horizon() + t)
	return l, number >= 0 && t < to.problem.Horizon()
}

// roll is successor for a problem with other periods.
func (p *Plant) roll(old *revision, problem *lotsize.Problem, unseen Unseen) (*revision, coordinator.Order) {
	next, order := p.first(old, problem, unseen.stubs)
	shift := max(problem.Elapsed-old.problem.Elapsed, 0)
	if next.origin += shift; !p.run.handed {
		// Nobody has been handed a plan, so there is nothing to keep calm.
		return next, order
	}
	before := p.run.before
	replanFrom(before, next, &order)
	if before.revision != old || len(old.losses) > 0 {
		return next, order
	}
	// An item that has only run as planned has no cause to think again, unless there is new room.
	ran, err := old.problem.Apply([]lotsize.Change{{Kind: lotsize.ChangeAdvance, Through: shift}}, before.plan)
	if err != nil || !slices.EqualFunc(ran.AllResources(), problem.AllResources(), sameResource) {
		return next, order
	}
	ran = p.opts.Link.cleared(ran)
	from, removed := matchItems(ran, problem)
	for i, revision := range revisionsOf(next, &order) {
		item, was := &problem.Items[i], from[i]
		revision.Content = was >= 0 && removed == nil && sameItem(&ran.Items[was], item) && keepsPins(&ran.Items[was], item) &&
			!slices.Contains(unseen.Stale, item.Name)
	}
	return next, order
}

func sameResource(a, b lotsize.Resource) bool {
	return a.Name == b.Name && same(a.Capacity, b.Capacity) && same(a.Overtime, b.Overtime) && same(a.OvertimeCost, b.OvertimeCost)
}

// replanFrom has a first order start from the lots of another problem's plan.
func replanFrom(before edition, next *revision, order *coordinator.Order) {
	plan, span := before.seenFrom(next)
	order.Resume = &coordinator.Resume{
		Unfinished: plan.Status != lotsize.Converged && plan.Status != "", Basis: shiftedBasis(before, next, order.Capacity), Earlier: &span,
	}
	from, _ := matchItems(before.problem, next.problem)
	for i, revision := range revisionsOf(next, order) {
		if was := from[i]; was >= 0 {
			revision.Plan = &protocol.Tally{Production: next.problem.Items[i].Lots(&plan.Items[was])}
		}
	}
}

// revisionsOf yields each item that has an owner, and its revision in a first order.
func revisionsOf(rev *revision, order *coordinator.Order) iter.Seq2[int, *coordinator.Revision] {
	return func(yield func(int, *coordinator.Revision) bool) {
		at := 0
		for i, id := range rev.owners {
			if at < len(order.Revised) && order.Revised[at].Owner == id {
				if at++; !yield(i, &order.Revised[at-1]) {
					return
				}
			}
		}
	}
}

// seenFrom returns the plan with its lots in a later revision's periods, and the periods that both have.
func (e edition) seenFrom(later *revision) (*lotsize.Plan, coordinator.Span) {
	shift, horizon := later.origin-e.origin, later.problem.Horizon()
	first := min(max(-shift, 0), horizon)
	span := coordinator.Span{First: first, End: max(min(e.problem.Horizon()-shift, horizon), first)}
	if shift == 0 && e.problem.Horizon() == horizon {
		return e.plan, span
	}
	return e.plan.Shifted(shift, horizon), span
}

// named stands in for the problem of a plan: it has its items, with no demand.
func named(plan *lotsize.Plan, horizon int) *lotsize.Problem {
	problem, none := &lotsize.Problem{Capacity: make([]float64, horizon)}, make([]int64, horizon)
	for _, item := range plan.Items {
		problem.Items = append(problem.Items, lotsize.Item{Name: item.Name, Demand: none})
	}
	return problem
}

func horizonOf(plan *lotsize.Plan) int {
	if len(plan.Items) == 0 {
		return 0
	}
	return len(plan.Items[0].Production)
}
