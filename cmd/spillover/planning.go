package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/report/progress"
	"github.com/spillover-engine/spillover/lotsize"
)

// planFlags are what plan and replan share.
type planFlags struct {
	input                           problemFlags
	search                          strategyFlags
	metrics                         metricsFlags
	planOut, problemOut, reportPath string
	asJSON, quiet                   bool
	// gaveUp is why supervision ended the run. Its last plan is still written.
	gaveUp error
}

func (f *planFlags) add(cmd *cobra.Command, problemOutUsage string) {
	f.input.add(cmd)
	f.search.add(cmd)
	f.metrics.add(cmd)
	jsonFlag(cmd, &f.asJSON)
	flags := cmd.Flags()
	flags.StringVarP(&f.planOut, "output", "o", "", "write the plan to this `file`: .json, .xlsx or .csv")
	flags.StringVar(&f.problemOut, "problem-out", "", problemOutUsage)
	flags.StringVar(&f.reportPath, "report", "", "write an offline HTML report to this `file`")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "show no progress")
}

// results returns the files to write.
func (f *planFlags) results(page *report.Page) []atomicfile.File {
	return []atomicfile.File{
		{Kind: "problem", Path: f.problemOut, Save: func(path string) error { return files.SaveProblem(path, page.Problem) }},
		{Kind: "plan", Path: f.planOut, Save: func(path string) error { return savePlan(path, page) }},
		{Kind: "report", Path: f.reportPath, Save: func(path string) error { return files.Write(path, page.WriteHTML) }},
		f.metrics.output(),
	}
}

func savePlan(path string, page *report.Page) error {
	if page.Difference == nil {
		return files.SavePlan(path, page.Problem, page.Plan)
	}
	var moves []tables.Move
	for _, move := range page.Difference.Moves {
		moves = append(moves, tables.Move(move))
	}
	return files.SaveReplan(path, page.Problem, page.Plan, moves)
}

// check refuses flags and paths that would otherwise fail after a long run.
func (f *planFlags) check(inputs ...atomicfile.File) error {
	if err := cmp.Or(f.search.validate(), f.metrics.validate()); err != nil {
		return err
	}
	if files.HasExtension(f.planOut, ".html", ".htm") {
		return badUsage("-o %s: a plan is .json, .xlsx or .csv; for a page use --report", f.planOut)
	}
	// Not every kind of table can be written, so those are tried on a tiny plant.
	trial := &report.Page{
		Problem: &lotsize.Problem{Capacity: []float64{0}, Items: []lotsize.Item{{Name: "trial", Demand: []int64{0}}}},
		Plan:    &lotsize.Plan{Items: []lotsize.ItemPlan{{Name: "trial", Production: []int64{0}}}},
	}
	written := f.results(trial)
	for i, file := range written {
		if !tables.Holds(file.Path) || file.Kind != "plan" && file.Kind != "problem" {
			written[i].Save = nil
		}
	}
	if f.asJSON && !atomicfile.IsStdout(f.planOut) {
		written = append(written, atomicfile.File{Kind: "output of --json", Path: "-"})
	}
	return checkOutputs(inputs, written...)
}

// run starts the agents, and watches while work uses them.
func (f *planFlags) run(cmd *cobra.Command, problem *lotsize.Problem, work func(*actors.Engine) (*lotsize.Plan, error)) (report.Page, error) {
	f.search.warnUnheeded(cmd)
	stop, err := f.metrics.start(cmd)
	if err != nil {
		return report.Page{}, err
	}
	defer stop()
	// A run's heap only grows, so collecting it while it is small is wasted work.
	// The ballast puts that off, and is itself never touched.
	defer runtime.KeepAlive(make([]byte, 48<<20))
	monitor, collector := progress.New(), f.metrics.collector
	if !f.quiet {
		defer monitor.Show(cmd.ErrOrStderr(), f.search.TimeLimit)()
	}
	options := f.search.Options
	options.OnEvent = func(event actors.Event) {
		monitor.OnEvent(event)
		if collector != nil {
			collector.Observe(event)
		}
	}
	engine, err := actors.Start(problem, options)
	if err != nil {
		return report.Page{}, err
	}
	defer engine.Close()
	if collector != nil {
		collector.Watch(engine)
	}
	plan, err := work(engine)
	if errors.Is(err, actors.ErrGaveUp) {
		f.gaveUp, plan = err, engine.Plan()
	} else if err != nil {
		return report.Page{}, err
	}
	return report.Page{Title: plantName(cmd.Flags().Arg(0)), Problem: plan.Problem, Plan: plan, Trace: monitor.Trace()}, nil
}

func plantName(path string) string {
	if path == "-" {
		return "standard input"
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}

// finish saves the results and prints the plan, or its summary and then more.
func (f *planFlags) finish(cmd *cobra.Command, page report.Page, more string) error {
	warn(cmd, report.Warnings(page.Problem))
	results := f.results(&page)
	if err := atomicfile.Save(results); err != nil {
		return err
	}
	var err error
	switch {
	case slices.ContainsFunc(results, func(file atomicfile.File) bool { return atomicfile.IsStdout(file.Path) }):
	case f.asJSON:
		err = files.SavePlan("-", page.Problem, page.Plan)
	default:
		_, err = fmt.Fprint(cmd.OutOrStdout(), report.Summary(page.Problem, page.Plan), more)
	}
	switch {
	case err == nil && f.gaveUp != nil && f.planOut != "":
		return fmt.Errorf("%w; the last feasible plan was written to %s", f.gaveUp, f.planOut)
	case err == nil && f.gaveUp != nil:
		return fmt.Errorf("%w; that was the last feasible plan", f.gaveUp)
	case err != nil || cmd.Context().Err() == nil:
		return err
	case f.planOut != "":
		return interrupted("the best plan so far was written to %s", f.planOut)
	}
	return interrupted("that was the best plan so far")
}
