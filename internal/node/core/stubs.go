package core

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

const mostNetDemand = lotsize.MaxQuantity * (lotsize.MaxPeriods + 1)

// errUnchanged keeps an edit that changes nothing from the engine.
var errUnchanged = errors.New("nothing has changed")

// updateStubs makes a firm's stubs those of its join, or takes them away if that is nil.
func (p *Plant) updateStubs(m *member, join *pb.Join) error {
	var refusal error
	isChange := join.GetScope() != "" && m.join != nil && m.join.Process == join.Process && m.join.Version < join.Version
	s := stubEdit{firm: m.name, stubs: join.GetItems(), isChange: isChange}
	// The engine holds other edits back meanwhile, an advance among them.
	edit := func(problem *lotsize.Problem) (next *lotsize.Problem, _ error) {
		var known bool
		s.old, known = p.ledger.record(m.name)
		switch {
		case !known && slices.ContainsFunc(problem.Items, func(it lotsize.Item) bool { return it.Owner == m.name }):
			refusal = fmt.Errorf("the plant has items of its own whose owner is %s", m.name)
		case isChange && int(join.Frozen) < problem.Frozen:
			refusal = fmt.Errorf("%w, periods have just been frozen", membership.ErrTemporary)
		case join != nil:
			refusal = cmp.Or(checkWindow(join.Window, problem), checkRules(join.Items, p.opts.Strategy))
		}
		if refusal == nil {
			next, refusal = s.edit(problem)
		}
		if join == nil {
			s.record.Roll = s.old.Roll
		}
		switch {
		case refusal != nil:
			return nil, refusal
		case !s.changed && !isChange || p.draft != nil:
			p.ledger.put(m.name, s.record)
			return next, errUnchanged
		}
		p.ledger.stage(m.name, s.record)
		return next, nil
	}
	if p.draft != nil {
		if next, _ := edit(p.draft); refusal == nil {
			p.draft = next
		}
		return refusal
	}
	scope := actors.Scope(join.GetScope())
	if err := scope.Check(); err != nil {
		return err
	}
	switch err := p.engine.Revise(edit, nil, scope); {
	case err == nil:
		m.unplanned = true
	case refusal == nil && !errors.Is(err, errUnchanged):
		return fmt.Errorf("%w, %w", membership.ErrTemporary, err)
	}
	return refusal
}

func checkRules(stubs []*pb.Stub, strategy actors.Strategy) error {
	for i, stub := range stubs {
		for _, rule := range stub.Rules {
			if !strategy.Takes(rule) {
				return fmt.Errorf("items[%d].%s: the plant's strategy, %s, cannot plan with %[2]s (item %.60[4]q); it needs refined", i, rule, strategy, stub.Name)
			}
		}
	}
	return nil
}

// A stubEdit is a firm's items on their way into the plant's problem.
type stubEdit struct {
	firm  string
	stubs []*pb.Stub
	old   record
	// isChange is set if the firm is running, and can take a refusal.
	isChange bool

	// The rest is what edit found.
	record  record
	changed bool
}

// edit keeps the items that stay in their places, and adds new ones at the end.
func (s *stubEdit) edit(problem *lotsize.Problem) (*lotsize.Problem, error) {
	if err := lotsize.CheckSize(len(s.stubs), problem.Horizon()); err != nil {
		return nil, err
	}
	s.record = record{Seals: map[string]uint64{}, Idle: map[string]idle{}, Past: map[string][]lotsize.Pin{}, LeadTimes: map[string]int{}}
	s.changed = s.old.Away != ""
	maps.Copy(s.record.Past, s.old.Past)
	maps.Copy(s.record.LeadTimes, s.old.LeadTimes)
	own, err := s.items(problem)
	if err != nil {
		return nil, err
	}
	wanted := make(map[string]*lotsize.Item, len(own))
	for i := range own {
		wanted[own[i].Name] = &own[i]
	}
	next := *problem
	next.Items = make([]lotsize.Item, 0, len(problem.Items)+len(own))
	for _, item := range problem.Items {
		stub := wanted[item.Name]
		switch delete(wanted, item.Name); {
		case item.Owner != s.firm && stub != nil:
			return nil, fmt.Errorf("the name %.60q is taken: items' names must differ across the plant", item.Name)
		case item.Owner != s.firm:
			next.Items = append(next.Items, item)
		case stub != nil:
			next.Items = append(next.Items, *stub)
		default:
			s.leave(&item)
		}
	}
	for _, item := range own {
		if wanted[item.Name] != nil {
			next.Items = append(next.Items, item)
		}
	}
	return &next, next.Validate()
}

// items returns the stubs as items. They are judged in the firm's order, so that a fault has its place in the firm's file.
func (s *stubEdit) items(problem *lotsize.Problem) ([]lotsize.Item, error) {
	had := map[string]*lotsize.Item{}
	for i := range problem.Items {
		if item := &problem.Items[i]; item.Owner == s.firm {
			had[item.Name] = item
		}
	}
	own, noDemand := *problem, make([]int64, problem.Horizon())
	own.Items = make([]lotsize.Item, len(s.stubs))
	for i, stub := range s.stubs {
		if stub.Demand < -mostNetDemand || stub.Demand > mostNetDemand || !(stub.IdleCost >= 0 && stub.IdleCost < 1e100) {
			return nil, fmt.Errorf("the demand or the cost of %.60q is out of range", stub.Name)
		}
		s.record.Seals[stub.Name], s.record.Idle[stub.Name] = stub.Seal, idle{stub.Demand, stub.IdleCost}
		// An item that is back has its frozen lots again, and a roll must not count them twice.
		delete(s.record.Past, stub.Name)
		delete(s.record.LeadTimes, stub.Name)
		old, item := had[stub.Name], &own.Items[i]
		*item = *cmp.Or(old, &lotsize.Item{Name: stub.Name, Owner: s.firm, Demand: noDemand, Pins: s.old.Past[stub.Name]})
		if seal, known := s.old.Seals[stub.Name]; old != nil && known && seal == stub.Seal {
			continue
		}
		// The firm may not have heard yet which lots were frozen.
		if s.isChange && old != nil && len(old.Pins) > 0 && old.LeadTime != int(stub.LeadTime) {
			return nil, fmt.Errorf("items[%d].lead_time: that would move the arrival of a frozen lot (item %.60q)", i, stub.Name)
		}
		s.changed = true
		restate(item, stub)
	}
	return own.Items, own.Validate()
}

// restate gives an item all that its stub says.
func restate(item *lotsize.Item, stub *pb.Stub) {
	item.Usage, item.SetupTime, item.LeadTime = stub.Usage, stub.SetupTime, int(stub.LeadTime)
	item.MinLot, item.MaxLot, item.LotMultiple = stub.MinLot, stub.MaxLot, stub.LotMultiple
	item.FirstPeriod, item.LastPeriod = int(stub.FirstPeriod), int(stub.LastPeriod)
	// Without the demand a ceiling says nothing of the lots, so the plant notes only that there is one.
	if item.MaxStock = nil; slices.Contains(stub.Rules, "max_stock") {
		item.MaxStock = lotsize.Series{lotsize.MaxQuantity}
	}
	// A firm states every usage, so a route without one was spelled out when the plant gained its second resource.
	if len(stub.Routes) == 0 && len(item.Routes) == 1 && item.Routes[0].Uses[0].Usage == 0 {
		return
	}
	item.Routes = nil
	places := map[string]int{}
	for j, stated := range stub.Routes {
		route := lotsize.Route{Name: stated.Name}
		for _, use := range stated.Uses {
			route.Uses = append(route.Uses, lotsize.Use{Resource: use.Resource, Usage: use.Usage, SetupTime: new(use.SetupTime)})
		}
		item.Routes, places[route.Name] = append(item.Routes, route), j
	}
	// Frozen lots follow their routes. Those that name none were made on the first.
	item.Pins = slices.Clone(item.Pins)
	for k := range item.Pins {
		if pin := &item.Pins[k]; len(item.Routes) == 0 {
			pin.Route = ""
		} else {
			pin.Route = cmp.Or(pin.Route, item.Routes[0].Name)
		}
	}
	slices.SortStableFunc(item.Pins, func(a, b lotsize.Pin) int { return cmp.Or(a.Period-b.Period, places[a.Route]-places[b.Route]) })
}

// leave keeps the frozen lots of an item that the firm no longer has.
func (s *stubEdit) leave(item *lotsize.Item) {
	if s.changed = true; len(item.Pins) == 0 {
		return
	}
	s.record.Past[item.Name] = item.Pins
	if item.LeadTime > 0 {
		s.record.LeadTimes[item.Name] = item.LeadTime
	}
}
