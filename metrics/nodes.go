package metrics

import (
	"cmp"
	"slices"
	"sync/atomic"
	"time"
)

// A NodeState is a node's health as the plant sees it.
type NodeState string

// The states of a node.
const (
	// NodeUp is a node whose heartbeats arrive.
	NodeUp NodeState = "up"
	// NodeSuspect is a silent node that still keeps its allocations.
	NodeSuspect NodeState = "suspect"
	// NodeReleased is a node whose allocations were given back.
	NodeReleased NodeState = "released"
)

var nodeStates = []NodeState{NodeSuspect, NodeReleased, NodeUp}

// A Node is the health of another process of the plant. Sent and received are
// as seen from this process, and the counts go on when the node joins again.
type Node struct {
	Name                           string
	State                          NodeState
	HeartbeatAge                   time.Duration
	BytesSent, BytesReceived       int64
	MessagesSent, MessagesReceived int64
	Joins                          int64
	// Lost is set if the plan is degraded for want of the node.
	Lost bool
}

// WatchNodes makes each scrape call list for the nodes' health. Of nodes that
// share a name, the first counts.
func (c *Collector) WatchNodes(list func() []Node) { c.nodes.list.Store(&list) }

type nodeMetrics struct {
	list atomic.Pointer[func() []Node]
}

func newNodeMetrics(m *catalog, most int) *nodeMetrics {
	n := &nodeMetrics{}
	count := m.gauge("nodes", "Other nodes by state: up, suspect (silent, but keeping its allocations) or released.", "state")
	unlisted := m.gauge("unlisted_nodes", "Nodes past the cap, which have no series of their own.")
	readNode := nodeReader(m)
	m.onScrape(func(s scrape) {
		nodes := n.worstFirst()
		states := map[NodeState]float64{}
		for i, node := range nodes {
			if states[node.State]++; i < most {
				readNode(s, node)
			}
		}
		for _, state := range nodeStates {
			s.put(count, states[state], string(state))
		}
		s.put(unlisted, float64(max(len(nodes)-most, 0)))
	})
	return n
}

func nodeReader(m *catalog) func(scrape, Node) {
	state := m.gauge("node_state", "1 for the state that a node is in.", "node", "state")
	lost := m.gauge("node_lost", "1 while the plan is degraded for want of a node. One that left in good order or was retired has 0.", "node")
	age := m.gauge("node_heartbeat_age_seconds", "Time since a node was last heard.", "node")
	bytes := m.total("node_bytes_total", "Bytes sent to a node, or received from it.", "node", "direction")
	messages := m.total("node_messages_total", "Messages sent to a node, or received from it.", "node", "direction")
	joins := m.total("node_joins_total", "Times that a node has joined.", "node")
	return func(s scrape, node Node) {
		name := label(node.Name)
		for _, one := range nodeStates {
			s.put(state, oneIf(node.State == one), name, string(one))
		}
		s.put(lost, oneIf(node.Lost), name)
		s.put(age, node.HeartbeatAge.Seconds(), name)
		s.put(bytes, float64(node.BytesSent), name, "sent")
		s.put(bytes, float64(node.BytesReceived), name, "received")
		s.put(messages, float64(node.MessagesSent), name, "sent")
		s.put(messages, float64(node.MessagesReceived), name, "received")
		s.put(joins, float64(node.Joins), name)
	}
}

// worstFirst orders the nodes so that the cap hides healthy ones first.
func (n *nodeMetrics) worstFirst() []Node {
	list := n.list.Load()
	if list == nil || *list == nil {
		return nil
	}
	nodes := slices.Clone((*list)())
	slices.SortStableFunc(nodes, func(a, b Node) int { return cmp.Compare(a.Name, b.Name) })
	nodes = slices.CompactFunc(nodes, func(a, b Node) bool { return a.Name == b.Name })
	slices.SortStableFunc(nodes, func(a, b Node) int {
		return cmp.Or(cmp.Compare(oneIf(b.Lost), oneIf(a.Lost)), cmp.Compare(slices.Index(nodeStates, a.State), slices.Index(nodeStates, b.State)))
	})
	return nodes
}
