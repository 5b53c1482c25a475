//go:build unix

package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

var rollCount = flag.Int("rolls", 40, "weeks of TestServeRollsThroughCrashesAndKills")

// weekly closes week n, which counts from 1. Every third week has a stock count.
func weekly(n int) string {
	random := rand.New(rand.NewPCG(uint64(n), 1))
	count := ""
	if n%3 == 0 {
		count = fmt.Sprintf(`, {"kind": "stock", "item": "gear", "set": %d}`, random.IntN(30))
	}
	return fmt.Sprintf(`[{"kind": "advance", "through": "W%d", "append": [{"label": "W%d", "capacity": %d, "demand": {"valve": %d, "gear": %d, "bracket": %d, "hinge": %d}}]}%s]`,
		n, n+6, 150+random.IntN(100), random.IntN(40), random.IntN(60), random.IntN(90), random.IntN(70), count)
}

func (s *served) metric(name string) float64 {
	_, scraped := s.call(http.MethodGet, "/metrics", "", "")
	sum := 0.0
	for _, match := range regexp.MustCompile(`(?m)^`+name+`(?:\{.*\})? (\S+)$`).FindAllSubmatch(scraped, -1) {
		value, err := strconv.ParseFloat(string(match[1]), 64)
		s.must(err)
		sum += value
	}
	return sum
}

func (s *served) pair() (problem lotsize.Problem, plan lotsize.Plan) {
	s.must(json.Unmarshal(s.want(http.StatusOK, http.MethodGet, "problem", ""), &problem))
	s.must(json.Unmarshal(s.want(http.StatusOK, http.MethodGet, "plan", ""), &plan))
	return problem, plan
}

// A roller takes a process of serve through the weeks, and a twin that nothing disturbs.
type roller struct {
	*served
	dir             string
	twin            *actors.Engine
	kills, restarts int
}

func (r *roller) start(t *testing.T) {
	cmd := serveCommand(t, servedPlant, "--state", r.dir, "--allow-faults", "--seed", "1", "--move-cost", "5", "--firm-through", "1", "--log-level", "warn")
	// Frequent collections keep the heap near what is live.
	cmd.Env = append(cmd.Environ(), "GOGC=25")
	r.served = startServing(t, cmd)
}

func (r *roller) roll(n int) int {
	status, _ := r.call(http.MethodPost, "/api/v1/changes", fmt.Sprint(n), weekly(n))
	return status
}

// killDuring kills the process at some moment of a week's request, and starts another.
func (r *roller) killDuring(n int, after time.Duration) {
	r.restarts += int(r.metric("spillover_restarts_total"))
	process := r.cmd.Process
	time.AfterFunc(after, func() { _ = process.Kill() })
	acknowledged := r.roll(n) == http.StatusOK
	_ = r.cmd.Wait()
	r.kills++
	r.start(r.t)
	if problem, _ := r.pair(); problem.Elapsed != n && (acknowledged || problem.Elapsed != n-1) {
		r.t.Fatalf("week %d, acknowledged: %v; %d weeks came back", n, acknowledged, problem.Elapsed)
	}
}

func (r *roller) mirror(n int) {
	changes, err := lotsize.ReadChanges(strings.NewReader(weekly(n)), "changes.json")
	r.must(err)
	want, err := r.twin.Apply(r.t.Context(), changes, actors.Ripple)
	r.must(err)
	_, plan := r.pair()
	r.must(plan.BelongsTo(want.Problem))
	if fmt.Sprint(plan.Status, plan.Items) != fmt.Sprint(want.Status, want.Items) {
		r.t.Fatalf("after week %d the plan is %s\n%v, want\n%v", n, plan.Status, plan.Items, want.Items)
	}
}

type footprint struct{ heapKB, goroutines, fileKB int }

func (r *roller) footprint() footprint {
	info, err := os.Stat(filepath.Join(r.dir, "state.db"))
	r.must(err)
	return footprint{int(r.metric("go_memstats_heap_alloc_bytes")) >> 10, int(r.metric("go_goroutines")), int(info.Size() >> 10)}
}

// The kills fall in the first half and on the last week, so that one process lives long enough to show a leak.
func TestServeRollsThroughCrashesAndKills(t *testing.T) {
	r, random := &roller{dir: t.TempDir()}, rand.New(rand.NewPCG(1, 1))
	r.start(t)
	problem, err := lotsize.LoadProblem(servedPlant)
	r.must(err)
	r.twin, err = actors.Start(problem, actors.Options{Seed: 1, Calm: actors.Calm{MoveCost: new(5.0), FirmThrough: 1}})
	r.must(err)
	defer r.twin.Close()
	_, err = r.twin.Wait(t.Context())
	r.must(err)
	var prints []footprint
	var took time.Duration
	for n := 1; n <= *rollCount; n++ {
		if n%max(*rollCount/10, 1) == 0 {
			prints = append(prints, r.footprint())
			t.Logf("week %d: %+v", n, prints[len(prints)-1])
		}
		if n%4 == 0 {
			// At a higher rate the coordinator rightly runs out of restarts in a long search.
			r.want(http.StatusOK, http.MethodPost, "faults", `faults: [{kind: crash, fraction: 0.2}, {kind: crash, rate: 0.001}]`)
		}
		if n%7 == 0 && n < *rollCount/2 || n == *rollCount {
			r.killDuring(n, time.Duration(random.Float64()*1.5*float64(took)))
		}
		// After a kill this is a retry.
		began := time.Now()
		if status := r.roll(n); status != http.StatusOK {
			r.stop()
			t.Fatalf("week %d: status %d\n%s", n, status, &r.log)
		}
		took = time.Since(began)
		r.want(http.StatusOK, http.MethodDelete, "faults", "")
		r.mirror(n)
	}
	t.Logf("%d weeks, %d kills, %d restarts of agents", *rollCount, r.kills, r.restarts)
	// The margins leave room for the receipts, which fill up over the first 1,000 weeks.
	middle, last := prints[len(prints)/2], prints[len(prints)-1]
	if r.restarts == 0 || last.heapKB > middle.heapKB+2500 || last.goroutines > middle.goroutines+15 || last.fileKB > max(2*middle.fileKB, 2048) {
		t.Errorf("went from %+v to %+v, with %d restarts", middle, last, r.restarts)
	}
}
