package actors_test

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

var strategies = []actors.Strategy{actors.Paper, actors.Standing, actors.Refined}

// tester is what testing.T, testing.B and rapid.T have in common.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(func())
}

func start(t tester, p *lotsize.Problem, opts actors.Options) *actors.Engine {
	t.Helper()
	e, err := actors.Start(p, opts)
	if err != nil {
		t.Fatalf("start: %v", err)
	}
	t.Cleanup(e.Close)
	return e
}

func checked(t tester, plan *lotsize.Plan, err error) *lotsize.Plan {
	t.Helper()
	if err != nil {
		t.Fatalf("no plan: %v", err)
	}
	if err := plan.BelongsTo(plan.Problem); err != nil {
		t.Fatalf("the plan fails its check: %v", err)
	}
	return plan
}

func wait(t tester, e *actors.Engine) *lotsize.Plan {
	t.Helper()
	plan, err := e.Wait(context.Background())
	return checked(t, plan, err)
}

func planOf(t tester, p *lotsize.Problem, opts actors.Options) *lotsize.Plan {
	t.Helper()
	plan, err := actors.Plan(context.Background(), p, opts)
	return checked(t, plan, err)
}

func apply(t tester, e *actors.Engine, scope actors.Scope, changes ...lotsize.Change) *lotsize.Plan {
	t.Helper()
	plan, err := e.Apply(context.Background(), changes, scope)
	return checked(t, plan, err)
}

func generate(t tester, items, periods int) *lotsize.Problem {
	t.Helper()
	p, err := lotsize.Generate(lotsize.Generator{Items: items, Periods: periods, Seed: 1})
	if err != nil {
		t.Fatalf("generate: %v", err)
	}
	return p
}

// crowded returns a generated plant as full as one of 110 items.
func crowded(t tester, items, periods int) *lotsize.Problem {
	p := generate(t, items, periods)
	for k := range p.Capacity {
		p.Capacity[k] = float64(int(p.Capacity[k]) * items / 110)
	}
	return p
}

func production(plan *lotsize.Plan) [][]int64 {
	lots := make([][]int64, len(plan.Items))
	for i, item := range plan.Items {
		if lots[i] = item.Production; item.Routes != nil {
			lots[i] = nil
		}
		for _, route := range item.Routes {
			lots[i] = append(lots[i], route.Production...)
		}
	}
	return lots
}

func wantLots(t tester, plan *lotsize.Plan, want [][]int64) {
	t.Helper()
	if diff := cmp.Diff(want, production(plan)); diff != "" {
		t.Fatalf("production (-want +got):\n%s", diff)
	}
}

func halve(period int) lotsize.Change {
	return lotsize.Change{Kind: lotsize.ChangeCapacity, Period: period, Scale: new(0.5)}
}

// A liquid is named by its item and its period.
type liquid struct {
	item string
	due  int32
}

// grants returns each liquid's allocation, as text.
func grants(plan *lotsize.Plan) map[liquid]string {
	held := map[liquid]string{}
	for _, item := range plan.Items {
		for _, a := range item.Allocations {
			held[liquid{item.Name, a.Due}] += fmt.Sprintf("%d in %d on %d, ", a.Quantity, a.Made, a.Route)
		}
	}
	return held
}

func moved(before, after *lotsize.Plan) map[liquid]bool {
	was, now, differ := grants(before), grants(after), map[liquid]bool{}
	for _, side := range []map[liquid]string{was, now} {
		for l := range side {
			if was[l] != now[l] {
				differ[l] = true
			}
		}
	}
	return differ
}

// A doorman notes which agents take a message from their mailbox.
type doorman struct {
	mu    sync.Mutex
	woken map[protocol.Agent]bool
}

func (*doorman) Route(m protocol.Message, deliver func(protocol.Message)) { deliver(m) }

func (d *doorman) Handle(m protocol.Message) actors.Mishap {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.woken != nil {
		d.woken[m.Head().To] = true
	}
	return actors.Unharmed
}

// visitors are the agents that got a message. Periods count from 1.
type visitors struct {
	liquids map[liquid]bool
	owners  []string
	buffers []int
}

// flush returns the agents woken since it was last called.
func (d *doorman) flush(e *actors.Engine) visitors {
	d.mu.Lock()
	defer d.mu.Unlock()
	problem, owners := e.Owners()
	woken := visitors{liquids: map[liquid]bool{}}
	for agent := range d.woken {
		switch agent.Role {
		case protocol.Liquid:
			woken.liquids[liquid{problem.Items[slices.Index(owners, agent.Owner)].Name, agent.Period + 1}] = true
		case protocol.Owner:
			woken.owners = append(woken.owners, problem.Items[slices.Index(owners, agent.Owner)].Name)
		case protocol.Buffer:
			woken.buffers = append(woken.buffers, int(agent.Period)+1)
		}
	}
	slices.Sort(woken.buffers)
	d.woken = map[protocol.Agent]bool{}
	return woken
}
