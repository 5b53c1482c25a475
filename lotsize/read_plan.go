package lotsize

import (
	"io"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// ReadPlan reads a plan in JSON or YAML, as [ReadProblem] reads a problem. Only
// each item's name and production are required. Whether the plan is feasible is
// for [Check] to say.
func ReadPlan(r io.Reader, name string) (*Plan, error) { return decodePlan(source.Read(r, name)) }

// LoadPlan is [ReadPlan] for a file.
func LoadPlan(path string) (*Plan, error) { return decodePlan(source.Load(path)) }

// UnmarshalJSON is [ReadPlan] for a JSON value.
func (plan *Plan) UnmarshalJSON(data []byte) error { return unmarshal(plan, data, decodePlan) }

func decodePlan(root *source.Node, err error) (*Plan, error) {
	if err != nil {
		return nil, err
	}
	if root.Get("capacity") != nil || root.Get("items").Len() > 0 && firstOf(root.Get("items")).Get("demand") != nil {
		root.Faultf("is a problem, and a plan is needed here")
		return nil, root.Err()
	}
	if !root.Version(formatVersion) || !root.Fields("version", "strategy", "status", "periods", "resources", "cost", "heuristic_cost", "lower_bound",
		"gap", "avoidable_gap", "items", "stats", "replan", "lost", "prices", "unpriced", "fingerprint") {
		return nil, root.Err()
	}
	items := root.Need("items")
	if !withinLimits(root, items, 0) {
		return nil, root.Err()
	}
	plan := &Plan{
		Strategy:      root.Get("strategy").Text(),
		HeuristicCost: optionalFloat(root.Get("heuristic_cost")),
		LowerBound:    optionalFloat(root.Get("lower_bound")),
		Gap:           optionalFloat(root.Get("gap")),
		AvoidableGap:  optionalFloat(root.Get("avoidable_gap")),
		Prices:        atMost(root.Get("prices"), MaxResourcePeriods).Floats(),
		Fingerprint:   root.Get("fingerprint").Text(),
	}
	for _, label := range perPeriod(root.Get("periods")).All() {
		plan.Periods = append(plan.Periods, label.Text())
	}
	for _, name := range atMost(root.Get("resources"), MaxResourcePeriods).All() {
		plan.Resources = append(plan.Resources, name.Text())
	}
	plan.decodeCost(root.Get("cost"))
	plan.decodeRun(root)
	for i, item := range items.All() {
		if i == 0 && !withinLimits(root, items, item.Get("production").Len()) {
			break
		}
		plan.Items = append(plan.Items, decodeItemPlan(item))
	}
	if err := root.Err(); err != nil {
		return nil, err
	}
	return plan, nil
}

func firstOf(list *source.Node) *source.Node {
	for _, n := range list.All() {
		return n
	}
	return nil
}

func (plan *Plan) decodeCost(n *source.Node) {
	total := n
	if n.Kind() != source.Number {
		n.Fields(costNames...)
		total = n.Get("total")
	}
	for k, part := range plan.Cost.parts() {
		field := n.Get(costNames[k])
		if part == &plan.Cost.Total {
			field = total
		}
		if *part = field.Float(); field == nil && k < usualCosts {
			plan.OmittedCosts = append(plan.OmittedCosts, costNames[k])
		} else if field != nil && k >= usualCosts && part != &plan.Cost.Penalty {
			plan.ExtraCosts = append(plan.ExtraCosts, costNames[k])
		}
	}
}

// decodeRun reads what the plan says of the run that made it.
func (plan *Plan) decodeRun(root *source.Node) {
	plan.Status = Status(root.Get("status").OneOf(string(Converged), string(Stopped), string(Degraded)))
	if n := root.Get("stats"); n.Fields("rounds", "messages", "restarts", "seconds") {
		plan.Stats = Stats{
			Rounds: smallInt(n.Get("rounds")), Messages: n.Get("messages").Int(),
			Restarts: n.Get("restarts").Int(), Seconds: n.Get("seconds").Float(),
		}
	}
	if n := root.Get("replan"); n.Fields("agents", "affected", "changed", "lots", "lots_moved", "owners_woken", "buffers_woken", "move_cost", "full_gap", "drifted") {
		count := func(name string) int { return smallInt(n.Get(name)) }
		plan.Replan = &Replan{
			Agents: count("agents"), Affected: count("affected"), Changed: count("changed"),
			Lots: count("lots"), LotsMoved: count("lots_moved"), OwnersWoken: count("owners_woken"), BuffersWoken: count("buffers_woken"),
			MoveCost: optionalFloat(n.Get("move_cost")), FullGap: optionalFloat(n.Get("full_gap")), Drifted: n.Get("drifted").Bool(),
		}
	}
	for _, period := range atMost(root.Get("unpriced"), MaxResourcePeriods).Ints() {
		plan.Unpriced = append(plan.Unpriced, int(period))
	}
	for _, n := range root.Get("lost").All() {
		if n.Fields("role", "item", "period", "resource", "reason") {
			plan.Lost = append(plan.Lost, Loss{
				Role: n.Get("role").Text(), Item: n.Get("item").Text(),
				Period: smallInt(n.Get("period")), Resource: n.Get("resource").Text(), Reason: n.Get("reason").Text(),
			})
		}
	}
}

func decodeItemPlan(n *source.Node) ItemPlan {
	n.Fields("name", "production", "routes", "unmet", "allocations")
	part := ItemPlan{
		Name:         n.Need("name").Text(),
		Production:   perPeriod(n.Need("production")).Ints(),
		Unmet:        n.Get("unmet").Int(),
		UnmetOmitted: n.Get("unmet") == nil,
	}
	for _, route := range atMost(n.Get("routes"), MaxRoutes).All() {
		route.Fields("name", "production")
		part.Routes = append(part.Routes, RoutePlan{route.Need("name").Text(), perPeriod(route.Need("production")).Ints()})
	}
	allocations := n.Get("allocations")
	part.Allocations = slices.Grow(part.Allocations, min(allocations.Len(), MaxPeriods))
	for _, entry := range allocations.All() {
		if a, ok := decodeAllocation(entry); ok {
			part.Allocations = append(part.Allocations, a)
		} else {
			entry.Faultf("must be [due period, period made, quantity, priority], the first three whole numbers, and may end with a route's number")
		}
	}
	return part
}

func decodeAllocation(n *source.Node) (a Allocation, ok bool) {
	if n.Kind() != source.List || n.Len() < 4 || n.Len() > 5 {
		return a, false
	}
	v := append(n.Floats(), 1)
	whole := func(value, most float64) bool { return value == math.Trunc(value) && math.Abs(value) <= most }
	ok = whole(v[0], math.MaxInt32) && whole(v[1], math.MaxInt32) && whole(v[2], maxOutput) && whole(v[4], MaxRoutes)
	return Allocation{Due: int32(v[0]), Made: int32(v[1]), Quantity: int64(v[2]), Priority: v[3], Route: int32(v[4]) - 1}, ok
}
