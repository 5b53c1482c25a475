package api

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

const closeWeek = `[{"kind": "advance", "through": "W1", "append": [{"label": "W7", "demand": {"gear": 30}}]}]`

func TestTheHistoryTellsAndRestores(t *testing.T) {
	s := ready(t, service.Options{History: 3, Metrics: metrics.New(metrics.Options{Routes: Routes()})}, Options{})
	first := s.want(200, "GET /api/v1/plan", "")
	moved := decoded[answer](t, s.want(200, "POST /api/v1/changes?scope=local", outage))
	s.want(200, "POST /api/v1/changes?chart=true", closeWeek).mentions(t, `"shift":1`)

	list := decoded[struct{ Revisions []service.Revision }](t, s.want(200, "GET /api/v1/revisions", "")).Revisions
	equal(t, "the outage", []any{list[1].Revision, list[1].Cost, list[1].LotsMoved, list[1].Scope, len(list[1].Changes)}, []any{uint64(2), moved.Cost, moved.Replan.LotsMoved, actors.Local, 1})
	s.want(200, "GET /api/v1/revisions/2", "").mentions(t, `"scale":0.5`, `"capacity":[200,200,200,100`)
	equal(t, "moves", decoded[difference](t, s.want(200, "GET /api/v1/revisions/2/difference", "")).Moves, moved.Moves)
	s.want(200, "GET /api/v1/revisions/1/difference?from=3", "").mentions(t, `"shift":-1`)

	s.want(200, "POST /api/v1/revisions/1/restore?dry_run=true&problem=true&chart=true", "").mentions(t, `"revision":3`, `"periods":["W1"`)
	s.want(412, "POST /api/v1/revisions/1/restore", "", `If-Match: "2"`)
	s.want(403, "POST /api/v1/revisions/1/restore", "", "Origin: null")
	s.want(400, "POST /api/v1/revisions/1/restore?scope=full", "").mentions(t, "replans nothing")
	s.want(400, "POST /api/v1/revisions/0/restore", "").mentions(t, "count from 1")
	s.want(200, "POST /api/v1/revisions/1/restore", "").mentions(t, `"revision":4`)
	equal(t, "plan", s.want(200, "GET /api/v1/plan", "").body, first.body)
	s.want(404, "POST /api/v1/revisions/1/restore", "").mentions(t, "the history has 2 to 4")
	s.want(200, "GET /metrics", "").mentions(t, `route="/api/v1/revisions/{n}/restore"`)
}

func TestATableChangesOnlyWhatItStates(t *testing.T) {
	s, twin := ready(t, service.Options{}, Options{}), ready(t, service.Options{}, Options{})
	for _, site := range []*site{s, twin} {
		site.want(200, "POST /api/v1/changes", `[{"kind": "capacity", "period": 4, "set": 90}, {"kind": "capacity", "period": 1, "set": 150},
			{"kind": "pin", "item": "gear", "period": 3, "quantity": 9}, {"kind": "cost", "item": "gear", "cost": "unit_cost", "period": 5, "set": 3}]`)
	}
	const table = "item,stock,setup cost,W2,W3,W4,W5,W6,W7\ngear,,,40,40,40,30,30,35\nvalve,0,99,20,30,30,20,77,25\nnut,,,0,0,0,0,0,5\n"
	s.want(200, "PUT /api/v1/problem?holding_cost=8", table, "Content-Type: text/csv", "Idempotency-Key: k").mentions(t, "Closes", "Adds 1 item", "Keeps the demand of 2 items")
	twin.want(200, "POST /api/v1/changes", `[{"kind": "advance", "through": "W1", "append": [{"label": "W7", "demand": {"gear": 35, "valve": 25}}]},
		{"kind": "stock", "item": "valve", "set": 0}, {"kind": "cost", "item": "valve", "cost": "setup_cost", "set": 99}, {"kind": "demand", "item": "valve", "period": "W6", "set": 77},
		{"kind": "add_item", "item": {"name": "nut", "demand": [0, 0, 0, 0, 0, 5], "holding_cost": 8}}]`)
	equal(t, "problem", string(s.plant.Current().ProblemJSON), string(twin.plant.Current().ProblemJSON))
	s.want(200, "PUT /api/v1/problem?holding_cost=8", table, "Content-Type: text/csv", "Idempotency-Key: k").mentions(t, `"replayed":true`)
	s.want(422, "PUT /api/v1/problem?holding_cost=9", table, "Content-Type: text/csv", "Idempotency-Key: k")

	s.want(200, "PUT /api/v1/problem?file=short.csv", "item,W2,W3\ngear,1,2\ncapacity,180,170\n")
	problem := s.plant.Current().Plan.Problem
	equal(t, "demand", problem.Items[1].Demand, []int64{1, 2, 40, 30, 30, 35})
	equal(t, "capacity", problem.Capacity, []float64{180, 170, 90, 200, 200, 200})
}

func TestNextWeeksProblemRollsInEveryFormat(t *testing.T) {
	for _, name := range []string{"next.json", "next.xlsx"} {
		s, path := ready(t, service.Options{}, Options{}), filepath.Join(t.TempDir(), name)
		next := decoded[answer](t, s.want(200, "POST /api/v1/changes?dry_run=true&problem=true", closeWeek)).Problem
		next.Elapsed, next.Capacity[2], next.Items[0].UnitCost = 0, 150, lotsize.Series{1, 2, 3, 4, 5, 6}
		must(t, files.SaveProblem(path, next))
		content, err := os.ReadFile(path)
		must(t, err)
		s.want(200, "PUT /api/v1/problem", string(content)).mentions(t, `"shift":1`)
		equal(t, "problem from "+name, s.plant.Current().Plan.Problem.Fingerprint(), next.Fingerprint())
	}
}

func TestATablesQuestionIsAskedAndNotGuessed(t *testing.T) {
	s := ready(t, service.Options{}, Options{})
	const table = "item,W1,W2\ngear,1.5,2\n"
	asked := decoded[refusal](t, s.want(400, "PUT /api/v1/problem?file=a.csv", table))
	equal(t, "revision", s.plant.Current().Revision, 1)
	s.want(200, "PUT /api/v1/problem?file=a.csv&"+asked.Choices[0].Query, table).mentions(t, "rounded")
	equal(t, "demand", s.plant.Current().Plan.Problem.Items[1].Demand[0], 2)
}

func TestARefusedWeekNamesItsCauseAndChangesNothing(t *testing.T) {
	s := ready(t, service.Options{}, Options{MaxBody: 1000})
	s.want(200, "POST /api/v1/changes", closeWeek)
	const post, put = "POST /api/v1/changes", "PUT /api/v1/problem?file=a.csv"
	for _, c := range []struct{ line, body, say string }{
		{post, `[{"kind": "advance", "through": "W2", "append": [{"label": "W9"}]}]`, "gap in the labels"},
		{post, `[{"kind": "advance", "through": "W2", "append": [{"label": "W8", "demand": {"gaer": 1}}]}]`, "gear"},
		{post, `[{"kind": "advance", "through": "W2"}, {"kind": "stock", "item": "gear", "set": 1.5}]`, "whole"},
		{post + "?firm_through=W2", `[{"kind": "advance", "through": "W2"}]`, "firm through"},
		{post + "?firm_through=7&dry_run=true", "[]", "firm through"},
		{post + "?firm_through=", "[]", "empty"},
		{post + "?move_cost=-1", "[]", "not negative"},
		{post + "?move_cost=Inf", "[]", "finite"},
		{post + "?round=up", "[]", "unknown query"},
		{put, "item,W1,W2\ngear,1,2\n", "moved on"},
		{put, "item,W11,W12\ngear,1,2\n", "no period in common"},
		{put + "&round=sideways", "item,W2\ngear,1\n", "choose one of"},
		{put, "", "a.csv"},
		{"PUT /api/v1/problem?file=a.xlsx", "item,W2\ngear,1\n", "not an .xlsx"},
		{"PUT /api/v1/problem?round=up", "{}", "is for tables"},
		{"GET /api/v1/explain?item=gaer", "", "gear"},
	} {
		s.want(400, c.line, c.body).mentions(t, c.say)
	}
	s.want(413, put, strings.Repeat("a", 1001))
	equal(t, "revision", s.plant.Current().Revision, 2)
	equal(t, "the engine's problem", s.plant.Engine().Problem() == s.plant.Current().Plan.Problem, true)
}

func TestAFullScopeCuresDrift(t *testing.T) {
	s := ready(t, service.Options{Engine: actors.Options{Strategy: actors.Refined}, Calm: service.Calm{MoveCost: new(1e6)}}, Options{})
	first := s.plant.Current().Plan.Cost.Total
	s.want(200, "POST /api/v1/changes", `[{"kind": "capacity", "period": 2, "through": 3, "set": 100}]`)
	s.want(200, "POST /api/v1/changes", `[{"kind": "capacity", "period": 2, "through": 3, "set": 200}]`)
	s.want(200, "GET /api/v1/status", "").mentions(t, `"drifted":true`, `"owners_woken"`, `"move_cost":1000000`)
	cure := decoded[answer](t, s.want(200, "POST /api/v1/changes?scope=full&move_cost=0&dry_run=true", "[]"))
	if cure.Cost.Total >= cure.CostBefore || cure.Cost.Total > 1.001*first || cure.LotsMoved == 0 {
		t.Errorf("the first plan cost %v, and the cure is %+v", first, cure)
	}
}

func TestTheWorkbookHoldsThePlan(t *testing.T) {
	s, path := ready(t, service.Options{}, Options{}), filepath.Join(t.TempDir(), "plan.xlsx")
	must(t, os.WriteFile(path, s.want(200, "GET /api/v1/plan.xlsx", "").body, 0o600))
	plan, err := files.Plan(path)
	must(t, err)
	equal(t, "lots", plan.Items[2].Production, s.plant.Current().Plan.Items[2].Production)
}

func TestALostBuffersCapacityIsShownNowhere(t *testing.T) {
	stored := make(chan *service.Snapshot, 2)
	s := ready(t, service.Options{OnStored: func(now *service.Snapshot) { stored <- now }}, Options{})
	s.plant.Engine().Strike(protocol.BufferAt(2), actors.Loss)
	<-stored
	plan := (<-stored).Plan
	s.want(200, "GET /api/v1/status", "").mentions(t, `"status":"degraded"`, `{"label":"W3","capacity":0,"load":0}`, "Lost the buffer in period W3")
	s.want(200, "GET /metrics", "").mentions(t, "spillover_plant_capacity 1000\n")
	series := loadChart(plan, nil, false).Series
	equal(t, "drawn capacity", series[len(series)-1].Y, []float64{200, 200, 0, 200, 200, 200})
}

func TestAFaultNamesItsVictims(t *testing.T) {
	s := ready(t, service.Options{AllowFaults: true}, Options{})
	s.want(200, "POST /api/v1/changes", closeWeek)
	type told struct{ Victims []service.Victim }
	equal(t, "one victim", decoded[told](t, s.want(200, "POST /api/v1/faults", `faults: [{kind: crash, target: liquid, item: gear, period: 2}]`)).Victims,
		[]service.Victim{{Kind: "crash", Role: "liquid", Item: "gear", Period: 2, Label: "W3"}})
	half := s.want(200, "POST /api/v1/faults", `faults: [{kind: crash, target: buffer, fraction: 0.5}]`)
	equal(t, "named buffers", bytes.Count(half.body, []byte(`"role":"buffer","period"`)), 3)
	equal(t, "all victims", len(decoded[told](t, s.want(200, "GET /api/v1/faults", "")).Victims), 4)
}
