package draw

import (
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/lotsize"
)

// widerKinds lists the changes of rules and resources that an experiment can take.
func (d dice) widerKinds(e *chaos.Experiment) (kinds []lotsize.ChangeKind) {
	if d.strategy.Takes("overtime") {
		kinds = append(kinds, lotsize.ChangeOvertime)
	}
	if !d.strategy.Takes("receipts") {
		return kinds
	}
	if kinds = append(kinds, lotsize.ChangeReceipt); e.Rolling != nil {
		return kinds
	}
	if kinds = append(kinds, lotsize.ChangeRule, lotsize.ChangeRule, lotsize.ChangeRule); len(e.Problem.Resources) > 0 {
		kinds = append(kinds, slices.Repeat([]lotsize.ChangeKind{lotsize.ChangeAddResource, lotsize.ChangeRemoveResource, lotsize.ChangeAddRoute, lotsize.ChangeRemoveRoute}, 2)...)
	}
	return kinds
}

// widerChange fills in a change of one of those kinds.
func (d dice) widerChange(c *lotsize.Change, e *chaos.Experiment, item *lotsize.Item) {
	horizon, name := e.Problem.Horizon(), fmt.Sprintf("added-%d", len(e.Faults))
	// Later changes may use the resources that earlier ones have added.
	grown := &lotsize.Problem{Resources: slices.Clone(e.Problem.Resources)}
	for _, f := range e.Faults {
		if f.Change != nil && f.Change.NewResource != nil {
			grown.Resources = append(grown.Resources, *f.Change.NewResource)
		}
	}
	switch c.Kind {
	case lotsize.ChangeRule:
		d.ruleChange(c, horizon)
	case lotsize.ChangeReceipt:
		c.Set = new(pick(d, 0.0, 2, 9, 30))
	case lotsize.ChangeOvertime:
		*c = lotsize.Change{Kind: c.Kind, Resource: d.someResource(e.Problem), Period: pick(d, 0, c.Period), Set: new(pick(d, 0, 1.5, 10))}
	case lotsize.ChangeAddResource:
		*c = lotsize.Change{Kind: c.Kind, NewResource: new(d.resource(name, len(e.Problem.Items), horizon, true))}
	case lotsize.ChangeRemoveResource:
		*c = lotsize.Change{Kind: c.Kind, Resource: pick(d, grown.Resources...).Name}
	case lotsize.ChangeAddRoute:
		c.Period, c.NewRoute = 0, new(d.route(name, grown))
	case lotsize.ChangeRemoveRoute:
		c.Period, c.Route = 0, d.anyRoute(item)
	}
}

func (d dice) widerCost(c *lotsize.Change, e *chaos.Experiment, item *lotsize.Item) {
	switch {
	case len(item.SafetyStock) > 0 && e.Rolling == nil:
		c.Cost, c.Set = "shortfall_cost", new(pick(d, 0, 0.5, 3))
	case e.Problem.HasOvertime() && d.oneIn(2):
		c.Cost, c.Item, c.Resource = "overtime_cost", "", d.someResource(e.Problem)
	case len(item.Routes) > 0:
		c.Cost, c.Route = pick(d, "unit_cost", "setup_cost"), d.anyRoute(item)
	}
}

// widerPeriod lets a new period state something of a resource, and of an item's supply or stock.
func (d dice) widerPeriod(period *lotsize.NewPeriod, e *chaos.Experiment) {
	if name := d.someResource(e.Problem); name != "" && period.Capacity == nil {
		if field := pick(d, "capacity", "capacity", "overtime"); d.strategy.Takes(field) {
			period.Resources = map[string]map[string]float64{field: {name: float64(d.IntN(30))}}
		}
	}
	if rule := pick(d, "receipts", "safety_stock", "max_stock"); d.rules && d.strategy.Takes(rule) && d.oneIn(3) && e.Nodes == nil {
		period.Rules = map[string]map[string]float64{rule: {pick(d, e.Problem.Items...).Name: float64(d.ruleValue(rule, 1))}}
	}
}
