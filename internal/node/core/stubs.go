package core

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// errUnchanged keeps an edit that changes nothing from the engine.
var errUnchanged = errors.New("nothing has changed")

// updateStubs makes a firm's stubs those of its join, or takes them away if that is nil.
func (p *Plant) updateStubs(m *member, join *pb.Join) error {
	var refusal error
	s := stubEdit{firm: m.name, stubs: join.GetItems()}
	isChange := join.GetScope() != "" && m.join != nil && m.join.Process == join.Process && m.join.Version < join.Version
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
			refusal = checkWindow(join.Window, problem)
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

// A stubEdit is a firm's items on their way into the plant's problem.
type stubEdit struct {
	firm  string
	stubs []*pb.Stub
	old   record

	// The rest is what edit found.
	record  record
	changed bool
}

// edit keeps the items that stay in their places, and adds new ones at the end.
func (s *stubEdit) edit(problem *lotsize.Problem) (*lotsize.Problem, error) {
	if err := lotsize.CheckSize(len(s.stubs), problem.Horizon()); err != nil {
		return nil, err
	}
	s.record, s.changed = record{Seals: map[string]uint64{}, Idle: map[string]idle{}, Past: map[string][]lotsize.Pin{}}, s.old.Away != ""
	maps.Copy(s.record.Past, s.old.Past)
	wanted := make(map[string]*pb.Stub, len(s.stubs))
	for _, stub := range s.stubs {
		if wanted[stub.Name] != nil {
			return nil, fmt.Errorf("the item %.60q comes twice", stub.Name)
		}
		if stub.Demand < 0 || stub.Demand > lotsize.MaxQuantity*(lotsize.MaxPeriods+1) || !(stub.IdleCost >= 0 && stub.IdleCost < 1e100) {
			return nil, fmt.Errorf("the demand or the cost of %.60q is out of range", stub.Name)
		}
		wanted[stub.Name], s.record.Seals[stub.Name], s.record.Idle[stub.Name] = stub, stub.Seal, idle{stub.Demand, stub.IdleCost}
	}
	next := *problem
	next.Items = make([]lotsize.Item, 0, len(problem.Items)+len(s.stubs))
	for _, item := range problem.Items {
		stub := wanted[item.Name]
		delete(wanted, item.Name)
		if item.Owner != s.firm && stub != nil {
			return nil, fmt.Errorf("the name %.60q is taken: items' names must differ across the plant", item.Name)
		}
		if item.Owner != s.firm || s.keep(&item, stub) {
			next.Items = append(next.Items, item)
		}
	}
	noDemand := make([]int64, problem.Horizon())
	for _, stub := range s.stubs {
		if wanted[stub.Name] != nil {
			s.changed = true
			next.Items = append(next.Items, lotsize.Item{
				Name: stub.Name, Owner: s.firm, Demand: noDemand, Usage: stub.Usage, SetupTime: stub.SetupTime, Pins: s.old.Past[stub.Name],
			})
		}
	}
	return &next, next.Validate()
}

// keep brings one of the firm's items up to date, or reports that it has left.
func (s *stubEdit) keep(item *lotsize.Item, stub *pb.Stub) bool {
	if stub == nil {
		if s.changed = true; len(item.Pins) > 0 {
			s.record.Past[item.Name] = item.Pins
		}
		return false
	}
	if seal, known := s.old.Seals[item.Name]; !known || seal != stub.Seal {
		item.Usage, item.SetupTime, s.changed = stub.Usage, stub.SetupTime, true
	}
	return true
}
