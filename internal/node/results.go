package node

import (
	"slices"

	"github.com/spillover-engine/spillover/internal/node/wire/pb"
	"github.com/spillover-engine/spillover/lotsize"
)

// resultCells is about the most quantities in one frame of a result.
const resultCells = 100_000

// Announce tells each firm its part of a plan that has been stored.
func (p *Plant) Announce(plan *lotsize.Plan) {
	p.mu.Lock()
	defer p.mu.Unlock()
	current := p.isCurrent(plan)
	if p.engine != nil {
		p.storedRoster = p.rosterFor(plan)
	}
	p.stored = plan
	for _, m := range p.members {
		m.unplanned = m.unplanned && !current
		p.tell(m)
	}
}

// tell sends a firm what is new in its part of the stored plan, if that is for its items as they are.
func (p *Plant) tell(m *member) {
	plan := p.stored
	if plan == nil || m.conn == nil || p.table.Epoch(m.name) == 0 || m.buffers != nil || m.unplanned {
		return
	}
	result, cells, told := &pb.Result{}, 0, make(map[string][]int64, len(m.told))
	for i, part := range plan.Items {
		if plan.Problem.Items[i].Owner != m.name {
			continue
		}
		if told[part.Name] = part.Production; slices.Equal(m.told[part.Name], part.Production) {
			continue
		}
		result.Lots = append(result.Lots, &pb.Lots{Item: part.Name, Production: part.Production})
		if cells += len(part.Production) + len(part.Name); cells > resultCells {
			result.More = true
			m.conn.Send(&pb.Frame{Result: result})
			result, cells = &pb.Result{}, 0
		}
	}
	m.told = told
	result.Version, result.Strategy, result.Status = m.join.Version, plan.Strategy, string(plan.Status)
	result.Frozen, result.Capacity = int32(plan.Problem.Frozen), plan.Problem.Capacity
	m.conn.Send(&pb.Frame{Result: result})
}
