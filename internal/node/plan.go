package node

import (
	"context"
	"errors"
	"slices"

	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// asPlanned returns a problem with the plant's capacity and its frozen lots.
func (n *Node) asPlanned(own *lotsize.Problem) *lotsize.Problem {
	problem := *own
	problem.Frozen, problem.Items = n.frozen, slices.Clone(own.Items)
	if n.capacity != nil {
		problem.Capacity = n.capacity
	}
	for i := range problem.Items {
		item := &problem.Items[i]
		item.Pins = nil
		for t, made := range n.lots[item.Name] {
			if t < n.frozen && made > 0 {
				item.Pins = append(item.Pins, lotsize.Pin{Period: t + 1, Quantity: made})
			}
		}
	}
	return &problem
}

// takeResult works out the firm's plan, with the costs that only it knows.
func (n *Node) takeResult(result *pb.Result) error {
	misfit := errors.New("the plant's plan does not fit the firm's items")
	if n.problem == nil {
		return misfit
	}
	horizon := n.problem.Horizon()
	for _, lots := range result.Lots {
		if len(lots.Production) != horizon {
			return misfit
		}
		n.lots[lots.Item] = lots.Production
	}
	if result.More || result.Version != n.version {
		return nil
	}
	if len(result.Capacity) != horizon || result.Frozen < 0 || int(result.Frozen) > horizon {
		return misfit
	}
	n.frozen, n.capacity = max(n.frozen, int(result.Frozen)), result.Capacity
	plan := &lotsize.Plan{Strategy: result.Strategy, Status: lotsize.Status(result.Status), Problem: n.asPlanned(n.problem)}
	lots := make(map[string][]int64, len(n.problem.Items))
	for i := range n.problem.Items {
		item := &n.problem.Items[i]
		if lots[item.Name] = n.lots[item.Name]; lots[item.Name] == nil {
			return misfit
		}
		cost, unmet := item.Cost(lots[item.Name])
		plan.Cost = plan.Cost.Add(cost)
		plan.Items = append(plan.Items, lotsize.ItemPlan{Name: item.Name, Production: lots[item.Name], Unmet: unmet})
	}
	n.plan, n.planned, n.lots = plan, result.Version, lots
	n.wake()
	return nil
}

// Plan returns the firm's part of the last plan that it heard of, or nil. Its Problem is set.
func (n *Node) Plan() *lotsize.Plan {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.plan
}

// watchPlans calls OnPlan apart from the gateway, which must not wait for a disk.
func (n *Node) watchPlans(ctx context.Context) {
	n.mu.Lock()
	defer n.mu.Unlock()
	var last *lotsize.Plan
	for n.waitFor(ctx, func() bool { return n.plan != last }) == nil {
		last = n.plan
		n.mu.Unlock()
		n.opts.OnPlan(last)
		n.mu.Lock()
	}
}
