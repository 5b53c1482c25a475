package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fuzz"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/report/lab"
)

type chaosFuzzFlags struct {
	opts   fuzz.Options
	path   string
	asJSON bool
}

func newChaosFuzzCommand() *cobra.Command {
	var flags chaosFuzzFlags
	cmd := &cobra.Command{
		Use:   "fuzz",
		Short: "Try random plants, policies and faults, and shrink what fails",
		Long: `Run random experiments on small plants, in simulation. A run fails if it breaks an invariant,
or if it loses no agent and still ends with another plan than the undisturbed run. The first
failure is shrunk to a minimal experiment for "chaos replay", and the command exits 1.`,
		Example: `  spillover chaos fuzz --runs 100000
  spillover chaos fuzz --bug mute_buffer -o failure.yaml`,
		Args: operands(),
		RunE: func(cmd *cobra.Command, _ []string) error { return flags.run(cmd) },
	}
	cmd.Flags().IntVar(&flags.opts.Runs, "runs", 1000, "how many experiments to try")
	cmd.Flags().Uint64Var(&flags.opts.Seed, "seed", 1, "the first run's seed; each run has the next")
	cmd.Flags().IntVar(&flags.opts.Workers, "workers", 0, "runs at a time (default: one for each core)")
	cmd.Flags().StringVarP(&flags.path, "output", "o", "failure.yaml", "write a failure, shrunk, to this YAML `file`")
	choiceFlag(cmd, &flags.opts.Strategy, "strategy", "try this strategy alone", strategies...)
	choiceFlag(cmd, &flags.opts.Bug, "bug", "plant this bug, to see the invariants catch it", chaos.Bugs()...)
	jsonFlag(cmd, &flags.asJSON)
	return cmd
}

func (f *chaosFuzzFlags) run(cmd *cobra.Command) error {
	if f.opts.Runs < 1 {
		return badUsage("--runs %d: give 1 or more", f.opts.Runs)
	}
	if err := checkSearch(nil, f.path, f.opts.Workers); err != nil {
		return err
	}
	f.opts.OnRun = lab.Progress(cmd.ErrOrStderr(), f.opts.Runs)
	began := time.Now()
	found, stopped := fuzz.Run(cmd.Context(), f.opts)
	if stopped != nil && cmd.Context().Err() == nil {
		return stopped
	}
	result := lab.Fuzzing{Report: found, Seconds: time.Since(began).Seconds()}
	if found.Failure != nil {
		cmd.PrintErrf("seed %d fails; shrinking it\n", found.Failure.Seed)
		found.Failure, result.File = found.Failure.Shrink(cmd.Context()), f.path
		if err := files.Write(f.path, found.Failure.Experiment.Write); err != nil {
			return err
		}
	}
	switch err := printResult(cmd, f.asJSON, result); {
	case err != nil:
		return err
	case found.Failure != nil:
		return checkFailed("seed %d breaks %s", found.Failure.Seed, found.Failure.Check)
	case stopped != nil:
		return interrupted("%d of %d runs were done", found.Runs, f.opts.Runs)
	}
	return nil
}
