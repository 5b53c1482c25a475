package actors

import (
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors/internal/coordinator"
)

// localTick is how often an unsettled plant in one process is checked for lost messages.
const localTick = time.Millisecond

// A desk is an engine as its coordinator sees it.
type desk Engine

func (d *desk) Boundary(number int, searching bool) {
	if round := (Round{number, searching}); number > d.round.Number || number == d.round.Number && searching && !d.round.Searching {
		d.round = round
		d.emit(round)
	}
}

func (d *desk) Orders(after uint64) []coordinator.Order {
	if d.lastSeq.Load() == after {
		return nil
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	return slices.DeleteFunc(slices.Clone(d.orders), func(o coordinator.Order) bool { return o.Seq <= after })
}

func (d *desk) Publish(result *coordinator.Result) { (*Engine)(d).publish(result) }

// place gives the coordinator an order that needs a run. The lock must be held.
func (e *Engine) place(order coordinator.Order, next *revision) {
	if next != nil {
		e.revisions = append(e.revisions, next)
	}
	if e.settled >= e.awaited {
		e.run.began = e.opts.Runtime.Now()
	}
	e.awaited = e.post(order)
	e.armLimit()
	if !e.ticking {
		e.ticking = true
		e.tree.After(e.opts.Link.tick(), e.tick)
	}
}

func (e *Engine) post(order coordinator.Order) (seq uint64) {
	order.Seq = e.lastSeq.Add(1)
	e.orders = append(e.orders, order)
	e.deliver(&coordinator.Nudge{})
	return order.Seq
}

// halt ends the run for an order, unless it has ended or a later one has come.
func (e *Engine) halt(seq uint64) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.err == nil && e.awaited == seq && e.settled < seq {
		e.post(coordinator.Order{Halt: true})
	}
}

func (e *Engine) armLimit() {
	e.stopLimit()
	if e.opts.TimeLimit == 0 {
		return
	}
	seq := e.awaited
	halt := e.tree.After(e.opts.TimeLimit, func() { e.halt(seq) })
	giveUp := e.tree.After(e.opts.TimeLimit+haltGrace, func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		e.overdue = max(e.overdue, seq)
		e.wakeWaiters()
	})
	e.cancelLimit = func() {
		halt()
		giveUp()
	}
}

func (e *Engine) stopLimit() {
	if e.cancelLimit != nil {
		e.cancelLimit()
		e.cancelLimit = nil
	}
}

// tick lets the coordinator repeat its calls. While any actor here is at work
// nothing can be called overdue, so an undisturbed run repeats nothing.
func (e *Engine) tick() {
	e.mu.Lock()
	e.ticking = e.err == nil && e.settled < e.awaited
	ticking := e.ticking
	e.mu.Unlock()
	if !ticking {
		return
	}
	// Ticks must not pile up at a coordinator that waits for its restart.
	if !e.opts.Runtime.Busy() && e.coordinator.head.child.Queued() == 0 {
		e.deliver(&coordinator.Tick{Overdue: e.opts.Link == nil})
	}
	e.tree.After(e.opts.Link.tick(), e.tick)
}
