package lotsize

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/source"
)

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

func (e *editor) checkNewRules(period *NewPeriod) error {
	for _, rule := range slices.Sorted(maps.Keys(period.Rules)) {
		if !slices.Contains(periodRules, rule) {
			return fmt.Errorf("a period has no rule %q%s", rule, source.Suggest(rule, periodRules))
		}
		for _, name := range slices.Sorted(maps.Keys(period.Rules[rule])) {
			value := period.Rules[rule][name]
			switch it, err := e.checkValue(rule, name, value, MaxQuantity); {
			case err != nil:
				return err
			case value != math.Trunc(value):
				return fmt.Errorf("its %s for %q must be in whole units", rule, name)
			case rule == "max_stock" && len(it.MaxStock) == 0:
				return fmt.Errorf("%q has no max_stock yet; set it for all periods first", name)
			}
		}
	}
	return nil
}

func (e *editor) checkNewResources(period *NewPeriod) error {
	for _, field := range slices.Sorted(maps.Keys(period.Resources)) {
		most := MaxCapacity
		if field == "overtime_cost" {
			most = MaxCost
		} else if !slices.Contains(resourceFields, field) {
			return fmt.Errorf("a resource has no %q%s", field, source.Suggest(field, resourceFields))
		}
		for _, name := range slices.Sorted(maps.Keys(period.Resources[field])) {
			if name != "" && !e.hasResource(name) {
				return e.noResource(name)
			}
			if cause := outside(period.Resources[field][name], 0, most); cause != "" {
				return fmt.Errorf("its %s%s %s", field, quoted(" for ", name), cause)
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
