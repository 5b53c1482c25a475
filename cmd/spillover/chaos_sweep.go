package main

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/chaos/sweep"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/node/launch"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/report/lab"
)

type chaosSweepFlags struct {
	experiment     experimentFlags
	folder         string
	seeds, workers int
	asJSON         bool
}

func newChaosSweepCommand() *cobra.Command {
	var flags chaosSweepFlags
	cmd := &cobra.Command{
		Use:   "sweep EXPERIMENT",
		Short: "Run an experiment over a grid of settings and seeds",
		Long: `Run an experiment for each setting and seed of its sweep section, such as

  sweep:
    seeds: 20
    grid:
      faults[0].rate: [0.001, 0.01, 0.1]
      supervision.strategy: [one_for_one, all_for_one]

and write runs.csv, summary.csv, a plot of each measure with 95% confidence intervals, and
report.html. It exits 1 if any run breaks an invariant; unmet expectations are only counted.`,
		Example: "  spillover chaos sweep examples/experiments/study.yaml --seeds 3 -o study",
		Args:    operands("EXPERIMENT"),
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	flags.experiment.add(cmd)
	cmd.Flags().StringVarP(&flags.folder, "output", "o", "", "write to this `folder` (default: the experiment's file name, with -sweep)")
	cmd.Flags().IntVar(&flags.seeds, "seeds", 0, "run each setting with this many seeds, in place of the file's number")
	cmd.Flags().IntVar(&flags.workers, "workers", 0, "runs at a time (default: one for each core, or 1 if they are live)")
	jsonFlag(cmd, &flags.asJSON)
	return cmd
}

func (f *chaosSweepFlags) load(cmd *cobra.Command, path string) (*sweep.Sweep, error) {
	s, err := sweep.Load(path, f.experiment.input.loader(cmd, path))
	if err != nil {
		return nil, err
	}
	if most := sweep.MaxRuns / len(s.Cells); cmd.Flags().Changed("seeds") && (f.seeds < 1 || f.seeds > most) {
		return nil, badUsage("--seeds %d: give from 1 to %d", f.seeds, most)
	}
	s.Seeds = cmp.Or(f.seeds, s.Seeds)
	for _, p := range s.Parameters {
		if cmd.Flags().Changed(p.Path) {
			return nil, badUsage("--%s would override what the sweep varies", p.Path)
		}
	}
	for _, cell := range s.Cells {
		f.experiment.override(cmd, cell.Experiment)
	}
	return s, checkWorkers(f.workers)
}

func (f *chaosSweepFlags) run(cmd *cobra.Command, path string) error {
	s, err := f.load(cmd, path)
	if err != nil {
		return err
	}
	folder := cmp.Or(f.folder, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))+"-sweep")
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	if err := checkLabOutputs(experimentInputs(path, s.Cells[0].Experiment), lab.NewStudy(s, nil).Files(folder)); err != nil {
		return err
	}
	runs, err := s.Run(cmd.Context(), sweep.Options{
		Workers: f.workers, Launch: launch.Cluster, OnRun: lab.Progress(cmd.ErrOrStderr(), len(s.Cells)*s.Seeds),
	})
	if err != nil {
		return labError(cmd, err)
	}
	study := lab.NewStudy(s, runs)
	if err := atomicfile.Save(study.Files(folder)); err != nil {
		return err
	}
	if err := printResult(cmd, f.asJSON, study); err != nil {
		return err
	}
	for _, warning := range study.Warnings() {
		cmd.PrintErrln("warning:", report.Printable(warning))
	}
	cmd.PrintErrln("wrote the tables, the plots and", filepath.Join(folder, "report.html"))
	if broken := study.Broken(); broken > 0 {
		return checkFailed("%s broke an invariant", report.Count(broken, "run"))
	}
	return nil
}

func checkWorkers(workers int) error {
	const most = 1024
	if workers < 0 || workers > most {
		return badUsage("--workers %d: give from 1 to %d", workers, most)
	}
	return nil
}
