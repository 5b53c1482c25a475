package node

import (
	"errors"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// mostOwners bounds an owner's number, by which a node sizes a table.
const mostOwners = 1 << 26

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
	returned := n.joined.Swap(n.conn) == nil
	if returned {
		n.opts.Log.Info("Joined the plant", "plant", n.opts.Plant, "node", n.opts.Name, "epoch", admission.Life.Epoch)
	}
	n.accepted, n.frozen, n.trouble = admission.Version, int(admission.Frozen), nil
	n.owners = make(map[string]int32, len(n.stubs))
	for i, stub := range n.stubs {
		n.owners[stub.Name] = admission.Owners[i]
	}
	fresh := n.giveItems(true)
	if returned || n.newborn {
		fresh = admission.Owners
		for _, k := range n.opts.Buffers {
			n.greet(protocol.BufferAt(k))
		}
	}
	for _, id := range fresh {
		n.greet(protocol.OwnerAt(id))
	}
	n.newborn = false
	n.wake()
	return nil
}

func (n *Node) fits(admission *pb.Admission) bool {
	horizon := int(admission.Horizon)
	return admission.Life != nil && horizon > 0 && horizon <= lotsize.MaxPeriods && (n.problem == nil || horizon == n.problem.Horizon()) &&
		admission.Frozen >= 0 && admission.Frozen <= admission.Horizon && len(admission.Owners) == len(n.stubs) &&
		!slices.ContainsFunc(admission.Owners, func(id int32) bool { return id < 0 || id >= mostOwners }) &&
		!slices.ContainsFunc(n.opts.Buffers, func(k int32) bool { return k >= admission.Horizon })
}

// greet asks for any call that an agent has missed, sooner than the coordinator would repeat it.
func (n *Node) greet(agent protocol.Agent) {
	n.conn.Post(&protocol.Hello{Header: protocol.Header{From: agent, Epoch: uint64(n.life.Epoch)<<32 + 1}}, true)
}

func (n *Node) startAgents(admission *pb.Admission) {
	if n.agents != nil {
		// Closing waits for the agents, and one of them may be at work for long.
		go n.agents.Close()
	}
	life := admission.Life
	n.life, n.lost, n.given, n.newborn = life, nil, map[int32]uint64{}, true
	n.agents = actors.StartNode(actors.NodeOptions{
		Horizon: int(admission.Horizon), Buffers: n.opts.Buffers, Send: n.send, Epoch: life.Epoch, Supervision: n.opts.Supervision,
		OnEvent: func(event actors.Event) {
			if n.opts.Metrics != nil {
				n.opts.Metrics.Observe(event)
			}
			if lost, ok := event.(actors.Lost); ok {
				go n.lose(life, lost)
			}
		},
	})
	if n.opts.Metrics != nil {
		n.opts.Metrics.Watch(n.agents)
	}
}

func (n *Node) dropAgents() {
	n.mu.Lock()
	agents := n.agents
	n.agents, n.life, n.owners, n.lost = nil, nil, nil, nil
	n.mu.Unlock()
	if agents != nil {
		agents.Close()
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

// giveItems hands changed items to the owners that have a number, and returns
// those that are new. The others go only once the plant has stopped calling them.
func (n *Node) giveItems(prune bool) (fresh []int32) {
	if n.agents == nil {
		return nil
	}
	var ids []int32
	var items []*lotsize.Item
	staying := make(map[int32]bool, len(n.stubs))
	for i, stub := range n.stubs {
		id, numbered := n.owners[stub.Name]
		if !numbered {
			continue
		}
		staying[id] = true
		seal, given := n.given[id]
		if !given {
			fresh = append(fresh, id)
		}
		if !given || seal != stub.Seal {
			ids, items, n.given[id] = append(ids, id), append(items, &n.problem.Items[i]), stub.Seal
		}
	}
	for id := range n.given {
		if prune && !staying[id] {
			ids, items = append(ids, id), append(items, nil)
			delete(n.given, id)
		}
	}
	n.agents.SetItems(ids, items)
	return fresh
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
		_, here := slices.BinarySearch(n.opts.Buffers, agent.Period)
		return here
	}
	_, here := n.given[agent.Owner]
	return here && agent.Role == protocol.Owner
}

// send holds a step's reports back for the last, so that they share a frame.
func (n *Node) send(message protocol.Message) {
	urgent := !isParcel(message)
	if _, report := message.(*protocol.Report); report {
		urgent = n.owed.Add(-1) <= 0
	}
	if conn := n.joined.Load(); conn != nil {
		conn.Post(message, urgent)
	}
}
