package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

// cell is a plant whose crew is the bottleneck, with an item in boxes and one with two routes.
func cell() (*lotsize.Problem, *lotsize.Plan) {
	p := &lotsize.Problem{
		Periods: []string{"W1", "W2", "W3"},
		Resources: []lotsize.Resource{
			{Name: "robot", Capacity: []float64{100, 0, 100}},
			{Name: "crew", Capacity: []float64{10, 10, 10}, Overtime: lotsize.Series{5}, OvertimeCost: lotsize.Series{30}},
		},
		Items: []lotsize.Item{
			{Name: "boxed", Demand: []int64{30, 0, 0}, LotMultiple: 24, HoldingCost: lotsize.Series{1},
				Routes: []lotsize.Route{{Name: "only", Uses: []lotsize.Use{{Resource: "robot"}}}}},
			{Name: "frame", Demand: []int64{0, 14, 0}, SafetyStock: lotsize.Series{0, 0, 2}, BackorderCost: lotsize.Series{8},
				Routes: []lotsize.Route{
					{Name: "auto", Uses: []lotsize.Use{{Resource: "robot"}}},
					{Name: "hand", Uses: []lotsize.Use{{Resource: "crew"}}},
				}},
		},
	}
	plan := planOf(p, []int64{48, 0, 0}, []int64{0, 0, 2, 0, 12, 0})
	plan.Strategy, plan.Prices, plan.Unpriced = "refined", []float64{0, 99, 0, 0, 30, 0}, []int{2}
	return p, plan
}

func TestSummaryAndPageShowResourcesAndRules(t *testing.T) {
	p, plan := cell()
	mentions(t, Summary(p, plan), "on 2 resources", "overtime 60.00", "penalty for shortfall 8.00", "real cost 130.00",
		"crew 40% 1 about 30.00 in period 2 (W2) robot 25% 0 unknown while down Savings are estimates",
		"boxed 1 18 54.00", "frame 1 2 of 2 period 3 (W3)", "crew 1 2 of 15 60.00")
	mentions(t, pageOf(t, Page{Problem: p, Plan: plan}), "Tightest: crew", "Stock that lot rules force", "Shortfall under safety stock",
		"crew, period 2 (W2): 12 of 10, with 2 in overtime. One more unit saves an estimated 30.00", `"name":"hand","production":[0,12,0]`)
}

func TestExplainNamesTheRuleOrTheResource(t *testing.T) {
	for _, c := range []struct {
		item, period string
		edit         func(*lotsize.Problem)
		want         []string
	}{
		{"boxed", "", nil, []string{"period 1 (W1) made 48 for a net demand of 30 through period 3 (W3): multiples of 24 (lot_multiple)."}},
		{"frame", "W2", nil, []string{
			"12 on time, on route hand", "on route auto needs robot, which has a capacity of 0",
			"on route hand needs crew, which has 0 of 10 free, and 3 of overtime. Making 2 more there would save 16.00, and add 60.00 of overtime.",
		}},
		{"frame", "W2", func(p *lotsize.Problem) { p.Resources[1].Overtime[0] = 2 }, []string{"needs crew, which is full (0 of 10 free, and its overtime is used up)"}},
		{"frame", "W2", func(p *lotsize.Problem) { p.Items[1].MaxLot = 12 }, []string{"already makes 12: lots of at most 12 (max_lot)"}},
		{"frame", "", func(p *lotsize.Problem) { p.Items[1].Demand[1], p.Items[1].Routes[1].UnitCost = 12, lotsize.Series{2} }, []string{
			"12 on time, on route hand - period 2 (W2) on route auto needs robot, which has a capacity of 0",
		}},
		{"frame", "W2", func(p *lotsize.Problem) { p.Resources[1].Overtime[0] = 3 }, []string{"add 30.00 of overtime; crew has room for no more."}},
		{"frame", "W3", nil, []string{"ends with 0 in stock, 2 under the safety_stock of 2", "Making 2 more there would save 8.00"}},
		{"boxed", "W1", func(p *lotsize.Problem) { p.Items[0].LeadTime, p.Items[0].Receipts = 2, []int64{0, 6, 0} }, []string{
			"6 late, from the receipt of period 2 (W2)", "to arrive in period 3 (W3)", "cannot arrive before period 3 (W3): its lead_time is 2 periods",
		}},
	} {
		p, plan := cell()
		if c.edit != nil {
			c.edit(p)
		}
		e, err := Explain(p, plan, c.item, c.period)
		if err != nil {
			t.Fatal(err)
		}
		mentions(t, e.Text(), c.want...)
	}
}

func TestMovesNameTheirRoutes(t *testing.T) {
	p, old := cell()
	plan := planOf(p, []int64{48, 0, 0}, []int64{4, 0, 0, 0, 8, 2})
	mentions(t, Compare(p, old, p, plan).Text(9), "2 moves of 1 item", "overtime 60.00 0.00 -60.00",
		"frame 4 period 2 (W2) on hand -> period 1 (W1) on auto", "frame 2 period 3 (W3) on auto -> period 3 (W3) on hand")
	mentions(t, pageOf(t, Page{Problem: p, Plan: plan, Difference: Compare(p, old, p, plan)}), `"rerouted":[0,0,2]`)

	retired, err := p.Apply([]lotsize.Change{{Kind: lotsize.ChangeRemoveRoute, Item: "frame", Route: "auto"}}, old)
	if err != nil {
		t.Fatal(err)
	}
	d := CompareMatched(old, lotsize.Match{}, retired, planOf(retired, []int64{48, 0, 0}, []int64{0, 12, 2}))
	mentions(t, d.Text(9), "1 move of 1 item", "on auto -> period 3 (W3) on hand", "total cost 138.00 138.00")
}

func TestFiguresAgreeWithTheCostUnderEveryRule(t *testing.T) {
	for seed := range uint64(300) {
		p, plan := drawnPlan(t, seed)
		item, f := &p.Items[0], measure(p, plan)
		owedFor := int64(0)
		for _, d := range oldestFirst(item, item.Lots(&plan.Items[0])) {
			owedFor += d.quantity * int64(max(d.arrives-d.due, 0))
		}
		for k, s := range serviceByPeriod(item, oldestFirst(item, item.Lots(&plan.Items[0]))) {
			owedFor += s.Unmet * int64(drawnPeriods-k)
		}
		for name, pair := range map[string][2]float64{
			"unmet":       {float64(f.Service.Unmet), float64(plan.Items[0].Unmet)},
			"back orders": {4 * float64(owedFor), plan.Cost.Backorder},
			"parts":       {f.Real + plan.Cost.Penalty, plan.Cost.Total},
			"two spans":   {tallyOf(p, plan, 0, 2, false).total + tallyOf(p, plan, 2, drawnPeriods, true).total, plan.Cost.Total},
			"load":        {barsOf(p, plan, "crew"), sum(p.Loads(plan)[2])},
		} {
			if math.Abs(pair[0]-pair[1]) > 1e-6 {
				t.Errorf("seed %d, %s: got %g, want %g", seed, name, pair[0], pair[1])
			}
		}
	}
}

func barsOf(p *lotsize.Problem, plan *lotsize.Plan, resource string) (load float64) {
	for _, series := range loadBars(p, plan, resource) {
		load += sum(series.Y)
	}
	return load
}

func TestPageOfManyResourcesStaysSmallAndKeepsNamesAsText(t *testing.T) {
	const periods, markup = 365, "<b id=x>"
	p := &lotsize.Problem{}
	var production [][]int64
	for r := range mostHeatRows + 1 {
		name, made := fmt.Sprint(markup, r), make([]int64, periods)
		for k := range made {
			made[k] = int64((k*k + r) % 11)
		}
		p.Resources = append(p.Resources, lotsize.Resource{Name: name, Capacity: slices.Repeat([]float64{10}, periods)})
		p.Items = append(p.Items, lotsize.Item{Name: name, Demand: made, Routes: []lotsize.Route{{Name: name, Uses: []lotsize.Use{{Resource: name}}}}})
		production = append(production, made)
	}
	html := pageOf(t, Page{Problem: p, Plan: planOf(p, production...)})
	if len(html) > 5<<20 || strings.Contains(html, markup) || !strings.Contains(html, "leaves out the 1 resource least tight") {
		t.Errorf("the page has %d bytes, or has markup, or does not say what it leaves out", len(html))
	}
}
