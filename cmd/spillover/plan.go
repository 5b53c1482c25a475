package main

import (
	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
)

func newPlanCommand() *cobra.Command { return new(fromFlags).command() }

func (f *fromFlags) command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "plan PROBLEM",
		Short: "Plan a plant's production",
		Long: `Plan a plant's production and print a summary. PROBLEM is a JSON or YAML file, a workbook,
a folder of CSV files or a lone table of demand.

  refined   sizes lots, and proves how far the plan can be from the optimum
  standing  is a quick auction in which a higher bid pushes a lower one out
  paper     is the published algorithm, whose grants are final

With --from, the plan keeps what it can of an old one, and shows what moved. Items are matched
by name and periods by label. The strategy is then the old plan's, unless --strategy is given.

A time limit or Ctrl-C ends the run with the best feasible plan so far.`,
		Example: `  spillover plan plant.json -o plan.json --report plan.html
  spillover plan demand.csv --capacity 5000 --setup-cost 100 --holding-cost 1 -o plan.xlsx
  spillover plan this-week.xlsx --from last-plan.xlsx -o plan.xlsx`,
		Args: operands("PROBLEM"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.plan(cmd, args[0]) },
	}
	f.search.Strategy = actors.Refined
	f.add(cmd)
	return cmd
}
