package lotsize

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/spillover-engine/spillover/lotsize/source"
)

// An editor is a copy of a problem that shares its slices until it writes to them.
type editor struct {
	Problem
	current *Plan
	// base is the problem that the current plan was made for.
	base *Problem
	// owned holds the address of each slice that the editor has copied.
	owned map[any]bool
	// index finds an item by name, and planned its current production. They are
	// built on first use.
	index   map[string]int
	planned map[string]*ItemPlan
	// tightened maps a period to the last change that may have overfilled it.
	tightened map[int]int
	// touched maps an item to the last change that may have set its rules at odds.
	touched map[string]int
	// resources finds a resource by name. It too is built on first use.
	resources map[string]int
	// change is the one under way, and grown the last that added a route.
	change, grown int
}

// Apply returns the problem after the changes, taken in order. If any is
// refused, it returns an [InputError] that lists them all. It never alters p,
// which must be valid, and the result shares with p all that did not change.
//
// The current plan gives the lots to a freeze, an advance and to a pin without a quantity.
// It may be nil otherwise.
func (p *Problem) Apply(changes []Change, current *Plan) (*Problem, error) {
	e := editor{Problem: *p, current: current, base: p, owned: map[any]bool{}, tightened: map[int]int{}, touched: map[string]int{}}
	e.Items, e.Resources = slices.Clone(p.Items), slices.Clone(p.Resources)
	var faults InputError
	refuse := func(k int, cause any) {
		at := changes[k].Origin
		if at == (source.Place{}) {
			at.Path = fmt.Sprintf("changes[%d]", k)
		}
		faults.Addf(at, "cannot %v: %v", changes[k], cause)
	}
	refuseAll := func(k int, err error) {
		if several, ok := errors.AsType[*InputError](err); ok {
			for _, fault := range several.Faults {
				refuse(k, fault)
			}
			faults.More += several.More
		} else if err != nil {
			refuse(k, err)
		}
	}
	for k, c := range changes {
		e.change = k
		refuseAll(k, e.apply(c))
	}
	// Rules and fit are judged last, so that one change may make room for an earlier one.
	for _, name := range slices.Sorted(maps.Keys(e.touched)) {
		if i, found := e.find(name); found && e.Items[i].wide() {
			refuseAll(e.touched[name], e.checkItem(&e.Items[i]))
		}
	}
	if e.index != nil && len(e.index) < len(e.Items) {
		e.Items = slices.DeleteFunc(e.Items, func(it Item) bool { return it.Name == "" })
	}
	// A frozen period holds what happened, whether or not that fitted.
	if err := e.checkLimits(e.Horizon()); err != nil {
		refuseAll(e.grown, err)
	} else if periods := slices.Sorted(maps.Keys(e.tightened)); len(periods) > 0 {
		for _, o := range e.pinnedOverloads(max(periods[0], e.Frozen), periods[len(periods)-1]+1) {
			refuse(e.tightened[o.t], fmt.Sprintf("the pinned lots of %s would take %s, and its capacity would be %s", e.periodName(o.t), o.taken(&e.Problem), o.supply(&e.Problem)))
		}
	}
	if err := faults.Err(); err != nil {
		return nil, err
	}
	return new(e.Problem), nil
}

func (e *editor) apply(c Change) error {
	switch c.Kind {
	case ChangeCapacity:
		return e.changeResources(c, "capacity")
	case ChangeOvertime:
		return e.changeResources(c, "overtime")
	case ChangeRule:
		return e.withItem(c, e.changeRule)
	case ChangeReceipt:
		return e.withItem(c, e.changeReceipt)
	case ChangeAddResource:
		return e.addResource(c.NewResource)
	case ChangeRemoveResource:
		return e.removeResource(c.Resource)
	case ChangeAddRoute:
		return e.withItem(c, e.addRoute)
	case ChangeRemoveRoute:
		return e.withItem(c, e.removeRoute)
	case ChangeFreeze:
		return e.freeze(c)
	case ChangeAdvance:
		return e.advance(c)
	case ChangeStock:
		return e.withItem(c, e.countStock)
	case ChangeAddItem:
		return e.addItem(c.NewItem)
	case ChangeDemand:
		return e.withItem(c, e.changeDemand)
	case ChangeCost:
		if c.Cost == "overtime_cost" {
			return e.changeResources(c, c.Cost)
		}
		return e.withItem(c, e.changeCost)
	case ChangeRemoveItem:
		return e.withItem(c, e.removeItem)
	case ChangePin:
		return e.withItem(c, e.pin)
	case ChangeUnpin:
		return e.withItem(c, e.unpin)
	default:
		return fmt.Errorf("there is no such kind%s", source.Suggest(string(c.Kind), changeKinds))
	}
}

// own returns s, copied unless the editor has copied it before.
func own[S ~[]T, T any](e *editor, s S) S {
	if len(s) == 0 {
		return nil
	}
	if !e.owned[&s[0]] {
		s = slices.Clone(s)
		e.owned[&s[0]] = true
	}
	return s
}

func (e *editor) find(name string) (index int, found bool) {
	if e.index == nil {
		e.index = make(map[string]int, len(e.Items))
		for i := range e.Items {
			e.index[e.Items[i].Name] = i
		}
	}
	index, found = e.index[name]
	return index, found
}

func (e *editor) withItem(c Change, edit func(*Item, Change) error) error {
	i, found := e.find(c.Item)
	if found {
		e.touched[c.Item] = e.change
		return edit(&e.Items[i], c)
	}
	hint := ""
	if e.change < source.MaxFaults { // A suggestion reads every name.
		hint = source.Suggest(c.Item, e.names())
	}
	return fmt.Errorf("there is no such item%s", hint)
}

func (e *editor) checkItem(it *Item) error {
	v := validator{horizon: e.Horizon(), item: it, index: -1}
	v.checkItem()
	v.checkInPlant(&e.Problem, e.knownResources())
	return v.faults.Err()
}

func (e *editor) addItem(it *Item) error {
	if it == nil {
		return errors.New("the item is missing")
	}
	if _, taken := e.find(it.Name); taken {
		return errors.New("there is already an item of that name")
	}
	if err := CheckSize(len(e.index)+1, e.Horizon()); err != nil {
		return err
	}
	if err := e.checkItem(it); err != nil {
		return err
	}
	if it.LastPeriod == Passed && e.Elapsed == 0 {
		return errors.New("its last_period is 0, and periods count from 1")
	}
	if cause := e.pastOf(it); cause != "" {
		return errors.New(cause)
	}
	for _, pin := range it.Pins {
		e.tightened[pin.Period-1] = e.change
	}
	e.index[it.Name], e.grown = len(e.Items), e.change
	e.Items = append(e.Items, *it)
	return nil
}

func (e *editor) removeItem(it *Item, _ Change) error {
	if t, made := e.firstFrozenLot(it); made {
		return fmt.Errorf("it was made in %s, which is frozen", e.periodName(t))
	}
	if last := len(it.Pins) - 1; last >= 0 && it.Pins[last].Period > e.Frozen {
		return fmt.Errorf("it is pinned in %s; unpin it first", e.periodName(it.Pins[last].Period-1))
	}
	// The empty item keeps the others' indices until Apply drops it.
	delete(e.index, it.Name)
	*it = Item{}
	return nil
}

// span returns the indices of the periods that a change covers, from first up
// to but not including end. None of them may be frozen.
func (e *editor) span(c Change) (first, end int, err error) {
	if !c.hasPeriod() {
		return 0, 0, errors.New("the period is missing; periods count from 1")
	}
	period, err := e.resolve(c.Period, c.PeriodLabel)
	end = period
	if err == nil && c.hasThrough() {
		end, err = e.resolve(c.Through, c.ThroughLabel)
	}
	switch {
	case err != nil:
		return 0, 0, err
	case end < period:
		return 0, 0, errors.New("the last period comes before the first")
	case period <= e.Frozen:
		return 0, 0, fmt.Errorf("%s is frozen", e.periodName(period-1))
	}
	return period - 1, end, nil
}

// resolve returns the number of a period that is given by number or by label.
func (p *Problem) resolve(period int, label string) (int, error) {
	if label != "" {
		if t := slices.Index(p.Periods, label); t >= 0 {
			if slices.Contains(p.Periods[t+1:], label) {
				return 0, fmt.Errorf("several periods are labelled %q; give its number", label)
			}
			return t + 1, nil
		}
		var err error
		if period, err = strconv.Atoi(label); err != nil || len(p.Periods) > 0 {
			return 0, fmt.Errorf("no period is labelled %q%s", label, source.Suggest(label, p.Periods))
		}
	}
	if period >= 1 && period <= p.Horizon() {
		return period, nil
	}
	hint := ""
	if slices.Contains(p.Periods, strconv.Itoa(period)) {
		hint = "; put a label in quotes"
	}
	return 0, fmt.Errorf("there is no period %d: they run from 1 to %d%s", period, p.Horizon(), hint)
}
