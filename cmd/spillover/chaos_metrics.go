package main

import (
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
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

// watch returns options that show a run to the metrics that are wanted, and to also.
func (f *chaosMetricsFlags) watch(cmd *cobra.Command, name string, also func(actors.Event)) (opts chaos.Options, stop func(), err error) {
	if err = f.validate(); err == nil {
		stop, err = f.start(cmd)
	}
	if err != nil {
		return opts, nil, err
	}
	if f.collector == nil && f.historyPath == "" {
		return chaos.Options{OnEvent: func(_ chaos.Time, event actors.Event) { also(event) }}, stop, nil
	}
	if f.collector == nil {
		f.collector = metrics.New(metrics.Options{Version: version.String()})
	}
	for _, kind := range fault.Kinds() {
		f.collector.Faults(string(kind), 0)
	}
	sample := func(chaos.Time) {}
	if f.historyPath != "" {
		f.history = metrics.NewHistory(f.collector, name)
		sample = func(at chaos.Time) { f.history.Sample(time.Duration(at)) }
	}
	return chaos.Options{
		OnStart: func(engine *actors.Engine) { f.collector.Watch(engine) },
		OnHit:   func(_ chaos.Time, hit fault.Hit) { f.collector.Faults(string(hit.Kind), 1) },
		OnEvent: func(at chaos.Time, event actors.Event) {
			also(event)
			f.collector.Observe(event)
			sample(at)
		},
	}, stop, nil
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
