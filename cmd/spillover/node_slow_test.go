//go:build external && unix

package main

import (
	"bufio"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// TestNodesOutliveSilence has no subtests, so that its waits overlap however few tests may run at once.
func TestNodesOutliveSilence(t *testing.T) {
	t.Parallel()
	var rigs []*nodeRig
	var ends []func() error
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing} {
		for _, silence := range []func(*nodeRig) (func() error, error){
			func(r *nodeRig) (func() error, error) { return r.firms["bolt"].Pause() },
			func(r *nodeRig) (func() error, error) { return r.plant.Pause() },
			func(r *nodeRig) (func() error, error) { return r.proxies["bolt"].Cut(""), nil },
		} {
			r := newNodeRig(t, strategy, 150, 100)
			r.plantArgs = []string{"--grace", "5m"}
			r.midAuction(func() {
				end, err := silence(r)
				r.check(err)
				rigs, ends = append(rigs, r), append(ends, end)
			})
		}
	}
	time.Sleep(10 * time.Second)
	for i, r := range rigs {
		r.check(ends[i]())
		r.expectPlanOfOneProcess()
	}
}

func TestNodesReleaseAFrozenFirmAndTakeItBack(t *testing.T) {
	t.Parallel()
	r := newNodeRig(t, actors.Standing, 30, 30)
	r.plantArgs = []string{"--grace", "3s"}
	var resume func() error
	r.midAuction(func() {
		var err error
		resume, err = r.firms["bolt"].Pause()
		r.check(err)
	})
	if plan := r.planAt(r.plant); plan.Status != lotsize.Degraded || len(plan.Lost) != 10 {
		t.Errorf("the plan is %s, and has lost %v", plan.Status, plan.Lost)
	}
	r.check(resume())
	r.page("/api/v1/plan", "converged")
	r.page("/api/v1/status", "The node bolt is back")
	r.expectPlanOfOneProcess()
}

func TestNodesRefineThePlanOfStanding(t *testing.T) {
	t.Parallel()
	r := newNodeRig(t, actors.Refined, 150, 100)
	r.plantArgs = []string{"--steps", "50"}
	r.writeFiles()
	r.start()
	plan, standing := r.planAt(r.plant), r.planAlone(actors.Standing)
	cost, violations := lotsize.Check(r.whole, plan)
	if len(violations) > 0 || cost.Total > standing.Cost.Total || plan.LowerBound == nil {
		t.Errorf("the plan costs %v against %v, and has the violations %v", cost.Total, standing.Cost.Total, violations)
	}
}

func TestNodesExampleRuns(t *testing.T) {
	t.Parallel()
	script := exec.Command("bash", "../../examples/nodes/run.sh")
	script.Env, script.Stderr = append(os.Environ(), "PORTS=0"), os.Stderr
	output, err := script.StdoutPipe()
	if err != nil || script.Start() != nil {
		t.Fatal("the script did not start", err)
	}
	r := &nodeRig{TB: t}
	defer func() { _, _ = script.Process.Signal(syscall.SIGTERM), script.Wait() }()
	served := 0
	for lines := bufio.NewScanner(output); served < 4 && lines.Scan(); {
		if _, url, found := strings.Cut(lines.Text(), "http://"); found {
			r.await("http://"+url+"/api/v1/plan", "converged")
			served++
		}
	}
	if served < 4 {
		t.Errorf("%d of the plant and its three firms have a plan", served)
	}
}
