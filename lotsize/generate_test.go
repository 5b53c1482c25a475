package lotsize_test

import (
	"math"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

func TestGeneratorFollowsThePaper(t *testing.T) {
	p := must(lotsize.Generate(lotsize.Generator{Items: 1000, Kappa: 4, BackorderFactor: 10}))
	if err := p.Validate(); err != nil {
		t.Fatal(err)
	}
	var need, supply float64
	for _, capacity := range p.Capacity {
		supply += capacity
	}
	for _, it := range p.Items {
		holding := it.HoldingCost.At(0)
		if holding < 20 || holding > 100 || it.BackorderCost.At(0) != 10*holding || *it.LostSaleCost != 1e5*holding {
			t.Fatalf("costs of %+v", it)
		}
		for k, demand := range it.Demand {
			need += it.Usage * float64(demand)
			if k > 0 && math.Abs(it.SetupCost[k]-it.SetupCost[k-1]) > 1 {
				t.Fatalf("setup costs jump: %v", it.SetupCost)
			}
		}
	}
	if load := need / supply; load < 9 || load > 11 {
		t.Errorf("1000 items take %.2f times the capacity, which is meant for 100", load)
	}
}

func TestASeedFixesThePlant(t *testing.T) {
	draw := func(g lotsize.Generator) string { return must(lotsize.Generate(g)).Fingerprint() }
	defaults := draw(lotsize.Generator{Items: 3})
	if defaults != draw(lotsize.Generator{Items: 3, Periods: 100, Kappa: 2, BackorderFactor: 2, Seed: 1}) {
		t.Error("the zero values are not the defaults")
	}
	if defaults == draw(lotsize.Generator{Items: 3, Seed: 2}) {
		t.Error("the seed has no effect")
	}
}

func TestGeneratorRefusesBadSizes(t *testing.T) {
	_, err := lotsize.Generate(lotsize.Generator{Periods: math.MaxInt, Kappa: math.NaN()})
	wantFaults(t, err, "items: must be at least 1", "periods:", "kappa:")
	_, err = lotsize.Generate(lotsize.Generator{Items: 100_000, Periods: 1000})
	wantFaults(t, err, "item-periods")
}
