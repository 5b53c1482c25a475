package bench

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/spillover-engine/spillover/lotsize"
)

// A shop describes a random plant in which setups matter, loaded to about nine tenths.
// With rules or robots it has the same demand and costs as without.
type shop struct {
	items, periods int
	rules          bool
	// robots is 0 for one capacity, or else at least 2. A crew with overtime tends them.
	robots int
	seed   uint64
}

// Shop returns a plant of this size in which setups matter.
func Shop(items, periods int) *lotsize.Problem {
	return shop{items: items, periods: periods, seed: 1}.draw()
}

func (s shop) name() string {
	name := fmt.Sprintf("%dx%d", s.items, s.periods)
	if s.robots > 0 {
		name += fmt.Sprintf(", %d robots", s.robots)
	}
	if s.rules {
		name += ", rules"
	}
	return name
}

func (s shop) draw() *lotsize.Problem {
	random, p := rand.New(rand.NewPCG(s.seed, 1)), &lotsize.Problem{}
	between := func(least, most int) float64 { return float64(least + random.IntN(most-least+1)) }
	var load float64
	for i := range s.items {
		mean, holding := between(40, 160), between(1, 5)
		it := lotsize.Item{
			Name: fmt.Sprint("item-", i+1), InitialStock: int64(mean), SetupTime: between(10, 50),
			SetupCost: lotsize.Series{between(200, 1000)}, HoldingCost: lotsize.Series{holding},
			BackorderCost: lotsize.Series{8 * holding}, LostSaleCost: new(100 * holding),
		}
		for range s.periods {
			it.Demand = append(it.Demand, int64(between(0, 2*int(mean))))
		}
		p.Items, load = append(p.Items, it), load+mean+it.SetupTime/2
	}
	p.Capacity = s.level(load / 0.9)
	if s.rules {
		addRules(p, rand.New(rand.NewPCG(s.seed, 2)))
	}
	if s.robots > 0 {
		s.addRobots(p, rand.New(rand.NewPCG(s.seed, 3)))
	}
	return p
}

func (s shop) level(capacity float64) (levels []float64) {
	for range s.periods {
		levels = append(levels, math.Round(capacity))
	}
	return levels
}

// addRules gives each item each kind of rule with a chance of one in three.
func addRules(p *lotsize.Problem, random *rand.Rand) {
	for i := range p.Items {
		it := &p.Items[i]
		mean := it.InitialStock
		for _, add := range []func(){
			func() { it.LotMultiple = 12 << random.IntN(2) },
			func() { it.MinLot = 3 * mean / 2 },
			func() { it.MaxLot = 3 * mean },
			func() { it.MaxStock = lotsize.Series{float64(3 * mean)} },
			func() { it.SafetyStock, it.ShortfallCost = lotsize.Series{float64(mean / 2)}, new(3*it.HoldingCost[0]) },
			func() {
				it.LeadTime, it.Receipts = 1, make([]int64, len(it.Demand))
				it.Receipts[0] = mean
			},
		} {
			if random.IntN(3) == 0 {
				add()
			}
		}
	}
}

// addRobots shares the capacity out. An item has a robot of its own, and a slower and dearer route on another.
func (s shop) addRobots(p *lotsize.Problem, random *rand.Rand) {
	capacity := p.Capacity[0]
	for r := range s.robots {
		p.Resources = append(p.Resources, lotsize.Resource{Name: fmt.Sprint("robot-", r+1), Capacity: s.level(capacity / float64(s.robots))})
	}
	p.Capacity, p.Resources = nil, append(p.Resources, lotsize.Resource{
		Name: "crew", Capacity: s.level(0.08 * capacity), Overtime: lotsize.Series{math.Round(0.02 * capacity)}, OvertimeCost: lotsize.Series{20},
	})
	crew := lotsize.Use{Resource: "crew", Usage: 0.1, SetupTime: new(0.0)}
	for i := range p.Items {
		own, other := p.Resources[i%s.robots], p.Resources[(i+1+random.IntN(s.robots-1))%s.robots]
		p.Items[i].Routes = []lotsize.Route{
			{Name: "own", Uses: []lotsize.Use{{Resource: own.Name}, crew}},
			{Name: "other", UnitCost: lotsize.Series{1}, Uses: []lotsize.Use{{Resource: other.Name, Usage: 1.2}, crew}},
		}
	}
}

// Shops writes the plants of a race: with setups alone, with rules, with resources, and with both at two sizes.
func (r *Runner) Shops() (cases []Case, err error) {
	for i, s := range []shop{
		{items: 30, periods: 20},
		{items: 30, periods: 20, rules: true},
		{items: 30, periods: 20, robots: 4},
		{items: 30, periods: 20, robots: 4, rules: true},
		{items: 100, periods: 26, robots: 8, rules: true},
	} {
		c := Case{Name: s.name(), Group: s.name(), Path: filepath.Join(r.Scratch, fmt.Sprintf("shop-%d.json", i))}
		text, err := json.Marshal(s.draw())
		if err == nil {
			err = os.WriteFile(c.Path, text, 0o600)
		}
		if err != nil {
			return nil, err
		}
		cases = append(cases, c)
	}
	return cases, nil
}
