package core

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// resultCells is about the most quantities in one frame of a result.
const resultCells = 100_000

// Notes returns the roster, to store with a plan.
func (p *Plant) Notes(plan *lotsize.Plan) []byte { return p.ledger.notes(plan.Problem) }

// Announce tells each firm its part of a plan that has been stored.
func (p *Plant) Announce(plan *lotsize.Plan) {
	p.mu.Lock()
	defer p.mu.Unlock()
	answered := isAnswered(plan)
	current := p.engine != nil && plan.Problem == p.engine.Problem() && answered
	p.ledger.store(plan.Problem, answered)
	p.stored = plan
	for _, name := range p.table.Names() {
		m := p.members[name]
		m.unplanned = m.unplanned && !current
		p.tell(m)
	}
}

// isAnswered is false for a plan with no total, which the firms have had no part in.
func isAnswered(plan *lotsize.Plan) bool { return !slices.Contains(plan.OmittedCosts, "total") }

// tell sends a firm what is new in its part of the stored plan, if that is for its items as they are.
func (p *Plant) tell(m *member) {
	plan := p.stored
	if plan == nil || !isAnswered(plan) || m.conn == nil || p.table.Epoch(m.name) == 0 || !m.firm || m.unplanned || !proto.Equal(m.window, windowOf(plan.Problem)) {
		return
	}
	result, cells, told := &pb.Result{}, 0, make(map[string]*pb.Lots, len(m.told))
	for i, part := range plan.Items {
		item := &plan.Problem.Items[i]
		if item.Owner != m.name {
			continue
		}
		lots, was := &pb.Lots{Item: part.Name, Production: item.Lots(&part)}, m.told[part.Name]
		for _, route := range item.Routes {
			lots.Routes = append(lots.Routes, route.Name)
		}
		if told[part.Name] = lots; slices.Equal(was.GetProduction(), lots.Production) && slices.Equal(was.GetRoutes(), lots.Routes) {
			continue
		}
		result.Lots = append(result.Lots, lots)
		if cells += len(lots.Production) + len(part.Name); cells > resultCells {
			result.More = true
			m.conn.Send(&pb.Frame{Result: result})
			result, cells = &pb.Result{}, 0
		}
	}
	m.told = told
	result.Version, result.Strategy, result.Status = m.join.Version, plan.Strategy, string(plan.Status)
	result.Frozen = int32(plan.Problem.Frozen)
	for _, r := range plan.Problem.AllResources() {
		result.Resources = append(result.Resources, &pb.Resource{Name: r.Name, Capacity: r.Capacity, Overtime: r.Overtime})
	}
	m.conn.Send(&pb.Frame{Result: result})
}
