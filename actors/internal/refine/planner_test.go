package refine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

func pick[E any](r *rand.Rand, from ...E) E { return from[r.IntN(len(from))] }

func randomSeries(r *rand.Rand, horizon int, most float64) lotsize.Series {
	s := make(lotsize.Series, pick(r, 0, 1, 1, horizon, horizon))
	for t := range s {
		s[t] = math.Floor(r.Float64()*most*4) / 4
	}
	return s
}

// randomItem draws an item that may have every feature.
func randomItem(r *rand.Rand, horizon int, most int64) lotsize.Item {
	item := lotsize.Item{
		Usage: pick(r, 1, 1, 0.5, 2, 0.3), SetupTime: pick(r, 0, 0, 1, 2.5),
		InitialStock: pick[int64](r, 0, 0, 0, 3, -2), SurplusCost: pick(r, 0.0, 3),
		UnitCost: randomSeries(r, horizon, 6), SetupCost: randomSeries(r, horizon, 30),
		HoldingCost: randomSeries(r, horizon, 4), BackorderCost: randomSeries(r, horizon, 8),
		LostSaleCost: pick(r, nil, new(0.0), new(7.0), new(100.0)),
	}
	pins := r.IntN(3) == 0
	for t := range horizon {
		item.Demand = append(item.Demand, r.Int64N(most+1))
		if pins && r.IntN(4) == 0 {
			item.Pins = append(item.Pins, lotsize.Pin{Period: t + 1, Quantity: r.Int64N(3 * most)})
		}
	}
	return item
}

// pinsOf returns the pinned lots and the periods in which no other lot may be made.
func pinsOf(item *lotsize.Item, frozen int) (lots []int64, fixed []bool) {
	lots, fixed = make([]int64, len(item.Demand)), make([]bool, len(item.Demand))
	for t := range frozen {
		fixed[t] = true
	}
	for _, pin := range item.Pins {
		lots[pin.Period-1], fixed[pin.Period-1] = pin.Quantity, true
	}
	return lots, fixed
}

func loadOf(item *lotsize.Item, lot int64) protocol.Amount {
	if lot == 0 {
		return 0
	}
	return protocol.Need(item.SetupTime) + protocol.Amount(lot)*protocol.Need(item.UnitUsage())
}

// leastCost tries every lot from every stock. Free lots pay charge on top of their cost.
func leastCost(item *lotsize.Item, frozen int, charge func(t int, lot int64) float64) float64 {
	pinned, fixed := pinsOf(item, frozen)
	most := int64(3 + 4*len(item.Demand))
	for _, demand := range item.Demand {
		most += demand
	}
	rates := item.Rates()
	costs := map[int64]float64{item.InitialStock: 0}
	for t, demand := range item.Demand {
		next := map[int64]float64{}
		for stock, before := range costs {
			for lot := pinned[t]; lot == pinned[t] || !fixed[t] && stock+lot <= most; lot++ {
				left := stock + lot - demand
				cost := before + item.UnitCost.At(t)*float64(lot) + item.SetupCost.At(t)*float64(min(lot, 1)) +
					item.HoldingCost.At(t)*float64(max(left, 0)) + rates.Backorder.At(t)*float64(max(-left, 0))
				if !fixed[t] {
					cost += charge(t, lot)
				}
				if known, ok := next[left]; !ok || cost < known {
					next[left] = cost
				}
			}
		}
		costs = next
	}
	least := math.Inf(1)
	for stock, cost := range costs {
		least = min(least, cost+item.SurplusCost*float64(max(stock, 0))+rates.LostSale*float64(max(-stock, 0)))
	}
	return least
}

// charged checks a proposal's pins and total, and returns its cost with the charges.
func charged(t testing.TB, item *lotsize.Item, frozen int, p protocol.Proposal, charge func(int, int64) float64) float64 {
	t.Helper()
	cost, _ := item.Cost(p.Lots)
	if cost.Total != p.Cost {
		t.Fatalf("total %v, want %v", p.Cost, cost.Total)
	}
	pinned, fixed := pinsOf(item, frozen)
	for k, lot := range p.Lots {
		if lot < 0 || fixed[k] && lot != pinned[k] {
			t.Fatalf("lots %v break the pins %v or %d frozen periods", p.Lots, item.Pins, frozen)
		}
		if !fixed[k] {
			cost.Total += charge(k, lot)
		}
	}
	return cost.Total
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*(1+math.Abs(b)) }

func TestAnswerToPricesIsTheCheapestPlan(t *testing.T) {
	for seed := range seeds(3000) {
		r := rand.New(rand.NewPCG(seed, 0))
		horizon := 1 + r.IntN(8)
		item, frozen := randomItem(r, horizon, 3), pick(r, 0, 0, r.IntN(horizon+1))
		var q protocol.Query
		for range horizon {
			q.Prices = append(q.Prices, pick(r, 0, 10*r.Float64()))
			q.Capacity = append(q.Capacity, protocol.Supply(pick(r, 0.0, 2, 9, 9, 9)))
		}
		charge := func(t int, lot int64) float64 {
			if loadOf(&item, min(lot, 1)) > q.Capacity[t] {
				return math.Inf(1)
			}
			return q.Prices[t] * loadOf(&item, lot).Float()
		}
		answer := plannerOf(&item, frozen).Answer(&q)
		got, want := charged(t, &item, frozen, answer.Proposals[0], charge), leastCost(&item, frozen, charge)
		if !near(got, want) {
			t.Fatalf("seed %d: %v costs %v, want %v", seed, answer.Proposals[0].Lots, got, want)
		}
		if free := leastCost(&item, frozen, func(int, int64) float64 { return 0 }); answer.Unavoidable > free {
			t.Fatalf("seed %d: %v is called unavoidable, but a plan costs %v", seed, answer.Unavoidable, free)
		}
	}
}

// randomOffer draws an offer for the periods from first to end, and its charges.
func randomOffer(r *rand.Rand, item *lotsize.Item, frozen, first, end int) (protocol.Offer, func(int, int64) float64) {
	lots, fixed := pinsOf(item, frozen)
	for t := range lots {
		if !fixed[t] {
			lots[t] = pick(r, 0, r.Int64N(5))
		}
	}
	o := protocol.Offer{Lots: lots, First: first, Breadth: 1000}
	for range end - first {
		o.Room = append(o.Room, protocol.Supply(float64(r.IntN(16))/2))
		o.Prices = append(o.Prices, pick(r, 0, 5*r.Float64()))
		o.Premiums = append(o.Premiums, pick(r, 0, 9*r.Float64(), 1000, forbidden))
	}
	return o, func(t int, lot int64) float64 {
		if t < first || t >= end {
			return 0
		}
		load := loadOf(item, lot)
		return o.Prices[t-first]*load.Float() + o.Premiums[t-first]*max(load-o.Room[t-first], 0).Float()
	}
}

// proposed returns the plan that an owner takes under an offer.
func proposed(item *lotsize.Item, frozen int, o protocol.Offer) protocol.Proposal {
	planner := plannerOf(item, frozen)
	if p := planner.Answer(&protocol.Query{Offers: []protocol.Offer{o}}).Proposals[0]; p.Lots != nil {
		return p
	}
	return planner.propose(o.Lots)
}

func TestAnswerToAnOfferIsTheCheapestPlan(t *testing.T) {
	for seed := range seeds(3000) {
		r := rand.New(rand.NewPCG(seed, 1))
		horizon := 1 + r.IntN(7)
		item, frozen := randomItem(r, horizon, 5), pick(r, 0, 0, r.IntN(horizon+1))
		offer, charge := randomOffer(r, &item, frozen, 0, horizon)
		p := proposed(&item, frozen, offer)
		if got, want := charged(t, &item, frozen, p, charge), leastCost(&item, frozen, charge); !near(got, want) {
			t.Fatalf("seed %d: %v costs %v, want %v", seed, p.Lots, got, want)
		}
	}
}

func TestMovesAndTollsAreInTheOwnersProgramme(t *testing.T) {
	for seed := range seeds(3000) {
		r := rand.New(rand.NewPCG(seed, 3))
		horizon := 1 + r.IntN(6)
		item := randomItem(r, horizon, 4)
		item.BackorderCost, item.LostSaleCost = lotsize.Series{3}, new(20.0)
		offer, charge := randomOffer(r, &item, 0, 0, horizon)
		offer.MoveCost, offer.Toll = pick(r, 1, 7.5, 300), pick(r, 0, 4.0)
		for range horizon {
			offer.Old = append(offer.Old, pick(r, -1, 0, r.Int64N(5), r.Int64N(5)))
		}
		withMoves := func(k int, lot int64) float64 {
			cost := charge(k, lot)
			if loadOf(&item, lot) > offer.Room[k] {
				cost += offer.Toll
			}
			if offer.Old[k] >= 0 && lot != offer.Old[k] {
				cost += offer.MoveCost
			}
			return cost
		}
		p := proposed(&item, 0, offer)
		if got, want := charged(t, &item, 0, p, withMoves), leastCost(&item, 0, withMoves); !near(got, want) {
			t.Fatalf("seed %d: %v costs %v, want %v", seed, p.Lots, got, want)
		}
	}
}

func TestNarrowOfferChangesItsRunOnlyAndNeverForTheWorse(t *testing.T) {
	for seed := range seeds(5000) {
		r := rand.New(rand.NewPCG(seed, 2))
		item, first := randomItem(r, 12, 5), r.IntN(12)
		end := first + 1 + r.IntN(12-first)
		offer, charge := randomOffer(r, &item, 1, first, end)
		offer.Breadth = 1 + r.IntN(8)
		p := proposed(&item, 1, offer)
		if !slices.Equal(p.Lots[:first], offer.Lots[:first]) || !slices.Equal(p.Lots[end:], offer.Lots[end:]) {
			t.Fatalf("seed %d: %v became %v outside [%d, %d)", seed, offer.Lots, p.Lots, first, end)
		}
		was := charged(t, &item, 1, plannerOf(&item, 1).propose(offer.Lots), charge)
		if got := charged(t, &item, 1, p, charge); got > was && !near(got, was) {
			t.Fatalf("seed %d: cost rose from %v to %v", seed, was, got)
		}
	}
}

// seeds returns how many cases to try, which is fewer in a short run.
func seeds(n uint64) uint64 {
	if testing.Short() {
		return n / 10
	}
	return n
}
