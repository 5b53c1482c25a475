package node

import (
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

func eachStrategy(t *testing.T, test func(*rig)) {
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing, actors.Refined} {
		t.Run(string(strategy), func(t *testing.T) { test(newRig(t, strategy)) })
	}
}

func (r *rig) withEast() func() {
	east := Options{Name: "east", Buffers: Buffers{Periods: must(ParsePeriods("3-7"))}}
	r.opts.Buffers = map[string]Buffers{east.Name: east.Buffers}
	return func() { r.run(east) }
}

func TestFirmsAndABufferNodeGiveThePlanOfOneProcess(t *testing.T) {
	eachStrategy(t, func(r *rig) {
		r.withEast()()
		plan := r.start()
		r.expect(plan, r.whole)
		own := r.nodes["bolt"].Await(r.ctx, 1)
		if _, violations := lotsize.Check(own.Problem, own); len(violations) > 0 || !sameLots(own, &lotsize.Plan{Items: plan.Items[3:6]}) {
			r.Errorf("bolt was told %v, with the violations %v", own.Items, violations)
		}
		for _, health := range r.plant.Health() {
			if health.BytesSent == 0 || health.MessagesReceived == 0 || health.Joins != 1 || health.State == metrics.NodeReleased {
				r.Errorf("the health of a node is %+v", health)
			}
		}
	})
}

func TestANodeThatRestartsInAnyRoundChangesNoPlan(t *testing.T) {
	eachStrategy(t, func(r *rig) {
		startEast := r.withEast()
		startEast()
		rounds, resume := make(chan int), make(chan struct{})
		r.engine.OnEvent = func(event actors.Event) {
			if round, ok := event.(actors.Round); ok && round.Number <= 4 && !round.Searching {
				rounds <- round.Number
				<-resume
			}
		}
		r.startPlant()
		for _, name := range firmNames {
			r.join(name)
		}
		for _, name := range []string{"acme", "east", "cog", "acme"} {
			select {
			case <-rounds:
			case <-r.service.Ready():
				// The last round may have needed nothing of the node that was stopped.
				continue
			}
			_ = r.stops[name]()
			resume <- struct{}{}
			if name == "east" {
				startEast()
			} else {
				r.join(name)
			}
		}
		r.expect(r.planOf(9), r.whole)
	})
}

func TestFirmsJoinChangeAndLeave(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.opts.Firms = nil
	r.startPlant()
	r.planOf(0)
	for i, name := range firmNames {
		r.join(name)
		r.expect(r.planOf(3*i+3), only(r.whole, firmNames[:i+1]...))
	}
	r.change("bolt", r.rush(4))
	plan := r.planOf(9)
	if r.expect(plan, r.whole); plan.Replan.Affected == 0 || plan.Replan.Affected > plan.Replan.Agents/2 {
		t.Errorf("one order woke %d of %d liquids", plan.Replan.Affected, plan.Replan.Agents)
	}
	added := r.whole.Items[0]
	added.Name = "new"
	r.change("acme", lotsize.Change{Kind: lotsize.ChangeAddItem, NewItem: &added}, lotsize.Change{Kind: lotsize.ChangeRemoveItem, Item: r.whole.Items[1].Name})
	r.expect(r.planOf(9), r.whole)
	if err := errors.Join(r.nodes["bolt"].Leave(r.ctx), r.stops["bolt"]()); err != nil {
		t.Fatal(err)
	}
	r.expect(r.planOf(6), only(r.whole, "acme", "cog"))
}

func TestNobodyChangesAnothersItems(t *testing.T) {
	r := newRig(t, actors.Standing)
	before := r.start()
	acme := r.nodes["acme"]
	acme.Await(r.ctx, 1)
	pinned := r.whole.Items[0]
	pinned.Name, pinned.Pins = "pinned", []lotsize.Pin{{Period: 1, Quantity: 1}}
	for want, change := range map[string]lotsize.Change{
		"no such item":      r.rush(4),
		"a firm cannot set": {Kind: lotsize.ChangeCapacity, Period: 1, Set: new(1.0)},
		"is taken":          {Kind: lotsize.ChangeAddItem, NewItem: &r.whole.Items[4]},
		"cannot pin":        {Kind: lotsize.ChangeAddItem, NewItem: &pinned},
	} {
		if _, err := acme.Submit(r.ctx, service.Request{Changes: []lotsize.Change{change}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want an error with %q", change, err, want)
		}
	}
	for _, request := range []service.Request{{Changes: []lotsize.Change{r.rush(4)}}, {Problem: r.whole}} {
		if _, err := r.service.Change(r.ctx, request); !errors.Is(err, service.ErrRefused) {
			t.Errorf("the plant answered %v with %v", request, err)
		}
	}
	if r.service.Current().Plan != before {
		t.Error("a refused change made a plan")
	}
	r.change("acme", r.rush(0))
	r.expect(r.planOf(9), r.whole)
}

func TestAFirmPastItsGraceIsNamedAndItsDemandIsUnmet(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.opts.Grace = 2 * time.Second
	before := r.start()
	must(r.service.Change(r.ctx, service.Request{Changes: []lotsize.Change{{Kind: lotsize.ChangeFreeze, Through: 9}}}))
	_ = r.stops["cog"]()
	lost := r.await("degraded", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Degraded })
	truth := must(r.whole.Apply([]lotsize.Change{{Kind: lotsize.ChangeFreeze, Through: 9}}, before))
	for i := 6; i < 9; i++ {
		made := slices.Concat(before.Items[i].Production[:9], make([]int64, 3))
		if _, unmet := truth.Items[i].Cost(made); !slices.Equal(lost.Items[i].Production, made) || lost.Items[i].Unmet != unmet || !strings.Contains(lost.Lost[i-6].Reason, "cog") {
			t.Errorf("%+v should have %d unmet; the losses are %v", lost.Items[i], unmet, lost.Lost)
		}
	}
	if lost.Cost.Total <= before.Cost.Total {
		t.Errorf("the cost has gone from %v to %v", before.Cost.Total, lost.Cost.Total)
	}
	if health := r.plant.Health()[2]; health.State != metrics.NodeReleased {
		t.Errorf("the health of cog is %+v", health)
	}
	cog := r.join("cog")
	own := cog.Await(r.ctx, 1)
	if _, violations := lotsize.Check(own.Problem, own); len(violations) > 0 || !sameLots(r.await("whole", func(plan *lotsize.Plan) bool { return plan.Lost == nil }), before) {
		t.Errorf("the plan is not as before; cog's has the violations %v", violations)
	}
	if _, err := cog.Submit(r.ctx, service.Request{Changes: []lotsize.Change{r.rush(7)}}); err == nil || !strings.Contains(err.Error(), "frozen") {
		t.Errorf("a change to a frozen period got %v", err)
	}
}

func TestARetiredFirmDegradesNothing(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.opts.Grace = time.Second
	r.start()
	if err := errors.Join(r.plant.Retire("cog"), r.plant.Retire("cgo")); err == nil || !strings.Contains(err.Error(), "is connected") || !strings.Contains(err.Error(), "no firm") {
		t.Errorf("got %v", err)
	}
	_ = r.stops["cog"]()
	r.await("degraded", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Degraded })
	if err := r.plant.Retire("cog"); err != nil {
		t.Fatal(err)
	}
	plan := r.planOf(6)
	if r.expect(plan, only(r.whole, "acme", "bolt")); plan.Status != lotsize.Converged {
		t.Errorf("the plan is %s", plan.Status)
	}
}

func TestFirmsRollWithThePlantAlsoIfTheyWereAway(t *testing.T) {
	eachStrategy(t, func(r *rig) {
		r.opts.Grace, r.state = time.Second, r.TempDir()
		r.withEast()()
		one := must(actors.Start(r.whole, r.engine))
		defer one.Close()
		must(one.Wait(r.ctx))
		week := func() (got, want *lotsize.Plan) {
			demand := map[string]int64{r.whole.Items[0].Name: 700, r.whole.Items[8].Name: 900}
			changes := []lotsize.Change{{Kind: lotsize.ChangeAdvance, Through: 1, Append: &[]lotsize.NewPeriod{{Demand: demand}}}}
			return must(r.service.Change(r.ctx, service.Request{Changes: changes})).After, must(one.Apply(r.ctx, changes, actors.Ripple))
		}
		r.start()
		for range 2 {
			if got, want := week(); !sameLots(got, want) || got.Cost.Total != want.Cost.Total {
				r.Fatalf("the plan (-one process +across nodes):\n%s", cmp.Diff(want.Items, got.Items))
			}
		}
		cog := r.nodes["cog"]
		must(cog.waitFor(r.ctx, func(s core.State) bool { return s.Plan != nil && s.Plan.Problem.Elapsed == 2 }))
		own := cog.Plan().Problem
		_ = r.stops["cog"]()
		lost := r.await("degraded", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Degraded })
		week()
		week()
		r.stopPlant()
		r.startPlant()
		back := r.run(Options{Name: "cog", Problem: own}).Await(r.ctx, 2).Problem.Items[2]
		was := own.Items[2]
		if want := was.InitialStock - was.Demand[0] - was.Demand[1]; back.InitialStock != want || !slices.Equal(back.Demand, append(was.Demand[2:], 900, 900)) {
			r.Errorf("%+v has rolled to %+v, after %v", was, back, lost.Items[8])
		}
	})
}

func TestAReleasedBufferNodesPeriodsAreShutUntilItReturns(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.opts.Grace, r.state = 2*time.Second, t.TempDir()
	startEast := r.withEast()
	startEast()
	r.start()
	_ = r.stops["east"]()
	shut := must(r.whole.Apply([]lotsize.Change{{Kind: lotsize.ChangeCapacity, Period: 3, Through: 7, Set: new(0.0)}}, nil))
	r.expect(r.await("degraded", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Degraded }), shut)
	r.stopPlant()
	r.startPlant()
	startEast()
	r.expect(r.await("whole", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Converged }), r.whole)
}

func TestARestartedPlantResumesAndHearsWhatChangedMeanwhile(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.state = t.TempDir()
	r.start()
	r.stopPlant()
	r.startPlant()
	resumed := r.planOf(9)
	if must(r.service.Engine().Wait(r.ctx)); r.service.Current().Revision != 1 || r.service.Engine().Problem() != resumed.Problem {
		t.Error("firms that had not changed caused a replan")
	}
	r.stopPlant()
	_ = r.stops["bolt"]()
	r.whole = must(r.whole.Apply([]lotsize.Change{r.rush(3), r.rush(4), r.rush(5)}, nil))
	r.startPlant()
	resumed = r.planOf(9)
	r.join("bolt")
	r.expect(r.planAfter(resumed), r.whole)
}

func TestAFirmsChangeSurvivesItsRestart(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.startPlant()
	r.join("acme")
	r.join("bolt")
	folder, file := t.TempDir(), only(r.whole, "cog")
	var changed *lotsize.Plan
	for range 2 {
		state := must(OpenState(folder, "cog"))
		n := r.run(Options{Name: "cog", Problem: file, State: state})
		if changed == nil {
			changed = r.change("cog", r.rush(8))
		} else if again := n.Await(r.ctx, 1); again.Cost != changed.Cost {
			t.Errorf("the firm's cost was %v, and is now %v", changed.Cost, again.Cost)
		}
		_, _ = r.stops["cog"](), state.Close()
	}
	if _, err := OpenState(folder, "acme"); err == nil {
		t.Error("another firm took the folder")
	}
	if _, err := service.OpenState(folder); err == nil {
		t.Error("a plant took the folder")
	}
}

func TestAnAgentLostOnANodeDegradesThePlan(t *testing.T) {
	r := newRig(t, actors.Standing)
	before := r.start()
	r.nodes["bolt"].agents.Load().Strike(protocol.OwnerAt(4), actors.Loss)
	if plan := r.planAfter(before); plan.Status != lotsize.Degraded || plan.Lost[0].Item != r.whole.Items[4].Name || slices.Max(plan.Items[4].Production) > 0 || plan.Items[4].Unmet == 0 {
		t.Errorf("the plan is %s, and has lost %v", plan.Status, plan.Lost)
	}
}

func TestNodesFollowThePlantToANewEngine(t *testing.T) {
	r := newRig(t, actors.Standing)
	var lost sync.WaitGroup
	lost.Add(1)
	r.engine.OnEvent = func(event actors.Event) {
		if _, ok := event.(actors.Lost); ok {
			lost.Done()
		}
	}
	r.start()
	r.service.Engine().Strike(protocol.Agent{}, actors.Loss)
	lost.Wait()
	cut := []lotsize.Change{{Kind: lotsize.ChangeCapacity, Period: 2, Scale: new(0.5)}}
	r.expect(must(r.service.Change(r.ctx, service.Request{Changes: cut})).After, must(r.whole.Apply(cut, nil)))
}

func TestThePlantMayHaveItemsOfItsOwn(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.opts.Firms, r.own = firmNames[1:], firmNames[:1]
	r.startPlant()
	r.join("cog")
	r.join("bolt")
	r.expect(r.planOf(9), r.whole)
	r.refused("items of its own", Options{Name: "acme", Problem: only(r.whole)})
}
