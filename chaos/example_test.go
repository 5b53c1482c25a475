package chaos_test

import (
	"context"
	"fmt"
	"log"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/lotsize"
)

func ExampleRun() {
	problem, err := lotsize.Generate(lotsize.Generator{Items: 10, Periods: 10})
	if err != nil {
		log.Fatal(err)
	}
	result, err := chaos.Run(context.Background(), &chaos.Experiment{
		Problem: problem, Strategy: actors.Standing, Seed: 7,
		Faults: []fault.Fault{
			{Kind: fault.Crash, Target: fault.Target{Count: 20}, When: fault.Trigger{Round: 1}},
			{Kind: fault.Drop, When: fault.Trigger{Rate: 0.05}},
		},
	}, chaos.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Passed, result.SamePlan, result.FaultsInjected[fault.Crash])
	// Output: true true 20
}
