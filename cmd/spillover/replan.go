package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

type replanFlags struct {
	planFlags
	scope    actors.Scope
	allMoves bool
}

func newReplanCommand() *cobra.Command {
	flags := replanFlags{scope: actors.Ripple}
	cmd := &cobra.Command{
		Use:   "replan PROBLEM PLAN CHANGES",
		Short: "Apply changes to a plan, waking only the agents that they affect",
		Long: `Apply a list of changes, in JSON or YAML, to a plan, and show what moved. The list is applied
whole or not at all. The strategy is the plan's own, or standing if it names none.

  ripple  lets evicted demand push out lower bids
  local   lets it take free room only, so nobody else's lots move

The new plan belongs to the changed problem: keep that with --problem-out.`,
		Example: "  spillover replan plant.json plan.json outage.yaml -o plan-2.json --problem-out plant-2.json",
		Args:    operands("PROBLEM", "PLAN", "CHANGES"),
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.replan(cmd, args[0], args[1], args[2]) },
	}
	flags.add(cmd, "write the changed problem to this `file`")
	choiceFlag(cmd, &flags.scope, "scope", "how far the changes may reach", actors.Ripple, actors.Local)
	cmd.Flags().BoolVar(&flags.allMoves, "all-moves", false, "list every lot that moved, not only the largest")
	return cmd
}

func (f *replanFlags) replan(cmd *cobra.Command, problemPath, planPath, changesPath string) error {
	err := f.check(atomicfile.File{Kind: "problem", Path: problemPath}, atomicfile.File{Kind: "plan", Path: planPath}, atomicfile.File{Kind: "changes", Path: changesPath})
	if err != nil {
		return err
	}
	problem, plan, err := f.input.loadWithPlan(cmd, problemPath, planPath)
	if err != nil {
		return err
	}
	changes, err := lotsize.LoadChanges(changesPath)
	if err != nil {
		return err
	}
	warn(cmd, report.ChangeWarnings(problem, changes))
	// A list that would be refused need not wait for the agents to start.
	if _, err := problem.Apply(changes, plan); err != nil {
		return err
	}
	if own := actors.Strategy(plan.Strategy); slices.Contains(strategies, own) {
		f.search.Strategy = cmp.Or(f.search.Strategy, own)
	}
	f.search.Strategy = cmp.Or(f.search.Strategy, actors.Standing)
	page, err := f.run(cmd, problem, plan, func(engine *actors.Engine) (*lotsize.Plan, error) {
		// Taking up the plan reaches every agent, and is no part of the replan.
		if _, err := engine.Wait(cmd.Context()); err != nil {
			return nil, err
		}
		return engine.Apply(cmd.Context(), changes, f.scope)
	})
	if err != nil {
		return err
	}
	page.Difference = report.Compare(problem, plan, page.Problem, page.Plan)
	if f.planOut != "" && f.problemOut == "" && len(changes) > 0 {
		cmd.PrintErrln("note: the new plan belongs to the changed problem; to check it or replan again, keep that with --problem-out")
	}
	moves := 20
	if f.allMoves {
		moves = math.MaxInt
	}
	return f.finish(cmd, page, "\n"+page.Difference.Text(moves))
}
