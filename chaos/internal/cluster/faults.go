package cluster

import (
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/chaos/fault"
)

// Disturb implements chaos.Cluster.
func (c *Cluster) Disturb(kind fault.Kind, node string) (undo func() error, err error) {
	return c.Harm(fault.Fault{Kind: kind, Node: node})
}

// Harm is Disturb with all that a fault says.
func (c *Cluster) Harm(harm fault.Fault) (undo func() error, err error) {
	p, f := c.process, (*firm)(nil)
	if i := slices.Index(c.opts.Firms, harm.Node); i >= 0 {
		p, f = c.firms[i].process, c.firms[i]
	}
	switch {
	case harm.Kind == fault.PartitionNode || harm.Kind == fault.SlowLink:
		heal := f.hinder(harm, c.sim)
		return func() error {
			heal()
			return nil
		}, nil
	case p.dead:
		return nil, fmt.Errorf("node %s is not running", harm.Node)
	case harm.Kind == fault.PauseNode:
		p.pauses++
		return func() error {
			p.resume()
			return nil
		}, nil
	case f != nil:
		p.dead = true
		// The fault may come from an event of the very agents that closing waits for.
		c.sim.After(0, f.node.Close)
		return func() error { return c.startFirm(f) }, nil
	default:
		p.dead, c.reviving = true, true
		c.sim.After(0, c.plant.Close)
		return func() error { return c.startPlant(c.askAgain) }, nil
	}
}
