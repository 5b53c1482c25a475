package lotsize

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// findPin returns where the pin for the period with index t and route j is, or would go.
func (it *Item) findPin(t, j int) (at int, found bool) {
	return slices.BinarySearchFunc(it.Pins, t+1, func(pin Pin, period int) int {
		if pin.Period != period {
			return cmp.Compare(pin.Period, period)
		}
		return cmp.Compare(it.routeIndex(pin.Route), j)
	})
}

func (e *editor) setPin(it *Item, t, j int, quantity int64) {
	it.Pins = own(e, it.Pins)
	if at, found := it.findPin(t, j); found {
		it.Pins[at].Quantity = quantity
	} else {
		it.Pins = slices.Insert(it.Pins, at, Pin{t + 1, quantity, it.routeName(j)})
	}
	e.tightened[t] = e.change
}

// lots returns an item's lots in the current plan. An item that is newer than the plan has none.
func (e *editor) lots(it *Item) ([]int64, error) {
	if e.current == nil {
		return nil, errors.New("there is no current plan to take the lots from")
	}
	if e.planned == nil {
		e.planned = make(map[string]*ItemPlan, len(e.current.Items))
		for i := range e.current.Items {
			e.planned[e.current.Items[i].Name] = &e.current.Items[i]
		}
	}
	part, found := e.planned[it.Name]
	if !found {
		return make([]int64, it.routeCount()*e.Horizon()), nil
	}
	if len(part.Production) != e.base.Horizon() || slices.Min(it.Lots(part)) < 0 {
		return nil, fmt.Errorf("the current plan for %q does not belong to this problem", it.Name)
	}
	var lots []int64
	for production := range slices.Chunk(it.Lots(part), e.base.Horizon()) {
		lots = append(lots, shiftList(production, e.Elapsed-e.base.Elapsed, e.Horizon())...)
	}
	return lots, nil
}

// routesOf returns the range of routes that a change names: one, or else all.
func (c Change) routesOf(it *Item) (first, end int, err error) {
	if c.Route == "" {
		return 0, it.routeCount(), nil
	}
	first, err = it.findRoute(c.Route)
	return first, first + 1, err
}

func (e *editor) pin(it *Item, c Change) error {
	first, end, err := e.span(c)
	if err != nil {
		return err
	}
	firstRoute, endRoute, err := c.routesOf(it)
	if err != nil {
		return err
	}
	var lots []int64
	switch {
	case c.Quantity == nil:
		if lots, err = e.lots(it); err != nil {
			return err
		}
	case *c.Quantity < 0 || *c.Quantity > MaxQuantity:
		return errors.New("the quantity " + outside(float64(*c.Quantity), 0, MaxQuantity))
	case *c.Quantity > 0 && endRoute-firstRoute > 1:
		return fmt.Errorf("the item has several routes, so name one of %q", it.routeNames())
	default:
		lots = slices.Repeat([]int64{*c.Quantity}, endRoute*e.Horizon())
	}
	for t := first; t < end; t++ {
		for j := firstRoute; j < endRoute; j++ {
			e.setPin(it, t, j, lots[j*e.Horizon()+t])
		}
	}
	return nil
}

func (e *editor) unpin(it *Item, c Change) error {
	first, end, err := e.span(c)
	if err != nil {
		return err
	}
	firstRoute, endRoute, err := c.routesOf(it)
	if err != nil {
		return err
	}
	kept := slices.DeleteFunc(slices.Clone(it.Pins), func(pin Pin) bool {
		j := it.routeIndex(pin.Route)
		return pin.Period > first && pin.Period <= end && j >= firstRoute && j < endRoute
	})
	if len(kept) == len(it.Pins) {
		return errors.New("it has no pin there")
	}
	it.Pins = slices.Concat(kept)
	return nil
}

// freeze keeps a pin over the plan's lot, so that a pin earlier in the list can
// record what was really made.
func (e *editor) freeze(c Change) (err error) {
	through := 0
	if c.hasPeriod() {
		return errors.New("a freeze takes through, not period")
	}
	if c.hasThrough() {
		if through, err = e.resolve(c.Through, c.ThroughLabel); err != nil {
			return err
		}
	}
	if through < e.Frozen {
		return fmt.Errorf("the periods through %d are frozen already, and cannot be unfrozen", e.Frozen)
	}
	if through == e.Frozen {
		return nil
	}
	for i := range e.Items {
		it := &e.Items[i]
		lots, err := e.lots(it)
		if err != nil {
			return err
		}
		for t := e.Frozen; t < through; t++ {
			for j := range it.routeCount() {
				if _, pinned := it.findPin(t, j); !pinned && lots[j*e.Horizon()+t] > 0 {
					e.setPin(it, t, j, lots[j*e.Horizon()+t])
				}
			}
		}
	}
	e.Frozen = through
	return nil
}
