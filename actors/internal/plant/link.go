package plant

import (
	"fmt"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/owner"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// remoteTick is how often a plant with other nodes is checked for lost messages.
const remoteTick = 25 * time.Millisecond

// A Link is the type of that name in package actors.
type Link struct {
	Send     func(protocol.Message)
	Item     func(item *lotsize.Item) bool
	Buffer   func(period int32) bool
	Resource func(name string) bool
	Stubs    func(old, next *lotsize.Problem) []Stub
}

// A Stub is the type of that name in package actors.
type Stub struct {
	Seal     uint64
	Demand   int64
	IdleCost float64
	Away     string
}

// stubs asks what is known of a problem's items, and returns it without what an advance left in its stubs.
func (l *Link) stubs(old, next *lotsize.Problem) (*lotsize.Problem, []Stub) {
	if l == nil || l.Stubs == nil {
		return next, nil
	}
	stubs := l.Stubs(old, next)
	if old != nil && rolled(old, next) {
		next = l.cleared(next)
	}
	return next, stubs
}

func (l *Link) cleared(problem *lotsize.Problem) *lotsize.Problem {
	if !l.hasAny(problem) {
		return problem
	}
	cleared, none := *problem, make([]int64, problem.Horizon())
	cleared.Items = slices.Clone(problem.Items)
	for i := range cleared.Items {
		if item := &cleared.Items[i]; l.hasItem(item) {
			item.InitialStock, item.Demand = 0, none
		}
	}
	return &cleared
}

func (r *revision) stub(i int) Stub {
	if r.stubs == nil {
		return Stub{}
	}
	return r.stubs[i]
}

// idle returns the plan of an item that makes nothing but its fixed lots.
func (r *revision) idle(i int) *protocol.Tally {
	tally := owner.Idle(&r.problem.Items[i])
	if stub := r.stub(i); stub != (Stub{}) {
		tally.Cost, tally.Unmet = lotsize.Cost{Total: stub.IdleCost}, stub.unmet(tally.Production)
	}
	return tally
}

// same reports whether two stubs are of one version of an item, with its node in the same state.
func (s Stub) same(other Stub) bool { return s.Seal == other.Seal && s.Away == other.Away }

func (s Stub) unmet(production []int64) int64 {
	for _, lot := range production {
		s.Demand -= lot
	}
	return max(s.Demand, 0)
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

func (l *Link) hasBuffer(r *revision, k int32) bool {
	horizon := int32(r.problem.Horizon())
	return l != nil && (l.Buffer != nil && l.Buffer(k%horizon) || l.Resource != nil && l.Resource(r.resources[k/horizon]))
}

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
	fits := slices.EqualFunc(plan.Items, problem.Items, func(p lotsize.ItemPlan, item lotsize.Item) bool {
		stray := func(a lotsize.Allocation) bool {
			return a.Due < 1 || a.Due > horizon || a.Made < 1 || a.Made > horizon || a.Quantity < 0 || a.Route < 0 || int(a.Route) >= max(len(item.Routes), 1)
		}
		return p.Name == item.Name && len(p.Production) == int(horizon) && !slices.ContainsFunc(p.Allocations, stray)
	})
	if !fits {
		return fmt.Errorf("the plan does not have the problem's %d items and %d periods", len(problem.Items), horizon)
	}
	return nil
}

// Reload has every agent take up the last settled plan again.
func (p *Plant) Reload() { p.order(coordinator.Order{Reload: true}) }

// Rewind has the run under way made again.
func (p *Plant) Rewind() { p.order(coordinator.Order{Rewind: true}) }

func (p *Plant) order(order coordinator.Order) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.err == nil {
		p.place(order, nil)
	}
}

// Withhold names all the buffers that give nothing for now.
func (p *Plant) Withhold(buffers []int32, cause error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	next := *p.current()
	next.seq, next.withheld = p.lastSeq.Load()+1, nil
	for _, k := range buffers {
		if k >= 0 && int(k) < next.buffers() {
			next.withheld = append(next.withheld, loss{protocol.BufferAt(k), fmt.Sprint(cause)})
		}
	}
	if p.err == nil && !slices.Equal(next.withheld, p.current().withheld) {
		p.place(next.order(), &next)
	}
}
