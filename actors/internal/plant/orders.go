package plant

import (
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/protocol"
)

// localTick is how often an unsettled plant in one process is checked for lost messages.
const localTick = time.Millisecond

// A Round is the event of that name in package actors.
type Round struct {
	Number    int
	Searching bool
}

// Boundary implements coordinator.Plant.
func (p *Plant) Boundary(number int, searching bool) {
	if number > p.round.Number || number == p.round.Number && searching && !p.round.Searching {
		p.round = Round{number, searching}
		p.opts.OnRound(p.round)
	}
}

// Orders implements coordinator.Plant.
func (p *Plant) Orders(after uint64) []coordinator.Order {
	if p.lastSeq.Load() == after {
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(p.orders), func(o coordinator.Order) bool { return o.Seq <= after })
}

// Down implements coordinator.Plant.
func (p *Plant) Down(agent protocol.Agent) bool { return p.Host.Down(agent) }

// place gives the coordinator an order that needs a run. The lock must be held.
func (p *Plant) place(order coordinator.Order, next *revision) {
	if next != nil {
		p.revisions = append(p.revisions, next)
	}
	if p.settled >= p.awaited {
		p.run.began = p.opts.Runtime.Now()
	}
	order.MoveCost, order.Firm = p.reach.MoveCost, p.reach.Firm
	p.awaited = p.post(order)
	p.armLimit()
	if !p.ticking {
		p.ticking = true
		p.Host.After(p.opts.Link.tick(), p.tick)
	}
}

func (p *Plant) post(order coordinator.Order) (seq uint64) {
	order.Seq = p.lastSeq.Add(1)
	p.orders = append(p.orders, order)
	p.coordinator.Send(&coordinator.Nudge{})
	return order.Seq
}

// halt ends the run for an order, unless it has ended or a later one has come.
func (p *Plant) halt(seq uint64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.err == nil && p.awaited == seq && p.settled < seq {
		p.post(coordinator.Order{Halt: true})
	}
}

func (p *Plant) armLimit() {
	p.stopLimit()
	if p.opts.TimeLimit == 0 {
		return
	}
	seq := p.awaited
	halt := p.Host.After(p.opts.TimeLimit, func() { p.halt(seq) })
	giveUp := p.Host.After(p.opts.TimeLimit+haltGrace, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.overdue = max(p.overdue, seq)
		p.wakeWaiters()
	})
	p.cancelLimit = func() {
		halt()
		giveUp()
	}
}

func (p *Plant) stopLimit() {
	if p.cancelLimit != nil {
		p.cancelLimit()
		p.cancelLimit = nil
	}
}

// tick lets the coordinator repeat its calls. While any actor here is at work
// nothing can be called overdue, so an undisturbed run repeats nothing.
func (p *Plant) tick() {
	p.mu.Lock()
	p.ticking = p.err == nil && p.settled < p.awaited
	ticking := p.ticking
	p.mu.Unlock()
	if !ticking {
		return
	}
	// Ticks must not pile up at a coordinator that waits for its restart.
	if !p.opts.Runtime.Busy() && p.coordinator.Queued() == 0 {
		p.coordinator.Send(&coordinator.Tick{Overdue: p.opts.Link == nil})
	}
	p.Host.After(p.opts.Link.tick(), p.tick)
}
