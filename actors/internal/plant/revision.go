package plant

import (
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A revision is the plant as of one order.
type revision struct {
	seq     uint64
	problem *lotsize.Problem
	// origin counts the periods that have passed since the plant began.
	origin int
	// owners has the owner of each item.
	owners []int32
	// resources has the name of each resource by its number, which it keeps until the horizon rolls.
	resources []string
	numbers   map[string]int32
	// stubs has one for each item, or none.
	stubs  []Stub
	losses []loss
	// withheld are buffers that give nothing for now, but may again.
	withheld []loss
}

type loss struct {
	agent  protocol.Agent
	reason string
}

func (r *revision) lost(agent protocol.Agent) bool {
	return slices.ContainsFunc(r.losses, func(l loss) bool { return l.agent == agent })
}

// An edition is a plan, and the revision that it was made for.
type edition struct {
	plan *lotsize.Plan
	*revision
}

func (p *Plant) current() *revision { return p.revisions[len(p.revisions)-1] }

// Unseen names the items whose change a comparison of two problems would miss.
type Unseen struct {
	// Stale items have changed on another node.
	Stale []string
	// Removed items may have been added again, and are then last in the order of ties.
	Removed []string
	stubs   []Stub
}

func rolled(old, next *lotsize.Problem) bool {
	return next.Elapsed > old.Elapsed || next.Horizon() != old.Horizon()
}

// Edit puts on order what a function makes of the problem.
func (p *Plant) Edit(scope refine.Scope, unseen Unseen, change func(*lotsize.Problem) (*lotsize.Problem, error)) error {
	p.editing.Lock()
	defer p.editing.Unlock()
	old, _ := p.Owners()
	problem, err := change(old)
	if err == nil {
		err = p.opts.Takes(problem)
	}
	if err != nil {
		return err
	}
	was, next, err := p.replace(old, problem, scope, unseen)
	if err != nil {
		return err
	}
	for i, stub := range next.stubs {
		// Nothing else changes in the edit that a node goes with.
		if stub.Away != "" && i < len(was.owners) && was.owners[i] == next.owners[i] && was.stub(i).Away == "" {
			p.opts.OnAway(next.owners[i], stub.Away)
		}
	}
	return nil
}

func (p *Plant) replace(old, problem *lotsize.Problem, scope refine.Scope, unseen Unseen) (was, next *revision, _ error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if was = p.current(); p.err != nil {
		return nil, nil, p.err
	}
	if p.run.before.plan == nil {
		p.run.measureFrom(edition{p.plan(), p.current()})
	}
	succeed := p.successor
	if rolled(old, problem) {
		succeed = p.roll
	}
	problem, unseen.stubs = p.opts.Link.stubs(old, problem)
	next, order := succeed(p.current(), problem, unseen)
	order.Scope = scope
	p.place(order, next)
	return was, next, nil
}

// successor works out which owners a new problem concerns, and hands them their items.
func (p *Plant) successor(old *revision, problem *lotsize.Problem, unseen Unseen) (*revision, coordinator.Order) {
	next := &revision{seq: p.lastSeq.Load() + 1, problem: problem, origin: old.origin, stubs: unseen.stubs, owners: make([]int32, len(problem.Items)), losses: old.losses, withheld: old.withheld}
	next.resources = numbered(old.resources, problem)
	if next.numbers = numbersOf(next.resources); len(next.resources) > len(old.resources) && old.resources != nil {
		p.settleBuffers(next, nil)
	}
	order := next.order()
	order.Owners = next.owners
	var ids []int32
	var items []*lotsize.Item
	from, removed := matchItems(old.problem, problem)
	for i := range problem.Items {
		item, stub, content := &problem.Items[i], next.stub(i), false
		// An item whose node is back gets a new owner, and so does one whose lots lie otherwise.
		rerouted := from[i] >= 0 && !sameLayout(old, next, &old.problem.Items[from[i]], item)
		if from[i] >= 0 && (rerouted || slices.Contains(unseen.Removed, item.Name) || old.stub(from[i]).Away != "" && stub.Away == "") {
			from[i], removed = -1, append(removed, from[i])
		}
		if from[i] < 0 {
			next.owners[i] = p.nextOwner
			p.nextOwner++
		} else {
			next.owners[i] = old.owners[from[i]]
			was := &old.problem.Items[from[i]]
			content = sameItem(was, item) && keepsPins(was, item) && old.stub(from[i]).same(stub) && !slices.Contains(unseen.Stale, item.Name)
			if content && problem.Frozen == old.problem.Frozen && len(item.Pins) == len(was.Pins) {
				continue
			}
		}
		revision := coordinator.Revision{Owner: next.owners[i], Content: content, Resources: next.resourcesOf(item)}
		if rerouted && !slices.Contains(unseen.Removed, item.Name) {
			revision.Plan = p.lotsToKeep(next, item)
		}
		switch id := next.owners[i]; {
		case old.lost(protocol.OwnerAt(id)) || stub.Away != "":
			order.Gone = append(order.Gone, coordinator.Departure{Owner: id, StandIn: next.idle(i)})
		case p.opts.Link.hasItem(item):
			revision.Seal, revision.Past = stub.Seal, past(item, problem.Frozen)
			order.Revised = append(order.Revised, revision)
		default:
			order.Revised, ids, items = append(order.Revised, revision), append(ids, id), append(items, item)
		}
	}
	for _, i := range removed {
		order.Gone = append(order.Gone, coordinator.Departure{Owner: old.owners[i]})
		ids, items = append(ids, old.owners[i]), append(items, nil)
	}
	p.Host.SetItems(ids, items, next.seq, p.settled)
	return next, order
}

// lotsToKeep returns what a calm replan should keep of the lots that an item had under its last owner.
func (p *Plant) lotsToKeep(next *revision, item *lotsize.Item) *protocol.Tally {
	if !p.opts.Refined || !p.run.handed {
		return nil
	}
	plan, _ := p.run.before.seenFrom(next)
	for i := range plan.Items {
		if plan.Items[i].Name == item.Name {
			return &protocol.Tally{Production: item.Lots(&plan.Items[i])}
		}
	}
	return nil
}

// Lose puts an agent's loss on order, or gives up if the plant cannot do without it.
func (p *Plant) Lose(agent protocol.Agent, cause error) {
	if agent.Role == protocol.Coordinator {
		p.fail(fmt.Errorf("%w: %w", ErrGaveUp, cause))
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	next := *p.current()
	i := slices.Index(next.owners, agent.Owner)
	if p.err != nil || next.lost(agent) || int(agent.Period) >= next.buffers() || agent.Role != protocol.Buffer && (i < 0 || int(agent.Period) >= next.problem.Horizon() || next.stub(i).Away != "" || next.lost(protocol.OwnerAt(agent.Owner))) {
		return
	}
	next.seq, next.losses = p.lastSeq.Load()+1, append(slices.Clip(next.losses), loss{agent, cause.Error()})
	var order coordinator.Order
	switch agent.Role {
	case protocol.Buffer:
		order.LostBuffers = []int32{agent.Period}
	case protocol.Owner:
		order.Gone = []coordinator.Departure{{Owner: agent.Owner, StandIn: next.idle(i)}}
	default:
		order.LostLiquid, order.Revised = &agent, []coordinator.Revision{{Owner: agent.Owner, Resources: next.resourcesOf(&next.problem.Items[i])}}
		if item := &next.problem.Items[i]; p.opts.Link.hasItem(item) {
			order.Revised[0].Seal, order.Revised[0].Past = next.stub(i).Seal, past(item, next.problem.Frozen)
		}
	}
	p.place(order, &next)
	// Only now, or a plan without the liquid could pass for one of the last revision.
	p.Host.TellOwner(agent)
}

func past(item *lotsize.Item, frozen int) (made []int64) {
	for lots := range slices.Chunk(item.PinnedLots(), len(item.Demand)) {
		made = append(made, lots[:frozen]...)
	}
	return made
}
