package plant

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

// A Link is the type of that name in package actors.
type Link struct {
	Send   func(protocol.Message)
	Item   func(item *lotsize.Item) bool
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

// Reload has every agent take up the last settled plan again.
func (p *Plant) Reload() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.err == nil {
		p.place(coordinator.Order{Reload: true}, nil)
	}
}

// Withhold names all the periods whose buffers give nothing for now.
func (p *Plant) Withhold(periods []int32, cause error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	next := *p.current()
	next.seq, next.withheld = p.lastSeq.Load()+1, nil
	for _, k := range periods {
		if k >= 0 && int(k) < next.problem.Horizon() {
			next.withheld = append(next.withheld, loss{protocol.BufferAt(k), fmt.Sprint(cause)})
		}
	}
	if p.err == nil && !slices.Equal(next.withheld, p.current().withheld) {
		p.place(coordinator.Order{Capacity: next.freeCapacity(), Frozen: int32(next.problem.Frozen)}, &next)
	}
}
