package liquid_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// view shows an item's liquids empty buffers with this much room.
func view(item *lotsize.Item, rules protocol.Rules, room ...float64) *liquid.View {
	v := &liquid.View{Costs: liquid.NewCosts(0, item, nil, rules), Rules: rules, Closed: make([]bool, len(room))}
	for _, r := range room {
		v.Board = append(v.Board, &protocol.Cutoff{Capacity: protocol.Supply(r), Room: protocol.Supply(r)})
	}
	v.Prepare()
	return v
}

// decide gives the liquid of the second period its turn in a step.
func decide(l *liquid.Liquid, number uint64, turn liquid.Turn) liquid.Claims {
	out := &step.Outbox{Self: protocol.LiquidAt(0, 1)}
	turn.Step = number
	if l.Handle(&turn, out); out.Save {
		l.Save()
	}
	return out.Messages[0].(*liquid.Decision).Claims
}

func wantClaims(t *testing.T, got, want liquid.Claims) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("claims (-want +got):\n%s", diff)
	}
}

func standing(lostSale float64, room ...float64) *liquid.View {
	item := &lotsize.Item{Demand: make([]int64, 3), HoldingCost: lotsize.Series{4}, BackorderCost: lotsize.Series{1}, LostSaleCost: &lostSale}
	return view(item, protocol.Rules{Push: true}, room...)
}

func TestWhatOneBufferRefusesStandsThereAndSpillsToTheNext(t *testing.T) {
	l := liquid.New(new(liquid.Checkpoint))
	wantClaims(t, decide(l, 1, liquid.Turn{View: standing(9, 20, 6, 20), Demand: 10}),
		liquid.Claims{{Lot: 1, Priority: 9, Want: 10, Got: 6}, {Lot: 2, Priority: 9, Want: 4, Got: 4}})
	granted := liquid.Claims{{Lot: 1, Priority: 9, Want: 10, Got: 10}}
	wantClaims(t, decide(l, 3, liquid.Turn{View: standing(9, 20, 10, 20), Demand: 10, News: granted}), granted)
}

func TestABufferDearerThanLosingTheSaleIsLeftOut(t *testing.T) {
	// A unit made a period early costs 4. Lost, it costs 1 and two periods of back order.
	if claims := decide(liquid.New(new(liquid.Checkpoint)), 1, liquid.Turn{View: standing(1, 20, 0, 0), Demand: 10}); len(claims) > 0 {
		t.Errorf("it claims %v", claims)
	}
}

func TestARestartedLiquidRepeatsItsDecision(t *testing.T) {
	checkpoint := new(liquid.Checkpoint)
	first := decide(liquid.New(checkpoint), 1, liquid.Turn{View: standing(9, 20, 6, 20), Demand: 10})
	wantClaims(t, decide(liquid.New(checkpoint), 1, liquid.Turn{View: standing(9, 0, 0, 0), Demand: 10}), first)
}
