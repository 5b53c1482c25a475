package api

import (
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/metrics"
)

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
