package lotsize_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

// planOf has these lots for a problem's only item, and states no cost.
func planOf(p *lotsize.Problem, lots ...int64) *lotsize.Plan {
	return (&lotsize.Plan{Items: []lotsize.ItemPlan{p.Items[0].Part(lots)}}).Shifted(0, p.Horizon())
}

func TestCheckNamesTheRuleThatALotBreaks(t *testing.T) {
	for _, c := range []struct {
		rules string
		lots  []int64
		want  string
	}{
		{"min_lot: 6, max_lot: 12, lot_multiple: 3", []int64{6, 0, 12, 9}, ""},
		{"min_lot: 6", []int64{0, 5, 0, 0}, "period 2: the lot of 5 is under the min_lot of 6"},
		{"max_lot: 6", []int64{7, 0, 0, 0}, "is over the max_lot of 6"},
		{"lot_multiple: 4", []int64{6, 0, 0, 0}, "is no multiple"},
		{"min_lot: 6, lot_multiple: 4, pins: [{period: 1, quantity: 1}]", []int64{1, 0, 0, 0}, ""},
		{"first_period: 2, last_period: 3", []int64{0, 1, 1, 0}, ""},
		{"first_period: 2", []int64{1, 0, 0, 0}, "before the first_period"},
		{"last_period: 3", []int64{0, 0, 0, 1}, "after the last_period"},
		{"lead_time: 2", []int64{0, 1, 0, 0}, ""},
		{"lead_time: 2", []int64{0, 0, 1, 0}, "would arrive after the horizon"},
		{"max_stock: 4", []int64{9, 5, 0, 0}, ""},
		{"max_stock: [9, 4, 9, 9]", []int64{9, 6, 0, 0}, "period 2: the stock of 5 is over the max_stock of 4"},
		{"max_stock: 4, lead_time: 1", []int64{14, 0, 0, 0}, ""},
		{"max_stock: 4, initial_stock: 12", []int64{0, 2, 0, 0}, ""},
		{"max_stock: 4, initial_stock: 12", []int64{1, 0, 0, 0}, "the stock of 8"},
		{"max_stock: 4, receipts: [0, 0, 0, 30]", []int64{1, 0, 0, 0}, "period 4: the stock of 11"},
		{"max_stock: 0, pins: [{period: 1, quantity: 20}]", []int64{20, 0, 0, 0}, ""},
	} {
		p := must(oneItem("demand: [5, 5, 5, 5], " + c.rules))
		_, violations := lotsize.Check(p, planOf(p, c.lots...))
		if len(violations) != min(len(c.want), 1) || c.want != "" && (violations[0].Kind != lotsize.ViolationRule || !strings.Contains(violations[0].Message, c.want)) {
			t.Errorf("%s with %v: got %v, want %q", c.rules, c.lots, violations, c.want)
		}
	}
}

func TestCostFollowsArrivalsAndSafetyStock(t *testing.T) {
	p := must(oneItem(`demand: [5, 5, 5, 5], lead_time: 2, receipts: [7, 0, 0, 0], safety_stock: [3, 3, 3, 9], shortfall_cost: 2,
 unit_cost: [1, 9, 9, 9], setup_cost: [10, 99, 99, 99], holding_cost: 1, backorder_cost: 4, surplus_cost: 5`))
	lots := []int64{14, 0, 0, 0}
	if stock := p.Items[0].Stock(lots); !slices.Equal(stock, []int64{2, -3, 6, 1}) {
		t.Errorf("the stock is %v", stock)
	}
	// The backlog of period 2 does not add to its shortfall.
	want := lotsize.Cost{Production: 14, Setup: 10, Holding: 9, Backorder: 12, Surplus: 5, Shortfall: 2 * (1 + 3 + 8), Total: 74}
	if got, unmet := p.Items[0].Cost(lots); got != want || unmet != 0 {
		t.Errorf("got %+v with %d unmet, want %+v", got, unmet, want)
	}
}

func TestAShortfallPenaltyLiesBetweenHoldingAndLateness(t *testing.T) {
	for _, costs := range []string{"holding_cost: 1", "holding_cost: [1, 2, 3, 4], backorder_cost: 5"} {
		it := &must(oneItem("demand: [0, 0, 0, 0], safety_stock: 2, " + costs)).Items[0]
		rates := it.Rates()
		for k := range it.Demand {
			if short := rates.Shortfall.At(k); short <= it.HoldingCost.At(k) || short >= rates.Backorder.At(k) {
				t.Errorf("%s: the rates are %+v", costs, rates)
			}
		}
		if cost, _ := it.Cost(make([]int64, 4)); cost.Shortfall == 0 || cost.Penalty != cost.Shortfall {
			t.Errorf("%s: the cost is %+v", costs, cost)
		}
	}
}

func TestPenaltiesStayALastResortUnderRules(t *testing.T) {
	it := &must(oneItem("demand: [1, 0, 0, 0], min_lot: 100000, unit_cost: 50, holding_cost: 1, surplus_cost: 20")).Items[0]
	onTime, _ := it.Cost([]int64{100000, 0, 0, 0})
	for _, lots := range [][]int64{{0, 100000, 0, 0}, {0, 0, 0, 0}} {
		if other, _ := it.Cost(lots); other.Total <= onTime.Total {
			t.Errorf("%v costs %v, and serving on time %v", lots, other.Total, onTime.Total)
		}
	}
	for fields, want := range map[string]float64{"shortfall_cost: 5e4, safety_stock: 1": 1e6, "shortfall_cost: 5e4": 1e4} {
		if got := must(oneItem("demand: [1, 0, 0, 0], " + fields)).Items[0].Rates().Backorder.At(0); got != want {
			t.Errorf("%s: lateness costs %v, want %v", fields, got, want)
		}
	}
}

func TestNetDemandTakesOffStockAndReceipts(t *testing.T) {
	for fields, want := range map[string][]int64{
		"initial_stock: 7":                              {0, 3, 5, 5},
		"initial_stock: -2, receipts: [3, 0, 0, 0]":     {4, 5, 5, 5},
		"receipts: [0, 7, 0, 0]":                        {5, 0, 3, 5},
		"receipts: [0, 7, 0, 0], lead_time: 1":          {0, 3, 5, 5},
		"receipts: [0, 0, 12, 0], first_period: 3":      {0, 0, 3, 5},
		"receipts: [0, 0, 0, 8], lead_time: 1":          {2, 5, 5, 0},
		"receipts: [0, 0, 0, 8], lead_time: 9":          {0, 2, 5, 5},
		"initial_stock: 6, safety_stock: 4, min_lot: 9": {0, 4, 5, 5},
	} {
		if got := must(oneItem("demand: [5, 5, 5, 5], " + fields)).Items[0].NetDemand(); !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", fields, got, want)
		}
	}
}

// ruledPlant has one item on two routes, with any mix of rules, and all the capacity that it can use.
func ruledPlant(random *rand.Rand) *lotsize.Problem {
	for {
		p := shop()
		p.Frozen, p.Items = random.IntN(2), p.Items[:1]
		for r := range p.Resources {
			p.Resources[r].Capacity = []float64{99, 99, 99, 99}
		}
		maybe := func(most int) int { return random.IntN(2) * random.IntN(most+1) }
		it := &p.Items[0]
		it.MinLot, it.MaxLot, it.LotMultiple = int64(maybe(12)), int64(maybe(30)), int64(maybe(7))
		it.FirstPeriod, it.LastPeriod, it.LeadTime = maybe(5), maybe(5), maybe(2)
		it.Pins, it.Receipts = it.Pins[:maybe(2)], []int64{0, int64(maybe(20)), 0, int64(maybe(60))}
		it.MaxStock = lotsize.Series{float64(random.IntN(20))}[:random.IntN(2)]
		if p.Validate() == nil {
			return p
		}
	}
}

func TestTrimCutsLotsJustAsFarAsCheckDemands(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	for range 500 {
		p, wished := ruledPlant(random), make([]int64, 8)
		for at := range wished {
			wished[at] = random.Int64N(40)
		}
		it := &p.Items[0]
		trimmed, pinned := it.Trim(wished, p.Frozen), it.PinnedLots()
		if got := kinds(p, planOf(p, trimmed...)); got != "" || !slices.Equal(it.Trim(trimmed, p.Frozen), trimmed) {
			t.Fatalf("%v became %v, with the violations %q, in %s", wished, trimmed, got, must(p.MarshalJSON()))
		}
		for at, lot := range trimmed {
			if lot > max(wished[at], pinned[at]) {
				t.Fatalf("%v grew to %v", wished, trimmed)
			}
			for larger := slices.Clone(trimmed); larger[at] < wished[at]; {
				if larger[at]++; kinds(p, planOf(p, larger...)) == "" {
					t.Fatalf("%v became %v, though %v keeps the rules of %s", wished, trimmed, larger, must(p.MarshalJSON()))
				}
			}
		}
	}
}

func TestRulesThatCannotBeMetAreObstacles(t *testing.T) {
	for rules, want := range map[string]string{
		"min_lot: 50":                      "",
		"min_lot: 500, usage: 0.1":         "",
		"min_lot: 51":                      "its smallest lot is 51",
		"min_lot: 51, initial_stock: 20":   "",
		"lot_multiple: 48, setup_time: 3":  "its smallest lot is 48",
		"min_lot: 20, max_stock: 0":        "",
		"min_lot: 21, max_stock: 0":        "past max_stock",
		"first_period: 5":                  "its first_period is 5",
		"first_period: 3, lead_time: 2":    "with a lead_time of 2",
		"first_period: 2, setup_time: 100": "the capacity for one unit",
	} {
		got := must(oneItem("demand: [5, 5, 5, 5], " + rules)).Obstacles()
		if len(got) != min(len(want), 1) || want != "" && (got[0].Item != "a" || !strings.Contains(got[0].Message, want)) {
			t.Errorf("%s: got %v, want %q", rules, got, want)
		}
	}
	p := must(oneItem("demand: [5, 5, 5, 5], min_lot: 51, last_period: 2"))
	if p.Overtime = (lotsize.Series{0, 1, 0, 0}); p.Obstacles() != nil {
		t.Errorf("overtime makes room, and yet: %v", p.Obstacles())
	}
	if p.Frozen = 2; !strings.Contains(fmt.Sprint(p.Obstacles()), "last_period has passed") {
		t.Errorf("with its window frozen: %v", p.Obstacles())
	}
}

func TestBadRulesAreRefusedWithTheItemAndTheFields(t *testing.T) {
	for rules, want := range map[string]string{
		"min_lot: 9, max_lot: 8":                            `items[0].min_lot: 9 is over the max_lot of 8 (item "a")`,
		"min_lot: 25, max_lot: 47, lot_multiple: 24":        "no multiple of 24 lies from the min_lot of 25 to the max_lot of 47",
		"max_lot: 8, lot_multiple: 24":                      "lot_multiple: 24 is over the max_lot of 8",
		"first_period: 3, last_period: 2":                   "first_period: 3 comes after the last_period of 2",
		"safety_stock: [1, 5, 1, 1], max_stock: 4":          "safety_stock[1]: 5 is over the max_stock of 4",
		"shortfall_cost: 3, backorder_cost: [4, 2, 4, 4]":   "shortfall_cost: 3 is over the backorder_cost of 2",
		"lead_time: 1, pins: [{period: 4, quantity: 1}]":    "pins[0].period: the lot pinned in period 4 would arrive after",
		"first_period: 2, pins: [{period: 1, quantity: 1}]": "comes before the first_period",
		"min_lot: -1":             "min_lot: must not be negative",
		"max_lot: 0":              "max_lot: must be at least 1",
		"lot_multiple: 2.5":       "lot_multiple: must be a whole number",
		"lead_time: 10001":        "lead_time: 10001 is past the limit",
		"first_period: 0":         "first_period: periods count from 1",
		"last_period: 0":          "last_period: periods count from 1",
		"last_period: May":        `no period is labelled "May"`,
		"receipts: [1, 2]":        "receipts: has length 2",
		"receipts: [0, -2, 0, 0]": "receipts[1]: must not be negative",
		"max_stock: 1.5":          "max_stock: must be in whole units",
		"safety_stock: [1, 2], max_stock: [4, 4, 4, 4]":      "safety_stock: has length 2",
		"routes: [{name: r, uses: [{resource: somewhere}]}]": "one capacity, and no resources",
	} {
		t.Run(rules, func(t *testing.T) {
			_, err := oneItem("demand: [5, 5, 5, 5], " + rules)
			wantFaults(t, err, want)
		})
	}
	_, err := parseProblem("{capacity: [], items: [{name: a, demand: [], safety_stock: [1, 1], max_stock: [4, 4, 4]}]}")
	wantFaults(t, err, "at least one period")
}

func TestAWindowMayBeGivenByLabel(t *testing.T) {
	p := must(parseProblem("{periods: [a, b, c, d], capacity: [1, 1, 1, 1], items: [{name: x, demand: [0, 0, 0, 1], first_period: b, last_period: c}]}"))
	if first, end := p.Items[0].Window(); first != 1 || end != 3 {
		t.Errorf("the window is from %d up to %d", first, end)
	}
}
