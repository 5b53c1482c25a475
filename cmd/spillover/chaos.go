package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/internal/report/lab"
)

func newChaosCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "chaos",
		Short: "Run resilience experiments: crash agents, lose messages, change the plant",
		Long: `Run resilience experiments on the real actors. An experiment is a short YAML or JSON file
that names a plant, a supervision policy and faults: see docs/resilience.md and
examples/experiments. In a simulated run the seed fixes everything.`,
	}
	cmd.AddCommand(newChaosRunCommand(), newChaosReplayCommand(), newChaosSweepCommand(), newChaosFuzzCommand(), newChaosExploreCommand())
	return cmd
}

// experimentFlags read an experiment, and override some of its fields.
type experimentFlags struct {
	input    problemFlags
	seed     uint64
	strategy actors.Strategy
	runtime  chaos.Runtime
}

func (f *experimentFlags) add(cmd *cobra.Command) {
	f.input.add(cmd)
	cmd.Flags().Uint64Var(&f.seed, "seed", 0, "use this seed in place of the experiment's")
	choiceFlag(cmd, &f.strategy, "strategy", "use this strategy in place of the experiment's", strategies...)
	choiceFlag(cmd, &f.runtime, "runtime", "use this runtime in place of the experiment's", chaos.Simulated, chaos.Live)
}

func (f *experimentFlags) load(cmd *cobra.Command, path string) (*chaos.Experiment, error) {
	e, err := chaos.Load(path, f.input.loader(cmd, path))
	if err != nil {
		return nil, err
	}
	f.override(cmd, e)
	return e, nil
}

func (f *experimentFlags) override(cmd *cobra.Command, e *chaos.Experiment) {
	if cmd.Flags().Changed("seed") {
		e.Seed = f.seed
	}
	e.Strategy, e.Runtime = cmp.Or(f.strategy, e.Strategy), cmp.Or(f.runtime, e.Runtime)
}

func experimentInputs(path string, e *chaos.Experiment) []atomicfile.File {
	return []atomicfile.File{{Kind: "experiment", Path: path}, {Kind: "problem", Path: e.ProblemFile}}
}

// experimentVerdict warns of faults that never fired, and turns a failed run into its exit code.
func experimentVerdict(cmd *cobra.Command, run lab.Run) error {
	for _, warning := range run.NeverFired {
		cmd.PrintErrln("warning:", report.Printable(warning))
	}
	switch {
	case run.Passed:
		return nil
	case run.OnlyGaveUp():
		return errors.New(run.Why())
	}
	return checkFailed("the experiment failed: %s", run.Why())
}
