package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

// weeks returns three weeks of a plant whose lots cost 10 each, and 1 a unit.
func weeks(elapsed int, labels []string, demand ...int64) *lotsize.Problem {
	return &lotsize.Problem{Periods: labels, Elapsed: elapsed, Capacity: []float64{50, 60, 70, 80}[min(elapsed, 1):][:3], Items: []lotsize.Item{
		{Name: "a", Demand: demand, UnitCost: lotsize.Series{1}, SetupCost: lotsize.Series{10}, HoldingCost: lotsize.Series{1, 1, 1}},
	}}
}

func TestARollLinesThePeriodsUp(t *testing.T) {
	for name, pair := range map[string][2]*lotsize.Problem{
		"by elapsed": {weeks(0, nil, 5, 6, 7), weeks(1, nil, 6, 7, 40)},
		"by label":   {weeks(0, []string{"W1", "W2", "W3"}, 5, 6, 7), weeks(0, []string{"W2", "W3", "W4"}, 6, 7, 40)},
	} {
		t.Run(name, func(t *testing.T) {
			old, now := pair[0], pair[1]
			before, kept := planOf(old, []int64{5, 6, 7}), planOf(now, []int64{6, 7, 40})
			d := Compare(old, before, now, kept)
			mentions(t, d.Text(9), "Matched 2 periods", "1 passed and 1 new", "matched cost 33.00 33.00 0.00", "other cost 15.00 50.00", "No lot moved")
			if changed := measure(now, kept).demandMap(d).Rows[0].Before; changed != nil {
				t.Errorf("the map shows a change from %v", changed)
			}
			if back := Compare(now, kept, old, before); len(back.Moves) > 0 || !strings.HasPrefix(back.CostChange(), "0.00 in") {
				t.Errorf("going back moves %v and costs %s", back.Moves, back.CostChange())
			}
			d = Compare(old, before, now, planOf(now, []int64{13, 0, 40}))
			if want := []Move{{Item: "a", Quantity: 7, From: 2, To: 1}}; !slices.Equal(d.Moves, want) {
				t.Errorf("got %v, want %v", d.Moves, want)
			}
			mentions(t, d.CostChange(), "-3.00 (-9.1%) in what both plans cover")
		})
	}
}

func TestARollKeepsTheCapacityOfEachPeriod(t *testing.T) {
	old, now := weeks(0, nil, 5, 6, 7), weeks(1, nil, 6, 7, 40)
	if got := Compare(old, planOf(old, []int64{5, 6, 7}), now, planOf(now, []int64{6, 7, 40})).capacityBefore(now.AllResources()[0]); !slices.Equal(got, now.Capacity) {
		t.Errorf("the capacity before is %v, want %v", got, now.Capacity)
	}
}

func TestPlansWithNoPeriodInCommonAreNotCompared(t *testing.T) {
	old, now := weeks(0, nil, 5, 6, 7), weeks(9, nil, 1, 2, 3)
	before, after := planOf(old, []int64{5, 6, 7}), planOf(now, []int64{1, 2, 3})
	for _, d := range []*Difference{Compare(old, before, now, after), Compare(now, after, old, before)} {
		var page strings.Builder
		if err := (Page{Problem: d.problem, Plan: d.plan, Difference: d}).WriteHTML(&page); err != nil {
			t.Fatal(err)
		}
		mentions(t, page.String(), "No period is in both plans", "no period in common", "No lot moved")
	}
}

func TestAnOldPlanAloneIsCostedWithTheNewFigures(t *testing.T) {
	old, now := weeks(0, []string{"W1", "W2", "W3"}, 5, 6, 7), weeks(0, []string{"W2", "W3", "W4"}, 6, 7, 40)
	now.Items[0].SetupCost = lotsize.Series{20}
	now.Items = append(now.Items, lotsize.Item{Name: "<b>", Demand: []int64{0, 0, 1}, UnitCost: lotsize.Series{100}})
	before, after := planOf(old, []int64{5, 6, 7}), planOf(now, []int64{13, 0, 40}, []int64{0, 0, 1})
	before.Periods = old.Periods
	after.Replan = &lotsize.Replan{Lots: 2, LotsMoved: 2, OwnersWoken: 1, BuffersWoken: 2, MoveCost: new(2.5), FullGap: new(0.01), Drifted: true}
	match, err := before.Match(now, nil)
	if err != nil {
		t.Fatal(err)
	}
	d := CompareMatched(before, match, now, after)
	mentions(t, d.Text(9), "matched cost 53.00 40.00 -13.00", "other cost 160.00", "1 new (<b>)")
	var page strings.Builder
	if err := (Page{Problem: now, Plan: after, Difference: d}).WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	mentions(t, page.String(), "1 new (&lt;b&gt;)")
	for _, text := range []string{Summary(now, after) + d.Text(9), page.String()} {
		mentions(t, text, "Matched 2 periods, W2 to W3", "2 of 2 lots moved, at a move cost of 2.50", "1 of 2 owners and 2 of 3 buffers woke",
			"drifted: its gap was 1%", "--scope full", "whether or not they still fit")
	}
}
