package main

import (
	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// serveCalmFlags hold for the requests that have no settings of their own.
type serveCalmFlags struct {
	service.Calm
	moveCost float64
}

func (f *serveCalmFlags) add(cmd *cobra.Command) {
	f.Scope = actors.Ripple
	choiceFlag(cmd, &f.Scope, "scope", "how far a change may reach", actors.Ripple, actors.Local, actors.Full)
	cmd.Flags().Float64Var(&f.moveCost, "move-cost", 0, "weigh this `cost` against each lot that a replan moves (default: from the plant's own costs)")
	cmd.Flags().StringVar(&f.FirmThrough, "firm-through", "", "move lots up to this `period` only where they no longer fit; a number rolls with the horizon")
}

// settle takes a period of PROBLEM too, so that a command line still works once that period has passed.
func (f *serveCalmFlags) settle(cmd *cobra.Command, problem *lotsize.Problem, state *service.State) (service.Calm, error) {
	if cmd.Flags().Changed("move-cost") {
		f.MoveCost = &f.moveCost
	}
	if stored := state.Snapshot; stored != nil && (problem == nil || f.Check(problem) != nil) {
		problem = stored.Plan.Problem
	}
	return f.Calm, f.Check(problem)
}
