package main

import (
	"io"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/node/launch"
	"github.com/spillover-engine/spillover/internal/report/lab"
	"github.com/spillover-engine/spillover/internal/report/progress"
	"github.com/spillover-engine/spillover/metrics"
)

type chaosRunFlags struct {
	experiment experimentFlags
	metrics    metricsFlags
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
	cmd.Flags().StringVar(&flags.metrics.historyPath, "history", "", "write the metrics over time to this `file`, as OpenMetrics for promtool's backfill")
	cmd.Flags().StringVar(&flags.report, "report", "", "write a page with charts to this HTML `file`")
	jsonFlag(cmd, &flags.asJSON)
	return cmd
}

func (f *chaosRunFlags) run(cmd *cobra.Command, path string) error {
	e, err := f.experiment.load(cmd, path)
	if err != nil {
		return err
	}
	run, recorder := lab.Run{Experiment: e}, &lab.Recorder{}
	written := []atomicfile.File{
		f.metrics.output(),
		lab.File("history", f.metrics.historyPath, recorder.WriteHistory),
		lab.File("report", f.report, func(w io.Writer) error { return run.WritePage(w) }), //nolint:gocritic // A method value would copy run before it has a result.
	}
	if err := checkLabOutputs(experimentInputs(path, e), written); err != nil {
		return err
	}
	if err := f.metrics.validate(); err != nil {
		return err
	}
	stopMetrics, err := f.metrics.start(cmd, faultKinds()...)
	if err != nil {
		return err
	}
	defer stopMetrics()
	if f.metrics.historyPath != "" {
		recorder.History = metrics.NewHistory(f.metrics.collector, e.Name)
	}
	monitor := progress.New()
	opts := recorder.Options(monitor.OnEvent, f.metrics.collector)
	opts.Launch = launch.Cluster
	stopProgress := monitor.Show(cmd.ErrOrStderr(), 0)
	run.Result, err = chaos.Run(cmd.Context(), e, opts)
	if stopProgress(); err != nil {
		return labError(cmd, err)
	}
	lab.Finish(f.metrics.collector, run.Result)
	if err := atomicfile.Save(written); err != nil {
		return err
	}
	cmd.PrintErr(recorder.Text())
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
