package core

import (
	"errors"
	"slices"

	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// inPlant returns a problem with the plant's resources. An item that has come
// without routes gets the one that the plant has since spelled out for it.
func (n *Node) inPlant(own *lotsize.Problem) *lotsize.Problem {
	problem := *own
	if problem.Items = slices.Clone(own.Items); n.resources == nil {
		return &problem
	}
	first := n.resources[0]
	problem.Capacity, problem.Overtime, problem.OvertimeCost, problem.Resources = nil, nil, nil, n.resources
	if first.Name == "" {
		problem.Capacity, problem.Overtime, problem.Resources = first.Capacity, first.Overtime, nil
	}
	for i := range problem.Items {
		item := &problem.Items[i]
		if ran := n.lots[item.Name].Routes; len(item.Routes) == 0 && len(ran) == 1 && ran[0].Name == first.Name {
			item.Routes = []lotsize.Route{{Name: first.Name, Uses: []lotsize.Use{{Resource: first.Name}}}}
		}
	}
	return &problem
}

// asPlanned is inPlant with the frozen lots.
func (n *Node) asPlanned(own *lotsize.Problem) *lotsize.Problem {
	problem := n.inPlant(own)
	problem.Frozen = n.frozen
	for i := range problem.Items {
		item := &problem.Items[i]
		item.Pins = nil
		made, routes := n.frozenLots(item), item.AllRoutes()
		for t := range min(n.frozen, len(item.Demand)) {
			for j, route := range routes {
				if lot := made[j*len(item.Demand)+t]; lot > 0 {
					item.Pins = append(item.Pins, lotsize.Pin{Period: t + 1, Quantity: lot, Route: route.Name})
				}
			}
		}
	}
	return problem
}

// frozenLots returns an item's lots if it makes nothing more.
func (n *Node) frozenLots(item *lotsize.Item) []int64 {
	horizon, part := len(item.Demand), n.lots[item.Name]
	made := make([]int64, max(len(item.Routes), 1)*horizon)
	if len(part.Production) == horizon {
		for at, lot := range item.Lots(&part) {
			if at%horizon < n.frozen {
				made[at] = lot
			}
		}
	}
	return made
}

// takeResult works out the firm's plan, with the costs that only it knows.
func (n *Node) takeResult(result *pb.Result) error {
	unfit := errors.New("the plant's plan does not fit the firm's items")
	if n.problem == nil {
		return unfit
	}
	horizon := n.problem.Horizon()
	if n.lots == nil {
		n.lots = map[string]lotsize.ItemPlan{}
	}
	for _, lots := range result.Lots {
		if len(lots.Production) != max(len(lots.Routes), 1)*horizon {
			return unfit
		}
		shape := lotsize.Item{Name: lots.Item}
		for _, name := range lots.Routes {
			shape.Routes = append(shape.Routes, lotsize.Route{Name: name})
		}
		n.lots[lots.Item] = shape.Part(lots.Production)
	}
	if result.More || result.Version != n.version {
		return nil
	}
	if len(result.Resources) == 0 || result.Frozen < 0 || int(result.Frozen) > horizon {
		return unfit
	}
	var resources []lotsize.Resource
	for _, r := range result.Resources {
		if len(r.Capacity) != horizon || len(r.Overtime) > 1 && len(r.Overtime) != horizon {
			return unfit
		}
		resources = append(resources, lotsize.Resource{Name: r.Name, Capacity: r.Capacity, Overtime: r.Overtime})
	}
	n.frozen, n.resources = max(n.frozen, int(result.Frozen)), resources
	problem := n.asPlanned(n.problem)
	plan := &lotsize.Plan{
		Strategy: result.Strategy, Status: lotsize.Status(result.Status), Periods: problem.Periods, Problem: problem,
		Resources: resourceNames(problem), ExtraCosts: problem.ExtraCosts(),
	}
	lots := make(map[string]lotsize.ItemPlan, len(problem.Items))
	for i := range problem.Items {
		item := &problem.Items[i]
		told, known := n.lots[item.Name]
		if !known {
			return unfit
		}
		part := item.Part(item.Lots(&told))
		var cost lotsize.Cost
		cost, part.Unmet = item.Cost(item.Lots(&told))
		plan.Cost, plan.Items, lots[item.Name] = plan.Cost.Add(cost), append(plan.Items, part), told
	}
	froze := n.frozen > 0 && (n.plan == nil || n.plan.Problem.Frozen != n.frozen || n.rolling)
	n.plan, n.planned, n.lots, n.rolling = plan, result.Version, lots, false
	if n.keep(slices.Clone(n.versions[len(n.versions)-1:])); froze {
		// The cost of making nothing more has changed.
		n.declare()
	}
	return nil
}
