package service

import (
	"context"
	"fmt"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

// A Node is how another process of the plant is doing.
type Node struct {
	Name string `json:"name"`
	// Firm is false for a node that runs buffers.
	Firm    bool              `json:"firm"`
	State   metrics.NodeState `json:"state"`
	Silence float64           `json:"silence_seconds"`
	// Lost is set if the plan is degraded for want of the node.
	Lost bool `json:"lost"`
	// Effect says what its state means for the plan.
	Effect string `json:"effect"`
}

func (n Node) effect() string {
	switch {
	case n.Lost && n.Firm:
		return "Its items make nothing more, and the rest of their demand is unmet"
	case n.Lost:
		return "Its buffers have no capacity"
	case n.State == metrics.NodeReleased:
		return "It has no part in the plan"
	case n.State == metrics.NodeSuspect:
		return "It keeps what it has, and a run that needs it waits"
	}
	return "It takes part in the plan"
}

func (p *Plant) nodes() (nodes []Node) {
	if !p.Shared() {
		return nil
	}
	for _, health := range p.opts.Partner.Health() {
		n := Node{Name: health.Name, Firm: p.opts.Partner.IsFirm(health.Name), State: health.State, Silence: health.HeartbeatAge.Seconds(), Lost: health.Lost}
		n.Effect = n.effect()
		nodes = append(nodes, n)
	}
	return nodes
}

// noteNodes makes one event of a node's loss, and one of its return. The turn must be held.
func (p *Plant) noteNodes() {
	for _, n := range p.nodes() {
		switch was := p.lostNodes[n.Name]; {
		case n.Lost && !was:
			p.notef(Failed, "Lost the node %s. %s", n.Name, n.Effect)
		case was && !n.Lost && n.State != metrics.NodeReleased:
			p.notef(Planned, "The node %s is back", n.Name)
		}
		p.lostNodes[n.Name] = n.Lost
	}
}

func (p *Plant) retire(ctx context.Context, e *actors.Engine, firm string) (*lotsize.Plan, error) {
	if err := p.opts.Partner.Retire(firm); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrRefused, err)
	}
	return e.Wait(ctx)
}
