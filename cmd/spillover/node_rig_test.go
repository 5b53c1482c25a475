package main

import (
	"bytes"
	"io"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/launch"
	"github.com/spillover-engine/spillover/internal/node/share"
	"github.com/spillover-engine/spillover/lotsize"
)

var nodeFirms = []string{"acme", "bolt", "cog"}

// A nodeRig is a plant and three firms, each a real process. TestMain has put spillover on the path.
type nodeRig struct {
	testing.TB
	folder    string
	whole     *lotsize.Problem
	strategy  actors.Strategy
	plain     bool
	plantArgs []string
	// tap, if set, puts the firms behind proxies, and is given all that bolt sends.
	tap io.Writer
	// bandwidth, if set, is that of each proxy.
	bandwidth float64
	proxies   map[string]*launch.Proxy
	plant     *launch.Process
	firms     map[string]*launch.Process
}

func newNodeRig(t testing.TB, strategy actors.Strategy, items, periods int) *nodeRig {
	r := &nodeRig{TB: t, folder: t.TempDir(), strategy: strategy, firms: map[string]*launch.Process{}, proxies: map[string]*launch.Proxy{}}
	var err error
	r.whole, err = lotsize.Generate(lotsize.Generator{Items: items, Periods: periods, Seed: 1})
	r.check(err)
	for i := range r.whole.Items {
		r.whole.Items[i].Owner = nodeFirms[i*len(nodeFirms)/items]
	}
	// The generator's capacity suits 100 items, and every plant here is to be as crowded as one of 150.
	for t := range r.whole.Capacity {
		r.whole.Capacity[t] *= float64(items) / 150
	}
	return r
}

func (r *nodeRig) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *nodeRig) path(name string) string { return filepath.Join(r.folder, name) }

func (r *nodeRig) writeFiles() {
	_, err := certs.Issue(r.folder, nodeFirms, 60*24*time.Hour)
	r.check(err)
	r.check(files.SaveProblem(r.path("plant.json"), share.Bare(r.whole)))
	for i, own := range share.Deal(r.whole, nodeFirms) {
		r.check(files.SaveProblem(r.path(nodeFirms[i]+".json"), own))
	}
}

func (r *nodeRig) start() {
	r.startPlant()
	for _, name := range nodeFirms {
		if tap := r.tap; tap != nil {
			if name != "bolt" {
				tap = io.Discard
			}
			proxy, err := launch.NewProxy(r.plant.Nodes, tap)
			r.check(err)
			r.Cleanup(proxy.Close)
			proxy.Slow(0, r.bandwidth)
			r.proxies[name] = proxy
		}
		r.startFirm(name)
	}
}

func (r *nodeRig) restartPlant() { r.restartPlantAfter(r.plant.Kill) }

// restartPlantAfter holds the firms back meanwhile, since the old port may go to anybody.
func (r *nodeRig) restartPlantAfter(end func()) {
	heals := map[*launch.Proxy]func() error{}
	for _, proxy := range r.proxies {
		heals[proxy] = proxy.Cut("")
	}
	end()
	r.startPlant()
	for proxy, heal := range heals {
		proxy.Redirect(r.plant.Nodes)
		r.check(heal())
		r.Cleanup(proxy.Close)
	}
}

func (r *nodeRig) startPlant() {
	args := []string{"serve", r.path("plant.json"), "--nodes", "127.0.0.1:0", "--firms", strings.Join(nodeFirms, ","), "--listen", "127.0.0.1:0", "--strategy", string(r.strategy)}
	r.plant = r.spawn(certs.Plant, append(args, r.plantArgs...)...)
}

func (r *nodeRig) startFirm(name string) {
	address := r.plant.Nodes
	if proxy := r.proxies[name]; proxy != nil {
		address = proxy.Address()
	}
	r.firms[name] = r.spawn(name, "node", r.path(name+".json"), "--join", address, "--name", name)
}

func (r *nodeRig) spawn(name string, args ...string) *launch.Process {
	if !r.plain {
		args = append(args, "--cert", certs.Path(r.folder, name))
	}
	process, err := launch.Start("spillover", nil, args...)
	r.check(err)
	r.Cleanup(func() {
		if process.Kill(); r.Failed() || strings.Contains(process.Log(), "DATA RACE") {
			r.Errorf("the log of %s:\n%s", name, process.Log())
		}
	})
	return process
}

func (r *nodeRig) ask(method, url, body string) (status int, answer []byte) {
	request, err := http.NewRequestWithContext(r.Context(), method, url, strings.NewReader(body))
	r.check(err)
	response, err := http.DefaultClient.Do(request)
	r.check(err)
	defer response.Body.Close()
	answer, err = io.ReadAll(response.Body)
	r.check(err)
	return response.StatusCode, answer
}

// await asks for a page until it is there and has this text.
func (r *nodeRig) await(url, text string) []byte {
	r.Helper()
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if status, answer := r.ask(http.MethodGet, url, ""); status == http.StatusOK && bytes.Contains(answer, []byte(text)) {
			return answer
		}
	}
	r.Fatalf("%s never had %q", url, text)
	return nil
}

func (r *nodeRig) planAt(p *launch.Process) *lotsize.Plan {
	plan, err := lotsize.ReadPlan(bytes.NewReader(r.await(p.URL+"/api/v1/plan", "")), "plan.json")
	r.check(err)
	return plan
}

func (r *nodeRig) planAlone(strategy actors.Strategy) *lotsize.Plan {
	plan, err := actors.Plan(r.Context(), r.whole, actors.Options{Strategy: strategy})
	r.check(err)
	return plan
}

func (r *nodeRig) expectPlanOfOneProcess() {
	r.Helper()
	got, want := r.planAt(r.plant), r.planAlone(r.strategy)
	same := slices.EqualFunc(got.Items, want.Items, func(a, b lotsize.ItemPlan) bool {
		return a.Name == b.Name && a.Unmet == b.Unmet && slices.Equal(a.Production, b.Production) && slices.Equal(a.Allocations, b.Allocations)
	})
	if !same || got.Cost.Total != want.Cost.Total || got.Status != want.Status {
		r.Errorf("the plan is %s and costs %v, and that of one process %v", got.Status, got.Cost.Total, want.Cost.Total)
	}
}

// A tripwire holds a firm's traffic up once some of it has passed.
type tripwire struct {
	mu       sync.Mutex
	left     int
	tripped  chan struct{}
	released chan struct{}
}

func (w *tripwire) Write(data []byte) (int, error) {
	w.mu.Lock()
	trips := w.left > 0 && len(data) >= w.left
	w.left -= len(data)
	w.mu.Unlock()
	if trips {
		close(w.tripped)
		<-w.released
	}
	return len(data), nil
}

// midAuction starts all processes, and does something once bolt has made some of its bids.
func (r *nodeRig) midAuction(do func()) {
	// A liquid's first bid takes about 20 bytes.
	wire := &tripwire{left: 30 * r.whole.Horizon() * len(r.whole.Items) / len(nodeFirms), tripped: make(chan struct{}), released: make(chan struct{})}
	defer close(wire.released)
	r.tap = wire
	r.writeFiles()
	r.start()
	select {
	case <-wire.tripped:
	case <-time.After(2 * time.Minute):
		r.Fatal("bolt never bid")
	}
	if status, _ := r.ask(http.MethodGet, r.plant.URL+"/-/ready", ""); status == http.StatusOK {
		r.Fatal("the auction is over already")
	}
	do()
}
