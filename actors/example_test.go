package actors_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

const plant = `{
  "capacity": [100, 100, 100],
  "items": [
    {"name": "bracket", "demand": [20, 60, 90], "holding_cost": 1, "backorder_cost": 4, "lost_sale_cost": 500},
    {"name": "hinge", "demand": [10, 30, 30], "holding_cost": 2, "backorder_cost": 3, "lost_sale_cost": 200}
  ]
}`

func ExamplePlan() {
	problem, err := lotsize.ReadProblem(strings.NewReader(plant), "plant.json")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := actors.Plan(context.Background(), problem, actors.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Status, plan.Cost.Total, plan.Items[0].Production, plan.Items[1].Production)
	// Output: converged 30 [30 70 70] [10 30 30]
}

// A robot breaks in period 2, and only the demand that loses its place moves.
func ExampleEngine_Apply() {
	ctx := context.Background()
	problem, _ := lotsize.ReadProblem(strings.NewReader(plant), "plant.json")
	engine, err := actors.Start(problem, actors.Options{Strategy: actors.Standing, OnEvent: func(event actors.Event) {
		if published, ok := event.(actors.Published); ok && published.Settled {
			fmt.Println("settled at", published.Plan.Cost.Total)
		}
	}})
	if err != nil {
		log.Fatal(err)
	}
	defer engine.Close()
	_, _ = engine.Wait(ctx)

	plan, _ := engine.Apply(ctx, []lotsize.Change{{Kind: lotsize.ChangeCapacity, Period: 2, Scale: new(0.8)}}, actors.Ripple)
	fmt.Println(plan.Replan.Changed, "of", plan.Replan.Agents, "liquids moved")
	// Output:
	// settled at 60
	// settled at 100
	// 2 of 6 liquids moved
}
