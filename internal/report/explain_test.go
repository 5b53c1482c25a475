package report

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

// contest is a plant where "mine" loses period 2 to two rivals and is late.
func contest() (*lotsize.Problem, *lotsize.Plan) {
	p := &lotsize.Problem{Capacity: []float64{0, 20, 20}, Items: []lotsize.Item{
		{Name: "mine", Demand: []int64{0, 5, 0}, Usage: 2, UnitCost: lotsize.Series{10}, HoldingCost: lotsize.Series{1}, BackorderCost: lotsize.Series{4}, LostSaleCost: new(50.0)},
		{Name: "rival-a", Demand: []int64{0, 16, 0}, UnitCost: lotsize.Series{777}, LostSaleCost: new(867.0)},
		{Name: "rival-b", Demand: []int64{0, 4, 0}, UnitCost: lotsize.Series{555}, LostSaleCost: new(585.0)},
	}}
	plan := planOf(p, []int64{0, 0, 5}, []int64{0, 16, 0}, []int64{0, 4, 0})
	plan.Items[0].Allocations = []lotsize.Allocation{{Due: 2, Made: 3, Quantity: 5, Priority: 20}}
	plan.Items[1].Allocations = []lotsize.Allocation{{Due: 2, Made: 2, Quantity: 16, Priority: 90}}
	plan.Items[2].Allocations = []lotsize.Allocation{{Due: 2, Made: 2, Quantity: 4, Priority: 30}}
	return p, plan
}

func TestExplain(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(*lotsize.Problem, *lotsize.Plan)
		want []string
	}{
		"outbid": {func(*lotsize.Problem, *lotsize.Plan) {}, []string{
			"5 late, made in period 3", "costs this item 20.00 more", "It bids 20", "period 2 is full (0 of 20 free)",
			"above 30 to win a unit, and above 90 to win all", "lost-sale cost of 70; this item's is 50", "period 1 has a capacity of 0",
		}},
		"left in place": {func(p *lotsize.Problem, _ *lotsize.Plan) { p.Items[0].LostSaleCost = new(500.0) }, []string{"Its bid beats the 30"}},
		"tied":          {func(p *lotsize.Problem, _ *lotsize.Plan) { p.Items[0].LostSaleCost = new(70.0) }, []string{"Ties go to"}},
		"paper":         {func(_ *lotsize.Problem, plan *lotsize.Plan) { plan.Strategy = "paper" }, []string{"EAC of 20", "a grant is final"}},
		"frozen":        {func(p *lotsize.Problem, _ *lotsize.Plan) { p.Frozen = 2 }, []string{"period 2 is frozen"}},
		"pinned":        {func(p *lotsize.Problem, _ *lotsize.Plan) { p.Items[0].Pins = []lotsize.Pin{{Period: 2}} }, []string{"period 2 has a pinned lot"}},
		"held by its own": {func(p *lotsize.Problem, plan *lotsize.Plan) {
			p.Capacity[1], p.Items[0].Demand[0], plan.Items[0].Production[1] = 22, 1, 1
			plan.Items[0].Allocations = append(plan.Items[0].Allocations, lotsize.Allocation{Due: 1, Made: 2, Quantity: 1, Priority: 20})
		}, []string{"this item's own, for period 1", "above 90 to win all"}},
		"lost buffer": {func(_ *lotsize.Problem, plan *lotsize.Plan) {
			plan.Lost = []lotsize.Loss{{Role: "buffer", Period: 1}}
		}, []string{"period 1 has no capacity: its buffer was lost"}},
		"lost liquid": {func(p *lotsize.Problem, plan *lotsize.Plan) {
			plan.Items[0] = planOf(p, []int64{0, 0, 0}).Items[0]
			plan.Lost = []lotsize.Loss{{Role: "liquid", Item: "mine", Period: 2, Reason: "out of restarts"}}
		}, []string{"5 unmet", "lost for good: out of restarts"}},
		"priced, without allocations": {func(_ *lotsize.Problem, plan *lotsize.Plan) {
			plan.Strategy, plan.Prices = "refined", []float64{0, 3, 0}
			for i := range plan.Items {
				plan.Items[i].Allocations = nil
			}
		}, []string{"5 late, made in period 3", "Its price is 3", "worth about 30.00"}},
		"lot sizing": {func(p *lotsize.Problem, plan *lotsize.Plan) {
			plan.Strategy, p.Capacity[1], p.Items[0].SetupCost = "refined", 99, lotsize.Series{80}
			p.Items[0].Demand[2], plan.Items[0].Production[2] = 1, 6
			plan.Items[0].Allocations = nil
		}, []string{"60.00 less than", "period 2 has room. Making 5 there would take a setup of 80.00 and cost 60.00 more"}},
	} {
		t.Run(name, func(t *testing.T) {
			p, plan := contest()
			c.edit(p, plan)
			e, err := Explain(p, plan, "mine", "2")
			if err != nil {
				t.Fatal(err)
			}
			mentions(t, e.Text(), c.want...)
			encoded, err := json.Marshal(e)
			if err != nil {
				t.Fatal(err)
			}
			for _, secret := range []string{"rival", "777", "867", "555", "585"} {
				if strings.Contains(e.Text()+string(encoded), secret) {
					t.Errorf("%q of another item is shown:\n%s%s", secret, e.Text(), encoded)
				}
			}
		})
	}
}

func TestExplainNamesWhatItCannotFind(t *testing.T) {
	p, plan := contest()
	for _, c := range [][3]string{{"mien", "", `did you mean "mine"`}, {"mine", "0", "from 1 to 3"}, {"mine", "4", "from 1 to 3"}} {
		if _, err := Explain(p, plan, c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("item %q, period %q: got %v, want %q", c[0], c[1], err, c[2])
		}
	}
}
