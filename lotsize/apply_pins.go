package lotsize

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// findPin returns where the pin for the period with index t is, or would go.
func (it *Item) findPin(t int) (at int, found bool) {
	return slices.BinarySearchFunc(it.Pins, t+1, func(pin Pin, period int) int { return cmp.Compare(pin.Period, period) })
}

// pinned returns the quantity pinned in the period with index t, or 0.
func (it *Item) pinned(t int) int64 {
	if at, found := it.findPin(t); found {
		return it.Pins[at].Quantity
	}
	return 0
}

func (p *Problem) pinnedIn(t int) (lots []lot) {
	for i := range p.Items {
		if quantity := p.Items[i].pinned(t); quantity > 0 {
			lots = append(lots, lot{&p.Items[i], quantity})
		}
	}
	return lots
}

func (e *editor) setPin(it *Item, t int, quantity int64) {
	it.Pins = own(e, it.Pins)
	if at, found := it.findPin(t); found {
		it.Pins[at].Quantity = quantity
	} else {
		it.Pins = slices.Insert(it.Pins, at, Pin{t + 1, quantity})
	}
	e.tightened[t] = e.change
}

// lots returns an item's production in the current plan. An item that is newer
// than the plan has none.
func (e *editor) lots(name string) ([]int64, error) {
	if e.current == nil {
		return nil, errors.New("there is no current plan to take the lots from")
	}
	if e.planned == nil {
		e.planned = make(map[string][]int64, len(e.current.Items))
		for _, part := range e.current.Items {
			e.planned[part.Name] = part.Production
		}
	}
	production, found := e.planned[name]
	if !found {
		return make([]int64, e.Horizon()), nil
	}
	if len(production) != e.base.Horizon() || slices.Min(production) < 0 {
		return nil, fmt.Errorf("the current plan for %q does not belong to this problem", name)
	}
	return shiftList(production, e.Elapsed-e.base.Elapsed, e.Horizon()), nil
}

func (e *editor) pin(it *Item, c Change) error {
	first, end, err := e.span(c)
	if err != nil {
		return err
	}
	var production []int64
	if c.Quantity == nil {
		if production, err = e.lots(it.Name); err != nil {
			return err
		}
	} else if cause := outside(float64(*c.Quantity), 0, MaxQuantity); cause != "" {
		return errors.New("the quantity " + cause)
	}
	for t := first; t < end; t++ {
		if c.Quantity == nil {
			e.setPin(it, t, production[t])
		} else {
			e.setPin(it, t, *c.Quantity)
		}
	}
	return nil
}

func (e *editor) unpin(it *Item, c Change) error {
	first, end, err := e.span(c)
	if err != nil {
		return err
	}
	from, _ := it.findPin(first)
	to, _ := it.findPin(end)
	if from == to {
		return errors.New("it has no pin there")
	}
	it.Pins = slices.Concat(it.Pins[:from], it.Pins[to:])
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
		production, err := e.lots(it.Name)
		if err != nil {
			return err
		}
		for t := e.Frozen; t < through; t++ {
			if _, pinned := it.findPin(t); !pinned && production[t] > 0 {
				e.setPin(it, t, production[t])
			}
		}
	}
	e.Frozen = through
	return nil
}
