package api

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/internal/service/store"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/supervision"
)

var soakChanges = flag.Int("soak", 300, "changes in TestSoak")

// soakChange changes the plant at random, and keeps its size steady.
func soakChange(random *rand.Rand, problem *lotsize.Problem, n int) string {
	period, item := 1+random.IntN(problem.Horizon()), problem.Items[random.IntN(len(problem.Items))].Name
	switch {
	case n%10 == 3:
		return fmt.Sprintf(`[{kind: add_item, item: {name: new%d, demand: [9, 0, 30, 9, 0, 9], backorder_cost: 5}}]`, n)
	case n%10 == 8:
		return fmt.Sprintf(`[{kind: remove_item, item: new%d}]`, n-5)
	case n%2 == 0:
		return fmt.Sprintf(`[{kind: capacity, period: %d, set: %d}]`, period, random.IntN(300))
	}
	return fmt.Sprintf(`[{kind: demand, item: %s, period: %d, set: %d}]`, item, period, random.IntN(4)*25)
}

// readPair checks a plan against its problem, and reports whether it got both at one revision.
func (s *site) readPair() (bool, error) {
	_, planReply, planErr := s.send("GET /api/v1/plan", "")
	_, problemReply, problemErr := s.send("GET /api/v1/problem", "")
	var plan lotsize.Plan
	var problem lotsize.Problem
	if err := errors.Join(planErr, problemErr, json.Unmarshal(planReply.body, &plan), json.Unmarshal(problemReply.body, &problem)); err != nil {
		return false, err
	}
	if planReply.header.Get("ETag") != problemReply.header.Get("ETag") {
		return false, nil
	}
	return true, plan.BelongsTo(&problem)
}

// whileReading runs work among clients, each of which reads once for a cue if it
// is free. It returns how many plans they checked.
func (s *site) whileReading(work func(cue func())) int64 {
	var readers sync.WaitGroup
	var cues []chan struct{}
	var checked atomic.Int64
	for _, other := range []string{"/metrics", "/api/v1/status", "/api/v1/charts/load.svg"} {
		cue, n := make(chan struct{}, 1), 0
		cues = append(cues, cue)
		readers.Go(func() {
			for range cue {
				paired, err := s.readPair()
				if n++; n%10 == 1 && err == nil {
					_, _, err = s.send("GET "+other, "")
				}
				if err != nil {
					s.t.Error(err)
				} else if paired {
					checked.Add(1)
				}
			}
		})
	}
	func() {
		defer readers.Wait()
		for _, cue := range cues {
			defer close(cue)
		}
		work(func() {
			for _, cue := range cues {
				if len(cue) == 0 {
					cue <- struct{}{}
				}
			}
		})
	}()
	return checked.Load()
}

type footprint struct{ heapKB, goroutines, fileKB int }

func (s *site) footprint(dir string) footprint {
	s.CloseClientConnections()
	runtime.GC()
	runtime.GC()
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	info, err := os.Stat(filepath.Join(dir, store.FileName))
	must(s.t, err)
	return footprint{int(memory.HeapAlloc >> 10), runtime.NumGoroutine(), int(info.Size() >> 10)}
}

func TestSoak(t *testing.T) {
	const yaml = "Content-Type: application/yaml"
	dir := t.TempDir()
	state, err := service.OpenState(dir)
	must(t, err)
	t.Cleanup(func() { must(t, state.Close()) })
	var stored atomic.Int64
	s := ready(t, service.Options{
		State: state, AllowFaults: true,
		Engine: actors.Options{Supervision: supervision.Policy{MaxRestarts: 1 << 30, Backoff: -1}},
		// Readers see only some plans, so each is checked here too.
		OnStored: func(now *service.Snapshot) {
			if stored.Add(1); now.Plan.BelongsTo(now.Plan.Problem) != nil {
				t.Errorf("revision %d is infeasible", now.Revision)
			}
		},
	}, Options{})
	s.want(200, "POST /api/v1/faults", `faults: [{kind: crash, rate: 0.01}]`)
	random, n := rand.New(rand.NewPCG(1, 1)), 0
	var prints []footprint
	for range 5 {
		checked := s.whileReading(func(cue func()) {
			for end := n + *soakChanges/5; n < end; n++ {
				body := soakChange(random, s.plant.Current().Plan.Problem, n)
				if n%20 == 0 {
					s.want(200, "POST /api/v1/faults", `faults: [{kind: crash, fraction: 0.2}]`)
					s.want(200, "POST /api/v1/changes?dry_run=true", body, yaml)
				}
				cue()
				s.want(200, "POST /api/v1/changes", body, yaml, fmt.Sprint("Idempotency-Key: ", n))
			}
		})
		prints = append(prints, s.footprint(dir))
		t.Logf("%d changes, %d restarts, %d plans checked by readers: %+v", n, s.plant.Health().Restarts, checked, prints[len(prints)-1])
	}
	equal(t, "plans stored", stored.Load(), int64(n+1))
	first, last := prints[0], prints[len(prints)-1]
	// The margins leave room for the receipts, which fill up over the first 1,000 changes.
	if s.plant.Health().Restarts == 0 || last.heapKB > first.heapKB+1500 || last.goroutines > first.goroutines+15 || last.fileKB > max(2*first.fileKB, 2048) {
		t.Errorf("went from %+v to %+v, with %d restarts", first, last, s.plant.Health().Restarts)
	}
}
