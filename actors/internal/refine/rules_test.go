package refine

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// usesOf numbers resources by their names, which are digits.
func usesOf(item *lotsize.Item) (routes [][]protocol.Use) {
	for _, route := range item.AllRoutes() {
		var uses []protocol.Use
		for _, use := range route.Uses {
			number, _ := strconv.Atoi(use.Resource)
			uses = append(uses, protocol.Use{Resource: int32(number), Usage: protocol.Need(use.Usage), SetupTime: protocol.Need(*use.SetupTime)})
		}
		routes = append(routes, uses)
	}
	return routes
}

func plannerOf(item *lotsize.Item, frozen int) *Planner {
	return NewPlanner(item, frozen, usesOf(item))
}

// withRules gives an item each rule with a chance of one in three.
func withRules(r *rand.Rand, item lotsize.Item, most int64) lotsize.Item {
	horizon, maybe := len(item.Demand), func(n int64) int64 { return pick(r, 0, 0, 1+r.Int64N(n)) }
	levels := func(over int64) (s lotsize.Series) {
		for range pick(r, 0, 0, 0, 0, 1, horizon) {
			s = append(s, float64(over+r.Int64N(most+1)))
		}
		return s
	}
	item.MinLot, item.LotMultiple = maybe(2*most), maybe(most)
	if least, _, _ := item.LotSizes(); r.IntN(3) == 0 {
		item.MaxLot = least + r.Int64N(most)
	}
	item.FirstPeriod, item.LeadTime = int(maybe(2)), int(maybe(2))
	item.LastPeriod = pick(r, 0, 0, item.FirstPeriod+r.IntN(horizon))
	for range pick(r, 0, 0, horizon) {
		item.Receipts = append(item.Receipts, maybe(2*most))
	}
	item.SafetyStock = levels(0)
	item.MaxStock = levels(most * int64(min(len(item.SafetyStock), 1)))
	if len(item.BackorderCost) > 0 && r.IntN(2) == 0 {
		item.ShortfallCost = new(slices.Min(item.BackorderCost) * r.Float64())
	}
	item.Pins = slices.DeleteFunc(item.Pins, func(pin lotsize.Pin) bool { return pin.Period+item.LeadTime > horizon })
	return item
}

// withRoutes gives an item two routes, which share no resource.
func withRoutes(r *rand.Rand, item lotsize.Item) lotsize.Item {
	use := func(name string) lotsize.Use {
		return lotsize.Use{Resource: name, Usage: pick(r, 0, 0.5, 2), SetupTime: pick(r, nil, new(1.0))}
	}
	item.Routes = []lotsize.Route{
		{Name: "a", Uses: []lotsize.Use{use("0"), use("1")}},
		{Name: "b", Uses: []lotsize.Use{use("2")}, UnitCost: randomSeries(r, len(item.Demand), 6), SetupCost: randomSeries(r, 1, 30)},
	}
	for k := range item.Pins {
		item.Pins[k].Route = pick(r, "a", "b")
	}
	return item
}

// A judge prices whole plans, with no code of the planner's.
type judge struct {
	item   *lotsize.Item
	frozen int
	// charge is for the load of a free lot on a buffer.
	charge func(buffer int, load protocol.Amount) float64
}

// cost is infinite for a plan that breaks a rule.
func (j judge) cost(lots []int64) float64 {
	if !slices.Equal(lots, j.item.Trim(lots, j.frozen)) {
		return math.Inf(1)
	}
	cost, _ := j.item.Cost(lots)
	pinned, horizon, routes := j.item.PinnedLots(), len(j.item.Demand), usesOf(j.item)
	for at, lot := range lots {
		for _, use := range routes[at/horizon] {
			if lot > pinned[at] {
				cost.Total += j.charge(int(use.Resource)*horizon+at%horizon, use.SetupTime+use.Usage*protocol.Amount(lot))
			}
		}
	}
	return cost.Total
}

// least tries every plan that makes no more than could be of any use.
func (j judge) least() float64 {
	lots := j.item.PinnedLots()
	smallest, _, step := j.item.LotSizes()
	budget := smallest + step + int64(slices.Max(append(lotsize.Series{0}, j.item.SafetyStock...))) - slices.Min(j.item.Stock(lots))
	var try func(at int, budget int64) float64
	try = func(at int, budget int64) float64 {
		if at == len(lots) {
			return j.cost(lots)
		}
		least, was := try(at+1, budget), lots[at]
		for lot := smallest; lot <= budget && was == 0; lot += step {
			lots[at] = lot
			least = min(least, try(at+1, budget-lot))
		}
		lots[at] = was
		return least
	}
	return try(0, budget)
}

func randomWideItem(r *rand.Rand) (item lotsize.Item, buffers int) {
	if r.IntN(3) == 0 {
		horizon := 1 + r.IntN(2)
		return withRoutes(r, withRules(r, randomItem(r, horizon, 2), 2)), 3 * horizon
	}
	horizon := 1 + r.IntN(4)
	return withRules(r, randomItem(r, horizon, 2), 2), horizon
}

func TestAnswerToPricesIsTheCheapestUnderAnyRules(t *testing.T) {
	for seed := range seeds(2500) {
		r := rand.New(rand.NewPCG(seed, 7))
		item, buffers := randomWideItem(r)
		q := protocol.Query{Capacity: slices.Repeat([]protocol.Amount{math.MaxInt64}, buffers)}
		for range buffers {
			q.Prices = append(q.Prices, pick(r, 0, 10*r.Float64()))
		}
		j := judge{&item, pick(r, 0, 0, 1), func(k int, load protocol.Amount) float64 { return q.Prices[k] * load.Float() }}
		answer := plannerOf(&item, j.frozen).Answer(&q)
		if got, want := j.cost(answer.Proposals[0].Lots), j.least(); !near(got, want) || answer.Slack != 0 || answer.Unavoidable > want {
			t.Fatalf("seed %d: %+v comes to %v, want %v", seed, answer, got, want)
		}
	}
}

func TestAnswerToAnOfferIsTheCheapestUnderAnyRules(t *testing.T) {
	for seed := range seeds(2500) {
		r := rand.New(rand.NewPCG(seed, 8))
		item, buffers := randomWideItem(r)
		o := protocol.Offer{Lots: item.PinnedLots(), Breadth: 1000}
		for range buffers {
			o.Room, o.Overtime = append(o.Room, protocol.Supply(float64(r.IntN(16))/2)), append(o.Overtime, protocol.Supply(float64(r.IntN(4))))
			o.Prices, o.Surcharges = append(o.Prices, pick(r, 0, 5*r.Float64())), append(o.Surcharges, 5*r.Float64())
			o.Premiums = append(o.Premiums, pick(r, 0, 9*r.Float64(), forbidden))
		}
		j := judge{&item, 0, func(k int, load protocol.Amount) float64 {
			return o.Prices[k]*load.Float() + o.Premiums[k]*max(load-o.Room[k], 0).Float() + o.Surcharges[k]*max(load-max(o.Room[k]-o.Overtime[k], 0), 0).Float()
		}}
		if p := proposed(&item, 0, o); !near(j.cost(p.Lots), j.least()) {
			t.Fatalf("seed %d: %v comes to %v, want %v, for %+v under %+v", seed, p.Lots, j.cost(p.Lots), j.least(), item, o)
		}
	}
}

// Long horizons make curves wide enough to be narrowed. An offer of endless room and breadth is exact.
func TestSlackCoversWhatANarrowedAnswerMisses(t *testing.T) {
	const horizon = 40
	exact, cases := 0, int(seeds(200))
	for seed := range seeds(200) {
		r := rand.New(rand.NewPCG(seed, 9))
		item := withRules(r, randomItem(r, horizon, 100), 100)
		item.MinLot, item.LotMultiple = 100+r.Int64N(200), 0
		item.MaxLot = item.MinLot + r.Int64N(30)
		o := protocol.Offer{Lots: item.PinnedLots(), Room: slices.Repeat([]protocol.Amount{maxLoad}, horizon), Premiums: make([]float64, horizon), Breadth: 1e6}
		for range horizon {
			o.Prices = append(o.Prices, pick(r, 0, 10*r.Float64()))
		}
		j := judge{&item, 0, func(k int, load protocol.Amount) float64 { return o.Prices[k] * load.Float() }}
		answer := plannerOf(&item, 0).Answer(&protocol.Query{Prices: o.Prices, Capacity: o.Room})
		got, least := j.cost(answer.Proposals[0].Lots), j.cost(proposed(&item, 0, o).Lots)
		if math.IsInf(got, 0) || got-answer.Slack > least && !near(got-answer.Slack, least) {
			t.Fatalf("seed %d: %v less a slack of %v is over the least of %v", seed, got, answer.Slack, least)
		}
		if answer.Slack == 0 {
			exact++
		}
	}
	if exact == cases || exact < cases/3 {
		t.Errorf("%d of %d answers are exact", exact, cases)
	}
}
