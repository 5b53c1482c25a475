package api

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// filled makes a request's path of a route's.
var filled = strings.NewReplacer("{n}", "1", "{name}", "dom.js", "/explain", "/explain?item=gear&period=W2").Replace

func TestTheDescriptionIsValidAndComplete(t *testing.T) {
	spec, err := description()
	must(t, err)
	must(t, spec.Validate(t.Context()))
	described := []string{"GET /", "GET /live.css", "GET /live.js", "GET /modules/{name}"}
	for path, item := range spec.Paths.Map() {
		for method := range item.Operations() {
			described = append(described, method+" "+path)
		}
	}
	var served []string
	s := ready(t, service.Options{AllowFaults: true}, Options{})
	for _, route := range new(server).routes() {
		if served = append(served, route.method+" "+route.path); route.method == "GET" {
			s.want(200, "GET "+filled(route.path), "")
		}
	}
	slices.Sort(described)
	slices.Sort(served)
	equal(t, "routes", described, served)
	equal(t, "kinds of change", fmt.Sprint(spec.Components.Schemas["Change"].Value.Properties["kind"].Value.Enum), fmt.Sprint(lotsize.ChangeKinds()))
}

func TestPreviewApplyAndRetry(t *testing.T) {
	s := ready(t, service.Options{Engine: actors.Options{Strategy: actors.Refined, Steps: 5}}, Options{})
	before := s.want(200, "GET /api/v1/plan", "")
	preview := decoded[answer](t, s.want(200, "POST /api/v1/changes?dry_run=true&plan=true&chart=true", outage, "Idempotency-Key: k"))
	equal(t, "plan after a dry run", s.want(200, "GET /api/v1/plan", "").body, before.body)
	if !preview.DryRun || len(preview.Moves) == 0 || !strings.Contains(preview.Chart, "capacity before") || preview.Cost.Total <= *preview.CostBefore {
		t.Errorf("preview: %+v", preview)
	}

	applied := decoded[answer](t, s.want(200, "POST /api/v1/changes", outage, "Idempotency-Key: k", "If-Match: "+before.header.Get("ETag")))
	equal(t, "moves", applied.Moves, preview.Moves)
	retry := decoded[answer](t, s.want(200, "POST /api/v1/changes", "changes: [{kind: capacity, scale: 0.5, period: 4}]", "Idempotency-Key: k", `If-Match: "1"`))
	equal(t, "retry", retry, answer{Outcome: applied.Outcome, Replayed: true})

	plan, problem := decoded[lotsize.Plan](t, s.want(200, "GET /api/v1/plan", "")), decoded[lotsize.Problem](t, s.want(200, "GET /api/v1/problem", ""))
	must(t, plan.BelongsTo(&problem))
	equal(t, "capacity", problem.Capacity[3], 100)
	equal(t, "plan", plan.Items, preview.Plan.Items)
	s.want(200, "GET /api/v1/status", "").mentions(t, `"revision":2`)
	s.want(200, "GET /metrics", "").mentions(t, "spillover_replans_total 1\n", `{outcome="applied"} 1`, `{outcome="previewed"} 1`, `{outcome="repeated"} 1`,
		fmt.Sprintf("spillover_last_replan_affected_agents %d\n", applied.Replan.Affected))
}

func TestAnEditedProblemIsReplanned(t *testing.T) {
	s := ready(t, service.Options{}, Options{})
	s.want(200, "POST /api/v1/changes?scope=local", `{"changes": [{"kind": "freeze", "through": 2}]}`)
	got := s.want(200, "GET /api/v1/problem", "")
	edited := decoded[lotsize.Problem](t, got)
	edited.Capacity[4] = 120
	body, err := edited.MarshalJSON()
	must(t, err)
	match := "If-Match: " + got.header.Get("ETag")
	if a := decoded[answer](t, s.want(200, "PUT /api/v1/problem", string(body), match)); a.Replan.Affected == 0 || a.Replan.Affected == a.Replan.Agents {
		t.Errorf("replan: %+v", a.Replan)
	}
	equal(t, "problem", s.plant.Current().Plan.Problem.Fingerprint(), edited.Fingerprint())
	s.want(412, "PUT /api/v1/problem", string(got.body), match).mentions(t, "from revision 2 to 3")
	s.want(400, "PUT /api/v1/problem", strings.Replace(string(body), "frozen_through", "frozen_thru", 1)).mentions(t, "did you mean")
}

func TestRefusalsNameTheirCauseAndChangeNothing(t *testing.T) {
	s := ready(t, service.Options{}, Options{MaxBody: 1000})
	s.want(200, "POST /api/v1/changes", `{"changes": []}`, "Idempotency-Key: used")
	const post = "POST /api/v1/changes"
	for _, c := range []struct {
		status                  int
		line, body, header, say string
	}{
		{400, post, "", "Accept: */*", "empty"},
		{400, post, "# A robot fails.changes: []", "Accept: */*", "--data-binary"},
		{400, post, outage[:30], "Accept: */*", `"line":1`},
		{400, post, `{"changes": [{"kind": "demand", "item": "vlave", "period": 1, "set": 1}]}`, "Accept: */*", "valve"},
		{400, post + "?dryrun=true", outage, "Accept: */*", "did you mean"},
		{400, post + "?dry_run", outage, "Accept: */*", "true or false"},
		{400, post + "?dry_run=false&dry_run=true", outage, "Accept: */*", "more than once"},
		{400, post + "?scope=wide", outage, "Accept: */*", "ripple or local"},
		{400, post, outage, "If-Match: soon", "ETag"},
		{400, post, outage, "Idempotency-Key: " + strings.Repeat("k", 256), "255"},
		{400, "PUT /api/v1/problem", `{"capacity": [1], "items": [{"name": "a", "demand": [1]}]}`, "Accept: */*", "periods"},
		{403, post, outage, "Origin: https://elsewhere.example", "cross_origin"},
		{403, post, outage, "Origin: null", "cross_origin"},
		{403, post, outage, "Sec-Fetch-Site: same-site", "cross_origin"},
		{403, post, outage, "Host: elsewhere.example", "--allow-host"},
		{403, "GET /api/v1/plan", "", "Host: localhost.elsewhere.example", "foreign_host"},
		{403, "GET /api/v1/plan", "", "Host: 192.0.2.1", "foreign_host"},
		{403, "POST /api/v1/faults", "", "Accept: */*", "--allow-faults"},
		{404, "GET /api/v2/plan", "", "Accept: */*", "not_found"},
		{405, "GET /api/v1/changes", "", "Accept: */*", "POST"},
		{413, post, outage + strings.Repeat(" ", 1000), "Accept: */*", "--max-body"},
		{413, post, outage + strings.Repeat(" ", 1000), "Transfer-Encoding: chunked", "--max-body"},
		{422, post, outage, "Idempotency-Key: used", "revision 2"},
	} {
		s.want(c.status, c.line, c.body, c.header).mentions(t, c.say)
	}
	equal(t, "revision", s.plant.Current().Revision, 2)
}

func TestATokenGuardsAllThatTellsOfThePlant(t *testing.T) {
	s := ready(t, service.Options{}, Options{Token: token, Hosts: []string{"plant.example"}})
	open := []string{"/", "/live.js", "/modules/{name}", "/live.css", "/-/healthy", "/-/ready", "/api/v1/openapi.yaml"}
	for _, route := range new(server).routes() {
		status := 401
		if slices.Contains(open, route.path) {
			status = 200
		}
		for _, header := range []string{"Accept: */*", "Authorization: Bearer " + token[1:], "Authorization: " + token} {
			s.want(status, route.method+" "+filled(route.path), "", header)
		}
	}
	s.want(200, "POST /api/v1/changes", outage, "Authorization: bearer "+token, "Host: Plant.example:80", "Origin: http://Plant.example:80")
	s.want(200, "HEAD /api/v1/plan", "", "Authorization: Bearer "+token, "Host: [::1]:9464")
}

func TestReadyMeansThatThereIsAPlan(t *testing.T) {
	held := make(chan struct{})
	s := starting(t, example(t), service.Options{Engine: actors.Options{OnEvent: func(actors.Event) { <-held }}}, Options{})
	defer close(held)
	for _, path := range []string{"/-/ready", "/api/v1/plan", "/api/v1/problem", "/api/v1/charts/cost.svg"} {
		equal(t, "Retry-After", s.want(503, "GET "+path, "").header.Get("Retry-After"), "1")
	}
	for _, path := range []string{"/-/healthy", "/api/v1/status", "/metrics"} {
		s.want(200, "GET "+path, "")
	}
}

func TestFaultsComeAndGo(t *testing.T) {
	s := ready(t, service.Options{AllowFaults: true}, Options{})
	s.want(400, "POST /api/v1/faults", `faults: [{kind: crash, item: vlave}]`).mentions(t, "valve")
	s.want(200, "POST /api/v1/faults", `faults: [{kind: crash, target: buffer}, {kind: drop, rate: 0.1}]`).mentions(t, "drop")
	s.want(200, "POST /api/v1/changes", outage).mentions(t, "converged")
	s.want(200, "GET /metrics", "").mentions(t, `spillover_faults_injected_total{kind="crash"} 6`)
	s.want(200, "DELETE /api/v1/faults", "").mentions(t, `{"faults":[]}`)
}
