package main

import (
	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/report"
)

func newCheckCommand() *cobra.Command {
	var (
		input  problemFlags
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "check PROBLEM PLAN",
		Short: "Check that a plan is feasible and costs what it says",
		Long: `Check that a plan fits the capacity, keeps the items' rules and frozen and pinned lots, and costs what it says.
The check uses the quantities alone, so it suits plans from other solvers too.
It exits 1 if the plan fails.`,
		Example: "  spillover check plant.json plan.json",
		Args:    operands("PROBLEM", "PLAN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			problem, plan, err := input.loadBoth(cmd, args[0], args[1])
			if err != nil {
				return err
			}
			verdict := report.Check(problem, plan)
			warn(cmd, verdict.Warnings)
			if err := printResult(cmd, asJSON, verdict); err != nil || verdict.OK {
				return err
			}
			return checkFailed("%s fails the check: %s", args[1], report.Count(len(verdict.Violations), "violation"))
		},
	}
	input.add(cmd)
	jsonFlag(cmd, &asJSON)
	return cmd
}
