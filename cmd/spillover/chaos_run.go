package main

import (
	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/node/launch"
	"github.com/spillover-engine/spillover/internal/report/lab"
	"github.com/spillover-engine/spillover/internal/report/progress"
)

type chaosRunFlags struct {
	experiment experimentFlags
	metrics    chaosMetricsFlags
	report     string
	asJSON     bool
}

func newChaosRunCommand() *cobra.Command {
	var flags chaosRunFlags
	cmd := &cobra.Command{
		Use:   "run EXPERIMENT",
		Short: "Run one experiment and judge it",
		Long: `Run one experiment, check the invariants throughout, and compare it with the run that has
the same changes and no failures. It exits 1 if an invariant or an expectation fails, or the
run cannot settle.`,
		Example: "  spillover chaos run examples/experiments/storm.yaml --seed 3 --report storm.html",
		Args:    operands("EXPERIMENT"),
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	flags.experiment.add(cmd)
	flags.metrics.add(cmd)
	cmd.Flags().StringVar(&flags.report, "report", "", "write a page with charts to this HTML `file`")
	jsonFlag(cmd, &flags.asJSON)
	return cmd
}

func (f *chaosRunFlags) run(cmd *cobra.Command, path string) error {
	e, err := f.experiment.load(cmd, path)
	if err != nil {
		return err
	}
	run := lab.Run{Experiment: e}
	written := append(f.metrics.outputs(), atomicfile.File{Kind: "report", Path: f.report, Save: func(path string) error {
		return files.Write(path, run.WritePage)
	}})
	if err := checkLabOutputs(experimentInputs(path, e), written); err != nil {
		return err
	}
	stopMetrics, err := f.metrics.start(cmd, e.Name)
	if err != nil {
		return err
	}
	defer stopMetrics()
	monitor := progress.New()
	opts := lab.Watch(monitor.OnEvent, f.metrics.collector, f.metrics.history)
	opts.Launch = launch.Cluster
	stopProgress := monitor.Show(cmd.ErrOrStderr(), 0)
	run.Result, err = chaos.Run(cmd.Context(), e, opts)
	if stopProgress(); err != nil {
		return labError(cmd, err)
	}
	if err := atomicfile.Save(written); err != nil {
		return err
	}
	f.metrics.explain(cmd)
	if err := printResult(cmd, f.asJSON, run); err != nil {
		return err
	}
	return experimentVerdict(cmd, run)
}

// checkLabOutputs checks the paths alone, since there is nothing to write yet.
func checkLabOutputs(inputs, written []atomicfile.File) error {
	var paths []atomicfile.File
	for _, file := range written {
		if atomicfile.IsStdout(file.Path) {
			return badUsage("standard output is for the result: give the %s a file", file.Kind)
		}
		paths = append(paths, atomicfile.File{Kind: file.Kind, Path: file.Path})
	}
	return checkOutputs(inputs, paths...)
}

func labError(cmd *cobra.Command, err error) error {
	if cmd.Context().Err() != nil {
		return interrupted("there is no verdict, and nothing was written")
	}
	return err
}
