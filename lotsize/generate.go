package lotsize

import (
	"cmp"
	"math"
	"math/rand/v2"
	"strconv"
)

// A Generator describes a random plant as in section 6.1 of the paper. Its
// capacity suits 100 items, so more than that overload it.
type Generator struct {
	// Items is required. Periods defaults to 100.
	Items, Periods int
	// Kappa is an item's mean demand over its standard deviation, and
	// BackorderFactor its back-order cost over its holding cost. Both default to 2.
	Kappa, BackorderFactor float64
	// Seed defaults to 1.
	Seed uint64
}

const (
	meanCapacity = 110_000
	// lostSaleFactor is the paper's M.
	lostSaleFactor = 10_000
)

// Generate draws a plant. The same Generator always gives the same one.
func Generate(g Generator) (*Problem, error) {
	g.Periods, g.Seed = cmp.Or(g.Periods, 100), cmp.Or(g.Seed, 1)
	g.Kappa, g.BackorderFactor = cmp.Or(g.Kappa, 2), cmp.Or(g.BackorderFactor, 2)
	if err := g.validate(); err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(g.Seed, 0))
	p := &Problem{Capacity: make([]float64, g.Periods), Items: make([]Item, g.Items)}
	for t := range p.Capacity {
		p.Capacity[t] = normal(random, meanCapacity, meanCapacity/4)
	}
	for i := range p.Items {
		p.Items[i] = g.item(random, "item-"+strconv.Itoa(i+1))
	}
	return p, nil
}

func (g Generator) validate() error {
	var v validator
	v.checkNumber("items", -1, float64(g.Items), 1, MaxItems)
	v.checkNumber("periods", -1, float64(g.Periods), 1, MaxPeriods)
	v.checkNumber("kappa", -1, g.Kappa, 1e-3, 1e9)
	v.checkNumber("backorder_factor", -1, g.BackorderFactor, 0, 1e6)
	if err := CheckSize(g.Items, g.Periods); err != nil && v.faults.Count() == 0 {
		v.addf("items", -1, "%v", err)
	}
	return v.faults.Err()
}

func (g Generator) item(random *rand.Rand, name string) Item {
	uniform := func(least, most int) float64 { return float64(least + random.IntN(most-least+1)) }
	holding := uniform(20, 100)
	backorder := max(1, math.RoundToEven(holding*g.BackorderFactor))
	it := Item{
		Name:          name,
		Demand:        make([]int64, g.Periods),
		Usage:         uniform(1, 3),
		UnitCost:      Series{uniform(1000, 10000)},
		SetupCost:     make(Series, g.Periods),
		HoldingCost:   Series{holding},
		BackorderCost: Series{backorder},
		LostSaleCost:  new(lostSaleFactor * backorder),
	}
	mean, setup := uniform(100, 1000), uniform(50, 100)
	for t := range it.Demand {
		it.Demand[t] = int64(normal(random, mean, mean/g.Kappa))
		it.SetupCost[t] = setup
		setup = max(0, setup+uniform(-1, 1))
	}
	return it
}

// normal draws a whole number; a negative draw becomes 0.
func normal(random *rand.Rand, mean, deviation float64) float64 {
	// The conversion forbids a fused multiply-add, which rounds differently on some processors.
	return max(0, math.Round(mean+float64(deviation*random.NormFloat64())))
}
