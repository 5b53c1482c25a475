package node

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// updateStubs makes a firm's stubs those of its join. It reports whether any item that stays has changed.
func (p *Plant) updateStubs(m *member, join *pb.Join) (stale bool, err error) {
	old, known := p.roster[m.name]
	s := stubEdit{firm: m.name, stubs: join.Items, old: old}
	problem := p.problem()
	if !known && slices.ContainsFunc(problem.Items, func(it lotsize.Item) bool { return it.Owner == m.name }) {
		return false, fmt.Errorf("the plant has items of its own whose owner is %s", m.name)
	}
	next, err := s.edit(problem)
	if err != nil {
		return false, err
	}
	p.firms.Store(m.name, true)
	scope := actors.Ripple
	if join.Local {
		scope = actors.Local
	}
	switch {
	case !s.changed:
	case p.draft != nil:
		p.draft = next
	default:
		if err := p.engine.Revise(s.edit, s.stale, scope); err != nil {
			return false, fmt.Errorf("%w, %w", membership.ErrTemporary, err)
		}
		m.unplanned = true
	}
	p.roster[m.name] = s.record
	return len(s.stale) > 0, nil
}

// A stubEdit is a firm's items on their way into the plant's problem.
type stubEdit struct {
	firm  string
	stubs []*pb.Stub
	old   record

	// The rest is what edit found.
	record  record
	stale   []string
	changed bool
}

// edit keeps the items that stay in their places, and adds new ones at the end.
func (s *stubEdit) edit(problem *lotsize.Problem) (*lotsize.Problem, error) {
	if err := lotsize.CheckSize(len(s.stubs), problem.Horizon()); err != nil {
		return nil, err
	}
	s.record, s.stale, s.changed = record{Seals: map[string]uint64{}, Past: map[string][]lotsize.Pin{}}, nil, false
	maps.Copy(s.record.Past, s.old.Past)
	wanted := make(map[string]*pb.Stub, len(s.stubs))
	for _, stub := range s.stubs {
		if wanted[stub.Name] != nil {
			return nil, fmt.Errorf("the item %.60q comes twice", stub.Name)
		}
		wanted[stub.Name], s.record.Seals[stub.Name] = stub, stub.Seal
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
		item.Usage, item.SetupTime = stub.Usage, stub.SetupTime
		s.stale, s.changed = append(s.stale, item.Name), true
	}
	return true
}
