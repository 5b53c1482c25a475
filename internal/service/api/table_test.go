package api

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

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

func TestATableRollsAPlantWithRoutesAndUpdatesItsRules(t *testing.T) {
	problem, err := lotsize.LoadProblem("../../files/testdata/problem-v2.yaml")
	must(t, err)
	s := starting(t, problem, service.Options{Engine: actors.Options{Strategy: actors.Refined}}, Options{})
	<-s.plant.Ready()
	s.want(200, "PUT /api/v1/problem?file=next.csv", "item,MOQ,W2,W3,W4\nhinge,24,20,30,9\n").mentions(t, "Closes")
	now := s.plant.Current().Plan.Problem
	equal(t, "rules", []int64{now.Items[0].MinLot, now.Items[0].LotMultiple, now.Items[1].MaxLot}, []int64{24, 12, 20})
	equal(t, "capacity", now.Resources[0].Capacity, []float64{40, 0, 40})
	equal(t, "routes", len(now.Items[0].Routes), 2)
}

func TestATablesRulesAreLeftOutUnderAStrategyThatCannotTakeThem(t *testing.T) {
	s := ready(t, service.Options{Engine: actors.Options{Strategy: actors.Standing}}, Options{})
	s.want(200, "PUT /api/v1/problem?file=next.csv", "item,MOQ,lead time,W1,W2\ngear,24,1,0,30\n").mentions(t, "cannot plan with min_lot")
	equal(t, "rules", s.plant.Current().Plan.Problem.Items[1].Rules(), []string{"lead_time"})
}

func TestNextWeeksProblemRollsInEveryFormat(t *testing.T) {
	for _, name := range []string{"next.json", "next.xlsx", "cell.json", "cell.xlsx"} {
		s, path := ready(t, service.Options{}, Options{}), filepath.Join(t.TempDir(), name)
		if strings.HasPrefix(name, "cell") {
			s = refining(t, cell(t))
		}
		next := decoded[answer](t, s.want(200, "POST /api/v1/changes?dry_run=true&problem=true", closeWeek)).Problem
		next.Elapsed, next.AllResources()[0].Capacity[2], next.Items[0].UnitCost = 0, 150, lotsize.Series{1, 2, 3, 4, 5, 6}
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

func TestTheWorkbookHoldsThePlan(t *testing.T) {
	s, path := ready(t, service.Options{}, Options{}), filepath.Join(t.TempDir(), "plan.xlsx")
	must(t, os.WriteFile(path, s.want(200, "GET /api/v1/plan.xlsx", "").body, 0o600))
	plan, err := files.Plan(path)
	must(t, err)
	equal(t, "lots", plan.Items[2].Production, s.plant.Current().Plan.Items[2].Production)
}
