package draw

import (
	"fmt"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
)

// A rolling experiment takes the first kinds alone.
var (
	editingKinds = []lotsize.ChangeKind{
		lotsize.ChangeCapacity, lotsize.ChangeCapacity, lotsize.ChangeCapacity, lotsize.ChangeDemand, lotsize.ChangeDemand,
		lotsize.ChangeCost, lotsize.ChangePin, lotsize.ChangePin, lotsize.ChangeUnpin,
	}
	otherKinds = []lotsize.ChangeKind{
		lotsize.ChangeFreeze, lotsize.ChangeAddItem, lotsize.ChangeRemoveItem, lotsize.ChangeAdvance, lotsize.ChangeAdvance, lotsize.ChangeAdvance, lotsize.ChangeStock,
	}
)

func (d dice) change(e *chaos.Experiment) fault.Fault {
	horizon, item := e.Problem.Horizon(), pick(d, e.Problem.Items...)
	c := lotsize.Change{Item: item.Name, Period: d.roll(horizon), Kind: pick(d, editingKinds...)}
	if e.Rolling == nil && d.IntN(5) < 2 {
		c.Kind = pick(d, otherKinds...)
	}
	// A plain plant sometimes gains its first rule while it runs.
	if kinds := d.widerKinds(e); len(kinds) > 0 && d.oneIn(3) && (e.Problem.Version() > 1 || d.oneIn(3) && e.Nodes == nil) {
		c.Kind = pick(d, kinds...)
	}
	switch c.Kind {
	case lotsize.ChangeAdvance:
		c = d.advance(e)
	case lotsize.ChangeStock:
		c.Period, c.Set = 0, new(float64(d.IntN(25)-5))
	case lotsize.ChangeCapacity:
		c.Item, c.Scale = "", new(pick(d, 0, 0.3, 0.7, 1.5, 4))
		if c.Resource = d.someResource(e.Problem); d.oneIn(4) {
			c.Through = c.Period + d.IntN(horizon-c.Period+1)
		}
	case lotsize.ChangeDemand:
		c.Set = new(float64(pick(d, 0, 1, 7, 25)))
	case lotsize.ChangeCost:
		c.Period, c.Set = 0, new(float64(d.IntN(20)))
		c.Cost = pick(d, "unit_cost", "setup_cost", "holding_cost", "backorder_cost", "lost_sale_cost", "surplus_cost")
		if e.Problem.Version() > 1 && d.oneIn(2) {
			d.widerCost(&c, e, &item)
		}
	case lotsize.ChangeFreeze:
		c = lotsize.Change{Kind: c.Kind, Through: d.roll((horizon + 1) / 2)}
	case lotsize.ChangePin:
		c.Quantity = pick(d, nil, new(int64(0)), new(d.Int64N(12)))
		if !d.oneIn(4) {
			c.Route = d.anyRoute(&item)
		}
	case lotsize.ChangeAddItem:
		c = lotsize.Change{Kind: c.Kind, NewItem: new(d.item(fmt.Sprintf("added-%d", len(e.Faults)), e.Problem))}
	case lotsize.ChangeRemoveItem:
		c.Period = 0
	case lotsize.ChangeUnpin:
		for _, f := range e.Faults {
			if f.Change != nil && f.Change.Kind == lotsize.ChangePin {
				c.Item, c.Period, c.PeriodLabel = f.Change.Item, f.Change.Period, f.Change.PeriodLabel
				c.Route = pick(d, "", f.Change.Route)
			}
		}
	default:
		d.widerChange(&c, e, &item)
	}
	if c.PeriodLabel == "" {
		c.Period, c.PeriodLabel = d.period(e.Problem, c.Period)
	}
	c.Through, c.ThroughLabel = d.period(e.Problem, c.Through)
	f := fault.Fault{Kind: fault.Kind(c.Kind), Change: &c, When: d.trigger(e)}
	if d.oneIn(10) {
		f.When.Rate, f.When.Times = 0.5, d.roll(3)
	}
	return f
}

// advance may close periods, add some or both. Its labels follow those of the advances before it.
func (d dice) advance(e *chaos.Experiment) lotsize.Change {
	c, last := lotsize.Change{Kind: lotsize.ChangeAdvance, Through: pick(d, 0, 1, 1, 1, 2, e.Problem.Horizon())}, e.Problem.Horizon()
	for _, f := range e.Faults {
		if f.Change != nil && f.Change.Append != nil {
			last += len(*f.Change.Append)
		}
	}
	var periods []lotsize.NewPeriod
	for range pick(d, 0, 1, 1, 1, 2) {
		period := lotsize.NewPeriod{Capacity: pick(d, nil, new(float64(d.IntN(40)))), Demand: map[string]int64{}}
		if last++; len(e.Problem.Periods) > 0 {
			period.Label = label(last)
		}
		for range d.IntN(4) {
			period.Demand[pick(d, e.Problem.Items...).Name] = d.Int64N(13)
		}
		if d.oneIn(4) && e.Nodes == nil {
			period.Costs = map[string]map[string]float64{"setup_cost": {pick(d, e.Problem.Items...).Name: float64(d.IntN(40))}}
		}
		d.widerPeriod(&period, e)
		periods = append(periods, period)
	}
	if periods != nil {
		c.Append = &periods
	}
	return c
}
