package main

import (
	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

func newGenerateCommand() *cobra.Command {
	var (
		generator lotsize.Generator
		path      string
	)
	cmd := &cobra.Command{
		Use:   "generate --items N",
		Short: "Draw a random plant as in the paper",
		Long: `Draw a random plant as in section 6.1 of the paper. Its capacity suits about 100 items,
so more than that overload it. The same flags always give the same plant.`,
		Example: "  spillover generate --items 150 --seed 7 -o plant.json",
		Args:    operands(),
		RunE: func(cmd *cobra.Command, _ []string) error {
			// The generator would read a 0 as its default.
			for _, name := range []string{"periods", "kappa", "backorder-factor", "seed"} {
				if cmd.Flag(name).Value.String() == "0" {
					return badUsage("--%s 0: give a number above 0", name)
				}
			}
			if err := checkOutputs(nil, atomicfile.File{Kind: "problem", Path: path}); err != nil {
				return err
			}
			problem, err := lotsize.Generate(generator)
			if err != nil {
				return err
			}
			if err := files.SaveProblem(path, problem); err != nil || atomicfile.IsStdout(path) {
				return err
			}
			cmd.PrintErrf("wrote %s: %s over %s\n", path, report.Count(generator.Items, "item"), report.Count(generator.Periods, "period"))
			return nil
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&generator.Items, "items", 0, "number of items")
	flags.IntVar(&generator.Periods, "periods", 100, "number of periods")
	flags.Float64Var(&generator.Kappa, "kappa", 2, "mean demand over its standard deviation: larger is steadier")
	flags.Float64Var(&generator.BackorderFactor, "backorder-factor", 2, "back-order cost over holding cost")
	flags.Uint64Var(&generator.Seed, "seed", 1, "seed of the draws")
	flags.StringVarP(&path, "output", "o", "-", "write the problem to this `file`, in the format of its extension")
	cobra.CheckErr(cmd.MarkFlagRequired("items"))
	return cmd
}
