package metrics

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

func TestFiguresAreTheRunsOwn(t *testing.T) {
	c := New(Options{})
	// A history scrapes from within events, which must not deadlock.
	history := NewHistory(c, "")
	d := runDrill(t, c, func() { history.Sample(0) }, nothing)
	first, plan := d.first, d.replanned
	if d.struck == 0 || plan.Replan.Changed == 0 || plan.Cost.Total == first.Cost.Total {
		t.Fatalf("the drill is too mild: %d crashes, replan %+v", d.struck, plan.Replan)
	}
	unmet, load := 0.0, 0.0
	for _, item := range plan.Items {
		unmet += float64(item.Unmet)
	}
	for _, used := range plan.Problem.Load(plan) {
		load += used
	}
	restarts := float64(first.Stats.Restarts + plan.Stats.Restarts)
	d.engine.Close()
	gather(c).want(t, gathered{
		"plan_total_cost": plan.Cost.Total, "plan_cost": plan.Cost.Total, "plan_cost part=setup": plan.Cost.Setup,
		"plan_status status=converged": 1, "plan_status": 1, "plan_info strategy=refined": 1, "planning": 0,
		"plan_rounds": float64(plan.Stats.Rounds), "plan_duration_seconds": plan.Stats.Seconds,
		"demand_units timing=unmet": unmet, "plant_load": load, "period_load": load, "owner_load": load,
		"faults_injected_total kind=crash": float64(d.struck), "crashes_total cause=injected": float64(d.struck),
		"crashes_total cause=unexpected": 0, "restarts_total": restarts, "recovery_duration_seconds": restarts,
		"messages_total": float64(d.engine.Census().Messages), "agents role=buffer state=running": 12,
		"replans_total": 1, "replan_duration_seconds": 1, "last_replan_duration_seconds": plan.Stats.Seconds,
		"last_replan_agents": float64(plan.Replan.Agents), "last_replan_cost_change": plan.Cost.Total - first.Cost.Total,
		"last_replan_affected_agents": float64(plan.Replan.Affected), "replan_affected_agents_total": float64(plan.Replan.Affected),
		"last_replan_changed_agents": float64(plan.Replan.Changed), "replan_changed_agents_total": float64(plan.Replan.Changed),
		"last_replan_lots": float64(plan.Replan.Lots), "last_replan_move_cost": *plan.Replan.MoveCost, "plan_full_gap_ratio": *plan.Replan.FullGap,
		"last_replan_moved_lots": float64(plan.Replan.LotsMoved), "replan_moved_lots_total": float64(plan.Replan.LotsMoved),
		"last_replan_woken_owners": float64(plan.Replan.OwnersWoken), "replan_woken_owners_total": float64(plan.Replan.OwnersWoken),
		"last_replan_woken_buffers": float64(plan.Replan.BuffersWoken), "replan_woken_buffers_total": float64(plan.Replan.BuffersWoken),
		"period_load_change period=6": plan.Problem.Load(plan)[5] - first.Problem.Load(first)[5],
	})
}

func TestCountersStartAtZeroAndNoCostIsInvented(t *testing.T) {
	g := gather(New(Options{Version: "1.2.3", FaultKinds: []string{"partition"}, Routes: []string{"/api"}}))
	g.want(t, gathered{
		"faults_injected_total kind=partition": 0, "faults_injected_total kind=drop": 0, "restarts_total role=owner": 0,
		"http_requests_total code=5xx route=/api": 0, "changes_total outcome=failed": 0, "nodes state=suspect": 0,
		"messages_total": 0, "replans_total": 0, "agents_lost_total role=buffer": 0,
	})
	for key, value := range g {
		build := strings.HasPrefix(key, "build_info") && strings.HasSuffix(key, "version=1.2.3")
		if value != oneIf(build) || strings.HasPrefix(key, "plan_") {
			t.Errorf("before any event, %s is %v", key, value)
		}
	}
}

func TestEventsAreCountedByKind(t *testing.T) {
	c := New(Options{})
	buffer := protocol.BufferAt(3)
	for _, event := range []actors.Event{
		actors.Round{Number: 1}, actors.Round{Number: 2}, actors.Round{Number: 2, Searching: true}, actors.Round{Number: 3, Searching: true},
		actors.Round{Number: 1}, actors.Round{Number: 1}, // Later engines count from 1 again.
		actors.Crashed{Agent: buffer, Cause: fmt.Errorf("watchdog: %w", supervision.ErrHung)},
		actors.Crashed{Agent: buffer, Cause: errors.New("nil map")},
		actors.Lost{Agent: buffer},
		actors.Published{Plan: &lotsize.Plan{}}, // A plan read from a file has no problem.
	} {
		c.Observe(event)
	}
	gather(c).want(t, gathered{
		"rounds_total": 5, "crashes_total cause=hung role=buffer": 1, "crashes_total cause=unexpected role=buffer": 1,
		"agents_lost_total role=buffer": 1, "plans_published_total": 1,
	})
}

type fixedHost struct {
	census actors.Census
	err    error
}

func (h *fixedHost) Census() actors.Census  { return h.census }
func (h *fixedHost) Settled() (bool, error) { return false, h.err }

func TestCountersGoOnWithALaterEngine(t *testing.T) {
	c := New(Options{})
	first, second := &fixedHost{census: actors.Census{Messages: 10}}, &fixedHost{census: actors.Census{Messages: 1, Queued: 7}}
	c.Watch(first)
	c.Watch(first)
	gather(c).want(t, gathered{"messages_total": 10, "planning": 1, "supervision_gave_up": 0})
	first.err = actors.ErrGaveUp
	gather(c).want(t, gathered{"planning": 0, "supervision_gave_up": 1})
	first.census.Messages = 15
	c.Watch(second)
	gather(c).want(t, gathered{"messages_total": 16, "mailbox_messages": 7, "supervision_gave_up": 0})
	second.census.Messages = 5
	c.Watch(nil)
	gather(c).want(t, gathered{"messages_total": 20})
	c.Watch(&fixedHost{})
	gather(c).want(t, gathered{"messages_total": 20})
}

func TestServiceFigures(t *testing.T) {
	c := New(Options{Routes: []string{"/api"}})
	before := len(gather(c))
	for i, status := range []int{0, 101, 200, 304, 404, 507, 999} {
		c.Request("/api", status, time.Millisecond)
		c.Request(fmt.Sprint("/unknown\xff", i), status, time.Millisecond)
	}
	c.Change(Refused)
	c.StoreWrite(time.Millisecond, nil)
	c.StoreWrite(time.Millisecond, errors.New("disk full"))
	c.StoreSize(4096)
	g := gather(c)
	g.want(t, gathered{
		"http_requests_total code=5xx route=/api": 2, "http_requests_total code=4xx route=(other)": 1, "http_request_duration_seconds": 14,
		"changes_total outcome=refused": 1, "store_write_duration_seconds": 2, "store_write_errors_total": 1, "store_size_bytes": 4096,
	})
	if len(g) != before {
		t.Errorf("requests took the series from %d to %d", before, len(g))
	}
}

func TestTheCapHidesHealthyNodesFirst(t *testing.T) {
	c := New(Options{MaxNodes: 2})
	c.WatchNodes(func() []Node {
		return []Node{
			{Name: "a", State: NodeUp}, {Name: "b", State: NodeUp}, {Name: "a", State: NodeUp},
			{Name: "z", State: NodeSuspect, HeartbeatAge: 1500 * time.Millisecond, BytesSent: 1, BytesReceived: 2, MessagesSent: 3, MessagesReceived: 4, Joins: 5},
		}
	})
	gather(c).want(t, gathered{
		"nodes state=up": 2, "nodes state=suspect": 1, "unlisted_nodes": 1, "node_state": 2, "node_state node=z state=suspect": 1,
		"node_heartbeat_age_seconds node=z": 1.5, "node_joins_total node=z": 5,
		"node_bytes_total direction=sent": 1, "node_bytes_total direction=received": 2,
		"node_messages_total direction=sent": 3, "node_messages_total direction=received": 4,
	})
}

func TestMetricsFollowPrometheusConventions(t *testing.T) {
	for _, problem := range must(testutil.CollectAndLint(complete())) {
		t.Errorf("%s: %s", problem.Metric, problem.Text)
	}
}

func TestALostNodeDiffersFromOneThatLeft(t *testing.T) {
	c := New(Options{MaxNodes: 2})
	c.WatchNodes(func() []Node {
		return []Node{{Name: "a", State: NodeReleased}, {Name: "b", State: NodeReleased}, {Name: "z", State: NodeReleased, Lost: true}}
	})
	gather(c).want(t, gathered{"node_lost node=z": 1, "node_lost node=a": 0, "nodes state=released": 3})
}
