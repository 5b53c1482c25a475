package lotsize

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// extend adds periods to a problem whose first few are about to be dropped.
func (e *editor) extend(p *Problem, periods []NewPeriod, dropped int) error {
	if periods == nil {
		return nil
	}
	old := p.Horizon()
	p.Periods = slices.Clone(p.Periods)
	for k, period := range periods {
		if err := cmp.Or(e.checkNew(p.Periods, dropped, &period), e.checkNewRules(&period), e.checkNewResources(&period)); err != nil {
			return fmt.Errorf("append[%d]: %w", k, err)
		}
		if period.Label != "" {
			p.Periods = append(p.Periods, period.Label)
		}
	}
	for i := range p.Items {
		if it := &p.Items[i]; it.Name != "" {
			it.extend(periods)
		}
	}
	for _, period := range periods {
		for _, byItem := range slices.Concat(slices.Collect(maps.Values(period.Rules)), slices.Collect(maps.Values(period.Costs))) {
			for name := range byItem {
				e.touched[name] = e.change
			}
		}
	}
	return p.editResources("", func(r *Resource) error {
		r.extend(old, periods)
		return nil
	})
}

func (it *Item) extend(periods []NewPeriod) {
	old, receipts := len(it.Demand), make([]int64, len(it.Demand)+len(periods))
	copy(receipts, it.Receipts)
	it.Demand = slices.Clip(it.Demand)
	for k, period := range periods {
		it.Demand, receipts[old+k] = append(it.Demand, period.Demand[it.Name]), int64(period.Rules["receipts"][it.Name])
	}
	if it.Receipts = receipts; slices.Max(receipts) == 0 {
		it.Receipts = nil
	}
	it.eachSeries(func(name string, s *Series) {
		s.extend(old, periods, false, func(period *NewPeriod) (float64, bool) {
			if cost, stated := period.Costs[name][it.Name]; stated {
				return cost, true
			}
			level, stated := period.Rules[name][it.Name]
			return level, stated
		})
	})
}

func (r *Resource) extend(old int, periods []NewPeriod) {
	for _, name := range resourceFields {
		r.series(name).extend(old, periods, name != "overtime_cost", func(period *NewPeriod) (float64, bool) {
			if value, stated := period.Resources[name][r.Name]; stated {
				return value, true
			}
			if name == "capacity" && period.Capacity != nil {
				return *period.Capacity, true
			}
			value, stated := period.Resources[name][""]
			return value, stated
		})
	}
	if len(r.Capacity) == 1 {
		r.Capacity = slices.Repeat(r.Capacity, old+len(periods))
	}
}

// extend adds what the new periods state, or else the commonest value or the last.
func (s *Series) extend(horizon int, periods []NewPeriod, useCommonest bool, stated func(*NewPeriod) (float64, bool)) {
	if len(*s) <= 1 && !slices.ContainsFunc(periods, func(p NewPeriod) bool { _, ok := stated(&p); return ok }) {
		return
	}
	longer := make(Series, horizon, horizon+len(periods))
	for t := range longer {
		longer[t] = s.At(t)
	}
	usual := commonest(longer)
	for k := range periods {
		value, ok := stated(&periods[k])
		if !ok && useCommonest {
			value = usual
		} else if !ok {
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
			if name != "" && !slices.Contains(e.resourceNames(), name) {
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
