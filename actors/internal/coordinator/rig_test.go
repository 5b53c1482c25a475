package coordinator_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/actors/internal/buffer"
	"github.com/spillover-engine/spillover/actors/internal/coordinator"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/owner"
	"github.com/spillover-engine/spillover/actors/internal/refine"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A rig runs the agents' state machines with no actors: one queue, first in, first out.
type rig struct {
	items   []lotsize.Item
	owners  []int32
	agents  map[protocol.Agent]*machine
	queue   []protocol.Message
	orders  []coordinator.Order
	results []*coordinator.Result
	// round is the last that was announced, and due has the orders to place at later ones.
	round int
	due   map[int]coordinator.Order
	// fate sees each message before its receiver does, and reports whether it arrives.
	fate func(protocol.Message) bool
	// The transcript is written while recording is set.
	recording  bool
	transcript strings.Builder
}

type machine struct {
	step.Machine
	restore func() step.Machine
	log     []protocol.Message
}

// newRig returns a rig with the first order placed. Nothing happens until it is run.
func newRig(config coordinator.Config, capacity []float64, items ...lotsize.Item) *rig {
	r := &rig{agents: map[protocol.Agent]*machine{}}
	checkpoint := new(coordinator.Checkpoint)
	r.add(protocol.Agent{}, func() step.Machine { return coordinator.New(config, r, checkpoint) })
	for k := range capacity {
		book := new(buffer.Checkpoint)
		r.add(protocol.BufferAt(int32(k)), func() step.Machine { return buffer.New(book) })
	}
	order := coordinator.Order{First: true, Reload: true, Supply: supply(capacity...), Horizon: len(capacity)}
	for _, item := range items {
		order.Revised = append(order.Revised, r.addItem(item))
	}
	r.place(order)
	return r
}

func supply(capacity ...float64) (s refine.Supply) {
	for _, c := range capacity {
		s.Capacity = append(s.Capacity, protocol.Supply(c))
	}
	return s
}

func (r *rig) add(agent protocol.Agent, restore func() step.Machine) {
	if r.agents[agent] == nil {
		r.agents[agent] = &machine{Machine: restore(), restore: restore}
	}
}

func (r *rig) addItem(item lotsize.Item) coordinator.Revision {
	id, checkpoint := int32(len(r.items)), new(owner.Checkpoint)
	r.items = append(r.items, item)
	r.add(protocol.OwnerAt(id), func() step.Machine { return owner.New(id, inputs{r, id}, checkpoint) })
	return coordinator.Revision{Owner: id}
}

type inputs struct {
	rig *rig
	id  int32
}

func (in inputs) Item(_, _ uint64) *lotsize.Item { return new(in.rig.items[in.id]) }
func (inputs) Lost() []int32                     { return nil }

func (r *rig) place(order coordinator.Order) {
	for _, revision := range order.Revised {
		if !slices.Contains(r.owners, revision.Owner) {
			r.owners = append(slices.Clip(r.owners), revision.Owner)
		}
	}
	for _, gone := range order.Gone {
		r.owners = slices.DeleteFunc(slices.Clone(r.owners), func(id int32) bool { return id == gone.Owner })
	}
	order.Seq, order.Owners = uint64(len(r.orders)+1), r.owners
	r.orders, r.queue = append(r.orders, order), append(r.queue, &coordinator.Nudge{})
}

func (r *rig) atRound(round int, order coordinator.Order) {
	r.due = map[int]coordinator.Order{round: order}
}

func (r *rig) Boundary(round int, _ bool) {
	if order, due := r.due[round]; due && round > r.round {
		r.place(order)
	}
	r.round = max(r.round, round)
}

// forget has an owner lose its checkpoint, as it does with its node.
func (r *rig) forget(id int32) {
	checkpoint := new(owner.Checkpoint)
	delete(r.agents, protocol.OwnerAt(id))
	r.add(protocol.OwnerAt(id), func() step.Machine { return owner.New(id, inputs{r, id}, checkpoint) })
}

func (*rig) Down(protocol.Agent) bool                  { return false }
func (r *rig) Orders(after uint64) []coordinator.Order { return r.orders[after:] }

func (r *rig) Publish(result *coordinator.Result) {
	r.results = append(r.results, result)
	r.note("%s", r.describePlan(result))
}

func (r *rig) note(format string, args ...any) {
	if r.recording {
		fmt.Fprintf(&r.transcript, "  * "+format+"\n", args...)
	}
}

// run goes on until the last order has settled, and returns the lots. Time passes whenever nothing else happens.
func (r *rig) run() (lots [][]int64) {
	for ticks := 0; ticks < 100; ticks++ {
		for len(r.queue) > 0 {
			message := r.queue[0]
			r.queue = r.queue[1:]
			if r.recording {
				r.transcript.WriteString(r.describe(message) + "\n")
			}
			if r.fate == nil || r.fate(message) {
				r.handle(message)
			}
		}
		if n := len(r.results) - 1; n >= 0 && r.results[n].Settled && r.results[n].Seq == uint64(len(r.orders)) {
			for _, tally := range r.results[n].Tallies.Values {
				lots = append(lots, tally.Production)
			}
			return lots
		}
		r.queue = append(r.queue, &coordinator.Tick{Overdue: true})
	}
	panic("the plant does not settle")
}

func (r *rig) handle(message protocol.Message) {
	self := message.Head().To
	m, out := r.agents[self], &step.Outbox{Self: self}
	if m.Handle(message, out); out.Log {
		m.log = append(m.log, message)
	}
	for _, period := range out.Spawn {
		checkpoint := new(liquid.Checkpoint)
		r.add(protocol.LiquidAt(self.Owner, period), func() step.Machine { return liquid.New(checkpoint) })
	}
	if out.Save {
		m.Save()
		m.log = nil
	}
	r.queue = append(r.queue, out.Messages...)
}

// crash brings an agent back from its checkpoint and its log.
func (r *rig) crash(agent protocol.Agent) {
	m := r.agents[agent]
	r.note("%s crashes, and replays %d logged messages", r.name(agent), len(m.log))
	m.Machine = m.restore()
	for _, message := range m.log {
		m.Handle(message, &step.Outbox{Self: agent})
	}
	out := &step.Outbox{Self: agent}
	m.Recover(out)
	r.queue = slices.Concat(r.queue, out.Messages)
}
