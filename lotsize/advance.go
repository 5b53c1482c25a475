package lotsize

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/lotsize/decimal"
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
	// Rules has "receipts", "safety_stock" and "max_stock" in the same way. There are no
	// receipts by default, and the others are the last period's.
	Rules map[string]map[string]float64
	// Resources has "capacity", "overtime" and "overtime_cost", each by resource, or under ""
	// for all. They default to the horizon's commonest, but for the cost, which is the last period's.
	Resources map[string]map[string]float64
}

// periodRules are the keys of [NewPeriod.Rules].
var periodRules = []string{"receipts", "safety_stock", "max_stock"}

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
	if err := e.checkLimits(horizon); err != nil {
		return err
	}
	// Later changes of the list are judged as if a refused one had not been there.
	next := e.Problem
	next.Items, next.Resources = slices.Clone(e.Items), slices.Clone(e.Resources)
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
	_ = next.editResources(func(r *Resource) error {
		r.Capacity, r.Overtime, r.OvertimeCost = r.Capacity[through:], r.Overtime.from(through), r.OvertimeCost.from(through)
		return nil
	})
	next.Periods = next.Periods[min(through, len(next.Periods)):]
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

// ran returns what an item makes in the first periods, by route.
func (e *editor) ran(it *Item, through int) (made [][]int64, err error) {
	// The item has its new periods already, and the plan has not.
	var planned []int64
	if through > e.Frozen {
		if planned, err = e.lots(it); err != nil {
			return nil, err
		}
	}
	for j := range it.routeCount() {
		lots := make([]int64, through)
		for t := range lots {
			if at, pinned := it.findPin(t, j); pinned {
				lots[t] = it.Pins[at].Quantity
			} else if t >= e.Frozen {
				lots[t] = planned[j*e.Horizon()+t]
			}
		}
		made = append(made, lots)
	}
	return made, nil
}

// pass drops an item's first periods, and carries their closing stock. A lot still in transit becomes a receipt.
func (e *editor) pass(it *Item, through int) error {
	made, err := e.ran(it, through)
	if err != nil {
		return err
	}
	arrivals := make([]int64, len(it.Demand))
	copy(arrivals, it.Receipts)
	for _, lots := range made {
		for t, lot := range lots {
			if lot > 0 && t+it.LeadTime >= len(arrivals) {
				return fmt.Errorf("the lot of %q from %s would arrive after the horizon; append more periods", it.Name, e.periodName(t))
			} else if lot > 0 {
				arrivals[t+it.LeadTime] += lot
			}
		}
	}
	for t, demand := range it.Demand[:through] {
		it.InitialStock += arrivals[t] - demand
	}
	if cause := outside(float64(it.InitialStock), -MaxQuantity, MaxQuantity); cause != "" {
		return fmt.Errorf("the closing stock of %q %s", it.Name, cause)
	}
	if it.Receipts = arrivals[through:]; slices.Max(it.Receipts) == 0 {
		it.Receipts = nil
	} else if slices.Max(it.Receipts) > MaxQuantity {
		return fmt.Errorf("what %q has in transit is past the limit of %g", it.Name, float64(MaxQuantity))
	}
	it.dropPeriods(through)
	return nil
}

func (it *Item) dropPeriods(through int) {
	it.Demand = it.Demand[through:]
	it.eachSeries(func(_ string, s *Series) { *s = s.from(through) })
	if it.FirstPeriod -= through; it.FirstPeriod <= 1 {
		it.FirstPeriod = 0
	}
	if it.LastPeriod > through {
		it.LastPeriod -= through
	} else if it.LastPeriod != 0 {
		it.LastPeriod = Passed
	}
	first, _ := it.findPin(through, 0)
	pins := it.Pins[first:]
	it.Pins = nil
	for _, pin := range pins {
		pin.Period -= through
		it.Pins = append(it.Pins, pin)
	}
}

// eachSeries visits all that may vary by period, to replace it. A route's costs have no name.
func (it *Item) eachSeries(visit func(name string, s *Series)) {
	for _, name := range slices.Concat(seriesNames, levelNames) {
		visit(name, it.series(name))
	}
	it.Routes = slices.Clone(it.Routes)
	for j := range it.Routes {
		visit("", &it.Routes[j].UnitCost)
		visit("", &it.Routes[j].SetupCost)
	}
}

// from returns the series without its first periods.
func (s Series) from(t int) Series {
	if len(s) > 1 {
		return s[t:].compact()
	}
	return s
}

// compact returns one number for a cost that is the same in every period.
func (s Series) compact() Series {
	if slices.Min(s) == slices.Max(s) {
		return Series{s[0]}
	}
	return s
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
