package lotsize

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// A NewPeriod is one that an advance adds to the horizon.
type NewPeriod struct {
	// Label is needed if the problem has labels, and must follow the last of them.
	Label string
	// Capacity defaults to the horizon's commonest.
	Capacity *float64
	// Demand is by item, and defaults to none.
	Demand map[string]int64
	// Costs are by the cost's name in files, such as "unit_cost", and then by
	// item. They default to the last period's.
	Costs map[string]map[string]float64
}

// advance adds the new periods first, so that their defaults come from the whole horizon.
func (e *editor) advance(c Change) (err error) {
	through := 0
	switch {
	case c.hasPeriod():
		return errors.New("an advance takes through, not period")
	case c.hasThrough():
		if through, err = e.resolve(c.Through, c.ThroughLabel); err != nil {
			return err
		}
	case c.appended() == nil:
		return errors.New("it needs through, append or both")
	}
	horizon := e.Horizon() - through + len(c.appended())
	if horizon == 0 {
		return errors.New("that would leave no period; append one")
	}
	if err := CheckSize(len(e.Items), horizon); err != nil {
		return err
	}
	// Later changes of the list are judged as if a refused one had not been there.
	next := e.Problem
	next.Items = slices.Clone(e.Items)
	if err := e.extend(&next, c.appended(), through); err != nil {
		return err
	}
	for i := range next.Items {
		if it := &next.Items[i]; it.Name != "" && through > 0 {
			if err := e.pass(it, through); err != nil {
				return err
			}
		}
	}
	next.Capacity, next.Periods = next.Capacity[through:], next.Periods[min(through, len(next.Periods)):]
	next.Frozen, next.Elapsed = max(next.Frozen-through, 0), next.Elapsed+through
	tightened := map[int]int{}
	for t, change := range e.tightened {
		if t >= through {
			tightened[t-through] = change
		}
	}
	e.Problem, e.tightened = next, tightened
	return nil
}

func (c Change) appended() []NewPeriod {
	if c.Append == nil || len(*c.Append) == 0 {
		return nil
	}
	return *c.Append
}

// pass drops an item's first periods, and carries their closing stock.
func (e *editor) pass(it *Item, through int) (err error) {
	var planned []int64
	if through > e.Frozen {
		if planned, err = e.lots(it.Name); err != nil {
			return err
		}
	}
	for t, demand := range it.Demand[:through] {
		made := it.pinned(t)
		if _, pinned := it.findPin(t); !pinned && t >= e.Frozen {
			made = planned[t]
		}
		it.InitialStock += made - demand
	}
	if cause := outside(float64(it.InitialStock), -MaxQuantity, MaxQuantity); cause != "" {
		return fmt.Errorf("the closing stock of %q %s", it.Name, cause)
	}
	it.Demand = it.Demand[through:]
	for _, name := range seriesNames {
		if s := it.series(name); len(*s) > 1 {
			*s = (*s)[through:].compact()
		}
	}
	first, _ := it.findPin(through)
	pins := it.Pins[first:]
	it.Pins = nil
	for _, pin := range pins {
		it.Pins = append(it.Pins, Pin{pin.Period - through, pin.Quantity})
	}
	return nil
}

// compact returns one number for a cost that is the same in every period.
func (s Series) compact() Series {
	if slices.Min(s) == slices.Max(s) {
		return Series{s[0]}
	}
	return s
}

// extend adds periods to a problem whose first few are about to be dropped.
func (e *editor) extend(p *Problem, periods []NewPeriod, dropped int) error {
	if periods == nil {
		return nil
	}
	old, usual := p.Horizon(), commonest(p.Capacity)
	p.Capacity, p.Periods = slices.Clone(p.Capacity), slices.Clone(p.Periods)
	for k, period := range periods {
		if err := e.checkNew(p.Periods, dropped, &period); err != nil {
			return fmt.Errorf("append[%d]: %w", k, err)
		}
		if p.Capacity = append(p.Capacity, *cmp.Or(period.Capacity, &usual)); period.Label != "" {
			p.Periods = append(p.Periods, period.Label)
		}
	}
	for i := range p.Items {
		it := &p.Items[i]
		it.Demand = slices.Clip(it.Demand)
		for _, period := range periods {
			it.Demand = append(it.Demand, period.Demand[it.Name])
		}
		for _, name := range seriesNames {
			it.series(name).extend(old, periods, name, it.Name)
		}
	}
	return nil
}

func (s *Series) extend(horizon int, periods []NewPeriod, cost, item string) {
	if len(*s) <= 1 && !slices.ContainsFunc(periods, func(p NewPeriod) bool { _, stated := p.Costs[cost][item]; return stated }) {
		return
	}
	longer := make(Series, horizon, horizon+len(periods))
	for t := range longer {
		longer[t] = s.At(t)
	}
	for _, period := range periods {
		value, stated := period.Costs[cost][item]
		if !stated {
			value = longer[len(longer)-1]
		}
		longer = append(longer, value)
	}
	*s = longer.compact()
}

// commonest returns the value that comes most often, and of several such the latest.
func commonest(values []float64) (value float64) {
	counts := map[float64]int{}
	for _, v := range values {
		if counts[v]++; counts[v] >= counts[value] {
			value = v
		}
	}
	return value
}

func (e *editor) checkNew(labels []string, dropped int, period *NewPeriod) error {
	switch label := period.Label; {
	case len(labels) == 0 && label != "":
		return fmt.Errorf("the periods have no labels, so the new one cannot be %q", label)
	case len(labels) > 0 && label == "":
		return fmt.Errorf("it needs a label, to follow %q", labels[len(labels)-1])
	case len(label) > MaxNameBytes:
		return fmt.Errorf("its label has more than %d bytes", MaxNameBytes)
	case label != "" && slices.Contains(labels[dropped:], label):
		return fmt.Errorf("there is already a period %q", label)
	case label != "":
		if due := successor(labels, label); due != label {
			return fmt.Errorf("%q leaves a gap in the labels: after %q comes %q", label, labels[len(labels)-1], due)
		}
	}
	if period.Capacity != nil {
		if cause := outside(*period.Capacity, 0, MaxCapacity); cause != "" {
			return errors.New("its capacity " + cause)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(period.Demand)) {
		if _, err := e.checkValue("demand", name, float64(period.Demand[name]), MaxQuantity); err != nil {
			return err
		}
	}
	for _, cost := range slices.Sorted(maps.Keys(period.Costs)) {
		if !slices.Contains(seriesNames, cost) {
			return fmt.Errorf("a period has no cost %q%s", cost, source.Suggest(cost, seriesNames))
		}
		for _, name := range slices.Sorted(maps.Keys(period.Costs[cost])) {
			it, err := e.checkValue(cost, name, period.Costs[cost][name], MaxCost)
			if err != nil {
				return err
			}
			if cost == "backorder_cost" && len(it.BackorderCost) == 0 {
				return fmt.Errorf("%q has no backorder_cost yet; set it for all periods first", name)
			}
		}
	}
	return nil
}

func (e *editor) checkValue(field, item string, value, most float64) (*Item, error) {
	i, found := e.find(item)
	if !found {
		return nil, fmt.Errorf("its %s names %q, and there is no such item%s", field, item, source.Suggest(item, e.names()))
	}
	if cause := outside(value, 0, most); cause != "" {
		return nil, fmt.Errorf("its %s for %q %s", field, item, cause)
	}
	return &e.Items[i], nil
}

func (e *editor) countStock(it *Item, c Change) error {
	switch {
	case c.Set == nil || !c.hasOneAmount() || c.hasPeriod() || c.hasThrough():
		return errors.New("a stock count takes set, and nothing else")
	case e.Frozen > 0:
		return fmt.Errorf("the stock at the start lies before the frozen periods; advance through %s first", e.periodName(e.Frozen-1))
	}
	if cause := outside(*c.Set, -MaxQuantity, MaxQuantity); cause != "" {
		return errors.New("the count " + cause)
	}
	count, whole := decimal.Whole(*c.Set)
	if !whole {
		return errors.New("stock is in whole units")
	}
	it.InitialStock = int64(count)
	return nil
}
