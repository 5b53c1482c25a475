package lotsize

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spillover-engine/spillover/lotsize/source"
)

func changeShortfallCost(it *Item, c Change) error {
	if c.hasPeriod() || c.hasThrough() {
		return errors.New("this cost is the same in every period, so it takes none")
	}
	cost, err := c.cost(*cmp.Or(it.ShortfallCost, new(0.0)))
	it.ShortfallCost = &cost
	return err
}

func (e *editor) changeRule(it *Item, c Change) error {
	amounts := cmp.Or(c.Set, c.Scale, c.Add) != nil
	switch {
	case !slices.Contains(changeableRules, c.Rule):
		return fmt.Errorf("there is no rule %q%s", c.Rule, source.Suggest(c.Rule, changeableRules))
	case c.Clear && (amounts || c.hasPeriod() || c.hasThrough()):
		return errors.New("clear takes the whole rule away, so it has no amount and no period")
	case slices.Contains(levelNames, c.Rule):
		return e.changeLevel(it, c)
	}
	value, err := e.ruleValue(it, c, amounts)
	if err != nil {
		return err
	}
	if t, made := e.firstFrozenLot(it); made && c.Rule == "lead_time" && value != it.rule(c.Rule) {
		return fmt.Errorf("that would move the arrival of what was made in %s, which is frozen; advance past it first", e.periodName(t))
	}
	it.setRule(c.Rule, value)
	return nil
}

func (e *editor) ruleValue(it *Item, c Change, amounts bool) (int64, error) {
	isPeriod := strings.HasSuffix(c.Rule, "_period")
	switch {
	case c.Clear:
		return 0, nil
	case isPeriod && c.hasPeriod() && !amounts && !c.hasThrough():
		period, err := e.resolve(c.Period, c.PeriodLabel)
		return int64(period), err
	case c.hasPeriod() || c.hasThrough():
		return 0, errors.New("this rule is the same in every period, so it takes an amount or a period, not both")
	case c.Set == nil && it.rule(c.Rule) == 0 && (c.Rule == "max_lot" || c.Rule == "last_period"):
		return 0, errors.New("the item has no such rule yet; set it first")
	}
	old := it.rule(c.Rule)
	if c.Rule == "first_period" {
		old = max(old, 1)
	}
	value, err := c.wholeAmount(float64(max(old, 0)), "it is")
	if err == nil && value == 0 && c.Rule != "min_lot" && c.Rule != "lead_time" {
		err = errors.New("it must be at least 1; clear takes the rule away")
	}
	return int64(value), err
}

func (e *editor) changeLevel(it *Item, c Change) error {
	level := it.series(c.Rule)
	switch {
	case c.Clear && (c.Rule == "max_stock" || e.Frozen == 0):
		*level = nil
		return nil
	case c.Clear:
		// What the frozen periods fell short by stays on the books.
		c.Set = new(0.0)
	case c.Rule == "max_stock" && len(*level) == 0 && (c.Set == nil || c.hasPeriod()):
		return errors.New("the item has no such rule yet; set it for all periods first")
	}
	old := *level
	if len(old) == 0 && c.Rule == "max_stock" {
		// A ceiling has no bearing on a frozen period, unless it is under the safety stock.
		old = Series{max(*c.Set, it.SafetyStock.peak())}
	}
	return e.changeSeries(level, old, c, func(old float64) (float64, error) { return c.wholeAmount(old, "stock is") })
}
