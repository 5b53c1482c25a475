package actors_test

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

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
		lots[i] = item.Production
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
			held[liquid{item.Name, a.Due}] += fmt.Sprintf("%d in %d, ", a.Quantity, a.Made)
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

// Costs are multiples of a quarter, so that the oracles' float sums are exact.
func drawCost(t *rapid.T, name string, most int) float64 {
	return float64(rapid.IntRange(0, 4*most).Draw(t, name)) / 4
}

func drawSeries(t *rapid.T, name string, horizon, most int) lotsize.Series {
	series := make(lotsize.Series, rapid.SampledFrom([]int{1, 1, horizon}).Draw(t, name+" length"))
	for i := range series {
		series[i] = drawCost(t, name, most)
	}
	return series
}

func drawItem(t *rapid.T, name string, horizon int) lotsize.Item {
	item := lotsize.Item{
		Name:          name,
		Demand:        rapid.SliceOfN(rapid.Int64Range(0, 12), horizon, horizon).Draw(t, "demand"),
		Usage:         rapid.SampledFrom([]float64{1, 1, 2, 3, 0.1, 0.7, 2.5}).Draw(t, "usage"),
		SetupTime:     rapid.SampledFrom([]float64{0, 0, 0, 1, 2.5, 6}).Draw(t, "setup time"),
		InitialStock:  rapid.SampledFrom([]int64{0, 0, 0, 7, -4}).Draw(t, "stock"),
		UnitCost:      drawSeries(t, "unit", horizon, 6),
		SetupCost:     drawSeries(t, "setup", horizon, 20),
		HoldingCost:   drawSeries(t, "holding", horizon, 2),
		BackorderCost: drawSeries(t, "backorder", horizon, 3),
	}
	if rapid.IntRange(0, 3).Draw(t, "has lost-sale cost") > 0 {
		item.LostSaleCost = new(drawCost(t, "lost sale", 30))
	}
	return item
}

func drawProblem(t *rapid.T) *lotsize.Problem {
	horizon, items := rapid.IntRange(1, 9).Draw(t, "periods"), rapid.IntRange(1, 7).Draw(t, "items")
	p := &lotsize.Problem{}
	for range horizon {
		p.Capacity = append(p.Capacity, float64(rapid.IntRange(0, 150*items).Draw(t, "capacity"))/10)
	}
	for i := range items {
		p.Items = append(p.Items, drawItem(t, fmt.Sprint("item-", i), horizon))
	}
	return p
}

// drawChange returns a change of one of the kinds, which the problem may refuse.
func drawChange(t *rapid.T, p *lotsize.Problem, kinds ...lotsize.ChangeKind) lotsize.Change {
	change := lotsize.Change{Kind: rapid.SampledFrom(kinds).Draw(t, "kind")}
	period, name := rapid.IntRange(1, p.Horizon()).Draw(t, "period"), "none"
	if len(p.Items) > 0 {
		name = rapid.SampledFrom(p.Items).Draw(t, "item").Name
	}
	amount := float64(rapid.IntRange(0, 25).Draw(t, "amount"))
	switch change.Kind {
	case lotsize.ChangeCapacity:
		change.Period, change.Set = period, new(2*amount)
	case lotsize.ChangeDemand:
		change.Item, change.Period, change.Set = name, period, &amount
	case lotsize.ChangeCost:
		change.Item, change.Set = name, new(amount/4)
		change.Cost = rapid.SampledFrom([]string{"unit_cost", "setup_cost", "holding_cost", "backorder_cost", "lost_sale_cost"}).Draw(t, "cost")
	case lotsize.ChangeAddItem:
		change.NewItem = new(drawItem(t, fmt.Sprint("new-", amount), p.Horizon()))
	case lotsize.ChangeRemoveItem:
		change.Item = name
	case lotsize.ChangeFreeze:
		change.Through = (period + 1) / 2
	case lotsize.ChangePin:
		change.Item, change.Period, change.Quantity = name, period, new(int64(amount/2))
	case lotsize.ChangeStock:
		change.Item, change.Set = name, new(amount-5)
	case lotsize.ChangeAdvance:
		change.Through, change.Append = period/2, &[]lotsize.NewPeriod{}
		for range rapid.IntRange(0, 2).Draw(t, "new periods") {
			added := lotsize.NewPeriod{Demand: map[string]int64{}}
			for _, item := range p.Items {
				added.Demand[item.Name] = rapid.Int64Range(0, 12).Draw(t, "new demand")
			}
			*change.Append = append(*change.Append, added)
		}
	case lotsize.ChangeUnpin:
		change.Item, change.Period = name, period
		for _, item := range p.Items {
			for _, pin := range item.Pins {
				change.Item, change.Period = item.Name, pin.Period
			}
		}
	}
	return change
}

var (
	plainKinds = []lotsize.ChangeKind{
		lotsize.ChangeCapacity, lotsize.ChangeCapacity, lotsize.ChangeDemand, lotsize.ChangeCost, lotsize.ChangeAddItem, lotsize.ChangeRemoveItem,
	}
	allKinds     = append([]lotsize.ChangeKind{lotsize.ChangeFreeze, lotsize.ChangePin, lotsize.ChangePin, lotsize.ChangeUnpin}, plainKinds...)
	rollingKinds = append([]lotsize.ChangeKind{lotsize.ChangeAdvance, lotsize.ChangeAdvance, lotsize.ChangeStock}, allKinds...)
)

// drawChanges returns a short list that the engine's problem accepts, and may be empty.
func drawChanges(t *rapid.T, e *actors.Engine, kinds []lotsize.ChangeKind) []lotsize.Change {
	var changes []lotsize.Change
	for range rapid.IntRange(1, 2).Draw(t, "changes") {
		longer := append(slices.Clone(changes), drawChange(t, e.Problem(), kinds...))
		if _, err := e.Problem().Apply(longer, e.Plan()); err == nil {
			changes = longer
		}
	}
	return changes
}
