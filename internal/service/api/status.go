package api

import (
	"net/http"
	"sync"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

// status is all that the page shows, but for its charts.
type status struct {
	service.Health
	Planning      bool         `json:"planning"`
	Agents        []agents     `json:"agents"`
	FaultsAllowed bool         `json:"faults_allowed"`
	Shared        bool         `json:"shared"`
	Calm          service.Calm `json:"calm"`
	Plan          *summary     `json:"plan,omitempty"`
}

type agents struct {
	Role    string `json:"role"`
	Running int    `json:"running"`
	Down    int    `json:"down"`
	Lost    int    `json:"lost"`
}

type summary struct {
	*service.Snapshot
	Strategy  string          `json:"strategy"`
	Status    lotsize.Status  `json:"status"`
	Cost      service.Cost    `json:"cost"`
	Gap       *float64        `json:"gap,omitempty"`
	Replan    *lotsize.Replan `json:"replan,omitempty"`
	LotsMoved int             `json:"lots_moved"`
	Restored  uint64          `json:"restored,omitempty"`
	Lost      []lotsize.Loss  `json:"lost,omitempty"`
	Stats     lotsize.Stats   `json:"stats"`
	Items     int             `json:"items"`
	Late      *int64          `json:"late,omitempty"`
	Unmet     int64           `json:"unmet"`
	Frozen    int             `json:"frozen"`
	Periods   []period        `json:"periods"`
	Warnings  []string        `json:"warnings,omitempty"`
}

// A period sums over the resources.
type period struct {
	Label    string  `json:"label"`
	Capacity float64 `json:"capacity"`
	Load     float64 `json:"load"`
}

func (s *server) status(w http.ResponseWriter, _ *http.Request) error {
	engine := s.plant.Engine()
	settled, _ := engine.Settled()
	now := status{Health: s.plant.Health(), Planning: !settled, FaultsAllowed: s.plant.FaultsAllowed(), Shared: s.plant.Shared(), Calm: s.plant.Calm()}
	for role, count := range engine.Census().Agents {
		now.Agents = append(now.Agents, agents{protocol.Role(role).String(), count[supervision.Running], count[supervision.Down], count[supervision.Gone]})
	}
	if v := s.view(); v != nil {
		now.Plan = v.summary()
	}
	return writeJSON(w, http.StatusOK, now)
}

func summarise(snapshot *service.Snapshot, shared bool) *summary {
	plan, problem := snapshot.Plan, snapshot.Plan.Problem
	s := &summary{
		Snapshot: snapshot, Strategy: plan.Strategy, Status: plan.Status, Cost: service.CostOf(plan), Gap: plan.Gap,
		LotsMoved: snapshot.Describe().LotsMoved, Restored: snapshot.Describe().Restored, Lost: plan.Lost,
		Replan: plan.Replan, Stats: plan.Stats, Items: len(plan.Items), Frozen: problem.Frozen, Warnings: warningsOf(problem),
	}
	if !shared {
		s.Late = new(report.LateUnits(problem, plan))
	}
	for _, item := range plan.Items {
		s.Unmet += item.Unmet
	}
	resources, loads := usable(plan).AllResources(), problem.Loads(plan)
	for t := range problem.Horizon() {
		sum := period{Label: problem.Label(t)}
		for r := range resources {
			sum.Capacity, sum.Load = sum.Capacity+resources[r].Capacity[t], sum.Load+loads[r][t]
		}
		s.Periods = append(s.Periods, sum)
	}
	return s
}

func listResources(w http.ResponseWriter, r *http.Request, now *service.Snapshot) error {
	if _, err := query(r); err != nil {
		return err
	}
	return writeJSON(w, http.StatusOK, map[string]any{"resources": report.Bottlenecks(usable(now.Plan), now.Plan)})
}

// A view works out each figure of a plan once, however many pages ask for it.
type view struct {
	snapshot  *service.Snapshot
	summary   func() *summary
	loadChart func() (string, error)
}

// view returns that of the stored plan, or nil before the first.
func (s *server) view() *view {
	snapshot, shared := s.plant.Current(), s.plant.Shared()
	if snapshot == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.last == nil || s.last.snapshot != snapshot {
		s.last = &view{
			snapshot:  snapshot,
			summary:   sync.OnceValue(func() *summary { return summarise(snapshot, shared) }),
			loadChart: sync.OnceValues(func() (string, error) { return draw(loadChart(snapshot.Plan, nil, shared)) }),
		}
	}
	return s.last
}
