package node

import (
	"context"
	"fmt"
	"log"
	"os"
	"reflect"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/certs"
	"github.com/spillover-engine/spillover/internal/node/gateway"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// The tests take turns at one pair of gateways, since starting remote writes a
// global of gRPC's that connections under way read.
var (
	dialer     *gateway.Dialer
	listener   *gateway.Listener
	identities = map[string]*certs.Identity{}
	firmNames  = []string{"acme", "bolt", "cog"}
)

func TestMain(m *testing.M) {
	folder := must(os.MkdirTemp("", "certs"))
	for _, file := range must(certs.Issue(folder, append([]string{"east", "cell"}, firmNames...), time.Hour)) {
		identities[file.Name] = must(certs.Load(file.Path))
	}
	os.RemoveAll(folder)
	dialer = must(gateway.NewDialer())
	listener = must(gateway.Listen("127.0.0.1:0", identities[certs.Plant]))
	m.Run()
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

// crowded returns a plant of 9 items whose demand does not fit.
func crowded() *lotsize.Problem {
	problem := must(lotsize.Generate(lotsize.Generator{Items: 9, Periods: 12, Seed: 3}))
	load := 0.0
	for i := range problem.Items {
		item := &problem.Items[i]
		item.Owner = firmNames[i/3]
		for _, demand := range item.Demand {
			load += float64(demand) * item.UnitUsage()
		}
	}
	problem.Capacity = slices.Repeat([]float64{float64(int(0.8 * load / 12))}, 12)
	return problem
}

func only(problem *lotsize.Problem, firms ...string) *lotsize.Problem {
	part := *problem
	part.Items = slices.DeleteFunc(slices.Clone(part.Items), func(it lotsize.Item) bool { return !slices.Contains(firms, it.Owner) })
	return &part
}

// A rig is a plant, and the nodes that a test has started.
type rig struct {
	*testing.T
	ctx    context.Context
	whole  *lotsize.Problem
	engine actors.Options
	opts   PlantOptions
	state  string
	// own names the owners whose items the plant has itself.
	own     []string
	plant   *Plant
	service *service.Plant
	// stopPlant and each of stops may be called twice.
	stopPlant func()
	nodes     map[string]*Node
	stops     map[string]func() error
	stored    chan struct{}
}

func newRig(t *testing.T, strategy actors.Strategy) *rig {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	return &rig{
		T: t, ctx: ctx, whole: crowded(), engine: actors.Options{Strategy: strategy, Seed: 1, Steps: 40}, opts: PlantOptions{Firms: firmNames},
		nodes: map[string]*Node{}, stops: map[string]func() error{}, stored: make(chan struct{}, 1),
	}
}

func (r *rig) startPlant() {
	with := service.Options{Engine: r.engine, State: &service.State{}, OnStored: func(*service.Snapshot) {
		select {
		case r.stored <- struct{}{}:
		default:
		}
	}}
	if r.state != "" {
		with.State = must(service.OpenState(r.state))
	}
	plant := must(NewPlant(only(r.whole, r.own...), &with, r.opts))
	listener.Serve(plant)
	running := must(service.Start(only(r.whole, r.own...), with))
	r.plant, r.service, r.stopPlant = plant, running, sync.OnceFunc(func() {
		running.Close()
		plant.Close()
		with.State.Close()
	})
	r.Cleanup(r.stopPlant)
}

// start runs the plant and all three firms, and returns the first plan.
func (r *rig) start() *lotsize.Plan {
	r.startPlant()
	for _, name := range slices.Backward(firmNames) {
		r.join(name)
	}
	return r.planOf(len(r.whole.Items))
}

func (r *rig) join(firm string) *Node {
	return r.run(Options{Name: firm, Problem: only(r.whole, firm)})
}

func (r *rig) run(opts Options) *Node {
	if opts.Plant = listener.Address(); opts.Identity == nil {
		opts.Identity = identities[opts.Name]
	}
	n := must(New(opts))
	ctx, cancel := context.WithCancel(r.ctx)
	ended := make(chan error, 1)
	go func() { ended <- n.Run(ctx, dialer) }()
	stop := sync.OnceValue(func() error {
		cancel()
		return <-ended
	})
	r.nodes[opts.Name], r.stops[opts.Name] = n, stop
	r.Cleanup(func() { _ = stop() })
	return n
}

// await returns the first stored plan that passes a test.
func (r *rig) await(what string, wanted func(*lotsize.Plan) bool) *lotsize.Plan {
	r.Helper()
	for {
		if now := r.service.Current(); now != nil && wanted(now.Plan) {
			return now.Plan
		}
		select {
		case <-r.stored:
		case <-r.ctx.Done():
			r.Fatalf("no plan came %s; the nodes are %+v", what, r.plant.Health())
		}
	}
}

func (r *rig) planOf(items int) *lotsize.Plan {
	r.Helper()
	return r.await(fmt.Sprintf("with %d items", items), func(plan *lotsize.Plan) bool { return len(plan.Items) == items })
}

func (r *rig) planAfter(old *lotsize.Plan) *lotsize.Plan {
	r.Helper()
	return r.await("after the last", func(plan *lotsize.Plan) bool { return plan != old })
}

// expect holds a plan against that of one process.
func (r *rig) expect(got *lotsize.Plan, problem *lotsize.Problem) {
	r.Helper()
	opts := r.engine
	opts.OnEvent = nil
	want := must(actors.Plan(r.ctx, problem, opts))
	if !sameLots(got, want) || got.Cost.Total != want.Cost.Total {
		r.Fatalf("the plan costs %v, and that of one process %v:\n%v\n%v", got.Cost.Total, want.Cost.Total, got.Items, want.Items)
	}
}

func sameLots(a, b *lotsize.Plan) bool {
	return slices.EqualFunc(a.Items, b.Items, func(a, b lotsize.ItemPlan) bool {
		return a.Name == b.Name && a.Unmet == b.Unmet && slices.Equal(a.Production, b.Production) && reflect.DeepEqual(a.Routes, b.Routes)
	})
}

// change has a firm make changes to its items, and returns its plan.
func (r *rig) change(firm string, changes ...lotsize.Change) *lotsize.Plan {
	r.Helper()
	n := r.nodes[firm]
	n.Await(r.ctx, 1)
	version, err := n.Submit(r.ctx, service.Request{Changes: changes})
	if err != nil {
		r.Fatal(err)
	}
	r.whole = must(r.whole.Apply(changes, nil))
	return n.Await(r.ctx, version)
}

func (r *rig) rush(item int) lotsize.Change {
	return lotsize.Change{Kind: lotsize.ChangeDemand, Item: r.whole.Items[item].Name, Period: 9, Add: new(2000.0)}
}
