package actors_test

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// Costs are multiples of a quarter, so that the oracles' float sums are exact.
func drawCost(t *rapid.T, name string, most int) float64 {
	return float64(rapid.IntRange(0, 4*most).Draw(t, name)) / 4
}

func drawSeries(t *rapid.T, name string, horizon, most int) lotsize.Series {
	series := make(lotsize.Series, rapid.SampledFrom([]int{1, 1, horizon}).Draw(t, name+" length"))
	for i := range series {
		series[i] = drawCost(t, name, most)
	}
	return series
}

func drawItem(t *rapid.T, name string, horizon int) lotsize.Item {
	item := lotsize.Item{
		Name:          name,
		Demand:        rapid.SliceOfN(rapid.Int64Range(0, 12), horizon, horizon).Draw(t, "demand"),
		Usage:         rapid.SampledFrom([]float64{1, 1, 2, 3, 0.1, 0.7, 2.5}).Draw(t, "usage"),
		SetupTime:     rapid.SampledFrom([]float64{0, 0, 0, 1, 2.5, 6}).Draw(t, "setup time"),
		InitialStock:  rapid.SampledFrom([]int64{0, 0, 0, 7, -4}).Draw(t, "stock"),
		UnitCost:      drawSeries(t, "unit", horizon, 6),
		SetupCost:     drawSeries(t, "setup", horizon, 20),
		HoldingCost:   drawSeries(t, "holding", horizon, 2),
		BackorderCost: drawSeries(t, "backorder", horizon, 3),
	}
	if rapid.IntRange(0, 3).Draw(t, "has lost-sale cost") > 0 {
		item.LostSaleCost = new(drawCost(t, "lost sale", 30))
	}
	return item
}

func drawProblem(t *rapid.T) *lotsize.Problem {
	horizon, items := rapid.IntRange(1, 9).Draw(t, "periods"), rapid.IntRange(1, 7).Draw(t, "items")
	p := &lotsize.Problem{}
	for range horizon {
		p.Capacity = append(p.Capacity, float64(rapid.IntRange(0, 150*items).Draw(t, "capacity"))/10)
	}
	for i := range items {
		p.Items = append(p.Items, drawItem(t, fmt.Sprint("item-", i), horizon))
	}
	return p
}

// drawChange returns a change of one of the kinds, which the problem may refuse.
func drawChange(t *rapid.T, p *lotsize.Problem, kinds ...lotsize.ChangeKind) lotsize.Change {
	change := lotsize.Change{Kind: rapid.SampledFrom(kinds).Draw(t, "kind")}
	period, name := rapid.IntRange(1, p.Horizon()).Draw(t, "period"), "none"
	if len(p.Items) > 0 {
		name = rapid.SampledFrom(p.Items).Draw(t, "item").Name
	}
	amount := float64(rapid.IntRange(0, 25).Draw(t, "amount"))
	switch change.Kind {
	case lotsize.ChangeCapacity:
		change.Period, change.Set = period, new(2*amount)
	case lotsize.ChangeDemand:
		change.Item, change.Period, change.Set = name, period, &amount
	case lotsize.ChangeCost:
		change.Item, change.Set = name, new(amount/4)
		change.Cost = rapid.SampledFrom([]string{"unit_cost", "setup_cost", "holding_cost", "backorder_cost", "lost_sale_cost"}).Draw(t, "cost")
	case lotsize.ChangeAddItem:
		change.NewItem = new(drawItem(t, fmt.Sprint("new-", amount), p.Horizon()))
	case lotsize.ChangeRemoveItem:
		change.Item = name
	case lotsize.ChangeFreeze:
		change.Through = (period + 1) / 2
	case lotsize.ChangePin:
		change.Item, change.Period, change.Quantity = name, period, new(int64(amount/2))
	case lotsize.ChangeStock:
		change.Item, change.Set = name, new(amount-5)
	case lotsize.ChangeAdvance:
		change.Through, change.Append = period/2, &[]lotsize.NewPeriod{}
		for range rapid.IntRange(0, 2).Draw(t, "new periods") {
			added := lotsize.NewPeriod{Demand: map[string]int64{}}
			for _, item := range p.Items {
				added.Demand[item.Name] = rapid.Int64Range(0, 12).Draw(t, "new demand")
			}
			*change.Append = append(*change.Append, added)
		}
	case lotsize.ChangeRule, lotsize.ChangeReceipt, lotsize.ChangeOvertime, lotsize.ChangeAddResource, lotsize.ChangeRemoveResource, lotsize.ChangeAddRoute, lotsize.ChangeRemoveRoute:
		return drawWideChange(t, p, lotsize.Change{Kind: change.Kind, Item: name, Period: period, Set: new(float64(int(amount) / 3))})
	case lotsize.ChangeUnpin:
		change.Item, change.Period = name, period
		for _, item := range p.Items {
			for _, pin := range item.Pins {
				change.Item, change.Period = item.Name, pin.Period
			}
		}
	}
	if len(p.Resources) > 0 && change.Kind == lotsize.ChangeCapacity {
		change.Resource = rapid.SampledFrom(p.Resources).Draw(t, "resource").Name
	}
	if change.Kind == lotsize.ChangePin && len(p.Resources) > 0 {
		change.Route = "route-0"
	}
	return change
}

var (
	plainKinds = []lotsize.ChangeKind{
		lotsize.ChangeCapacity, lotsize.ChangeCapacity, lotsize.ChangeDemand, lotsize.ChangeCost, lotsize.ChangeAddItem, lotsize.ChangeRemoveItem,
	}
	allKinds     = append([]lotsize.ChangeKind{lotsize.ChangeFreeze, lotsize.ChangePin, lotsize.ChangePin, lotsize.ChangeUnpin}, plainKinds...)
	rollingKinds = append([]lotsize.ChangeKind{lotsize.ChangeAdvance, lotsize.ChangeAdvance, lotsize.ChangeStock}, allKinds...)
)

// drawChanges returns a short list that the engine's problem accepts, and may be empty.
func drawChanges(t *rapid.T, e *actors.Engine, kinds []lotsize.ChangeKind) []lotsize.Change {
	var changes []lotsize.Change
	for range rapid.IntRange(1, 2).Draw(t, "changes") {
		longer := append(slices.Clone(changes), drawChange(t, e.Problem(), kinds...))
		if next, err := e.Problem().Apply(longer, e.Plan()); err == nil && actors.Strategy(e.Plan().Strategy).Check(next) == nil {
			changes = longer
		}
	}
	return changes
}

func chance(t *rapid.T, name string) bool { return rapid.IntRange(0, 2).Draw(t, name) == 0 }

func drawRoute(t *rapid.T, p *lotsize.Problem, number int) lotsize.Route {
	route := lotsize.Route{Name: fmt.Sprint("route-", number)}
	if !chance(t, "item's cost") {
		route.UnitCost = drawSeries(t, "route's cost", p.Horizon(), 6)
	}
	resources := rapid.Permutation(p.Resources).Draw(t, "resources")
	for _, resource := range resources[:rapid.IntRange(1, len(resources)).Draw(t, "uses")] {
		route.Uses = append(route.Uses, lotsize.Use{
			Resource: resource.Name, Usage: rapid.SampledFrom([]float64{0, 0.5, 2}).Draw(t, "usage"),
			SetupTime: rapid.SampledFrom([]*float64{nil, new(0.0), new(3.0)}).Draw(t, "setup time"),
		})
	}
	return route
}

// drawWideProblem draws one with any of the fields that a strategy takes.
func drawWideProblem(t *rapid.T, strategy actors.Strategy) *lotsize.Problem {
	p := drawProblem(t)
	for r := range rapid.IntRange(0, 3).Draw(t, "resources") {
		p.Resources = append(p.Resources, lotsize.Resource{Name: fmt.Sprint("resource-", r), Capacity: rapid.Permutation(p.Capacity).Draw(t, "capacity")})
	}
	if len(p.Resources) > 0 {
		p.Capacity = nil
	}
	for i := range p.Items {
		for j := range rapid.IntRange(1, 3).Draw(t, "routes") * min(len(p.Resources), 1) {
			p.Items[i].Routes = append(p.Items[i].Routes, drawRoute(t, p, j))
		}
	}
	for range rapid.IntRange(0, 3*len(p.Items)).Draw(t, "rules") {
		change := drawChange(t, p, lotsize.ChangeRule, lotsize.ChangeRule, lotsize.ChangeRule, lotsize.ChangeReceipt, lotsize.ChangeOvertime)
		if next, err := p.Apply([]lotsize.Change{change}, nil); err == nil && strategy.Check(next) == nil {
			p = next
		}
	}
	return p
}

func drawWideChange(t *rapid.T, p *lotsize.Problem, c lotsize.Change) lotsize.Change {
	number := rapid.IntRange(0, 3).Draw(t, "number")
	switch c.Kind {
	case lotsize.ChangeRule:
		c.Rule = rapid.SampledFrom([]string{"min_lot", "max_lot", "lot_multiple", "first_period", "last_period", "lead_time", "safety_stock", "max_stock"}).Draw(t, "rule")
		if c.Period = 0; c.Rule == "lead_time" {
			c.Set = new(float64(number))
		}
	case lotsize.ChangeOvertime:
		if c.Item, c.Period = "", 0; number == 0 {
			c.Kind, c.Cost = lotsize.ChangeCost, "overtime_cost"
		}
	case lotsize.ChangeAddResource:
		c.NewResource = &lotsize.Resource{Name: fmt.Sprint("resource-", number), Capacity: slices.Repeat([]float64{5 * *c.Set}, p.Horizon())}
	case lotsize.ChangeRemoveResource:
		c.Resource = fmt.Sprint("resource-", number)
	case lotsize.ChangeRemoveRoute:
		c.Route = fmt.Sprint("route-", number)
	case lotsize.ChangeAddRoute:
		if len(p.Resources) > 0 {
			c.NewRoute = new(drawRoute(t, p, number))
		}
	}
	return c
}

var (
	ruleKinds  = []lotsize.ChangeKind{lotsize.ChangeRule, lotsize.ChangeRule, lotsize.ChangeReceipt, lotsize.ChangeOvertime, lotsize.ChangeCapacity}
	routeKinds = []lotsize.ChangeKind{lotsize.ChangeAddResource, lotsize.ChangeRemoveResource, lotsize.ChangeAddRoute, lotsize.ChangeRemoveRoute}
)
