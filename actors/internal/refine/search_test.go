package refine

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// A rig carries a search's messages in a plain loop.
type rig struct {
	items    []lotsize.Item
	frozen   int
	planners []*Planner
	start    Start
}

// newRig starts from the plan that makes the pinned lots only.
func newRig(items []lotsize.Item, capacity []float64, frozen int) *rig {
	g := &rig{items: items, frozen: frozen, start: Start{Frozen: frozen, Firm: frozen, Horizon: len(capacity)}}
	for t, c := range capacity {
		if t < frozen {
			c = 0
		}
		g.start.Capacity = append(g.start.Capacity, protocol.Supply(c))
	}
	for i := range items {
		item := &items[i]
		o := &Owner{Routes: usesOf(item), Movable: true}
		o.Production, _ = pinsOf(item, frozen)
		for _, pin := range item.Pins {
			if pin.Period > frozen {
				o.Pinned = append(o.Pinned, int32(pin.Period-1))
			}
		}
		g.start.Owners, g.planners = append(g.start.Owners, o), append(g.planners, plannerOf(item, frozen))
		g.start.Owners[i].Cost = g.planners[i].propose(o.Production).Cost
	}
	return g
}

func randomRig(seed uint64, items, horizon int, most int64) *rig {
	r := rand.New(rand.NewPCG(seed, 3))
	var plant []lotsize.Item
	var capacity []float64
	for range items {
		plant = append(plant, randomItem(r, horizon, most))
	}
	for range horizon {
		capacity = append(capacity, float64(r.Int64N(3*most*int64(items)))/2)
	}
	g := newRig(plant, capacity, pick(r, 0, 0, 0, 1))
	g.start.Seed, g.start.Refused = seed, pick(r, 0, 0, 1e6)
	return g
}

func (g *rig) reply(m Move) (reply Reply) {
	for k, q := range m.Queries {
		reply.Answers = append(reply.Answers, g.planners[m.Owners[k]].Answer(q))
	}
	for t, q := range m.Quotes {
		reply.Prices = append(reply.Prices, Price(q, g.start.Capacity[t]))
	}
	return reply
}

// run finishes a search, and checks each move and each plan that is booked.
func (g *rig) run(t testing.TB, watch func(*Search, Move)) (s *Search, cost float64) {
	t.Helper()
	s, cost = NewSearch(g.start), 0
	for _, o := range g.start.Owners {
		cost += o.Cost
	}
	for m := s.Next(Reply{}); ; m = s.Next(g.reply(m)) {
		if len(slices.Compact(slices.Sorted(slices.Values(m.Owners)))) != len(m.Queries) {
			t.Fatalf("seed %d: a move asks the owners %v", g.start.Seed, m.Owners)
		}
		if watch != nil {
			watch(s, m)
		}
		if m.Book || m.Done {
			before := cost
			if cost = g.cost(t, s.Best()); cost > before {
				t.Fatalf("seed %d: cost rose from %v to %v", g.start.Seed, before, cost)
			}
		}
		if m.Done {
			return s, cost
		}
	}
}

// cost checks that a plan fits and keeps the pins.
func (g *rig) cost(t testing.TB, plan [][]int64) (total float64) {
	t.Helper()
	left := slices.Clone(g.start.Capacity)
	for i, lots := range plan {
		item := &g.items[i]
		total += charged(t, item, g.frozen, g.planners[i].propose(lots), func(k int, lot int64) float64 {
			if left[k] -= loadOf(item, lot); left[k] < 0 {
				t.Fatalf("seed %d: period %d is overfull in %v", g.start.Seed, k+1, plan)
			}
			return 0
		})
	}
	return total
}

// optimum tries every way to divide the capacity between the first item and the others.
func (g *rig) optimum(items []lotsize.Item, left []protocol.Amount) float64 {
	item := &items[0]
	if len(items) == 1 {
		return leastCost(item, g.frozen, func(t int, lot int64) float64 {
			if loadOf(item, lot) > left[t] {
				return math.Inf(1)
			}
			return 0
		})
	}
	lots, fixed := pinsOf(item, g.frozen)
	var try func(t int, needed int64) float64
	try = func(t int, needed int64) float64 {
		if t == len(lots) {
			cost, _ := item.Cost(lots)
			return cost.Total + g.optimum(items[1:], left)
		}
		least := try(t+1, needed)
		for lot := int64(1); !fixed[t] && lot <= needed && loadOf(item, lot) <= left[t]; lot++ {
			lots[t], left[t] = lot, left[t]-loadOf(item, lot)
			least = min(least, try(t+1, needed-lot))
			lots[t], left[t] = 0, left[t]+loadOf(item, lot)
		}
		return least
	}
	var needed int64
	for _, demand := range item.NetDemand() {
		needed += demand
	}
	return try(0, needed)
}

func TestBoundAndPlanEncloseTheOptimum(t *testing.T) {
	const plants = 300
	optimal := 0
	for seed := range uint64(plants) {
		g := randomRig(seed, 1+int(seed%3), 4-int(seed%3), 3)
		optimum := g.optimum(g.items, slices.Clone(g.start.Capacity))
		s, cost := g.run(t, nil)
		if s.Bound().Cost > optimum || s.ascent.unavoidable > optimum || cost < optimum && !near(cost, optimum) {
			t.Fatalf("seed %d: bound %v, unavoidable %v, cost %v, but the optimum is %v", seed, s.ascent.bound, s.ascent.unavoidable, cost, optimum)
		}
		if near(cost, optimum) {
			optimal++
		}
	}
	if optimal < plants*97/100 {
		t.Errorf("%d of %d plans are optimal", optimal, plants)
	}
}

func TestCloneRepeatsTheMovesWhateverTheOriginalDoes(t *testing.T) {
	for seed := range uint64(6) {
		g := randomRig(seed, 5, 10, 40)
		g.start.Steps = 150
		var moves []Move
		clones := map[int]*Search{}
		s, _ := g.run(t, func(s *Search, m Move) {
			if moves = append(moves, m); len(moves)%29 == int(seed) {
				clones[len(moves)] = s.Clone().(*Search)
			}
		})
		if fresh := NewSearch(g.start); reflect.DeepEqual(fresh.Next(Reply{}), moves[0]) {
			clones[1] = fresh
		} else {
			t.Fatalf("seed %d: the first move differs", seed)
		}
		for from, clone := range clones {
			for k := from; k < len(moves); k++ {
				if !reflect.DeepEqual(clone.Next(g.reply(moves[k-1])), moves[k]) {
					t.Fatalf("seed %d: move %d differs in the clone from move %d", seed, k, from)
				}
			}
			if !reflect.DeepEqual(clone.Best(), s.Best()) || clone.gap() != s.gap() {
				t.Fatalf("seed %d: the clone from move %d ends elsewhere", seed, from)
			}
		}
	}
}

func TestStepsLimitHowOftenAnOwnerIsAsked(t *testing.T) {
	for steps := 1; steps <= 60; steps++ {
		g := randomRig(1, 4, 6, 40)
		g.start.Steps = steps
		asked, phases := make([]int, len(g.items)), map[phase]bool{}
		s, _ := g.run(t, func(s *Search, m Move) {
			for _, i := range m.Owners {
				asked[i]++
				phases[s.phase] = true
			}
		})
		if ok := s.Bound() != nil; !ok || slices.Max(asked) > steps {
			t.Errorf("%d steps asked the owners %v times, with a bound: %v", steps, asked, ok)
		}
		if steps >= 15 && (!phases[pricing] || !phases[settling] || !phases[trading]) {
			t.Errorf("%d steps pass only the phases %v", steps, phases)
		}
	}
}

func TestSearchEndsAsSoonAsTheGapAllows(t *testing.T) {
	g := randomRig(1, 4, 6, 40)
	g.start.Gap = 0.5
	s, cost := g.run(t, func(s *Search, m Move) {
		if bound := s.bound(); bound >= s.best.cost/2 && !m.Done {
			t.Fatalf("the search goes on with a cost of %v and a bound of %v", s.best.cost, bound)
		}
	})
	if bound := s.bound(); bound < cost/2 {
		t.Errorf("the search ended with a cost of %v and a bound of %v", cost, bound)
	}
}

func TestAmplePlantEndsAfterOneSweep(t *testing.T) {
	g := newRig(randomRig(2, 20, 12, 40).items, slices.Repeat([]float64{1e6}, 12), 0)
	s, cost := g.run(t, nil)
	if bound := s.bound(); s.steps != 2 || !near(bound, cost) {
		t.Errorf("%d steps gave a cost of %v and a bound of %v", s.steps, cost, bound)
	}
}

func TestPlantWithoutItemsIsDone(t *testing.T) {
	s, _ := newRig(nil, []float64{1}, 0).run(t, nil)
	if s.steps != 0 || s.gap() != 0 {
		t.Errorf("%d steps left a gap of %v", s.steps, s.gap())
	}
}

func TestSearchMovesOnlyTheMovable(t *testing.T) {
	for seed := range seeds(30) {
		g := randomRig(seed, 5, 6, 20)
		g.start.Steps = 40
		first, _ := g.run(t, nil)
		g.start.Prices = first.Bound().Prices
		movers := int(seed % 3)
		for i, lots := range first.Best()[movers:] {
			o := g.start.Owners[movers+i]
			o.Movable, o.Production, o.Cost = false, lots, g.planners[movers+i].propose(lots).Cost
		}
		s, cost := g.run(t, nil)
		for i, lots := range s.Best() {
			if start := g.start.Owners[i].Production; i >= movers && !slices.Equal(lots, start) {
				t.Errorf("seed %d: owner %d has moved", seed, i)
			}
		}
		if s.ascent.bound > min(cost, first.best.cost) || s.ascent.bound < first.ascent.bound {
			t.Errorf("seed %d: the bound went from %v to %v, with a plan of %v", seed, first.ascent.bound, s.ascent.bound, first.best.cost)
		}
	}
}

// Unlimited lots here would take far more capacity than an Amount holds.
func TestHugeLoadsStayFeasible(t *testing.T) {
	for seed := range seeds(20) {
		items := randomRig(seed, 6, 8, 1e9).items
		for i := range items {
			items[i].Usage, items[i].Pins = []float64{1e-6, 1, 1e3, 1e9}[(i+int(seed))%4], nil
		}
		g := newRig(items, slices.Repeat([]float64{1e12}, 8), 0)
		g.start.Seed, g.start.Steps = seed, 200
		if s, cost := g.run(t, nil); !(s.ascent.bound <= cost) {
			t.Errorf("seed %d: bound %v, cost %v", seed, s.ascent.bound, cost)
		}
	}
}

func BenchmarkTinyPlant(b *testing.B) {
	for seed := uint64(0); b.Loop(); seed++ {
		randomRig(seed, 4, 5, 20).run(b, nil)
	}
}

func TestLoneItemGetsItsOptimum(t *testing.T) {
	for seed := range seeds(60) {
		g := randomRig(seed, 1, 12, 10)
		for k := g.frozen; k < 12; k++ {
			g.start.Capacity[k] += protocol.Supply(4)
		}
		if _, cost := g.run(t, nil); !near(cost, g.optimum(g.items, g.start.Capacity)) {
			t.Errorf("seed %d: cost %v, want %v", seed, cost, g.optimum(g.items, g.start.Capacity))
		}
	}
}

// crowdedRig has setups that are worth saving, and so little room that the gap stays open.
func crowdedRig(items, horizon int) *rig {
	r := rand.New(rand.NewPCG(1, 4))
	plant := make([]lotsize.Item, items)
	for i := range plant {
		plant[i] = lotsize.Item{
			SetupTime: 20, SetupCost: lotsize.Series{float64(200 + r.IntN(800))}, HoldingCost: lotsize.Series{float64(1 + r.IntN(5))},
			BackorderCost: lotsize.Series{50}, LostSaleCost: new(500.0),
		}
		for range horizon {
			plant[i].Demand = append(plant[i].Demand, 50+r.Int64N(100))
		}
	}
	return newRig(plant, slices.Repeat([]float64{120 * float64(items)}, horizon), 0)
}

func TestMoreEffortDoesMoreWorkInFewMoves(t *testing.T) {
	if testing.Short() {
		t.Skip("it is all arithmetic")
	}
	var work [2]int
	for k, effort := range []Effort{Quick, Normal} {
		g := crowdedRig(19, 60)
		g.start.Effort = effort
		s, _ := g.run(t, func(_ *Search, m Move) {
			for _, q := range m.Queries {
				for _, trade := range q.Trades {
					work[k] += len(trade.Room)
				}
			}
		})
		if s.moves > maxMoves {
			t.Errorf("effort %d took %d moves", effort, s.moves)
		}
	}
	if work[1] < 2*work[0] {
		t.Errorf("owners planned %v periods", work)
	}
}

func TestAnEndlessSearchOutlastsAThoroughOne(t *testing.T) {
	if testing.Short() {
		t.Skip("one goroutine gives the race detector nothing to find")
	}
	g := crowdedRig(3, 6)
	g.start.Effort = Thorough
	thorough, _ := g.run(t, nil)
	g.start.Effort = Endless
	s := NewSearch(g.start)
	for m := s.Next(Reply{}); s.moves < 3*thorough.moves; m = s.Next(g.reply(m)) {
		if m.Done {
			t.Fatalf("it ended after %d moves, with a gap of %v", s.moves, s.gap())
		}
	}
}

func TestASlightGapEndsTheSearchUnlessAGapIsGiven(t *testing.T) {
	g := crowdedRig(4, 8)
	// No plan can meet this demand, which then dwarfs the gap.
	g.items[0].Demand[0], g.items[0].BackorderCost = 1e8, lotsize.Series{10}
	g = newRig(g.items, slices.Repeat([]float64{480}, 8), 0)
	slight, cost := g.run(t, nil)
	if gap := slight.gap(); gap == 0 || gap > slightGap*(cost-slight.ascent.unavoidable) {
		t.Fatalf("the gap is %v of %v", gap, cost)
	}
	g.start.Gap = math.SmallestNonzeroFloat64
	if s, _ := g.run(t, nil); s.moves <= slight.moves || s.gap() >= slight.gap() {
		t.Errorf("%d moves left %v, and %d left %v", slight.moves, slight.gap(), s.moves, s.gap())
	}
}

func TestASpliceFitsAndCostsWhatItsBandsSay(t *testing.T) {
	g := crowdedRig(6, 100)
	g.start.Steps = 400
	var began float64
	gains := 0
	g.run(t, func(s *Search, m Move) {
		bands := s.market.splice
		if s.phase == trading && s.annealing.step == 1 || s.phase == settling && s.settlement.then == splicing && s.settlement.least > 0 && s.settlement.sweep == 1 && s.settlement.asked == 1 {
			began = s.best.cost
		}
		if s.phase != splicing || m.Owners == nil {
			return
		}
		plan, want := make([][]int64, len(g.items)), began
		for i := range plan {
			plan[i] = bands.lots(i, 100)
		}
		for _, b := range bands {
			want += b.rise
		}
		if got := g.cost(t, plan); !near(got, want) {
			t.Fatalf("the splice costs %v, want %v", got, want)
		} else if got < s.best.cost {
			gains++
		}
	})
	if gains == 0 {
		t.Error("no splice was cheaper than every whole draft")
	}
}
