package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// problemFlags fill in what a table of demand lacks.
type problemFlags struct{ tables tables.Options }

// load reads a problem in any format, for the strategy of the command line if there is one.
func (f *problemFlags) load(cmd *cobra.Command, path string) (*lotsize.Problem, error) {
	return f.loadFor(cmd, path, strategyOf(cmd, ""), nil)
}

// loadFor tells the user how tables were read. It leaves out their rules where the strategy
// cannot take them, or where a stored plan was made without them. madeFor is nil if there is none.
func (f *problemFlags) loadFor(cmd *cobra.Command, path string, strategy actors.Strategy, madeFor func(*lotsize.Problem) bool) (problem *lotsize.Problem, err error) {
	f.tables.Command, f.tables.Omit = os.Args, tables.OmitUnder(strategy)
	var notes tables.Notes
	if madeFor == nil {
		problem, notes, err = files.Problem(path, f.tables)
	} else {
		problem, notes, err = files.ProblemBeside(path, f.tables, madeFor)
	}
	notes.Print(cmd.ErrOrStderr())
	return problem, err
}

// strategyOf returns the strategy that the command line gives, or else the other.
func strategyOf(cmd *cobra.Command, other string) actors.Strategy {
	if cmd.Flags().Changed("strategy") {
		other = cmd.Flags().Lookup("strategy").Value.String()
	}
	return actors.Strategy(other)
}

// loader reads the problem of an experiment, for the experiment's strategy.
func (f *problemFlags) loader(cmd *cobra.Command, experiment string) chaos.Loader {
	return func(path string) (*lotsize.Problem, error) {
		var own string
		if tables.Holds(path) {
			if root, err := source.Load(experiment); err == nil {
				own = root.Get("strategy").Text()
			}
		}
		return f.loadFor(cmd, path, strategyOf(cmd, own), nil)
	}
}

func warn(cmd *cobra.Command, warnings []string) {
	tables.Notes{Warnings: warnings}.Print(cmd.ErrOrStderr())
}

// loadPlan reads a plan in any format.
func loadPlan(cmd *cobra.Command, path string) (*lotsize.Plan, error) {
	plan, notes, err := files.PlanAndNotes(path)
	notes.Print(cmd.ErrOrStderr())
	return plan, err
}

// loadBoth reads a plan, and the problem as it was read when that plan was made.
func (f *problemFlags) loadBoth(cmd *cobra.Command, problemPath, planPath string) (*lotsize.Problem, *lotsize.Plan, error) {
	plan, planErr := loadPlan(cmd, planPath)
	if planErr != nil {
		_, err := f.load(cmd, problemPath)
		return nil, nil, cmp.Or(err, planErr)
	}
	problem, err := f.loadFor(cmd, problemPath, cmp.Or(actors.Strategy(plan.Strategy), strategyOf(cmd, "")), func(p *lotsize.Problem) bool {
		return plan.Fingerprint == p.Fingerprint() || plan.Fingerprint == "" && tables.MadeFor(planPath, plan, p)
	})
	return problem, plan, err
}

// loadWithPlan reads a problem and a plan that belongs to it.
func (f *problemFlags) loadWithPlan(cmd *cobra.Command, problemPath, planPath string) (*lotsize.Problem, *lotsize.Plan, error) {
	problem, plan, err := f.loadBoth(cmd, problemPath, planPath)
	if err != nil {
		return nil, nil, err
	}
	if err := plan.BelongsTo(problem); err != nil {
		return nil, nil, fmt.Errorf("%w\nTo keep what can stay of it, run: spillover plan %s --from %s", inFile(planPath, err), problemPath, planPath)
	}
	// A plan written by hand may leave its cost out.
	plan.Cost, _ = lotsize.Check(problem, plan)
	for i := range plan.Items {
		_, plan.Items[i].Unmet = problem.Items[i].Cost(problem.Items[i].Lots(&plan.Items[i]))
	}
	return problem, plan, nil
}

// inFile names the file in faults that were found after it was read.
func inFile(path string, err error) error {
	if faults, ok := errors.AsType[*lotsize.InputError](err); ok {
		for i := range faults.Faults {
			faults.Faults[i].File = path
		}
	}
	return err
}

// checkOutputs refuses, before any work, outputs that would destroy an input or
// cannot be written.
func checkOutputs(inputs []atomicfile.File, written ...atomicfile.File) error {
	if err := atomicfile.Clash(inputs, written); err != nil {
		return badUsage("%w", err)
	}
	return atomicfile.Writable(written)
}
