// Package coordinator is the agent that keeps the rounds in step, notices when
// the plant is at rest and publishes the plan. It sees cut-offs, quantities and
// totals. Bids and grants pass it by, and it never sees a unit cost.
package coordinator

import (
	"slices"

	"github.com/spillover-engine/spillover/actors/internal/call"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/supervision"
)

// A Nudge says that the plant has a new order.
type Nudge struct {
	protocol.Header
}

// A Tick is the passing of time, by which the coordinator repeats unanswered calls.
type Tick struct {
	protocol.Header
	// Overdue is set when no agent can still be at work, so that there is no
	// need to wait for a second tick.
	Overdue bool
}

// A Checkpoint is what survives the coordinator's crash.
type Checkpoint struct {
	journal supervision.Journal[*state, entry]
}

// An entry is all that the end of a step depended on.
type entry struct {
	reports []*protocol.Report
	orders  []Order
}

// A Coordinator is the state machine.
type Coordinator struct {
	*state
	plant      Plant
	checkpoint *Checkpoint
	unsaved    []entry

	// reports are in the order of the calls, and waiting says which are still to come.
	reports []*protocol.Report
	waiting map[protocol.Agent]int
	// quiet counts ticks since the last progress.
	quiet int
}

// New returns a coordinator that knows only its checkpoint.
func New(config Config, plant Plant, checkpoint *Checkpoint) *Coordinator {
	c := &Coordinator{state: &state{Config: config, phase: resting{}}, plant: plant, checkpoint: checkpoint, waiting: map[protocol.Agent]int{}}
	snapshot, entries := checkpoint.journal.Read()
	if snapshot != nil {
		c.state = snapshot.clone()
	}
	for _, e := range entries {
		c.phase.absorb(c.state, e.reports)
		c.proceed(e.orders)
	}
	c.results = nil
	c.await()
	return c
}

// Recover reads the plant. A report that the crash lost is asked for at the next tick.
func (c *Coordinator) Recover(out *step.Outbox) { c.review(out) }

// Save journals the step that ended, and only then publishes what it led to.
func (c *Coordinator) Save() {
	for _, e := range c.unsaved {
		// A snapshot costs as much as the plant is large, so it waits for as many reports.
		if c.checkpoint.journal.Append(e, len(e.reports)+1) > 2*(len(c.owners.IDs)+len(c.buffers))+256 {
			c.checkpoint.journal.Reset(c.clone())
			break
		}
	}
	results := c.results
	c.unsaved, c.results = nil, nil
	for i, result := range results {
		if i == len(results)-1 || result.Settled {
			c.plant.Publish(result)
		}
	}
}

// Handle takes one message.
func (c *Coordinator) Handle(message protocol.Message, out *step.Outbox) {
	switch m := message.(type) {
	case *protocol.Report:
		if i, ok := c.waiting[m.From]; ok && m.Step == c.step && call.Answers(m, c.calls[i], c.sizeFor(m.From)) {
			delete(c.waiting, m.From)
			c.reports[i], c.quiet, out.Log = m, 0, true
			if len(c.waiting) == 0 {
				c.endStep(out)
			}
		}
	case *protocol.Hello:
		if i, ok := c.waiting[m.From]; ok {
			c.repeat(c.calls[i], c.plant.Orders(c.taken), out)
		}
	case *Nudge:
		c.review(out)
	case *Tick:
		if !c.review(out) && c.overdue(m) {
			c.repeatAll(out)
		}
	}
}

// overdue backs off, so that calls do not pile up at an agent that is stuck.
func (c *Coordinator) overdue(tick *Tick) bool {
	const longestPause = 32
	c.quiet++
	n := c.quiet
	if !tick.Overdue {
		n--
	}
	return n > 0 && (n&(n-1) == 0 || n%longestPause == 0)
}

// review ends the step if new orders leave nobody to wait for.
func (c *Coordinator) review(out *step.Outbox) (ended bool) {
	orders := c.plant.Orders(c.taken)
	if len(orders) == 0 {
		return false
	}
	if abandonsStep(orders) {
		clear(c.waiting)
	}
	for agent := range c.waiting {
		if isGone(agent, orders) {
			delete(c.waiting, agent)
		}
	}
	if len(c.waiting) > 0 {
		return false
	}
	c.endStep(out)
	return true
}

func isGone(agent protocol.Agent, orders []Order) bool {
	return slices.ContainsFunc(orders, func(order Order) bool {
		if agent.Role == protocol.Buffer {
			return slices.Contains(order.LostBuffers, agent.Period)
		}
		return slices.ContainsFunc(order.Gone, func(d Departure) bool { return d.Owner == agent.Owner })
	})
}

func (c *Coordinator) endStep(out *step.Outbox) {
	c.phase.absorb(c.state, c.reports)
	if _, booking := c.phase.(booking); c.planning() && !booking && !c.midRound() && !c.abandoned() {
		_, searching := c.phase.(*searching)
		c.plant.Boundary(c.totalRounds+1, searching)
	}
	orders := c.plant.Orders(c.taken)
	c.proceed(orders)
	c.unsaved, out.Save = append(c.unsaved, entry{c.reports, orders}), true
	c.await()
	for _, message := range c.calls {
		out.Send(message.Head().To, c.step, message)
	}
}

// abandoned reports whether the step was given up, and so ends no round.
func (c *Coordinator) abandoned() bool {
	return slices.Contains(c.reports, nil) && abandonsStep(c.plant.Orders(c.taken))
}

func (c *Coordinator) await() {
	c.reports, c.quiet = make([]*protocol.Report, len(c.calls)), 0
	for i, message := range c.calls {
		c.waiting[message.Head().To] = i
	}
}

// repeatAll calls again those who could have answered. One that is down asks for its call when it is back.
func (c *Coordinator) repeatAll(out *step.Outbox) {
	orders := c.plant.Orders(c.taken)
	for _, message := range c.calls {
		if _, ok := c.waiting[message.Head().To]; ok && !c.plant.Down(message.Head().To) {
			c.repeat(message, orders, out)
		}
	}
}

// repeat makes a call again, without asking for parcels from those who have gone since.
func (c *Coordinator) repeat(message protocol.Message, orders []Order, out *step.Outbox) {
	still := func(expect []int32, at func(int32) protocol.Agent) []int32 {
		if len(orders) == 0 {
			return expect
		}
		return slices.DeleteFunc(slices.Clone(expect), func(n int32) bool { return isGone(at(n), orders) })
	}
	switch m := message.(type) {
	case *protocol.Open:
		again := *m
		again.Expect = still(m.Expect, protocol.BufferAt)
		out.Send(m.To, c.step, &again)
	case *protocol.Clear:
		again := *m
		again.Expect = still(m.Expect, protocol.OwnerAt)
		out.Send(m.To, c.step, &again)
	}
}
