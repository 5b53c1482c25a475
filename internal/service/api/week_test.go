package api

import (
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/service"
)

const closeWeek = `[{"kind": "advance", "through": "W1", "append": [{"label": "W7", "demand": {"gear": 30}}]}]`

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
	s.want(409, "POST /api/v1/nodes/acme/retire", "").mentions(t, "no nodes")
	s.want(400, "POST /api/v1/nodes/acme/retire?scope=full", "").mentions(t, "none of scope")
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
	if cure.Cost.Total >= *cure.CostBefore || cure.Cost.Total > 1.001*first || cure.LotsMoved == 0 {
		t.Errorf("the first plan cost %v, and the cure is %+v", first, cure)
	}
}
