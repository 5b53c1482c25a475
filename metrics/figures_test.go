package metrics

import (
	"fmt"
	"slices"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/spillover-engine/spillover/lotsize"
)

// The oracle numbers every unit, and gives the nth made to the nth owed.
func TestDemandIsSplitUnitByUnit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		horizon := rapid.IntRange(1, 6).Draw(t, "horizon")
		units := rapid.SliceOfN(rapid.Int64Range(0, 4), horizon, horizon)
		item := lotsize.Item{Demand: units.Draw(t, "demand"), InitialStock: rapid.Int64Range(-3, 6).Draw(t, "stock")}
		lots := units.Draw(t, "lots")
		if rapid.Bool().Draw(t, "supply") {
			item.Receipts, item.LeadTime = units.Draw(t, "receipts"), rapid.IntRange(0, 2).Draw(t, "lead")
		}
		received := map[int]bool{}
		const inStock = -1
		owed, made := make([]int, max(-item.InitialStock, 0)), slices.Repeat([]int{inStock}, int(max(item.InitialStock, 0)))
		for period := range horizon {
			owed = append(owed, slices.Repeat([]int{period}, int(item.Demand[period]))...)
			for k := int64(0); item.Receipts != nil && k < item.Receipts[period]; k++ {
				received[len(made)], made = true, append(made, period)
			}
			if period >= item.LeadTime {
				made = append(made, slices.Repeat([]int{period}, int(lots[period-item.LeadTime]))...)
			}
		}
		var want demand
		for n, due := range owed {
			switch {
			case n >= len(made):
				want[unmet]++
			case made[n] == inStock || made[n] == due || received[n] && made[n] < due:
				want[onTime]++
			case made[n] < due:
				want[early]++
			default:
				want[late]++
			}
		}
		f := &figures{periods: make([]period, horizon)}
		if got := f.serve(&item, &lotsize.ItemPlan{Production: lots}); got != want {
			t.Fatalf("got %v, want %v", got, want)
		}
		if _, owing := item.Cost(lots); want[unmet] != float64(owing) {
			t.Fatalf("%v are unmet, and the cost has %d", want[unmet], owing)
		}
	})
}

func TestPeriodsAndItemsOnOtherNodes(t *testing.T) {
	c := New(Options{})
	plan := show(c, &lotsize.Problem{Capacity: []float64{9, 10, 10, 10}, Frozen: 1, Items: []lotsize.Item{
		{Owner: "here", Demand: []int64{2, 6, 0, 1}, Usage: 2, SetupTime: 1},
		{Owner: "away", Demand: make([]int64, 4)},
	}}, []int64{2, 4, 0, 2}, []int64{0, 1, 0, 0})
	plan.Items[1].Allocations, plan.Items[1].Unmet = []lotsize.Allocation{{Due: 3, Made: 2, Quantity: 1}}, 5
	plan.Lost = []lotsize.Loss{{Role: "buffer", Period: 3}}
	gather(c).want(t, gathered{
		"period_load period=2": 10, "period_capacity period=3": 0, "plant_capacity": 29, "owner_load owner=here": 19,
		"period_short_units period=2": 2, "period_short_units period=4": 1, "period_short_units": 3,
		"periods state=frozen": 1, "periods state=full": 1, "periods state=closed": 1, "periods state=open": 1,
		"owner_demand_units owner=away timing=early": 1, "demand_units timing=unmet": 6, "demand_units timing=late": 2,
	})
}

func TestSeriesAreCapped(t *testing.T) {
	plant := func(size, frozen int) *lotsize.Problem {
		p := &lotsize.Problem{Capacity: slices.Repeat([]float64{1e6}, size), Frozen: frozen}
		for i := range size {
			p.Items = append(p.Items, lotsize.Item{Owner: fmt.Sprint("firm", i), Demand: make([]int64, size)})
			p.Items[i].Demand[0] = int64(i)
		}
		return p
	}
	c := New(Options{})
	show(c, plant(250, 100))
	small := gather(c)
	small.want(t, gathered{"period_capacity period=51": 1e6, "period_capacity period=250": 1e6, "unlisted_periods": 50})
	show(c, plant(600, 100))
	large := gather(c)
	large.want(t, gathered{
		"period_capacity period=101": 1e6, "period_capacity period=300": 1e6, "period_capacity": 200e6, "plant_capacity": 600e6,
		"owner_load owner=firm599": 599, "owner_load owner=(other)": 579 * 580 / 2, "owner_load": 599 * 600 / 2, "unlisted_owners": 580,
	})
	if len(small) != len(large) {
		t.Errorf("%d series grew to %d with the plant", len(small), len(large))
	}
	c = New(Options{MaxPeriods: -1, MaxOwners: -1})
	show(c, plant(3, 0))
	gather(c).want(t, gathered{"unlisted_periods": 3, "unlisted_owners": 3, "owner_load owner=(other)": 3})
}

func TestEachOwnerKeepsItsOwnSeries(t *testing.T) {
	problem := &lotsize.Problem{Capacity: []float64{1000}, Items: []lotsize.Item{{Owner: "past the cap", Demand: []int64{1}}}}
	for _, name := range awkward {
		problem.Items = append(problem.Items, lotsize.Item{Owner: name, Demand: []int64{7}})
	}
	c := New(Options{MaxOwners: len(awkward)})
	show(c, problem)
	g := gather(c)
	g.want(t, gathered{
		"owner_load owner=(other)": 1, "owner_load owner=other": 7, `owner_load owner="(other)"`: 7, "owner_load owner=(none)": 7,
		`owner_load owner="bad\xff"`: 7, "owner_load owner=Müller & Söhne": 7, `owner_load owner=say "hi" \`: 7,
	})
	if n := len(g.of("owner_load")); n != len(awkward)+1 {
		t.Errorf("%d series for %d owners and the rest", n, len(awkward))
	}
}

func TestALabelCannotBeForged(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.String(), rapid.SampledFrom(awkward), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) })).Draw(t, "text")
		value := label(text)
		if !utf8.ValidString(value) || value == "" || value == others || value != text && label(value) == value {
			t.Fatalf("%q becomes %q, which becomes %q", text, value, label(value))
		}
	})
}

func TestCostsThatFirmsKeepAreNotShownAsZero(t *testing.T) {
	c := New(Options{})
	problem := &lotsize.Problem{Capacity: []float64{1}}
	for _, omitted := range []string{"setup", "total"} {
		show(c, problem).OmittedCosts = []string{omitted}
		g := gather(c)
		for series, want := range map[string]bool{"plan_total_cost": omitted != "total", "plan_cost part=setup": omitted != "setup", "plan_penalty_cost": false} {
			if _, shown := g[series]; shown != want {
				t.Errorf("without the %s cost, whether %s is shown is %v", omitted, series, shown)
			}
		}
	}
}
