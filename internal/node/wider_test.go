package node

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// addRules gives the items all the rules that the strategy takes.
func (r *rig) addRules() {
	for i := range r.whole.Items {
		item := &r.whole.Items[i]
		item.LeadTime, item.FirstPeriod, item.Receipts = i%3, i%4, make([]int64, 12)
		if item.Receipts[i] = 300; r.engine.Strategy != actors.Refined {
			continue
		}
		if item.MinLot, item.LotMultiple = 50, 24; i%2 == 0 {
			item.MaxLot, item.SafetyStock, item.MaxStock = 2400, lotsize.Series{100}, lotsize.Series{3000}
		}
	}
}

// addResources shares the capacity between two robots, of which one needs a crew.
func (r *rig) addResources() {
	half := slices.Repeat([]float64{r.whole.Capacity[0] / 2}, 12)
	r.whole.Capacity, r.whole.Resources = nil, []lotsize.Resource{{Name: "spare", Capacity: half}, {Name: "left", Capacity: half}, {Name: "right", Capacity: half}, {Name: "crew", Capacity: half}}
	if r.engine.Strategy == actors.Refined {
		r.whole.Resources[1].Overtime, r.whole.Resources[1].OvertimeCost = lotsize.Series{half[0] / 4}, lotsize.Series{0.5}
	}
	for i := range r.whole.Items {
		r.whole.Items[i].Routes = []lotsize.Route{
			{Name: "fast", Uses: []lotsize.Use{{Resource: "left", SetupTime: new(4.0)}, {Resource: "crew", Usage: 0.5}}},
			{Name: "slow", UnitCost: lotsize.Series{float64(i)}, Uses: []lotsize.Use{{Resource: "right"}}},
		}[i%2:]
	}
}

// A twin is a plant in one process, which takes every change that the nodes do.
type twin struct {
	*rig
	one *actors.Engine
	// kills ends each firm, and returns its state folder.
	kills map[string]func() string
}

func (r *rig) startTwin() *twin {
	w := &twin{r, must(actors.Start(r.whole, r.engine)), map[string]func() string{}}
	r.Cleanup(w.one.Close)
	r.startPlant()
	for _, name := range firmNames {
		w.keep(name, r.TempDir())
	}
	r.planOf(9)
	w.agree("at first", must(w.one.Wait(r.ctx)))
	return w
}

func (w *twin) keep(firm, folder string) {
	state := must(OpenState(folder, firm))
	w.Cleanup(func() { _ = state.Close() })
	w.kills[firm] = func() string {
		_, _ = w.stops[firm](), state.Close()
		return folder
	}
	w.run(Options{Name: firm, Problem: only(w.whole, firm), State: state})
}

func (w *twin) restart(firm string) {
	w.Helper()
	w.keep(firm, w.kills[firm]())
	w.agree("after a restart", w.one.Plan())
}

// apply has a firm make changes, or the plant if there is none.
func (w *twin) apply(firm string, changes ...lotsize.Change) {
	w.Helper()
	request := service.Request{Changes: changes}
	if n := w.nodes[firm]; n != nil {
		n.Await(w.ctx, must(n.Submit(w.ctx, request)))
	} else {
		must(w.service.Change(w.ctx, request))
	}
	w.agree("after "+changes[0].String(), must(w.one.Apply(w.ctx, changes, actors.Ripple)))
}

// agree holds the plant's plan, and each firm's problem and plan, against those of one process.
func (w *twin) agree(when string, want *lotsize.Plan) {
	w.Helper()
	if got := w.service.Current().Plan; !sameLots(got, want) || got.Cost.Total != want.Cost.Total {
		w.Fatalf("%s the plan costs %v, and %v in one process:\n%s", when, got.Cost.Total, want.Cost.Total, cmp.Diff(want.Items, got.Items))
	}
	for i, firm := range firmNames {
		truth := only(want.Problem, firm)
		truth.OvertimeCost, truth.Resources = nil, slices.Clone(truth.Resources)
		for r := range truth.Resources {
			truth.Resources[r].OvertimeCost = nil
		}
		state, err := w.nodes[firm].waitFor(w.ctx, func(s core.State) bool {
			return s.Plan != nil && s.Plan.Problem.Fingerprint() == truth.Fingerprint() && sameLots(s.Plan, &lotsize.Plan{Items: want.Items[3*i:][:3]})
		})
		if err != nil {
			w.Fatalf("%s %s has another plan or problem:\n%s", when, firm, cmp.Diff(truth, state.Plan.Problem))
		}
		if _, violations := lotsize.Check(state.Plan.Problem, state.Plan); len(violations) > 0 {
			w.Fatalf("%s the plan of %s has the violations %v", when, firm, violations)
		}
	}
}

func (w *twin) item(i int) string { return w.whole.Items[i].Name }

func (w *twin) week() {
	w.Helper()
	period := lotsize.NewPeriod{Demand: map[string]int64{w.item(2): 700, w.item(8): 900}, Rules: map[string]map[string]float64{"receipts": {w.item(8): 40}}}
	w.apply("", lotsize.Change{Kind: lotsize.ChangeAdvance, Through: 1, Append: &[]lotsize.NewPeriod{period}})
}

func widerStrategies(t *testing.T, test func(*rig)) {
	for _, strategy := range []actors.Strategy{actors.Standing, actors.Refined} {
		t.Run(string(strategy), func(t *testing.T) { test(newRig(t, strategy)) })
	}
}

func TestRulesGiveThePlanOfOneProcessThroughChangesRollsAndRestarts(t *testing.T) {
	widerStrategies(t, func(r *rig) {
		r.addRules()
		r.state = r.TempDir()
		w := r.startTwin()
		w.apply("bolt", lotsize.Change{Kind: lotsize.ChangeReceipt, Item: w.item(4), Period: 6, Set: new(500.0)},
			lotsize.Change{Kind: lotsize.ChangeRule, Item: w.item(3), Rule: "lead_time", Set: new(3.0)})
		if r.engine.Strategy == actors.Refined {
			w.apply("acme", lotsize.Change{Kind: lotsize.ChangeRule, Item: w.item(0), Rule: "safety_stock", Set: new(400.0)})
			w.apply("", lotsize.Change{Kind: lotsize.ChangeOvertime, Set: new(500.0)}, lotsize.Change{Kind: lotsize.ChangeCost, Cost: "overtime_cost", Set: new(0.5)})
		}
		w.week()
		w.apply("", lotsize.Change{Kind: lotsize.ChangeFreeze, Through: 2})
		w.week()
		w.restart("bolt")
		w.week()
		if !slices.ContainsFunc(r.service.Current().Plan.Problem.Items[:8], func(stub lotsize.Item) bool { return stub.Receipts != nil }) {
			r.Error("no lot was in transit")
		}
		w.apply("bolt", r.rush(3))
	})
}

func TestResourcesGiveThePlanOfOneProcessThroughChangesRollsAndRestarts(t *testing.T) {
	widerStrategies(t, func(r *rig) {
		r.addResources()
		r.addRules()
		r.opts.Buffers = map[string]Buffers{"east": {Periods: must(ParsePeriods("3-7"))}, "cell": {Resources: []string{"left", "crew"}}}
		for name, buffers := range r.opts.Buffers {
			r.run(Options{Name: name, Buffers: buffers})
		}
		w := r.startTwin()
		w.apply("", lotsize.Change{Kind: lotsize.ChangeCapacity, Resource: "left", Period: 3, Through: 5, Set: new(0.0)})
		w.apply("", lotsize.Change{Kind: lotsize.ChangeAddResource, NewResource: &lotsize.Resource{Name: "new", Capacity: r.whole.Resources[0].Capacity}})
		w.apply("bolt", lotsize.Change{Kind: lotsize.ChangeAddRoute, Item: w.item(3), NewRoute: &lotsize.Route{Name: "new", Uses: []lotsize.Use{{Resource: "new"}}}})
		if made := r.service.Current().Plan.Items[3].Routes[1].Production; slices.Max(made[2:7]) == 0 {
			r.Errorf("the new route makes %v, and nothing at east's new buffers", made)
		}
		w.apply("cog", lotsize.Change{Kind: lotsize.ChangeRemoveRoute, Item: w.item(6), Route: "fast"},
			lotsize.Change{Kind: lotsize.ChangeCost, Item: w.item(8), Route: "slow", Cost: "unit_cost", Set: new(0.25)})
		// With the next roll, every other resource has a new number.
		w.apply("", lotsize.Change{Kind: lotsize.ChangeRemoveResource, Resource: "spare"})
		w.apply("", lotsize.Change{Kind: lotsize.ChangeFreeze, Through: 3})
		w.week()
		w.restart("bolt")
		w.apply("bolt", r.rush(3))
	})
}

func TestItemsWithoutRoutesStayOnTheFirstResourceWhenASecondComes(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.whole.Capacity, r.whole.Resources = nil, []lotsize.Resource{{Name: "old", Capacity: r.whole.Capacity}}
	w := r.startTwin()
	w.apply("", lotsize.Change{Kind: lotsize.ChangeFreeze, Through: 2})
	w.apply("", lotsize.Change{Kind: lotsize.ChangeAddResource, NewResource: &lotsize.Resource{Name: "new", Capacity: r.whole.Resources[0].Capacity}})
	w.apply("acme", r.rush(0))
	w.apply("bolt", lotsize.Change{Kind: lotsize.ChangeAddRoute, Item: w.item(3), NewRoute: &lotsize.Route{Name: "new", Uses: []lotsize.Use{{Resource: "new"}}}})
	w.restart("acme")
	w.restart("cog")
	w.week()
}

func TestRulesAndResourcesAreChangedByTheirOwnSideOrNotAtAll(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.addResources()
	before, name := r.start(), r.whole.Items[0].Name
	acme, sound := r.nodes["acme"], r.rush(0)
	own := acme.Await(r.ctx, 1)
	for want, change := range map[string]lotsize.Change{
		"a firm cannot set overtime to":                            {Kind: lotsize.ChangeOvertime, Set: new(1.0)},
		"a firm cannot set overtime cost":                          {Kind: lotsize.ChangeCost, Cost: "overtime_cost", Set: new(1.0)},
		"a firm cannot remove resource":                            {Kind: lotsize.ChangeRemoveResource, Resource: "spare"},
		"a firm cannot pin":                                        {Kind: lotsize.ChangePin, Item: name, Route: "fast", Period: 1},
		`there is no resource "lft"`:                               {Kind: lotsize.ChangeAddRoute, Item: name, NewRoute: &lotsize.Route{Name: "x", Uses: []lotsize.Use{{Resource: "lft"}}}},
		"items[0].min_lot: the plant's strategy, standing, cannot": {Kind: lotsize.ChangeRule, Item: name, Rule: "min_lot", Set: new(5.0)},
	} {
		if _, err := acme.Submit(r.ctx, service.Request{Changes: []lotsize.Change{sound, change}}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want an error with %q", change, err, want)
		}
	}
	sound = lotsize.Change{Kind: lotsize.ChangeCapacity, Resource: "left", Period: 1, Set: new(0.0)}
	for _, change := range []lotsize.Change{
		{Kind: lotsize.ChangeRule, Item: name, Rule: "lead_time", Set: new(1.0)},
		{Kind: lotsize.ChangeReceipt, Item: name, Period: 1, Set: new(1.0)},
		{Kind: lotsize.ChangeRemoveRoute, Item: name, Route: "fast"},
		{Kind: lotsize.ChangePin, Item: name, Route: "fast", Period: 1},
		{Kind: lotsize.ChangeRemoveResource, Resource: "crew"},
		{Kind: lotsize.ChangeAdvance, Append: &[]lotsize.NewPeriod{{Rules: map[string]map[string]float64{"safety_stock": {name: 1}}}}},
	} {
		if _, err := r.service.Change(r.ctx, service.Request{Changes: []lotsize.Change{sound, change}}); !errors.Is(err, service.ErrRefused) || !strings.Contains(err.Error(), "only the node of") {
			t.Errorf("the plant answered %v with %v", change, err)
		}
	}
	stray := only(r.whole, "bolt")
	stray.Resources = append(slices.Clip(stray.Resources), lotsize.Resource{Name: "crow", Capacity: make([]float64, 12)})
	stray.Items = []lotsize.Item{{Name: "stray", Demand: make([]int64, 12), Routes: []lotsize.Route{{Name: "x", Uses: []lotsize.Use{{Resource: "left"}, {Resource: "crow"}}}}}}
	r.refused(`items[0].routes[0].uses[1].resource: there is no resource "crow"`, Options{Name: "east", Problem: stray})
	if acme.Plan().Problem.Fingerprint() != own.Problem.Fingerprint() {
		t.Error("a refused change reached the firm's items")
	}
	r.unharmed(before)
}

func TestALostFirmCountsAtItsCostOfMakingNothingAndCatchesUpOnItsLotsInTransit(t *testing.T) {
	r := newRig(t, actors.Refined)
	r.addResources()
	r.addRules()
	r.opts.Grace, r.state = time.Second, t.TempDir()
	w := r.startTwin()
	w.apply("", lotsize.Change{Kind: lotsize.ChangeFreeze, Through: 4})
	// With this the plant is sure to have heard what the frozen lots cost.
	w.apply("cog", r.rush(8))
	truth, folder := w.one.Problem(), w.kills["cog"]()
	lost := r.await("degraded", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Degraded })
	if _, violations := lotsize.Check(truth, &lotsize.Plan{Items: lost.Items, Cost: lotsize.Cost{Total: lost.Cost.Total}, OmittedCosts: lost.OmittedCosts}); len(violations) > 0 {
		t.Errorf("the plan without cog has the violations %v", violations)
	}
	for range 2 {
		changes := []lotsize.Change{{Kind: lotsize.ChangeAdvance, Through: 2, Append: &[]lotsize.NewPeriod{{Rules: map[string]map[string]float64{"receipts": {w.item(8): 40}}}}}}
		truth, lost = must(truth.Apply(changes, lost)), must(r.service.Change(r.ctx, service.Request{Changes: changes})).After
		if _, unmet := truth.Items[8].Cost(truth.Items[8].PinnedLots()); lost.Items[8].Unmet != unmet {
			t.Errorf("%d are unmet, and the plant says %d", unmet, lost.Items[8].Unmet)
		}
	}
	r.stopPlant()
	r.startPlant()
	w.keep("cog", folder)
	back := r.nodes["cog"].Await(r.ctx, 2).Problem
	if diff := cmp.Diff(truth.Items[6:], back.Items); diff != "" {
		t.Errorf("the items (-in one process +at the firm):\n%s", diff)
	}
}

func TestAReleasedNodesResourcesAreShutUntilItReturns(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.addResources()
	cell := Options{Name: "cell", Buffers: Buffers{Resources: []string{"right"}}}
	r.opts.Grace, r.state, r.opts.Buffers = time.Second, t.TempDir(), map[string]Buffers{"cell": cell.Buffers}
	r.run(cell)
	r.start()
	_ = r.stops["cell"]()
	shut := lotsize.Change{Kind: lotsize.ChangeCapacity, Resource: "right", Period: 1, Through: 13, Set: new(0.0)}
	r.await("degraded", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Degraded })
	grow := []lotsize.Change{{Kind: lotsize.ChangeRemoveResource, Resource: "spare"}, {Kind: lotsize.ChangeAdvance, Append: &[]lotsize.NewPeriod{{}}}}
	must(r.service.Change(r.ctx, service.Request{Changes: grow}))
	r.whole = must(r.whole.Apply(grow, nil))
	r.expect(r.await("without the new period", func(plan *lotsize.Plan) bool { return len(plan.Lost) == 13 }), must(r.whole.Apply([]lotsize.Change{shut}, nil)))
	r.stopPlant()
	r.startPlant()
	r.run(cell)
	r.expect(r.await("whole", func(plan *lotsize.Plan) bool { return plan.Status == lotsize.Converged }), r.whole)
}

func TestNothingIsFrozenWhileOnlyAFirmKnowsWhichLotsKeepItsCeiling(t *testing.T) {
	r := newRig(t, actors.Refined)
	r.addRules()
	r.start()
	_ = r.stops["acme"]()
	// The replan of cog's change waits for acme's owners.
	cut := []lotsize.Change{{Kind: lotsize.ChangeCapacity, Period: 1, Through: 12, Scale: new(0.5)}}
	if err := r.service.Engine().Submit(cut, actors.Full); err != nil {
		t.Fatal(err)
	}
	freeze := []lotsize.Change{{Kind: lotsize.ChangeFreeze, Through: 1}}
	for _, item := range []int{7, 8} {
		must(r.nodes["cog"].Submit(r.ctx, service.Request{Changes: []lotsize.Change{r.rush(item)}}))
		if err := r.plant.CheckOwn(freeze); (err != nil) != (r.whole.Items[item].MaxStock != nil) {
			t.Errorf("after a change to item %d, a freeze got %v", item, err)
		}
	}
	for i, part := range r.service.Engine().Plan().Items[:7] {
		if kept := r.whole.Items[i].Trim(part.Production, 0); !slices.Equal(kept, part.Production) {
			t.Errorf("meanwhile the plan has %v, and the rules allow %v", part.Production, kept)
		}
	}
	r.join("acme")
	r.await("with the changes", func(plan *lotsize.Plan) bool { return plan.Problem == r.service.Engine().Problem() })
	if err := r.plant.CheckOwn(freeze); err != nil {
		t.Error(err)
	}
}

func TestAFirmThatLeftAndReturnedRollsWithItsFrozenLotsOnce(t *testing.T) {
	r := newRig(t, actors.Standing)
	r.addResources()
	r.addRules()
	w := r.startTwin()
	w.apply("", lotsize.Change{Kind: lotsize.ChangeFreeze, Through: 6})
	if err := r.nodes["cog"].Leave(r.ctx); err != nil {
		t.Fatal(err)
	}
	r.planOf(6)
	w.keep("cog", w.kills["cog"]())
	r.planOf(9)
	w.apply("", lotsize.Change{Kind: lotsize.ChangeAdvance, Through: 6})
}
