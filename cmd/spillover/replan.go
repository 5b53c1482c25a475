package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

func newReplanCommand() *cobra.Command { return new(replanFlags).command() }

func (f *replanFlags) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "replan PROBLEM PLAN [CHANGES]",
		Short: "Apply changes to a plan, waking only the agents that they affect",
		Long: `Apply a list of changes, in JSON or YAML, to a plan, and show what moved. The list is applied
whole or not at all. The strategy is the plan's own, or refined if it names none.

  ripple  lets others give way, where that is worth their moves
  local   takes free room only, so nobody else's lots move
  full    lets every owner move, and needs no CHANGES

Without -o it is a dry run. The new plan belongs to the changed problem: keep that with
--problem-out. For a problem that was edited or exported anew, use plan --from.`,
		Example: `  spillover replan plant.json plan.json outage.yaml -o plan-2.json --problem-out plant-2.json
  spillover replan plant.json plan.json --scope full`,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) <= 2 {
				return operands("PROBLEM", "PLAN")(cmd, args)
			}
			return operands("PROBLEM", "PLAN", "CHANGES")(cmd, args)
		},
		RunE: f.replan,
	}
	f.add(cmd, "write the changed problem to this `file`")
	return cmd
}

func (f *replanFlags) replan(cmd *cobra.Command, args []string) error {
	var inputs []atomicfile.File
	for i, path := range args {
		inputs = append(inputs, atomicfile.File{Kind: []string{"problem", "plan", "changes"}[i], Path: path})
	}
	if err := f.check(inputs...); err != nil {
		return err
	}
	problem, plan, err := f.input.loadWithPlan(cmd, args[0], args[1])
	if err != nil {
		if list, notChanges := lotsize.LoadChanges(args[1]); notChanges == nil && len(list) > 0 {
			return badUsage("%s is a list of changes, not a plan: the order is PROBLEM PLAN CHANGES", args[1])
		}
		return err
	}
	var changes []lotsize.Change
	if len(args) > 2 {
		if changes, err = lotsize.LoadChanges(args[2]); err != nil {
			return err
		}
	}
	warn(cmd, report.ChangeWarnings(problem, changes))
	// A list that would be refused need not wait for the agents to start.
	changed, err := problem.Apply(changes, plan)
	if err != nil {
		return err
	}
	if err := f.startFrom(cmd, plan, changed); err != nil {
		return err
	}
	if err := f.search.takes(problem, args[0]); err != nil {
		return err
	}
	if err := f.search.takes(changed, args[0]); err != nil {
		return fmt.Errorf("after the changes in %s: %w", args[len(args)-1], err)
	}
	// The engine starts on the old horizon, and later periods have no lots to hold firm.
	f.search.Calm.FirmThrough = min(f.search.Calm.FirmThrough, problem.Horizon())
	page, err := f.run(cmd, problem, func(engine *actors.Engine) (*lotsize.Plan, error) {
		// Taking up the plan reaches every agent, and is no part of the replan.
		if old, err := engine.Wait(cmd.Context()); err != nil {
			return old, fmt.Errorf("before any change was applied: %w", err)
		}
		return engine.Apply(cmd.Context(), changes, f.scope)
	})
	if err != nil {
		return err
	}
	page.Difference = report.Compare(problem, plan, page.Problem, page.Plan)
	switch {
	case f.planOut == "" && !f.asJSON:
		cmd.PrintErrln("note: this is a dry run; keep the new plan with -o")
	case f.planOut != "" && f.problemOut == "" && len(changes) > 0:
		cmd.PrintErrln("note: the new plan belongs to the changed problem; to check it or replan again, keep that with --problem-out")
	}
	return f.finish(cmd, page, f.difference(page))
}
