package main

import (
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/version"
	"github.com/spillover-engine/spillover/metrics"
)

// chaosMetricsFlags add a history to the usual metrics, since a simulated run cannot be scraped in its own time.
type chaosMetricsFlags struct {
	metricsFlags
	historyPath string
	history     *metrics.History
	span        metrics.Span
}

func (f *chaosMetricsFlags) add(cmd *cobra.Command) {
	f.metricsFlags.add(cmd)
	cmd.Flags().StringVar(&f.historyPath, "history", "", "write the metrics over time to this `file`, as OpenMetrics for promtool's backfill")
}

func (f *chaosMetricsFlags) outputs() []atomicfile.File {
	return []atomicfile.File{f.output(), {Kind: "history", Path: f.historyPath, Save: func(path string) error {
		return files.Write(path, func(w io.Writer) (err error) {
			f.span, err = f.history.WriteOpenMetrics(w, time.Now())
			return err
		})
	}}}
}

// start makes the collector, its server and its history, if they are wanted.
func (f *chaosMetricsFlags) start(cmd *cobra.Command, name string) (stop func(), err error) {
	if err := f.validate(); err != nil {
		return nil, err
	}
	if f.wanted() || f.historyPath != "" {
		f.collector = metrics.New(metrics.Options{Version: version.String(), FaultKinds: faultKinds()})
	}
	if f.historyPath != "" {
		f.history = metrics.NewHistory(f.collector, name)
	}
	return f.serve(cmd)
}

func (f *chaosMetricsFlags) explain(cmd *cobra.Command) {
	if f.history == nil {
		return
	}
	cmd.PrintErrf("the history runs from %s to %s\n", f.span.From.Format(time.RFC3339), f.span.To.Format(time.RFC3339))
	if f.span.Stretch > 0 {
		cmd.PrintErrf("%s s of it stand for 1 s of the run\n", report.Number(f.span.Stretch))
	}
}
