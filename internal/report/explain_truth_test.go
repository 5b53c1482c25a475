package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

const drawnPeriods = 5

// drawnPlan returns a plant with any mix of rules and routes, and a feasible plan that is far from the best.
func drawnPlan(t *testing.T, seed uint64) (*lotsize.Problem, *lotsize.Plan) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 1))
	sometimes := func(most int) int { return random.IntN(most+1) * (random.IntN(3) / 2) }
	list := func(n, most int) (units []int64) {
		for range n {
			units = append(units, int64(random.IntN(most+1)*random.IntN(2)))
		}
		return units
	}
	item := lotsize.Item{
		Name: "mine", Demand: list(drawnPeriods, 20), InitialStock: int64(sometimes(9) - sometimes(5)), SetupTime: float64(sometimes(3)),
		SetupCost: lotsize.Series{9}, HoldingCost: lotsize.Series{1}, BackorderCost: lotsize.Series{4}, LostSaleCost: new(50.0),
		MinLot: int64(sometimes(8)), LotMultiple: int64(sometimes(4)), MaxLot: int64(12 * sometimes(1)), LeadTime: sometimes(2),
		FirstPeriod: sometimes(3), LastPeriod: 3 * sometimes(1), SafetyStock: lotsize.Series{float64(sometimes(6))},
	}
	if sometimes(1) > 0 {
		item.Receipts = list(drawnPeriods, 9)
	}
	if random.IntN(3) == 0 {
		item.MaxStock = lotsize.Series{7}
	}
	for j := range 1 + random.IntN(2) {
		item.Routes = append(item.Routes, lotsize.Route{Name: fmt.Sprint("way-", j), UnitCost: lotsize.Series{float64(random.IntN(5))},
			Uses: []lotsize.Use{{Resource: fmt.Sprint("robot-", j), Usage: 0.3}, {Resource: "crew", Usage: float64(1 + j)}}})
	}
	if first, end := item.Window(); first < end && sometimes(1) > 0 {
		item.Pins = []lotsize.Pin{{Period: end, Quantity: 5, Route: "way-0"}}
	}
	p := &lotsize.Problem{Items: []lotsize.Item{item}, Frozen: sometimes(1)}
	for _, name := range []string{"robot-0", "robot-1", "crew"} {
		p.Resources = append(p.Resources, lotsize.Resource{Name: name, Capacity: make([]float64, drawnPeriods),
			Overtime: lotsize.Series{float64(sometimes(9))}, OvertimeCost: lotsize.Series{3}})
	}
	plan := planOf(p, item.Trim(list(drawnPeriods*len(item.Routes), 24), p.Frozen))
	for r, load := range p.Loads(plan) {
		for k, used := range load {
			p.Resources[r].Capacity[k] = max(math.Ceil(used)+float64(random.IntN(5)*random.IntN(9))-p.Resources[r].Overtime[0], 0)
		}
	}
	plan = planOf(p, item.Lots(&plan.Items[0]))
	if _, violations := lotsize.Check(p, plan); p.Validate() != nil || violations != nil {
		t.Fatalf("seed %d: %v, %v", seed, p.Validate(), violations)
	}
	return p, plan
}

// breaches returns what the checker finds in other lots for the item.
func breaches(p *lotsize.Problem, lots []int64) []lotsize.Violation {
	_, violations := lotsize.Check(p, planOf(p, lots))
	return violations
}

func grown(lots []int64, at int, units int64) []int64 {
	lots = slices.Clone(lots)
	lots[at] += units
	return lots
}

func TestWhatExplainSaysIsTrueOfThePlan(t *testing.T) {
	if testing.Short() {
		t.Skip("one goroutine gives the race detector nothing to find")
	}
	seen := map[string]int{}
	for seed := range uint64(400) {
		p, plan := drawnPlan(t, seed)
		for due := 1; due <= drawnPeriods; due++ {
			e, err := Explain(p, plan, "mine", fmt.Sprint(due))
			if err != nil {
				t.Fatal(err)
			}
			holds := func(claim string, truth bool) {
				if seen[claim]++; !truth {
					t.Fatalf("seed %d, period %d: %q is false of %v in\n%s", seed, due, claim, e.lots, e.Text())
				}
			}
			d := e.Demands[0]
			parts := d.FromStock + d.Unmet
			for _, lot := range slices.Concat(d.Lots, d.Receipts) {
				parts += lot.Quantity
			}
			holds("the parts add up", parts == d.Quantity && e.Text() != "")
			for _, o := range d.Options {
				holds(string(o.Obstacle), optionIsTrue(e, o))
				if _, _, step := e.item.LotSizes(); o.Limit != "" {
					more := breaches(p, grown(e.moved(o.trial), e.at(o.trial[0].slot), step))
					holds("limit", slices.ContainsFunc(more, func(v lotsize.Violation) bool { return v.Resource == o.Limit }))
				}
			}
			for _, cause := range d.Causes {
				holds(cause.Rule, causeIsTrue(e, d, cause))
			}
			for _, r := range e.Rounded {
				holds(r.Rule, roundingIsTrue(e, r))
			}
		}
	}
	for _, claim := range []string{"none", "overtime", "full", "too_small", "frozen", "pinned", "limit",
		"max_lot", "max_stock", "min_lot", "lot_multiple", "lead_time", "first_period", "last_period", "safety_stock"} {
		if seen[claim] < 3 {
			t.Errorf("%q was claimed only %d times", claim, seen[claim])
		}
	}
}

func optionIsTrue(e *Explanation, o Option) bool {
	p, at, lots := e.problem, e.at(o.trial[0].slot), e.moved(o.trial)
	after, found := planOf(p, lots), breaches(p, lots)
	if o.Obstacle == unblocked || o.Obstacle == needsOvertime {
		beyond := false
		for r, load := range p.Loads(after) {
			beyond = beyond || load[o.Period-1] > max(p.Resources[r].Capacity[o.Period-1], p.Loads(e.plan)[r][o.Period-1])
		}
		return found == nil && beyond == (o.Obstacle == needsOvertime) && lots[at] == e.lots[at]+o.Quantity &&
			after.Items[0].Unmet <= e.plan.Items[0].Unmet && math.Abs(e.plan.Cost.Total-after.Cost.Total-o.Saving+o.OvertimeCost) < 1e-6
	}
	for units := range int64(30) {
		if breaches(p, grown(e.lots, at, units+1)) == nil {
			return false
		}
	}
	kind := map[Obstacle]lotsize.ViolationKind{
		full: lotsize.ViolationCapacity, tooSmall: lotsize.ViolationCapacity, frozen: lotsize.ViolationFrozen,
		pinned: lotsize.ViolationPin, maxLot: lotsize.ViolationRule, maxStock: lotsize.ViolationRule,
	}[o.Obstacle]
	least, _ := e.growths(nil, o.trial[0].slot)
	return slices.ContainsFunc(breaches(p, grown(e.lots, at, least)), func(v lotsize.Violation) bool {
		return v.Kind == kind && (v.Resource == "" || v.Resource == o.Resource)
	})
}

func causeIsTrue(e *Explanation, d Demand, cause Cause) bool {
	item, made := *e.item, d.Period-e.item.LeadTime
	switch cause.Rule {
	case "safety_stock":
		before, _ := item.Cost(e.lots)
		item.Demand = grown(grown(item.Demand, d.Period-2, d.granted.Early), d.Period-1, -d.granted.Early)
		after, _ := item.Cost(e.lots)
		return after.Shortfall > before.Shortfall
	case "last_period":
		return made > item.LastPeriod
	}
	return made < max(item.FirstPeriod, 1)
}

// roundingIsTrue holds that one unit less than is needed costs service, and that no lot short of the forced one is allowed.
func roundingIsTrue(e *Explanation, r RoundedLot) bool {
	for lot := r.Needed; lot <= r.Needed+r.Forced; lot++ {
		if allowed := lot >= e.item.MinLot && lot%max(e.item.LotMultiple, 1) == 0; allowed != (lot == r.Needed+r.Forced) {
			return false
		}
	}
	lacking := func(lot int64) (units int64) {
		for t, stock := range e.item.Stock(grown(e.lots, r.Period-1, lot-r.Quantity))[:r.Through] {
			units += max(int64(e.item.SafetyStock.At(t))-stock, 0)
		}
		return units
	}
	return r.Needed+r.Forced <= r.Quantity && lacking(r.Needed) == lacking(r.Quantity) && lacking(r.Needed-1) > lacking(r.Needed)
}
