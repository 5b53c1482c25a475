package metrics_test

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"strings"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/metrics"
)

func Example() {
	problem := &lotsize.Problem{
		Capacity: []float64{10, 10},
		Items:    []lotsize.Item{{Name: "bracket", Demand: []int64{4, 13}, HoldingCost: lotsize.Series{2}}},
	}
	collector := metrics.New(metrics.Options{})
	engine, err := actors.Start(problem, actors.Options{OnEvent: collector.Observe})
	if err != nil {
		log.Fatal(err)
	}
	defer engine.Close()
	collector.Watch(engine)
	if _, err := engine.Wait(context.Background()); err != nil {
		log.Print(err)
	}

	page := httptest.NewRecorder()
	collector.Handler().ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/metrics", nil))
	for line := range strings.Lines(page.Body.String()) {
		if strings.HasPrefix(line, "spillover_demand_units") || strings.HasPrefix(line, "spillover_plan_total_cost") {
			fmt.Print(line)
		}
	}
	// Output:
	// spillover_demand_units{timing="early"} 3
	// spillover_demand_units{timing="late"} 0
	// spillover_demand_units{timing="on_time"} 14
	// spillover_demand_units{timing="unmet"} 0
	// spillover_plan_total_cost 6
}
