//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

func (r *nodeRig) post(url, body string, want int) string {
	r.Helper()
	status, answer := r.ask(http.MethodPost, url, body)
	if status != want {
		r.Fatalf("POST %s got %d, want %d: %s", url, status, want, answer)
	}
	return string(answer)
}

func (r *nodeRig) expectText(what, text string, want bool, parts ...string) {
	r.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) != want {
			r.Errorf("%s: has %q is %v:\n%.3000s", what, part, !want, text)
		}
	}
}

func (r *nodeRig) page(path, text string) string {
	r.Helper()
	return string(r.await(r.plant.URL+path, text))
}

func TestNodesNameALostFirmUntilItIsRetired(t *testing.T) {
	t.Parallel()
	r := newNodeRig(t, actors.Standing, 9, 8)
	r.plantArgs = []string{"--grace", "3s"}
	r.writeFiles()
	r.start()
	before, api := r.planAt(r.plant), r.plant.URL+"/api/v1/"
	r.post(api+"changes", `[{"kind": "freeze", "through": 3}]`, http.StatusOK)
	r.expectText("retiring a connected firm", r.post(api+"nodes/cog/retire", "", http.StatusConflict), true, "is connected")
	r.firms["cog"].Kill()

	var health service.Health
	r.check(json.Unmarshal([]byte(r.page("/api/v1/status", `"status":"degraded"`)), &health))
	losses := slices.DeleteFunc(health.Events, func(e service.Event) bool { return e.Kind != service.Failed })
	if cog := health.Nodes[2]; !cog.Lost || cog.Silence < 3 || health.Nodes[0].Lost || len(losses) != 1 || !strings.Contains(losses[0].Text, "cog") {
		t.Errorf("the nodes are %+v, and the failures %+v", health.Nodes, losses)
	}
	lost := r.planAt(r.plant)
	for i, item := range lost.Items {
		if !slices.Equal(item.Production[:3], before.Items[i].Production[:3]) || i >= 6 && (item.Unmet == 0 || slices.Max(item.Production[3:]) > 0) {
			t.Errorf("%+v was %+v", item, before.Items[i])
		}
	}
	r.expectText("metrics", r.page("/metrics", ""), true, `spillover_node_lost{node="cog"} 1`, `spillover_node_lost{node="acme"} 0`, `spillover_plan_status{status="degraded"} 1`)

	r.post(api+"nodes/cgo/retire", "", http.StatusConflict)
	r.post(api+"nodes/cog/retire?dry_run=true", "", http.StatusConflict)
	r.expectText("the answer", r.post(api+"nodes/cog/retire", "", http.StatusOK), true, `"status":"converged"`)
	if plan := r.planAt(r.plant); len(plan.Items) != 6 || plan.Lost != nil {
		t.Errorf("the plan has %d items, and has lost %v", len(plan.Items), plan.Lost)
	}
	r.expectText("metrics", r.page("/metrics", ""), true, `spillover_node_lost{node="cog"} 0`, `spillover_node_state{node="cog",state="released"} 1`)
	r.expectText("history", r.page("/api/v1/revisions", ""), true, "Retired the firm cog")
}

func TestNodesFinishARunThatWasCutShort(t *testing.T) {
	t.Parallel()
	for _, restart := range []bool{false, true} {
		t.Run(fmt.Sprint("restart=", restart), func(t *testing.T) {
			t.Parallel()
			r := newNodeRig(t, actors.Standing, 9, 8)
			r.plantArgs, r.tap = []string{"--grace", "5m", "--time-limit", "500ms", "--state", r.path("state")}, &wiretap{}
			r.writeFiles()
			r.start()
			r.page("/api/v1/plan", "converged")
			resume, err := r.firms["bolt"].Pause()
			r.check(err)
			const outage = `[{"kind": "capacity", "period": 2, "through": 5, "scale": 0.2}]`
			answer := r.post(r.plant.URL+"/api/v1/changes", outage, http.StatusOK)
			r.expectText("the answer", answer, true, `"status":"stopped"`, `"cost":{}`, `"cost_before"`)
			r.expectText("the log", r.page("/api/v1/status", ""), true, "the cost is unknown")
			r.expectText("metrics", r.page("/metrics", ""), false, "\nspillover_last_replan_cost_change 0")
			if restart {
				r.restartPlantAfter(func() { r.check(r.plant.Terminate()) })
			}
			for _, path := range []string{"status", "revisions", "revisions/2/difference"} {
				r.expectText(path, r.page("/api/v1/"+path, ""), false, `"total":0`, "cost is 0")
			}
			r.expectText("metrics", r.page("/metrics", `spillover_plan_status{status="stopped"} 1`), false, "\nspillover_plan_total_cost")
			r.page("/api/v1/charts/cost.svg", "<svg")

			r.check(resume())
			r.page("/api/v1/plan", "converged")
			changes, err := lotsize.ReadChanges(strings.NewReader(outage), "changes.json")
			r.check(err)
			r.whole, err = r.whole.Apply(changes, nil)
			r.check(err)
			r.expectPlanOfOneProcess()
		})
	}
}

func TestNodesOnASlowLinkSendNothingTwice(t *testing.T) {
	t.Parallel()
	uploaded := func(bandwidth float64) int {
		r, tap := newNodeRig(t, actors.Standing, 60, 50), &wiretap{}
		r.tap, r.bandwidth = tap, bandwidth
		r.writeFiles()
		r.start()
		r.expectPlanOfOneProcess()
		r.expectText("metrics", r.page("/metrics", ""), true, `spillover_node_joins_total{node="bolt"} 1`)
		tap.mu.Lock()
		defer tap.mu.Unlock()
		return len(tap.data)
	}
	if fast, slow := uploaded(0), uploaded(240_000); float64(slow) > 1.2*float64(fast) {
		t.Errorf("a firm uploads %d bytes on a fast link, and %d on a slow one", fast, slow)
	}
}
