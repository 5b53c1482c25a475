package refine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// randomTrade has runs that overlap, on a plan that keeps the item's rules.
func randomTrade(r *rand.Rand, item *lotsize.Item, resources int) protocol.Trade {
	horizon := len(item.Demand)
	trade := protocol.Trade{Lots: item.PinnedLots(), Charges: &protocol.Charges{}, Breadth: 50}
	for at := range trade.Lots {
		trade.Lots[at] = pick(r, 0, r.Int64N(30))
	}
	trade.Lots = item.Trim(trade.Lots, 0)
	for range resources * horizon {
		trade.Charges.Prices, trade.Charges.Premiums = append(trade.Charges.Prices, 5*r.Float64()), append(trade.Charges.Premiums, 9*r.Float64())
	}
	for range 6 {
		first := r.IntN(horizon)
		end := first + 1 + r.IntN(horizon-first)
		trade.Runs = append(trade.Runs, protocol.Run{First: int32(first), End: int32(end), Scale: 1})
		for range resources * (end - first) {
			trade.Room = append(trade.Room, protocol.Supply(float64(r.IntN(40))))
		}
	}
	return trade
}

func TestPatchesAreTheAnswersToOffersAndTheirRisesAddUp(t *testing.T) {
	combined := 0
	for seed := range seeds(3000) {
		const horizon = 12
		r := rand.New(rand.NewPCG(seed, 10))
		item, resources := withRules(r, randomItem(r, horizon, 10), 10), 1
		if r.IntN(3) == 0 {
			item, resources = withRoutes(r, item), 3
		}
		planner, trade := plannerOf(&item, 0), randomTrade(r, &item, resources)
		outcome := planner.Answer(&protocol.Query{Trades: []protocol.Trade{trade}}).Outcomes[0]
		o, lots, cost, applied := &owner{rows: planner.rows}, trade.Lots, outcome.Cost, 0
		for i, run := range trade.Runs {
			first, end := int(run.First), int(run.End)
			offer := protocol.Offer{
				Lots: trade.Lots, First: first, Room: trade.Room[:resources*(end-first)], Breadth: trade.Breadth,
				Prices: gathered(o, trade.Charges.Prices, first, end), Premiums: gathered(o, trade.Charges.Premiums, first, end),
			}
			trade.Room = trade.Room[len(offer.Room):]
			want := proposed(&item, 0, offer)
			c := patch{end: horizon, lots: trade.Lots, base: trade.Lots}
			if len(outcome.Patches) > 0 && int(outcome.Patches[0].Run) == i {
				from := outcome.Patches[0]
				size := len(lots) / horizon * int(from.End-from.First)
				c = patch{0, int(from.First), int(from.End), outcome.Lots[:size], trade.Lots, from.Rise}
				outcome.Patches, outcome.Lots = outcome.Patches[1:], outcome.Lots[size:]
				if c.suits(lots, horizon) {
					lots, cost, applied = c.applied(lots, horizon), cost+c.rise, applied+1
				}
			}
			if got := c.applied(trade.Lots, horizon); !slices.Equal(got, want.Lots) {
				t.Fatalf("seed %d: run %d gives %v, and its offer %v", seed, i, got, want.Lots)
			}
		}
		if want := planner.propose(lots).Cost; !near(1e-3*outcome.Cost+cost, 1e-3*outcome.Cost+want) || !slices.Equal(lots, item.Trim(lots, 0)) {
			t.Fatalf("seed %d: %d patches make %v of %v, at %v, want %v", seed, applied, lots, trade.Lots, cost, want)
		}
		combined += min(applied/2, 1)
	}
	if combined == 0 {
		t.Error("no two patches were combined")
	}
}
