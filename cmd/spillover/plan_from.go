package main

import (
	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

// fromFlags are those of plan, which may start from the plan of an earlier problem.
type fromFlags struct {
	replanFlags
	from  string
	shift int
}

func (f *fromFlags) add(cmd *cobra.Command) {
	f.replanFlags.add(cmd, "write the problem, as it was read, to this `file`")
	cmd.Flags().StringVar(&f.from, "from", "", "keep what can stay of this old `plan`, in any format")
	cmd.Flags().IntVar(&f.shift, "shift", 0, "how many of the old plan's periods have passed, if there are no labels to tell")
}

func (f *fromFlags) plan(cmd *cobra.Command, path string) error {
	given := cmd.Flags().Changed
	for _, name := range []string{"shift", "scope", "move-cost", "firm-through", "all-moves"} {
		if given(name) && !given("from") {
			return badUsage("--%s needs an old plan: give it with --from", name)
		}
	}
	if given("from") && f.from == "" {
		return badUsage("--from needs the name of a plan")
	}
	if err := f.check(atomicfile.File{Kind: "problem", Path: path}, atomicfile.File{Kind: "plan", Path: f.from}); err != nil {
		return err
	}
	old := new(lotsize.Plan)
	if given("from") {
		var err error
		if old, err = loadPlan(cmd, f.from); err != nil {
			return err
		}
	}
	// Rules that the old plan was made without are read: this is the way to take them up.
	problem, err := f.input.loadFor(cmd, path, strategyOf(cmd, old.Strategy), nil)
	if err != nil {
		return err
	}
	var match lotsize.Match
	if given("from") {
		if match, err = f.match(cmd, old, problem); err != nil {
			return err
		}
	}
	if err := f.search.takes(problem, path); err != nil {
		return err
	}
	page, err := f.run(cmd, problem, func(engine *actors.Engine) (*lotsize.Plan, error) { return engine.Wait(cmd.Context()) })
	if err != nil {
		return err
	}
	if !given("from") {
		return f.finish(cmd, page, "")
	}
	page.Difference = report.CompareMatched(f.search.From, match, page.Problem, page.Plan)
	return f.finish(cmd, page, f.difference(page))
}

// match lays the old plan against the problem, and sets the options to start from it.
func (f *fromFlags) match(cmd *cobra.Command, old *lotsize.Plan, problem *lotsize.Problem) (lotsize.Match, error) {
	var shift *int
	if cmd.Flags().Changed("shift") {
		if shift = &f.shift; f.shift < -lotsize.MaxPeriods || f.shift > lotsize.MaxPeriods {
			return lotsize.Match{}, badUsage("--shift %d: no plan has so many periods", f.shift)
		}
	}
	match, err := old.Match(problem, shift)
	if err != nil {
		hint := ""
		if _, still := old.Match(problem, new(0)); shift == nil && still == nil {
			hint = "; --shift N says that N periods have passed"
		}
		return match, badUsage("%s: %w%s", f.from, err, hint)
	}
	if old.Fingerprint == "" && match.Shift == 0 && tables.MadeFor(f.from, old, problem) {
		old.Fingerprint = problem.Fingerprint()
	}
	f.search.Earlier = &actors.Earlier{Shift: match.Shift, Scope: f.scope}
	return match, f.startFrom(cmd, old, problem)
}
