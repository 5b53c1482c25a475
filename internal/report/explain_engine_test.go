package report

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

// crowdedPlant has an item "mine", with the lowest bid and one demand, due in period 1.
func crowdedPlant(random *rand.Rand) *lotsize.Problem {
	p := &lotsize.Problem{Capacity: []float64{40, 40}}
	for i := range 6 {
		p.Items = append(p.Items, lotsize.Item{
			Name: fmt.Sprint(i), Demand: []int64{1 + random.Int64N(9), random.Int64N(9)},
			Usage: float64(1+random.IntN(5)) / 2, SetupTime: float64(random.IntN(3)),
			HoldingCost: lotsize.Series{1}, BackorderCost: lotsize.Series{2}, LostSaleCost: new(100 + 900*random.Float64()),
		})
	}
	mine := &p.Items[0]
	mine.Name, mine.Demand[1], mine.LostSaleCost = "mine", 0, new(10.0)
	return p
}

func TestTheBidToBeatWinsInTheAuctionAndALowerOneDoesNot(t *testing.T) {
	tried := 0
	for seed := range uint64(60) {
		p := crowdedPlant(rand.New(rand.NewPCG(seed, 0)))
		auction := func() *lotsize.Plan {
			plan, err := actors.Plan(t.Context(), p, actors.Options{Strategy: actors.Standing})
			if err != nil {
				t.Fatal(err)
			}
			return plan
		}
		plan := auction()
		e, err := Explain(p, plan, "mine", "1")
		if err != nil {
			t.Fatal(err)
		}
		if len(e.Demands[0].Options) == 0 {
			continue
		}
		o, held := e.Demands[0].Options[0], plan.Items[0].Production[0]
		for units, bid := range map[int64]*float64{1: o.BidForOne, o.Quantity: o.BidForAll} {
			tried++
			for factor, wins := range map[float64]bool{0.999999: false, 1.000001: true} {
				p.Items[0].LostSaleCost = new(factor * *bid * p.Items[0].Usage)
				if won := auction().Items[0].Production[0] - held; won >= units != wins {
					t.Errorf("seed %d: %g times the bid for %d units wins %d", seed, factor, units, won)
				}
			}
		}
	}
	if tried < 30 {
		t.Errorf("only %d bids were tried", tried)
	}
}
