package actors

import (
	"github.com/spillover-engine/spillover/actors/internal/host"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// NodeOptions configure a [Node].
type NodeOptions struct {
	// Horizon is the plant's number of periods. A node follows it when it rolls.
	Horizon int
	// Buffers lists the numbers of the buffers that run here.
	Buffers []int32
	// Send takes a message for an agent elsewhere. It must not block, and may lose it.
	Send func(protocol.Message)
	// Epoch must be higher than in any earlier life of this node.
	Epoch       uint32
	Supervision supervision.Policy
	// Runtime defaults to real threads and real time.
	Runtime supervision.Runtime
	// Sealed, when set, returns the version of an item that has this [Stub] seal. If it
	// returns nil, the owner reads the version that it was last given.
	Sealed func(seal uint64) *lotsize.Item
	// OnEvent is as in [Options]. The engine must be told of each [Lost] agent,
	// with Abandon; if that is the zero Agent, the node has given up.
	OnEvent func(Event)
}

// A Node runs some of a plant's owners or buffers, apart from its engine.
type Node struct {
	agents
}

// StartNode starts a node with no items. Close ends it.
func StartNode(opts NodeOptions) *Node {
	n, observer := &Node{}, observer(opts.OnEvent)
	if opts.Runtime == nil {
		opts.Runtime = supervision.Live()
	}
	n.host = host.New(host.Options{
		Runtime: opts.Runtime, Sealed: opts.Sealed, Policy: opts.Supervision,
		Remote: opts.Send, Epoch: uint64(opts.Epoch) << 32, OnEvent: observer.supervised,
	}, func(agent protocol.Agent, cause error) {
		if n.host.TellOwner(agent); agent == (protocol.Agent{}) {
			observer.emit(Lost{agent, cause})
		}
	})
	n.host.SetBuffers(opts.Buffers, nil)
	return n
}

// SetItems gives owners their items, which stay on this node; nil removes one.
// The items must be valid for the horizon and have no pins. An owner reads its
// item when the engine next revises it.
func (n *Node) SetItems(owners []int32, items []*lotsize.Item) { n.host.SetItems(owners, items, 0, 0) }

// SetBuffers takes the place of the option Buffers. A buffer that stays keeps its book.
func (n *Node) SetBuffers(numbers []int32) { n.host.SetBuffers(numbers, nil) }

// Close ends the node's actors.
func (n *Node) Close() { n.host.Close() }
