package lotsize

import (
	"strings"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// atMost returns a list, or nil if it is too long to allocate.
func atMost(list *source.Node, limit int) *source.Node {
	if list.Len() > limit {
		list.Faultf("has %d entries, and the limit is %d", list.Len(), limit)
		return nil
	}
	return list
}

// decodeResources reads the capacity or the resources, and reports whether the plant is within the limits.
func (p *Problem) decodeResources(root, items *source.Node) bool {
	capacity, resources := root.Get("capacity"), root.Get("resources")
	if resources == nil {
		capacity = root.Need("capacity")
	} else if resources.Kind() == source.List && resources.Len() == 0 {
		resources.Faultf("is empty: a plant needs at least one resource")
		return false
	}
	horizon := capacity.Len()
	for _, resource := range resources.All() {
		horizon = max(horizon, resource.Get("capacity").Len())
	}
	if err := checkResourceCount(resources.Len(), max(horizon, 1)); err != nil || !withinLimits(root, items, horizon) {
		root.Include(err)
		return false
	}
	p.Capacity = capacity.Floats()
	p.Overtime, p.OvertimeCost = decodeSeries(root.Get("overtime"), horizon), decodeSeries(root.Get("overtime_cost"), horizon)
	for _, resource := range resources.All() {
		p.Resources = append(p.Resources, decodeResource(resource))
	}
	return true
}

func decodeResource(n *source.Node) Resource {
	if !n.Fields(append([]string{"name"}, resourceFields...)...) {
		return Resource{}
	}
	r := Resource{Name: n.Need("name").Text(), Capacity: perPeriod(n.Need("capacity")).Floats()}
	r.Overtime, r.OvertimeCost = decodeSeries(n.Get("overtime"), len(r.Capacity)), decodeSeries(n.Get("overtime_cost"), len(r.Capacity))
	return r
}

func decodeRoute(n *source.Node, horizon int) Route {
	if !n.Fields("name", "unit_cost", "setup_cost", "uses") {
		return Route{}
	}
	route := Route{Name: n.Need("name").Text()}
	for _, name := range routeCostNames {
		*route.series(name) = decodeSeries(n.Get(name), horizon)
	}
	for _, use := range atMost(n.Get("uses"), MaxUses).All() {
		use.Fields("resource", "usage", "setup_time")
		route.Uses = append(route.Uses, Use{use.Need("resource").Text(), decodeUsage(use, "the item's"), optionalFloat(use.Get("setup_time"))})
	}
	return route
}

func (it *Item) decodeRules(n *source.Node, p *Problem) {
	for _, name := range plainRules {
		if field := n.Get(name); field != nil {
			it.setRule(name, decodeRule(field, name, p))
		}
	}
	if it.Receipts = perPeriod(n.Get("receipts")).Ints(); len(it.Receipts) == 0 {
		it.Receipts = nil
	}
	for _, name := range levelNames {
		*it.series(name) = decodeSeries(n.Get(name), len(it.Demand))
	}
	it.ShortfallCost = optionalFloat(n.Get("shortfall_cost"))
}

// decodeRule refuses the values that stand for something else in an Item.
func decodeRule(n *source.Node, name string, p *Problem) int64 {
	isPeriod := strings.HasSuffix(name, "_period")
	if isPeriod && n.Kind() == source.Text {
		period, err := p.resolve(0, n.Text())
		if err != nil {
			n.Faultf("%v", err)
		}
		return int64(period)
	}
	if !isPeriod && name != "lead_time" {
		value := n.Int()
		if value == 0 && name != "min_lot" && n.Kind() == source.Number && n.Float() == 0 {
			n.Faultf("must be at least 1; leave it out for no rule")
		}
		return value
	}
	switch value := smallInt(n); {
	case !isPeriod || value > 0 || n.Kind() != source.Number || n.Float() > 0:
		return int64(value)
	case value == 0 && name == "last_period" && p.Elapsed > 0:
		return Passed
	}
	n.Faultf("periods count from 1")
	return 0
}
