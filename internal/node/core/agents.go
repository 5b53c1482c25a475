package core

import (
	"errors"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// takeAdmission starts the agents that the plant has accepted.
func (n *Node) takeAdmission(admission *pb.Admission) error {
	if admission.Version != n.version {
		// The answer to the latest join is on its way, and says all that this one does.
		return nil
	}
	if !n.fits(admission) {
		return errors.New("the plant's answer does not fit the node's join")
	}
	if n.life.GetPlant() != admission.Life.Plant || n.life.GetEpoch() != admission.Life.Epoch {
		n.startAgents(admission)
	}
	if n.joined.Swap(n.conn) == nil {
		n.opts.Log.Info("Joined the plant", "node", n.opts.Name, "epoch", admission.Life.Epoch)
	}
	n.frozen, n.buffers, n.trouble = int(admission.Frozen), admission.Buffers, nil
	n.agents.SetBuffers(n.buffers)
	n.owners = make(map[string]int32, len(n.seals))
	for i, id := range admission.Owners {
		n.owners[n.problem.Items[i].Name] = id
	}
	n.giveItems(true)
	n.confirm()
	return nil
}

func (n *Node) fits(admission *pb.Admission) bool {
	horizon := int(admission.Horizon)
	return admission.Life != nil && horizon > 0 && horizon <= lotsize.MaxPeriods && (n.problem == nil || horizon == n.problem.Horizon()) &&
		admission.Frozen >= 0 && admission.Frozen <= admission.Horizon && len(admission.Owners) == len(n.seals) &&
		!slices.ContainsFunc(admission.Owners, func(id int32) bool { return id < 0 }) &&
		slices.IsSorted(admission.Buffers) && !slices.ContainsFunc(admission.Buffers, func(k int32) bool { return k < 0 || k >= wire.MaxBuffers })
}

func (n *Node) startAgents(admission *pb.Admission) {
	if n.agents != nil {
		// Closing waits for the agents, and one of them may be at work for long.
		n.opts.Clock.Schedule(n.agents.Close)
	}
	life := admission.Life
	n.life, n.lost, n.given = life, nil, map[int32]uint64{}
	n.epoch.Store(life.Epoch)
	n.agents = actors.StartNode(actors.NodeOptions{
		Buffers: admission.Buffers, Send: n.send, Epoch: life.Epoch, Supervision: n.opts.Supervision, Runtime: n.opts.Runtime,
		Sealed: func(seal uint64) *lotsize.Item { return (*n.sealed.Load())[seal] },
		OnEvent: func(event actors.Event) {
			if n.opts.OnEvent != nil {
				n.opts.OnEvent(event)
			}
			if lost, ok := event.(actors.Lost); ok {
				n.opts.Clock.Schedule(func() { n.lose(life, lost) })
			}
		},
	})
	if n.opts.OnAgents != nil {
		n.opts.OnAgents(n.agents)
	}
}

// lose tells the plant of an agent that is lost for good. If that is a
// supervisor of them all, the node joins again as if it had been restarted.
func (n *Node) lose(life *pb.Life, lost actors.Lost) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.life != life {
		return
	}
	n.opts.Log.Error("Lost an agent for good", "role", lost.Agent.Role.String(), "cause", lost.Cause)
	if lost.Agent.Role != protocol.Coordinator {
		n.lost = append(slices.Clip(n.lost), &pb.Loss{Role: uint32(lost.Agent.Role), Owner: lost.Agent.Owner, Period: lost.Agent.Period})
		n.declare()
		return
	}
	if n.life = nil; n.conn != nil {
		n.conn.Close(lost.Cause)
	}
}

// giveItems hands changed items to the owners that have a number. The others go
// only once the plant has stopped calling them.
func (n *Node) giveItems(prune bool) {
	if n.agents == nil {
		return
	}
	var ids []int32
	var items []*lotsize.Item
	staying := make(map[int32]bool, len(n.seals))
	for i, seal := range n.seals {
		item := &n.problem.Items[i]
		if id, numbered := n.owners[item.Name]; numbered {
			if staying[id] = true; n.given[id] != seal {
				ids, items, n.given[id] = append(ids, id), append(items, item), seal
			}
		}
	}
	for _, id := range slices.Sorted(maps.Keys(n.given)) {
		if prune && !staying[id] {
			ids, items = append(ids, id), append(items, nil)
			delete(n.given, id)
		}
	}
	n.agents.SetItems(ids, items)
}

// deliver hands over the messages for agents that are here. Any other would come straight back out.
func (n *Node) deliver(messages []protocol.Message) {
	if n.agents == nil || n.joined.Load() == nil {
		return
	}
	messages = slices.DeleteFunc(messages, func(message protocol.Message) bool { return !n.has(message.Head().To) })
	for _, message := range messages {
		if head := message.Head(); head.From.Role == protocol.Coordinator {
			if head.Step != n.step {
				n.step = head.Step
				n.owed.Store(0)
			}
			n.owed.Add(1)
		}
	}
	for _, message := range messages {
		n.agents.Deliver(message)
	}
}

func (n *Node) has(agent protocol.Agent) bool {
	if agent.Role == protocol.Buffer {
		_, here := slices.BinarySearch(n.buffers, agent.Period)
		return here
	}
	_, here := n.given[agent.Owner]
	return here && agent.Role == protocol.Owner
}

// send holds a step's reports back for the last, so that they share a frame.
func (n *Node) send(message protocol.Message) {
	if message.Head().Epoch>>32 != uint64(n.epoch.Load()) {
		// An agent of an earlier life may be for other periods.
		return
	}
	urgent := !isParcel(message)
	if _, report := message.(*protocol.Report); report {
		urgent = n.owed.Add(-1) <= 0
	}
	if conn := n.joined.Load(); conn != nil {
		conn.Post(message, urgent)
	}
}
