package main

import (
	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/lotsize"
)

func newPlanCommand() *cobra.Command {
	flags := planFlags{search: strategyFlags{actors.Options{Strategy: actors.Refined}}}
	cmd := &cobra.Command{
		Use:   "plan PROBLEM",
		Short: "Plan a plant's production",
		Long: `Plan a plant's production and print a summary. PROBLEM is a JSON or YAML file, a workbook,
a folder of CSV files or a lone table of demand.

  refined   sizes lots, and proves how far the plan can be from the optimum
  standing  is a quick auction in which a higher bid pushes a lower one out
  paper     is the published algorithm, whose grants are final

A time limit or Ctrl-C ends the run with the best feasible plan so far.`,
		Example: `  spillover plan plant.json -o plan.json --report plan.html
  spillover plan demand.csv --capacity 5000 --setup-cost 100 --holding-cost 1 -o plan.xlsx`,
		Args: operands("PROBLEM"),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := flags.check(atomicfile.File{Kind: "problem", Path: args[0]}); err != nil {
				return err
			}
			problem, err := flags.input.load(cmd, args[0])
			if err != nil {
				return err
			}
			page, err := flags.run(cmd, problem, nil, func(engine *actors.Engine) (*lotsize.Plan, error) {
				return engine.Wait(cmd.Context())
			})
			if err != nil {
				return err
			}
			return flags.finish(cmd, page, "")
		},
	}
	flags.add(cmd, "write the problem, as it was read, to this `file`")
	return cmd
}
