package lotsize

import (
	"errors"
	"fmt"
	"slices"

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

func (e *editor) changeDemand(it *Item, c Change) error {
	return e.changeUnits(&it.Demand, c, "demand is")
}

func (e *editor) changeReceipt(it *Item, c Change) error {
	if len(it.Receipts) == 0 {
		it.Receipts = make([]int64, e.Horizon())
	}
	return e.changeUnits(&it.Receipts, c, "receipts are")
}

func (e *editor) changeUnits(units *[]int64, c Change, subject string) error {
	first, end, err := e.span(c)
	if err != nil {
		return err
	}
	*units = own(e, *units)
	for t := first; t < end; t++ {
		value, err := c.wholeAmount(float64((*units)[t]), subject)
		if err != nil {
			return err
		}
		(*units)[t] = int64(value)
	}
	return nil
}

// wholeAmount is amount for a quantity. Only one that is scaled is rounded.
func (c Change) wholeAmount(old float64, subject string) (float64, error) {
	value, err := c.amount(old, MaxQuantity)
	value, whole := decimal.Whole(value)
	if err == nil && !whole && c.Scale == nil {
		err = errors.New(subject + " in whole units")
	}
	return value, err
}

func (e *editor) changeCost(it *Item, c Change) error {
	if !slices.Contains(changeableCosts, c.Cost) {
		return fmt.Errorf("there is no cost %q%s", c.Cost, source.Suggest(c.Cost, changeableCosts))
	}
	if c.Resource != "" {
		return errors.New("only overtime_cost takes a resource")
	}
	if c.Route != "" {
		return e.changeRouteCost(it, c)
	}
	leftOut := c.Cost == "shortfall_cost" && it.ShortfallCost == nil || c.Cost == "backorder_cost" && len(it.BackorderCost) == 0 || c.Cost == "lost_sale_cost" && it.LostSaleCost == nil
	if leftOut && (c.Set == nil || c.hasPeriod()) {
		return errors.New("the item has no such cost yet; set it for all periods first")
	}
	if it.series(c.Cost) != nil {
		old := *it.series(c.Cost)
		if c.Cost == "backorder_cost" {
			old = it.Rates().Backorder
		}
		return e.changeSeries(it.series(c.Cost), old, c, c.cost)
	}
	if c.Cost == "shortfall_cost" {
		return changeShortfallCost(it, c)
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

func (c Change) cost(old float64) (float64, error) { return c.amount(min(old, MaxCost), MaxCost) }

// openSpan is span for a change that, without a period, covers all that are not frozen.
func (e *editor) openSpan(c Change) (first, end int, err error) {
	if c.hasPeriod() || c.hasThrough() {
		return e.span(c)
	}
	if e.Frozen == e.Horizon() {
		err = errors.New("every period is frozen")
	}
	return e.Frozen, e.Horizon(), err
}

func (e *editor) changeSeries(into *Series, old Series, c Change, edit func(old float64) (float64, error)) error {
	first, end, err := e.openSpan(c)
	if err != nil {
		return err
	}
	values := make(Series, e.Horizon())
	for t := range values {
		if values[t] = min(old.At(t), MaxCost); t >= first && t < end {
			if values[t], err = edit(values[t]); err != nil {
				return err
			}
		}
	}
	*into = values.compact()
	return nil
}
