package main

import (
	"fmt"
	"net/http"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/bench"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/lotsize"
)

// eachAuction runs a test at the paper's largest size, or a small one under -short.
func eachAuction(t *testing.T, test func(*nodeRig)) {
	t.Parallel()
	items, periods := 150, 100
	if testing.Short() {
		items, periods = 30, 30
	}
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing} {
		t.Run(string(strategy), func(t *testing.T) {
			t.Parallel()
			test(newNodeRig(t, strategy, items, periods))
		})
	}
}

func TestNodesGiveThePlanOfOneProcess(t *testing.T) {
	eachAuction(t, func(r *nodeRig) {
		r.writeFiles()
		r.start()
		r.expectPlanOfOneProcess()
	})
}

func TestNodesOutliveAKilledFirm(t *testing.T) {
	eachAuction(t, func(r *nodeRig) {
		r.midAuction(func() { r.firms["bolt"].Kill() })
		r.startFirm("bolt")
		r.expectPlanOfOneProcess()
	})
}

func TestNodesOutliveAKilledPlant(t *testing.T) {
	eachAuction(t, func(r *nodeRig) {
		r.plantArgs = []string{"--state", r.path("state")}
		r.midAuction(r.restartPlant)
		r.expectPlanOfOneProcess()

		r.restartPlant()
		r.expectPlanOfOneProcess()
		r.await(r.plant.URL+"/metrics", `spillover_nodes{state="up"} 3`)
		if r.strategy == actors.Standing {
			r.rushOrder()
			r.expectPlanOfOneProcess()
		}
	})
}

// rushOrder raises the demand of one of acme's items, through acme's own route.
func (r *nodeRig) rushOrder() {
	acme, item := r.firms["acme"].URL, r.whole.Items[0].Name
	r.await(acme+"/-/ready", "")
	status, answer := r.ask(http.MethodPost, acme+"/api/v1/changes", fmt.Sprintf(`{"changes": [{"kind": "demand", "item": %q, "period": 5, "set": 9000}]}`, item))
	if status != http.StatusOK {
		r.Fatalf("the change got %d: %s", status, answer)
	}
	var err error
	r.whole, err = r.whole.Apply([]lotsize.Change{{Kind: lotsize.ChangeDemand, Item: item, Period: 5, Set: new(9000.0)}}, nil)
	r.check(err)
}

func TestNodesServeEachFirmItsOwn(t *testing.T) {
	t.Parallel()
	r := newNodeRig(t, actors.Standing, 6, 8)
	r.writeFiles()
	r.start()
	r.rushOrder()
	r.expectPlanOfOneProcess()
	bolt := r.firms["bolt"]
	if plan := r.planAt(bolt); len(plan.Items) != 2 || plan.Items[0].Name != r.whole.Items[2].Name || plan.Cost.Production == 0 {
		t.Errorf("bolt's plan is %+v", plan)
	}
	others := fmt.Sprintf(`{"changes": [{"kind": "demand", "item": %q, "period": 1, "set": 1}]}`, r.whole.Items[0].Name)
	for _, c := range []struct {
		method, url, body string
		want              int
	}{
		{http.MethodPost, bolt.URL + "/api/v1/changes", others, http.StatusBadRequest},
		{http.MethodPost, r.plant.URL + "/api/v1/changes", others, http.StatusConflict},
		{http.MethodPost, bolt.URL + "/api/v1/changes?dry_run=true", `{"changes": []}`, http.StatusBadRequest},
		{http.MethodPost, bolt.URL + "/api/v1/changes?move_cost=1", "[]", http.StatusBadRequest},
		{http.MethodPost, bolt.URL + "/api/v1/changes?firm_through=1", "[]", http.StatusBadRequest},
		{http.MethodPost, bolt.URL + "/api/v1/changes?scope=full", "[]", http.StatusOK},
		{http.MethodPut, bolt.URL + "/api/v1/problem", string(r.await(bolt.URL+"/api/v1/problem", "")), http.StatusOK},
		{http.MethodPost, r.plant.URL + "/api/v1/changes", `{"changes": [{"kind": "capacity", "period": 2, "scale": 0.5}]}`, http.StatusOK},
		{http.MethodPost, bolt.URL + "/api/v1/leave", "", http.StatusOK},
	} {
		if status, answer := r.ask(c.method, c.url, c.body); status != c.want {
			t.Fatalf("%s %s got %d, want %d: %s", c.method, c.url, status, c.want, answer)
		}
	}
	if code := bolt.Wait(); code != 0 {
		t.Errorf("bolt left with the code %d", code)
	}
	r.await(r.plant.URL+"/metrics", `spillover_node_state{node="bolt",state="released"} 1`)
	if stubs := string(r.await(r.plant.URL+"/api/v1/problem", "acme")); strings.Contains(stubs, "_cost") {
		t.Errorf("the plant knows costs:\n%s", stubs)
	}
}

// BenchmarkNodes compares a plant and three firms with one process, and measures
// the traffic for docs/nodes.md. Both times are the plan's own, from the start of the agents.
func BenchmarkNodes(b *testing.B) {
	for _, size := range [][2]int{{150, 100}, {1500, 100}, {150, 1000}} {
		for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing} {
			b.Run(fmt.Sprintf("%dx%d/%s", size[0], size[1], strategy), func(b *testing.B) { newNodeRig(b, strategy, size[0], size[1]).race(b) })
		}
	}
	// The traffic of refined goes with its steps, and not with the liquids.
	for _, size := range [][2]int{{30, 20}, {150, 100}} {
		shop := bench.Shop(size[0], size[1])
		generated, err := lotsize.Generate(lotsize.Generator{Items: size[0], Periods: size[1], Seed: 1})
		if err != nil {
			b.Fatal(err)
		}
		for name, problem := range map[string]*lotsize.Problem{"generated": generated, "shop": shop} {
			b.Run(fmt.Sprintf("%dx%d/refined/%s", size[0], size[1], name), func(b *testing.B) {
				r := newNodeRig(b, actors.Refined, size[0], size[1])
				for i := range problem.Items {
					problem.Items[i].Owner = r.whole.Items[i].Owner
				}
				r.whole = problem
				r.race(b)
			})
		}
	}
}

// race plans the rig's problem in one process, and then across its firms.
func (r *nodeRig) race(b *testing.B) {
	r.writeFiles()
	r.check(files.SaveProblem(r.path("whole.json"), r.whole))
	var alone, together float64
	for b.Loop() {
		output, err := exec.Command("spillover", "plan", r.path("whole.json"), "--strategy", string(r.strategy), "--json").Output()
		r.check(err)
		var plan lotsize.Plan
		r.check(plan.UnmarshalJSON(output))
		r.start()
		alone, together = alone+plan.Stats.Seconds, together+r.planAt(r.plant).Stats.Seconds
		r.reportTraffic(b)
		b.ReportMetric(float64(plan.Stats.Rounds), "rounds")
		for _, firm := range r.firms {
			firm.Kill()
		}
		r.plant.Kill()
	}
	b.ReportMetric(alone/float64(b.N), "s-alone")
	b.ReportMetric(together/alone, "times-alone")
}

func (r *nodeRig) reportTraffic(b *testing.B) {
	liquids, page := 0.0, string(r.await(r.plant.URL+"/metrics", ""))
	for i := range r.whole.Items {
		for _, demand := range r.whole.Items[i].NetDemand() {
			liquids += float64(min(demand, 1))
		}
	}
	for _, unit := range []string{"bytes", "messages"} {
		sum := 0.0
		for _, series := range regexp.MustCompile(`(?m)^spillover_node_`+unit+`_total\S* (\S+)`).FindAllStringSubmatch(page, -1) {
			value, err := strconv.ParseFloat(series[1], 64)
			r.check(err)
			sum += value
		}
		b.ReportMetric(sum/liquids, unit+"/liquid")
	}
}

func TestNodesRunAResourcesBuffersFromTheCommandLine(t *testing.T) {
	t.Parallel()
	r := newNodeRig(t, actors.Standing, 6, 8)
	r.addRoutesAndRules([]float64{1, 200, 0})
	r.plain, r.plantArgs = true, []string{"--resource-nodes", "cell=crew"}
	r.writeFiles()
	r.start()
	r.spawn("cell", "node", "--resources", "crew", "--join", r.plant.Nodes, "--name", "cell")
	r.expectPlanOfOneProcess()
}
