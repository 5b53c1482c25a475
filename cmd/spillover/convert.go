package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/files/lp"
	"github.com/spillover-engine/spillover/internal/report"
)

func newConvertCommand() *cobra.Command {
	var (
		input      problemFlags
		path, form string
	)
	cmd := &cobra.Command{
		Use:   "convert INPUT -o OUTPUT",
		Short: "Convert a problem between JSON, YAML, a workbook and CSV files, or export it for a solver",
		Long: `Convert a problem. The output's extension chooses the format:

  .json, .yaml   the problem's own format
  .xlsx          a workbook, which is also the template to fill in
  none, or /     a folder of CSV files
  .lp            a model for an exact solver such as CBC or HiGHS

Nothing is lost between the first three. Without -o, JSON goes to standard output.`,
		Example: `  spillover convert examples/workshop -o workshop.xlsx
  spillover convert orders.csv --bucket week --capacity 5000 -o plant.json
  spillover convert plant.json --form facility -o model.lp`,
		Args: operands("INPUT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			model := files.HasExtension(path, ".lp") || form != "" && atomicfile.IsStdout(path)
			if form != "" && !model {
				return badUsage("--form applies to a model, and %s is not an .lp file", path)
			}
			if !model {
				var err error
				if path, err = files.ProblemOutput(path); err != nil {
					return err
				}
			}
			if err := atomicfile.Clash([]atomicfile.File{{Kind: "input", Path: args[0]}}, []atomicfile.File{{Kind: "output", Path: path}}); err != nil {
				return badUsage("%w", err)
			}
			problem, err := input.load(cmd, args[0])
			if err != nil {
				return err
			}
			if model {
				err = files.Write(path, func(w io.Writer) error { return lp.Write(w, problem, form) })
			} else {
				err = files.SaveProblem(path, problem)
			}
			if err != nil || atomicfile.IsStdout(path) {
				return err
			}
			cmd.PrintErrf("wrote %s: %s over %s\n", path, report.Count(len(problem.Items), "item"), report.Count(problem.Horizon(), "period"))
			return nil
		},
	}
	cmd.Flags().StringVarP(&path, "output", "o", "-", "write to this `file` or folder")
	choiceFlag(cmd, &form, "form", "the form of an .lp model: the paper's (default), or the larger and tighter facility location", lp.Standard, lp.Facility)
	input.add(cmd)
	return cmd
}
