package draw

import (
	"slices"
	"time"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
)

// spread puts an experiment's items on nodes, and draws what befalls those.
func (d dice) spread(e *chaos.Experiment) {
	e.Nodes, e.Grace, e.Runtime = []string{"acme", "bolt", "cog"}[:d.roll(3)], 12*time.Second, chaos.Simulated
	// Time is counted in heartbeats here, and a quick watchdog would be all that the run did.
	e.Timeout, e.Supervision.Watchdog = 2*time.Minute, time.Second
	for i := 0; e.Rolling != nil && i < len(e.Problem.Items); i++ {
		item := &e.Problem.Items[i]
		all := []*lotsize.Series{&item.UnitCost, &item.SetupCost, &item.HoldingCost, &item.BackorderCost, &item.SafetyStock}
		item.MaxStock = nil
		for j := range item.Routes {
			all = append(all, &item.Routes[j].UnitCost, &item.Routes[j].SetupCost)
		}
		for _, costs := range all {
			*costs = (*costs)[:min(len(*costs), 1)]
		}
	}
	for range d.roll(3) {
		e.Faults = append(e.Faults, d.nodeFailure(e))
	}
}

func (d dice) nodeFailure(e *chaos.Experiment) fault.Fault {
	f := fault.Fault{Node: pick(d, e.Nodes...), When: d.trigger(e), Kind: pick(d, fault.KillNode, fault.KillNode, fault.KillNode, fault.PauseNode, fault.PartitionNode, fault.SlowLink)}
	// Some outlast a connection's patience, and a few the grace.
	f.When.For = pick(d, time.Millisecond, 30*time.Millisecond, 30*time.Millisecond, 300*time.Millisecond, 300*time.Millisecond, 2*time.Second, 6*time.Second, 15*time.Second)
	switch f.Kind {
	case fault.PartitionNode:
		f.Direction = pick(d, "", fault.ToPlant, fault.FromPlant)
	case fault.SlowLink:
		f.Max, f.Bandwidth = pick(d, time.Millisecond, 400*time.Millisecond), pick(d, 0.0, 32_000)
	default:
		// A plant with no plan yet waits for all its firms, so it cannot restart once one is gone for good.
		has := func(test func(fault.Fault) bool) bool { return slices.ContainsFunc(e.Faults, test) }
		if d.oneIn(5) && !has(func(f fault.Fault) bool { return f.When.For == 0 }) {
			f.Node = fault.Plant
		} else if f.Kind == fault.KillNode && e.Rolling == nil && d.oneIn(10) && !has(func(f fault.Fault) bool { return f.Node == fault.Plant }) {
			f.When.For = 0
		}
	}
	return f
}
