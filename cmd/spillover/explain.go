package main

import (
	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/report"
)

func newExplainCommand() *cobra.Command {
	var (
		input        problemFlags
		item, period string
		asJSON       bool
	)
	cmd := &cobra.Command{
		Use:   "explain PROBLEM PLAN --item NAME",
		Short: "Say why an item's demand is early, late or unmet",
		Long: `Say why an item's demand is early, late or unmet: which rule was the cause, which periods
and resources were full, frozen or pinned, what another route, overtime or a bid would have taken,
and what that costs the item.
It shows no other item's name or costs.`,
		Example: "  spillover explain plant.json plan.json --item bracket --period 7",
		Args:    operands("PROBLEM", "PLAN"),
		RunE: func(cmd *cobra.Command, args []string) error {
			problem, plan, err := input.loadWithPlan(cmd, args[0], args[1])
			if err != nil {
				return err
			}
			explanation, err := report.Explain(problem, plan, item, period)
			if err != nil {
				return badUsage("%s: %w", args[0], err)
			}
			warn(cmd, report.PeriodWarnings(problem, period))
			return printResult(cmd, asJSON, explanation)
		},
	}
	input.add(cmd)
	cmd.Flags().StringVar(&item, "item", "", "the item's `name`")
	cmd.Flags().StringVar(&period, "period", "", "the period of the demand, by `number` or label (default: all that are not on time on the cheapest route)")
	jsonFlag(cmd, &asJSON)
	cobra.CheckErr(cmd.MarkFlagRequired("item"))
	return cmd
}
