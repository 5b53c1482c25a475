package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/files/tables"
	"github.com/spillover-engine/spillover/lotsize"
)

// problemFlags fill in what a table of demand lacks.
type problemFlags struct{ tables tables.Options }

// load reads a problem in any format, and tells the user how tables were read.
func (f *problemFlags) load(cmd *cobra.Command, path string) (*lotsize.Problem, error) {
	f.tables.Command = os.Args
	problem, notes, err := files.Problem(path, f.tables)
	notes.Print(cmd.ErrOrStderr())
	return problem, err
}

func (f *problemFlags) loader(cmd *cobra.Command) chaos.Loader {
	return func(path string) (*lotsize.Problem, error) { return f.load(cmd, path) }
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

// loadWithPlan reads a problem and a plan that belongs to it.
func (f *problemFlags) loadWithPlan(cmd *cobra.Command, problemPath, planPath string) (*lotsize.Problem, *lotsize.Plan, error) {
	problem, err := f.load(cmd, problemPath)
	if err != nil {
		return nil, nil, err
	}
	plan, err := loadPlan(cmd, planPath)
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
