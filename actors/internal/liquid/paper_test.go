package liquid_test

// This file follows the paper's Algorithm 1, the liquid, and Algorithm 2, the
// buffer, step by step. docs/algorithm.md says how we read their gaps.

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors/internal/buffer"
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// The liquid of these tests is due in the second of four periods. A unit takes 2 of capacity.
const due = 1

var (
	paperRules = protocol.Rules{Paper: true, M: 100, Keep: true}
	paperItem  = &lotsize.Item{
		Demand: make([]int64, 4), Usage: 2,
		UnitCost: lotsize.Series{10}, SetupCost: lotsize.Series{5}, HoldingCost: lotsize.Series{3}, BackorderCost: lotsize.Series{2},
	}
)

// The UPC of each period, and after the horizon: M times three back-order costs.
const upc0, upc1, upc2, upc3, upcAfter = 18, 15, 17, 19, 600

func paperTurn(demand int64, room ...float64) liquid.Turn {
	return liquid.Turn{View: view(paperItem, paperRules, room...), Demand: demand}
}

func firstBid(demand int64, room ...float64) liquid.Claims {
	return decide(liquid.New(new(liquid.Checkpoint)), 1, paperTurn(demand, room...))
}

func claim(buffer int32, eac float64, units int64) liquid.Claim {
	return liquid.Claim{Lot: buffer, Priority: eac, Want: units, Got: units}
}

func TestAlgorithm1UPCIsAUnitASetupAndTheWait(t *testing.T) {
	costs := liquid.NewCosts(0, paperItem, nil, paperRules)
	got := []float64{costs.UPC(due, 0), costs.UPC(due, 1), costs.UPC(due, 2), costs.UPC(due, 3), costs.BacklogUPC(due)}
	if diff := cmp.Diff([]float64{upc0, upc1, upc2, upc3, upcAfter}, got); diff != "" {
		t.Errorf("UPC (-want +got):\n%s", diff)
	}
}

func TestAlgorithm1BidsItsEACWhichSumsUPCOverGamma(t *testing.T) {
	wantClaims(t, firstBid(1, 9, 9, 9, 9), liquid.Claims{claim(1, upc0+upc1+upc2+upc3+upcAfter, 1)})
}

func TestAlgorithm1GammaLeavesOutBuffersThatFitNoUnit(t *testing.T) {
	wantClaims(t, firstBid(1, 9, 1, 0, 9), liquid.Claims{claim(0, upc0+upc3+upcAfter, 1)})
}

func TestAlgorithm1WalksGammaFromTheCheapestAndAsksForAllThatFits(t *testing.T) {
	const eac = upc0 + upc1 + upc2 + upc3 + upcAfter
	wantClaims(t, firstBid(9, 9, 9, 7, 9), liquid.Claims{claim(1, eac, 4), claim(2, eac, 3), claim(0, eac, 2)})
}

func TestAlgorithm1KeepsItsGrantAndBidsAgainForTheRest(t *testing.T) {
	const first, second = upc0 + upc1 + upc2 + upc3 + upcAfter, upc0 + upc2 + upc3 + upcAfter
	l := liquid.New(new(liquid.Checkpoint))
	decide(l, 1, paperTurn(4, 9, 9, 9, 9))
	turn := paperTurn(4, 9, 1, 9, 9)
	turn.News = liquid.Claims{{Lot: 1, Priority: first, Want: 4, Got: 1}}
	wantClaims(t, decide(l, 3, turn), liquid.Claims{claim(1, first, 1), claim(2, second, 3)})
}

func TestAlgorithm1EndsWhenGammaIsEmpty(t *testing.T) {
	if claims := firstBid(5, 1, 1, 1, 1); len(claims) > 0 {
		t.Errorf("it claims %v", claims)
	}
}

// A bidder is one item's liquid at a buffer.
type bidder struct {
	eac, usage float64
	units      int64
}

// auction gives a buffer of 10 some rounds of bidders, and returns each one's units in the end.
func auction(rounds ...[]bidder) (granted []int64) {
	checkpoint := new(buffer.Checkpoint)
	b := buffer.New(checkpoint)
	for i, bidders := range rounds {
		call := &protocol.Clear{Header: protocol.Header{Step: uint64(2*i + 2)}, Rules: paperRules, Capacity: protocol.Supply(10), Afresh: i == 0}
		for _, bidder := range bidders {
			id := int32(len(granted))
			granted, call.Expect = append(granted, 0), append(call.Expect, id)
			b.Handle(&protocol.Bids{
				Header: protocol.Header{From: protocol.OwnerAt(id), Step: call.Step - 1},
				Usage:  protocol.Need(bidder.usage), Requests: []protocol.Request{{Priority: bidder.eac, Want: bidder.units}},
			}, new(step.Outbox))
		}
		b.Handle(call, new(step.Outbox))
		b.Save()
	}
	checkpoint.Holdings(func(rank protocol.Rank, _ int32, units int64, _ bool) { granted[rank.Owner] = units })
	return granted
}

func wantGrants(t *testing.T, got []int64, want ...int64) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("units by bidder (-want +got):\n%s", diff)
	}
}

func TestAlgorithm2ServesTheHighestEACFirst(t *testing.T) {
	wantGrants(t, auction([]bidder{{5, 1, 7}, {9, 1, 7}}), 3, 7)
}

func TestAlgorithm2BreaksATieForTheEarlierItem(t *testing.T) {
	wantGrants(t, auction([]bidder{{5, 1, 7}, {5, 1, 7}}), 7, 3)
}

func TestAlgorithm2GoesOnPastABidderWhoseUnitDoesNotFit(t *testing.T) {
	wantGrants(t, auction([]bidder{{9, 4, 2}, {8, 3, 1}, {7, 1, 5}}), 2, 0, 2)
}

func TestAlgorithm2GrantsAreFinal(t *testing.T) {
	wantGrants(t, auction([]bidder{{5, 1, 7}}, []bidder{{9, 1, 7}}), 7, 3)
}
