package lotsize

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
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
	return p.editResources(func(r *Resource) error {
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
