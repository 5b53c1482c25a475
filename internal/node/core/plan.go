package core

import (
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
	unfit := errors.New("the plant's plan does not fit the firm's items")
	if n.problem == nil {
		return unfit
	}
	horizon := n.problem.Horizon()
	if n.lots == nil {
		n.lots = map[string][]int64{}
	}
	for _, lots := range result.Lots {
		if len(lots.Production) != horizon {
			return unfit
		}
		n.lots[lots.Item] = lots.Production
	}
	if result.More || result.Version != n.version {
		return nil
	}
	if len(result.Capacity) != horizon || result.Frozen < 0 || int(result.Frozen) > horizon {
		return unfit
	}
	n.frozen, n.capacity = max(n.frozen, int(result.Frozen)), result.Capacity
	plan := &lotsize.Plan{Strategy: result.Strategy, Status: lotsize.Status(result.Status), Periods: n.problem.Periods, Problem: n.asPlanned(n.problem)}
	lots := make(map[string][]int64, len(n.problem.Items))
	for i := range n.problem.Items {
		item := &n.problem.Items[i]
		if lots[item.Name] = n.lots[item.Name]; lots[item.Name] == nil {
			return unfit
		}
		cost, unmet := item.Cost(lots[item.Name])
		plan.Cost = plan.Cost.Add(cost)
		plan.Items = append(plan.Items, lotsize.ItemPlan{Name: item.Name, Production: lots[item.Name], Unmet: unmet})
	}
	froze := n.frozen > 0 && (n.plan == nil || n.plan.Problem.Frozen != n.frozen || n.rolling)
	n.plan, n.planned, n.lots, n.rolling = plan, result.Version, lots, false
	if n.keep(slices.Clone(n.versions[len(n.versions)-1:])); froze {
		// The cost of making nothing more has changed.
		n.declare()
	}
	return nil
}
