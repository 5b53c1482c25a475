package metrics

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spillover-engine/spillover/lotsize"
)

// showCell publishes a plan for a robot and a crew, in which the crew is the bottleneck.
func showCell(c *Collector) {
	item := lotsize.Item{
		Demand: []int64{1, 5, 4}, LeadTime: 1, Receipts: []int64{1, 0, 2}, LotMultiple: 2, SafetyStock: lotsize.Series{3, 2, 2},
		Routes: []lotsize.Route{
			{Name: "both", Uses: []lotsize.Use{{Resource: "robot"}, {Resource: "crew"}}},
			{Name: "robot", Uses: []lotsize.Use{{Resource: "robot", Usage: 0.5, SetupTime: new(1.0)}}},
		},
	}
	plan := show(c, &lotsize.Problem{Items: []lotsize.Item{item}, Resources: []lotsize.Resource{
		{Name: "robot", Capacity: []float64{10, 10, 10}},
		{Name: "crew", Capacity: []float64{4, 4, 4}, Overtime: lotsize.Series{3}},
	}})
	plan.Items[0] = item.Part([]int64{6, 2, 0, 0, 4, 0})
	plan.Prices, plan.Lost = []float64{1, 0, 9, 7, 3, 0}, []lotsize.Loss{{Role: "buffer", Resource: "robot", Period: 3}}
	plan.Cost, plan.ExtraCosts = lotsize.Cost{Total: 30, Shortfall: 10, Overtime: 20}, plan.Problem.ExtraCosts()
}

func TestResourcesAndRules(t *testing.T) {
	c := New(Options{})
	showCell(c)
	gather(c).want(t, gathered{
		"resource_load period=2 resource=robot": 5, "resource_load period=1 resource=crew": 6, "resource_overtime": 2,
		"resource_capacity period=3 resource=robot": 0, "resource_capacity period=3 resource=crew": 4, "resource_price": 11,
		"resource_rank resource=crew": 1, "resource_rank resource=robot": 2, "resource_lost_buffers resource=robot": 1, "resource_lost_buffers": 1,
		"period_load period=1": 12, "period_capacity period=1": 14, "plant_load": 19, "owner_load": 19, "plant_capacity": 32,
		"periods state=full": 1, "periods state=open": 2, "demand_units timing=on_time": 9, "demand_units timing=early": 1,
		"shortfall_units": 4, "leftover_units": 3, "plan_cost part=overtime": 20, "plan_cost": 30,
	})
}

func TestResourcesAreCapped(t *testing.T) {
	problem := &lotsize.Problem{}
	for r := range 200 {
		problem.Resources = append(problem.Resources, lotsize.Resource{Name: fmt.Sprint("r", r), Capacity: slices.Repeat([]float64{10}, 365)})
	}
	c := New(Options{})
	plan := show(c, problem)
	plan.Prices, plan.Lost = make([]float64, 200*365), []lotsize.Loss{{Role: "buffer", Resource: "r100", Period: 1}}
	plan.Prices[150*365], plan.Prices[160*365], plan.Unpriced = 1, 5, []int{160*365 + 1}
	// A higher price for a far smaller resource.
	plan.Prices[170*365], problem.Resources[170].Capacity[0] = 3, 1
	g := gather(c)
	g.want(t, gathered{"resource_rank resource=r150": 1, "resource_rank resource=r170": 2, "unlisted_resources": 180, "resource_lost_buffers resource=(other)": 1})
	if n := len(g.of("resource_load")); n != 20*200 {
		t.Errorf("%d series of load", n)
	}
}

func TestAPlainPlantHasNoSeriesForResourcesOrRules(t *testing.T) {
	c := New(Options{})
	show(c, &lotsize.Problem{Capacity: []float64{1}, Items: []lotsize.Item{{Demand: []int64{1}}}})
	for series := range gather(c) {
		if strings.Contains(series, "resource") || strings.Contains(series, "shortfall") || strings.Contains(series, "overtime") {
			t.Errorf("it has %s", series)
		}
	}
}
