package actors

import (
	"fmt"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// remoteTick is how often a plant with other nodes is checked for lost messages.
const remoteTick = 25 * time.Millisecond

// A Link joins an engine to agents on other machines, each of which runs a [Node].
type Link struct {
	// Send takes a message for an agent elsewhere. It must not block, and may lose it.
	Send func(protocol.Message)
	// Item reports whether an item's owner is elsewhere. The engine's problem
	// then holds a stub for it: a name, a usage, a setup time and no demand.
	Item func(item *lotsize.Item) bool
	// Buffer reports whether the buffer of the period with this index is elsewhere.
	Buffer func(period int32) bool
}

func (l *Link) hasItem(item *lotsize.Item) bool { return l != nil && l.Item != nil && l.Item(item) }

func (l *Link) hasAny(problem *lotsize.Problem) bool {
	for i := 0; l != nil && i < len(problem.Items); i++ {
		if l.hasItem(&problem.Items[i]) {
			return true
		}
	}
	return false
}

func (l *Link) hasBuffer(period int32) bool { return l != nil && l.Buffer != nil && l.Buffer(period) }

func (l *Link) tick() time.Duration {
	if l == nil {
		return localTick
	}
	return remoteTick
}

// belongs checks a plan to resume. Against stubs only its shape can be checked.
func (l *Link) belongs(plan *lotsize.Plan, problem *lotsize.Problem) error {
	if l == nil {
		return plan.BelongsTo(problem)
	}
	horizon := int32(problem.Horizon())
	stray := func(a lotsize.Allocation) bool {
		return a.Due < 1 || a.Due > horizon || a.Made < 1 || a.Made > horizon || a.Quantity < 0
	}
	fits := slices.EqualFunc(plan.Items, problem.Items, func(p lotsize.ItemPlan, item lotsize.Item) bool {
		return p.Name == item.Name && len(p.Production) == int(horizon) && !slices.ContainsFunc(p.Allocations, stray)
	})
	if !fits {
		return fmt.Errorf("the plan does not have the problem's %d items and %d periods", len(problem.Items), horizon)
	}
	return nil
}

// Deliver hands a message from another node to its agent. One for an agent that
// is not here goes to the link, so a plant relays between its nodes.
func (h *host) Deliver(message protocol.Message) { h.deliver(message) }

// Owners returns the current problem, and the number of each item's owner.
func (e *Engine) Owners() (*lotsize.Problem, []int32) {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.current().problem, e.current().owners
}

// Revise is Replace without the wait, for a plant with stubs. The stale items
// are those whose node has a new version of them.
func (e *Engine) Revise(edit func(*lotsize.Problem) (*lotsize.Problem, error), stale []string, scope Scope) error {
	return e.edit(scope, unseen{stale: stale}, func(problem *lotsize.Problem) (*lotsize.Problem, error) {
		next, err := edit(problem)
		if err == nil && next.Horizon() != problem.Horizon() {
			err = fmt.Errorf("the plant has %d periods, not %d", problem.Horizon(), next.Horizon())
		}
		return next, err
	})
}

// Reload is for when a node returns without its checkpoints. Every agent takes
// up the last settled plan again, and any run under way starts over from it.
func (e *Engine) Reload() {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.err == nil {
		e.place(coordinator.Order{Reload: true}, nil)
	}
}

// Withhold names all the periods, by index, whose buffers' node is away. They
// count as lost until a later call leaves them out.
func (e *Engine) Withhold(periods []int32, cause error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	next := *e.current()
	next.seq, next.withheld = e.lastSeq.Load()+1, nil
	for _, k := range periods {
		if k >= 0 && int(k) < len(e.buffers) {
			next.withheld = append(next.withheld, loss{protocol.BufferAt(k), fmt.Sprint(cause)})
		}
	}
	if e.err == nil && !slices.Equal(next.withheld, e.current().withheld) {
		e.place(coordinator.Order{Capacity: next.freeCapacity(), Frozen: int32(next.problem.Frozen)}, &next)
	}
}

// Abandon tells the engine that an agent on another node is lost for good.
func (e *Engine) Abandon(agent protocol.Agent, cause error) {
	if agent.Role != protocol.Coordinator && agent.Period >= 0 && int(agent.Period) < len(e.buffers) {
		e.lose(agent, cause)
		e.emit(Lost{agent, cause})
	}
}
