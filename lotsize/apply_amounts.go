package lotsize

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/lotsize/decimal"
	"github.com/spillover-engine/spillover/lotsize/source"
)

const needsOneAmount = "needs exactly one of set, scale and add"

func (c Change) hasOneAmount() bool {
	given := 0
	for _, amount := range []*float64{c.Set, c.Scale, c.Add} {
		if amount != nil {
			given++
		}
	}
	return given == 1
}

// amount returns what the change makes of a value, which must end up from 0 to most.
func (c Change) amount(old, most float64) (float64, error) {
	var value float64
	switch {
	case !c.hasOneAmount():
		return 0, errors.New("it " + needsOneAmount)
	case c.Set != nil:
		value = *c.Set
	case c.Add != nil:
		value = decimal.Tidy(old + *c.Add)
	case *c.Scale < 0:
		return 0, errors.New("a scale must not be negative")
	default:
		value = decimal.Tidy(old * *c.Scale)
	}
	if cause := outside(value, 0, most); cause != "" {
		return 0, errors.New("the new value " + cause)
	}
	return value, nil
}

func (e *editor) changeCapacity(c Change) error {
	first, end, err := e.span(c)
	if err != nil {
		return err
	}
	for t := first; t < end; t++ {
		capacity, err := c.amount(e.Capacity[t], MaxCapacity)
		if err != nil {
			return err
		}
		if c.Scale != nil {
			capacity, _ = strconv.ParseFloat(strconv.FormatFloat(capacity, 'f', 6, 64), 64)
		}
		if capacity < e.Capacity[t] {
			e.tightened[t] = e.change
		}
		e.Capacity[t] = capacity
	}
	return nil
}

func (e *editor) changeDemand(it *Item, c Change) error {
	first, end, err := e.span(c)
	if err != nil {
		return err
	}
	it.Demand = own(e, it.Demand)
	for t := first; t < end; t++ {
		demand, err := c.amount(float64(it.Demand[t]), MaxQuantity)
		if err != nil {
			return err
		}
		demand, whole := decimal.Whole(demand)
		if !whole && c.Scale == nil {
			return errors.New("demand is in whole units")
		}
		it.Demand[t] = int64(demand)
	}
	return nil
}

func (e *editor) changeCost(it *Item, c Change) error {
	if !slices.Contains(changeableCosts, c.Cost) {
		return fmt.Errorf("there is no cost %q%s", c.Cost, source.Suggest(c.Cost, changeableCosts))
	}
	leftOut := c.Cost == "backorder_cost" && len(it.BackorderCost) == 0 || c.Cost == "lost_sale_cost" && it.LostSaleCost == nil
	if leftOut && (c.Set == nil || c.hasPeriod()) {
		return errors.New("the item has no such cost yet; set it for all periods first")
	}
	if it.series(c.Cost) != nil {
		return e.changeSeries(it, c)
	}
	if c.hasPeriod() || c.hasThrough() {
		return errors.New("this cost is charged after the last period, so it takes no period")
	}
	old := it.SurplusCost
	if c.Cost == "lost_sale_cost" {
		old = it.Rates().LostSale
	}
	cost, err := c.amount(old, MaxCost)
	if c.Cost == "lost_sale_cost" {
		it.LostSaleCost = &cost
	} else {
		it.SurplusCost = cost
	}
	return err
}

func (e *editor) changeSeries(it *Item, c Change) (err error) {
	first, end := e.Frozen, e.Horizon()
	if c.hasPeriod() || c.hasThrough() {
		if first, end, err = e.span(c); err != nil {
			return err
		}
	} else if first == end {
		return errors.New("every period is frozen")
	}
	old := *it.series(c.Cost)
	if c.Cost == "backorder_cost" {
		old = it.Rates().Backorder
	}
	costs := make(Series, e.Horizon())
	for t := range costs {
		if costs[t] = min(old.At(t), MaxCost); t >= first && t < end {
			if costs[t], err = c.amount(costs[t], MaxCost); err != nil {
				return err
			}
		}
	}
	*it.series(c.Cost) = costs.compact()
	return nil
}
