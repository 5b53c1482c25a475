package invariant

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

// cell has two items over two periods. The first has two routes, which share the crew.
func cell() *lotsize.Problem {
	crew := lotsize.Use{Resource: "crew"}
	return &lotsize.Problem{
		Resources: []lotsize.Resource{{Name: "lathe", Capacity: []float64{3, 3}}, {Name: "crew", Capacity: []float64{3, 3}}},
		Items: []lotsize.Item{
			{Name: "a", Demand: []int64{1, 2}, Routes: []lotsize.Route{{Name: "turned", Uses: []lotsize.Use{{Resource: "lathe"}, crew}}, {Name: "filed", Uses: []lotsize.Use{crew}}}},
			{Name: "b", Demand: []int64{0, 1}, Routes: []lotsize.Route{{Name: "filed", Uses: []lotsize.Use{crew}}}},
		},
	}
}

// mixed has any mix of rules, overtime and a pin. The crew has room for no lot over 3.
func mixed(random *rand.Rand) *lotsize.Problem {
	some := func(n int) float64 { return float64(random.IntN(n)) }
	maybe := func(n int) int { return random.IntN(n+1) * (random.IntN(3) / 2) }
	p := cell()
	for r := range p.Resources {
		p.Resources[r].Capacity = []float64{some(3), 1 + some(2)}
		p.Resources[r].Overtime, p.Resources[r].OvertimeCost = lotsize.Series{some(4) / 2}, lotsize.Series{some(5), some(5)}
	}
	for i := range p.Items {
		it := &p.Items[i]
		it.Demand, it.Receipts = []int64{random.Int64N(3), random.Int64N(3)}, []int64{int64(maybe(2)), int64(maybe(2))}
		it.SetupCost, it.HoldingCost, it.BackorderCost, it.LostSaleCost = lotsize.Series{some(6)}, lotsize.Series{some(3)}, lotsize.Series{3 + some(3)}, new(some(30))
		it.Routes[0].UnitCost, it.Routes[0].Uses[0].SetupTime = lotsize.Series{some(3)}, new(some(2)/2)
		it.MinLot, it.MaxLot, it.LotMultiple = int64(maybe(3)), int64(maybe(3)), int64(maybe(3))
		it.FirstPeriod, it.LastPeriod, it.LeadTime = maybe(2), maybe(2), maybe(1)
		if it.SafetyStock = (lotsize.Series{float64(maybe(2)), float64(maybe(2))}); maybe(3) > 0 {
			it.MaxStock = lotsize.Series{some(3)}
		}
	}
	if maybe(3) > 0 {
		p.Items[0].Pins, p.Frozen = []lotsize.Pin{{Period: 1, Quantity: 1, Route: "filed"}}, random.IntN(2)
	}
	if p.Validate() != nil {
		return mixed(random)
	}
	return p
}

// Each side has code of its own for stock, cost and rules, so this holds them against each other.
func TestBruteForceAndCheckAgreeUnderEveryMix(t *testing.T) {
	if testing.Short() {
		t.Skip("one goroutine gives the race detector nothing to find")
	}
	random := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		problem, want := mixed(random), math.Inf(1)
		for n := range int64(1 << 12) {
			a, b := []int64{n & 3, n >> 2 & 3, n >> 4 & 3, n >> 6 & 3}, []int64{n >> 8 & 3, n >> 10}
			if max(a[0]+a[2]+b[0], a[1]+a[3]+b[1]) > 3 {
				continue
			}
			plan := planOf(problem, a, b)
			_, wrong := lotsize.Check(problem, plan)
			if len(wrong) == 0 {
				want = min(want, plan.Cost.Total)
			}
			p, kept, ruled := &publication{Published: actors.Published{Plan: plan}, findings: wrong, ledgers: ledgers(plan)}, true, true
			trueCost.plan(p, t.Errorf)
			rules.plan(p, func(string, ...any) { kept = false })
			if p.relay(func(string, ...any) { ruled = false }, lotsize.ViolationRule); kept != ruled {
				t.Fatalf("%v and %v keep the rules of %+v: %v, and Check finds %v", a, b, problem, kept, wrong)
			}
		}
		if lots, got, whole := listPlans(problem).cheapest(math.Inf(1)); math.Abs(got-want) > 1e-9 || !whole {
			t.Errorf("%v cost %v, and the optimum is %v in %+v", lots, got, want, problem)
		}
	}
}

// complaints returns what one invariant has to say of some checks.
func complaints(of *Invariant, check func(*Checker)) (text string) {
	check(&Checker{Broken: func(invariant *Invariant, message string) {
		if invariant == of {
			text += message + "\n"
		}
	}})
	return text
}

func TestARouteHoldsAllOfItsUses(t *testing.T) {
	plan := planOf(cell(), []int64{0, 2, 0, 0}, []int64{0, 0})
	plan.Items[0].Allocations = []lotsize.Allocation{{Due: 2, Made: 2, Quantity: 2}}
	// The engine numbers the resources its own way, and may have gaps.
	lathe, crew := actors.Holding{Liquid: protocol.LiquidAt(7, 1), Buffer: 5, Units: 2}, actors.Holding{Liquid: protocol.LiquidAt(7, 1), Buffer: 1, Units: 2}
	rest := func(held ...actors.Holding) string {
		return complaints(&agreement, func(c *Checker) {
			c.Rest(Rest{Plan: plan, Owners: []int32{7, 8}, Resources: []string{"crew", "", "lathe"}, Liquids: held, Buffers: held})
		})
	}
	if whole, half := rest(lathe, crew), rest(lathe); whole != "" || !strings.Contains(half, `holds 0 in period 2 of "crew"`) {
		t.Errorf("with both uses: %q; with one: %q", whole, half)
	}
}

func TestALotIsJudgedByItsRoute(t *testing.T) {
	publish := func(plans ...*lotsize.Plan) func(*Checker) {
		return func(c *Checker) {
			for _, plan := range plans {
				c.Plan(actors.Published{Plan: plan})
			}
		}
	}
	on := func(route string, lots ...int64) *lotsize.Plan {
		problem := cell()
		if route != "" {
			problem.Frozen, problem.Items[0].Pins = 1, []lotsize.Pin{{Period: 1, Quantity: 1, Route: route}}
		}
		plan := planOf(problem, lots, []int64{0, 0})
		plan.Lost = []lotsize.Loss{{Role: "buffer", Resource: "lathe", Period: 1}}
		return plan
	}
	misrouted := on("", 0, 0, 1, 0)
	misrouted.Items[0].Allocations = []lotsize.Allocation{{Due: 1, Made: 1, Quantity: 1}}
	for _, c := range []struct {
		invariant *Invariant
		check     func(*Checker)
		says      string
	}{
		{&capacity, publish(on("", 0, 0, 1, 0), on("turned", 1, 0, 0, 0)), ""},
		{&capacity, publish(on("", 1, 0, 0, 0)), `lost its buffer of "lathe", and still makes 1 of "a" on route "turned"`},
		{&capacity, publish(on("", 0, 2, 0, 2)), `4 of "crew"`},
		{&conservation, publish(misrouted), `makes 0 of "a" on route "turned", but its liquids count on 1`},
		{&frozen, publish(on("turned", 1, 0, 0, 0), on("filed", 0, 0, 1, 0)), `made 1 of "a" on route "turned", and now makes 0`},
	} {
		if got := complaints(c.invariant, c.check); !strings.Contains(got, c.says) || (got == "") != (c.says == "") {
			t.Errorf("%s: got %q, want %q", c.invariant.Name, got, c.says)
		}
	}
}
