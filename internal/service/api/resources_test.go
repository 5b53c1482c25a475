package api

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

const (
	postChanges = "POST /api/v1/changes"
	robotDown   = `[{"kind": "capacity", "resource": "robot-1", "period": "W2", "through": "W3", "set": 0}]`
)

// cell has two robots and a crew, and items with rules.
func cell(t *testing.T) *lotsize.Problem {
	problem, err := lotsize.LoadProblem("../testdata/cell.json")
	must(t, err)
	return problem
}

func refining(t *testing.T, problem *lotsize.Problem) *site {
	s := starting(t, problem, service.Options{AllowFaults: true, Engine: actors.Options{Strategy: actors.Refined, Steps: 20}}, Options{})
	<-s.plant.Ready()
	return s
}

// pair returns the problem and the plan as a client gets them, and demands that they belong together.
func (s *site) pair() (*lotsize.Problem, *lotsize.Plan) {
	s.t.Helper()
	problem, plan := decoded[lotsize.Problem](s.t, s.want(200, "GET /api/v1/problem", "")), decoded[lotsize.Plan](s.t, s.want(200, "GET /api/v1/plan", ""))
	must(s.t, plan.BelongsTo(&problem))
	return &problem, &plan
}

func loadOf(t *testing.T, loads []report.ResourceLoad, name string) report.ResourceLoad {
	t.Helper()
	r := slices.IndexFunc(loads, func(l report.ResourceLoad) bool { return l.Name == name })
	if r < 0 {
		t.Fatalf("no %s in %v", name, loads)
	}
	return loads[r]
}

func TestARobotGoesDownAndComesBack(t *testing.T) {
	s := refining(t, cell(t))
	first := s.plant.Current()
	preview := decoded[answer](t, s.want(200, postChanges+"?dry_run=true&resources=true&chart=true&plan=true&problem=true", robotDown))
	equal(t, "its load in the preview", loadOf(t, preview.Resources, "robot-1").Load[1:3], []float64{0, 0})
	equal(t, "revision after the preview", s.plant.Current().Revision, 1)

	applied := decoded[answer](t, s.want(200, postChanges, robotDown))
	difference := decoded[difference](t, s.want(200, "GET /api/v1/revisions/2/difference", ""))
	equal(t, "moves", [][]report.Move{applied.Moves, difference.Moves}, [][]report.Move{preview.Moves, preview.Moves})
	equal(t, "lots moved", difference.LotsMoved, applied.Replan.LotsMoved)
	if !slices.ContainsFunc(applied.Moves, func(m report.Move) bool { return m.FromRoute == "fast" && m.ToRoute == "slow" }) {
		t.Errorf("nothing took the other route: %+v", applied.Moves)
	}
	loads := decoded[struct{ Resources []report.ResourceLoad }](t, s.want(200, "GET /api/v1/resources", "")).Resources
	equal(t, "capacity", loadOf(t, loads, "robot-1").Capacity, []float64{80, 0, 0, 80, 80, 80})
	if period, _ := loads[0].Best(); period == 0 {
		t.Errorf("more of the bottleneck would save nothing: %+v", loads)
	}
	s.want(200, "GET /api/v1/status", "").mentions(t, `{"label":"W2","capacity":110,`)
	s.want(200, "GET /metrics", "").mentions(t, `spillover_resource_capacity{period="2",resource="robot-1"} 0`, `part="overtime"`)
	for place, load := range loads {
		s.want(200, "GET /metrics", "").mentions(t, fmt.Sprintf("spillover_resource_rank{resource=%q} %d", load.Name, place+1))
	}
	for _, path := range []string{"charts/load.svg", "plan.xlsx", "explain?item=gear", "revisions/1"} {
		s.want(200, "GET /api/v1/"+path, "")
	}

	s.want(200, "POST /api/v1/revisions/1/restore", "")
	equal(t, "plan after the restore", string(s.plant.Current().PlanJSON), string(first.PlanJSON))
}

func TestEveryWiderChangeIsDescribedAndTaken(t *testing.T) {
	s := refining(t, cell(t))
	spec, err := description()
	must(t, err)
	want, _ := s.pair()
	for _, change := range []string{
		`{"kind": "rule", "item": "hinge", "rule": "max_lot", "set": 55}`,
		`{"kind": "rule", "item": "hinge", "rule": "last_period", "period": "W5"}`,
		`{"kind": "rule", "item": "bracket", "rule": "lot_multiple", "clear": true}`,
		`{"kind": "receipt", "item": "gear", "period": "W4", "add": 15}`,
		`{"kind": "overtime", "resource": "robot-2", "set": 10}`,
		`{"kind": "cost", "cost": "overtime_cost", "resource": "robot-2", "set": 2}`,
		`{"kind": "cost", "cost": "unit_cost", "item": "gear", "route": "slow", "set": 1}`,
		`{"kind": "add_resource", "resource": {"name": "robot-3", "capacity": [40, 40, 40, 40, 40, 40], "overtime": 5}}`,
		`{"kind": "add_route", "item": "hinge", "route": {"name": "new", "unit_cost": 0.5, "uses": [{"resource": "robot-3", "setup_time": 2}]}}`,
		`{"kind": "pin", "item": "bracket", "route": "slow", "period": 2, "quantity": 7}`,
		`{"kind": "unpin", "item": "bracket", "route": "slow", "period": 2}`,
		`{"kind": "remove_route", "item": "bracket", "route": "fast"}`,
		`{"kind": "remove_resource", "resource": "robot-1"}`,
		`{"kind": "freeze", "through": 1}`,
		`{"kind": "advance", "through": "W2", "append": [{"label": "W7", "capacity": {"crew": 10}, "overtime": 3, "demand": {"gear": 30}, "receipts": {"gear": 5}}]}`,
	} {
		var generic any
		var parsed lotsize.Change
		must(t, json.Unmarshal([]byte(change), &generic))
		must(t, spec.Components.Schemas["Change"].Value.VisitJSON(generic))
		must(t, json.Unmarshal([]byte(change), &parsed))
		want, err = want.Apply([]lotsize.Change{parsed}, s.plant.Current().Plan)
		must(t, err)
		a := decoded[answer](t, s.want(200, postChanges, "["+change+"]"))
		got, _ := s.pair()
		equal(t, "the problem after "+change, got.Fingerprint(), want.Fingerprint())
		equal(t, "lots moved by "+change, a.LotsMoved, a.Replan.LotsMoved)
		s.want(200, "GET /api/v1/revisions/"+fmt.Sprint(a.Revision), "").mentions(t, string(parsed.Kind))
	}
	// The routes, the resources and the periods all differ by now.
	last := fmt.Sprint(s.plant.Current().Revision)
	s.want(200, "GET /api/v1/revisions/"+last+"/difference?from=1", "").mentions(t, `"from_route":"fast"`)
	s.want(200, "POST /api/v1/revisions/1/restore?chart=true", "")
	s.want(200, "PUT /api/v1/problem", string(s.want(200, "GET /api/v1/problem", "").body))
	s.pair()
}

func TestALotInTransitBecomesAReceipt(t *testing.T) {
	const pin = `[{"kind": "pin", "item": "gear", "route": "slow", "period": "W1", "quantity": 33}, {"kind": "pin", "item": "gear", "route": "fast", "period": "W1", "quantity": 4}]`
	s, twin := refining(t, cell(t)), refining(t, cell(t))
	s.want(200, postChanges, pin)
	twin.want(200, postChanges, pin)
	s.want(200, postChanges, `[{"kind": "advance", "through": "W1", "append": [{"label": "W7", "demand": {"gear": 35}}]}]`)
	rolled, _ := s.pair()
	equal(t, "receipts", rolled.Items[1].Receipts, []int64{37, 10, 0, 0, 0, 0})
	equal(t, "stock", rolled.Items[1].InitialStock, 5)

	// A table that knows nothing of routes or rules leaves them.
	twin.want(200, "PUT /api/v1/problem?file=orders.csv", "item,W2,W3,W4,W5,W6,W7\ngear,30,40,30,50,40,35\n")
	equal(t, "the problem after a table", string(twin.plant.Current().ProblemJSON), string(s.plant.Current().ProblemJSON))
}

func TestAStrategysRefusalChangesNothing(t *testing.T) {
	s := ready(t, service.Options{AllowFaults: true}, Options{})
	const rule = `[{"kind": "capacity", "period": 1, "add": 1}, {"kind": "rule", "item": "gear", "rule": "min_lot", "set": 30}]`
	edited := example(t)
	edited.Items[1].MinLot = 30
	body, err := json.Marshal(edited)
	must(t, err)
	for line, body := range map[string]string{
		postChanges: rule, postChanges + "?dry_run=true": rule, "PUT /api/v1/problem": string(body),
		"POST /api/v1/faults": `faults: [{kind: rule, item: gear, rule: min_lot, set: 30}]`,
	} {
		s.want(400, line, body).mentions(t, "min_lot", "gear", "refined")
	}
	equal(t, "revision", s.plant.Current().Revision, 1)
	equal(t, "the engine's problem", s.plant.Engine().Problem() == s.plant.Current().Plan.Problem, true)
	s.want(200, postChanges, `[{"kind": "rule", "item": "gear", "rule": "lead_time", "set": 1}]`)
}

func TestRulesThatCannotBeMetAreToldOf(t *testing.T) {
	s := refining(t, cell(t))
	const rule, warning = `[{"kind": "rule", "item": "bracket", "rule": "min_lot", "set": 6000}]`, `smallest lot is 6000`
	s.want(200, postChanges+"?dry_run=true", rule).mentions(t, warning, "bracket")
	s.want(200, postChanges, rule).mentions(t, warning)
	s.want(200, "GET /api/v1/status", "").mentions(t, warning)
	equal(t, "warnings after going back", decoded[answer](t, s.want(200, "POST /api/v1/revisions/1/restore", "")).Warnings, nil)
	s.want(400, postChanges, `[{"kind": "capacity", "resource": "robot-9", "period": 1, "set": 0}]`).mentions(t, "no resource", "robot-9")
}
