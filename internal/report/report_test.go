package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/lotsize"
)

// planOf costs a plan that makes these quantities, one list an item.
func planOf(p *lotsize.Problem, production ...[]int64) *lotsize.Plan {
	plan := &lotsize.Plan{Strategy: "standing", Status: lotsize.Converged}
	for i, made := range production {
		cost, unmet := p.Items[i].Cost(made)
		plan.Cost = plan.Cost.Add(cost)
		plan.Items = append(plan.Items, p.Items[i].Part(made))
		plan.Items[i].Unmet = unmet
	}
	plan.Cost = plan.Cost.Add(p.CostOfOvertime(plan))
	return plan
}

// mentions looks for each phrase, whatever the spacing.
func mentions(t *testing.T, text string, phrases ...string) {
	t.Helper()
	flat := strings.Join(strings.Fields(text), " ")
	for _, phrase := range phrases {
		if !strings.Contains(flat, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, text)
		}
	}
}

func TestFigures(t *testing.T) {
	for _, c := range [][2]string{
		{Money(-1234567.891), "-1,234,567.89"}, {Money(-123), "-123.00"}, {Money(-1e-9), "0.00"},
		{Number(1000), "1,000"}, {Number(0), "0"}, {Number(2.5), "2.5"}, {Number(0.00125), "0.00125"},
		{Percent(0), "0%"}, {Percent(1e-8), "<0.001%"}, {Percent(0.00044), "0.044%"}, {Percent(0.99999), "99.9%"}, {Percent(1), "100%"},
		{Count(1, "item"), "1 item"}, {Count(2000, "item"), "2,000 items"},
		{Printable("é\x1b[2J\n\u202e"), `é\x1b[2J\n\u202e`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestSummary(t *testing.T) {
	p := &lotsize.Problem{Periods: []string{"W1", "W2", "W3"}, Capacity: []float64{20, 40, 10}, Items: []lotsize.Item{
		{Name: "a\x1b", Demand: []int64{0, 10, 30}, InitialStock: 5, UnitCost: lotsize.Series{2}, HoldingCost: lotsize.Series{1}},
		{Name: "b", Demand: []int64{25, 0, 0}, InitialStock: -5, BackorderCost: lotsize.Series{3}, LostSaleCost: new(50.0)},
	}}
	plan := planOf(p, []int64{0, 15, 10}, []int64{20, 10, 0})
	plan.LowerBound, plan.Gap, plan.AvoidableGap, plan.HeuristicCost = new(1e7), new(0.01), new(0.02), new(7.0)
	plan.Lost = []lotsize.Loss{{Role: "liquid", Item: "b", Period: 1, Reason: "out of restarts"}}
	mentions(t, Summary(p, plan),
		"production 50.00", "holding 15.00", "back orders 30.00", "real cost 95.00",
		"penalty for lateness 100,000.00", "penalty for unmet demand 10,000,000.00", "total 10,100,095.00",
		"1,000,000 a unit, for 1 item without lost_sale_cost", "gap is 1%, or 2% without", "heuristic cost 7.00",
		"Demand: 70 units", "on time 40 57.1%", "early 10", "late 10", "unmet 10", `a\x1b 0 late 10 unmet`,
		"2 of 3 periods", "period 1 (W1) 20 of 20 100%", "the liquid of b in period 1 (W1): out of restarts")
}

func TestCompareNamesEveryKindOfMove(t *testing.T) {
	capacity := []float64{99, 99, 99}
	before := &lotsize.Problem{Capacity: capacity, Items: []lotsize.Item{
		{Name: "gone", Demand: []int64{4, 0, 0}}, {Name: "kept", Demand: []int64{1, 1, 1}}, {Name: "cut", Demand: []int64{0, 0, 30}},
	}}
	after := &lotsize.Problem{Capacity: capacity, Items: append(slices.Clone(before.Items[1:]), lotsize.Item{Name: "added", Demand: []int64{0, 6, 0}})}
	plan := planOf(after, []int64{1, 1, 1}, []int64{0, 8, 10}, []int64{0, 6, 0})
	plan.Replan = &lotsize.Replan{Agents: 6, Affected: 3, Changed: 3}
	d := Compare(before, planOf(before, []int64{4, 0, 0}, []int64{1, 1, 1}, []int64{0, 0, 30}), after, plan)
	mentions(t, d.Text(10), "4 moves of 3 items", "cut 8 period 3 -> period 2", "cut 12 period 3 -> unmet",
		"added 6 new -> period 2", "gone 4 period 1 -> not needed", "units unmet 0 12 +12", "3 woke (50%)")
	mentions(t, d.Text(1), "cut 12 period 3 -> unmet and 3 smaller moves")
}

func TestMovesTurnTheOldPlanIntoTheNew(t *testing.T) {
	lots := rapid.SliceOfN(rapid.Int64Range(0, 9), 7, 7)
	for seed := range 300 {
		p := &lotsize.Problem{Capacity: make([]float64, 7), Items: []lotsize.Item{{Name: "a", Demand: lots.Example(3 * seed)}}}
		old, now := lots.Example(3*seed+1), lots.Example(3*seed+2)
		moved := append([]int64{0}, old...)
		for _, m := range Compare(p, planOf(p, old), p, planOf(p, now)).Moves {
			if m.Quantity <= 0 || m.From == m.To {
				t.Fatalf("%v to %v: empty move %+v", old, now, m)
			}
			moved[m.From] -= m.Quantity
			moved[m.To] += m.Quantity
		}
		if diff := cmp.Diff(now, moved[1:]); diff != "" {
			t.Fatalf("moves from %v: %s", old, diff)
		}
	}
}

func pageOf(t *testing.T, page Page) string {
	t.Helper()
	var html strings.Builder
	if err := page.WriteHTML(&html); err != nil {
		t.Fatal(err)
	}
	return html.String()
}

// markupPage is the report of a replan whose every name is markup.
func markupPage() Page {
	const markup = `</script><b id=x>`
	p := &lotsize.Problem{Periods: []string{markup, "W2"}, Capacity: []float64{9, 9}, Items: []lotsize.Item{
		{Name: markup, Owner: markup, Demand: []int64{12, 0}}, {Name: "plain", Demand: []int64{0, 1}},
	}}
	plan := planOf(p, []int64{9, 3}, []int64{0, 1})
	plan.Lost = []lotsize.Loss{{Role: "owner", Item: markup, Reason: markup}}
	return Page{Title: markup, Problem: p, Plan: plan, Difference: Compare(p, planOf(p, []int64{4, 8}, []int64{0, 1}), p, plan)}
}

func TestPageKeepsUsersTextAsText(t *testing.T) {
	html := pageOf(t, markupPage())
	if strings.Contains(html, "<b id=x>") || strings.Contains(html, "ZgotmplZ") {
		t.Errorf("markup or a refused value is in the page:\n%s", html)
	}
	mentions(t, html, "Lots that moved", `"late":[3,0]`, `"before":[4,8]`)
}

func TestMapOfAHugePlantKeepsTheItemsFurthestBehind(t *testing.T) {
	const periods = 1000
	ones := slices.Repeat([]int64{1}, periods)
	p := &lotsize.Problem{Capacity: make([]float64, periods)}
	for i := range mostCells/periods + 7 {
		p.Items = append(p.Items, lotsize.Item{Name: fmt.Sprint(i), Demand: ones})
	}
	production := append(slices.Repeat([][]int64{ones}, len(p.Items)-1), make([]int64, periods))
	m := measure(p, planOf(p, production...)).demandMap(nil)
	if last := m.Rows[len(m.Rows)-1]; m.Omitted != 7 || last.Unmet == nil {
		t.Errorf("%d items left out, and the last shown is %s", m.Omitted, last.Name)
	}
}
