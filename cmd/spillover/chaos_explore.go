package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/internal/files"
	"github.com/spillover-engine/spillover/internal/files/atomicfile"
	"github.com/spillover-engine/spillover/internal/report/lab"
)

type chaosExploreFlags struct {
	experiment     experimentFlags
	opts           chaos.ExploreOptions
	path           string
	single, asJSON bool
}

func newChaosExploreCommand() *cobra.Command {
	var flags chaosExploreFlags
	cmd := &cobra.Command{
		Use:   "explore EXPERIMENT",
		Short: "Try every fault at every message of a tiny plant, and then every pair",
		Long: `Run a simulated experiment once for each crash, drop, duplicate and delay at each of its
messages, and then for each pair of those. Each run must keep the invariants and end with the
undisturbed plan. The first that fails is written for "chaos run", and the command exits 1.`,
		Example: "  spillover chaos explore examples/experiments/explore.yaml --single",
		Args:    operands("EXPERIMENT"),
		RunE:    func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	flags.experiment.add(cmd)
	cmd.Flags().BoolVar(&flags.single, "single", false, "stop after the single faults")
	cmd.Flags().IntVar(&flags.opts.Workers, "workers", 0, "runs at a time (default: one for each core)")
	cmd.Flags().StringVarP(&flags.path, "output", "o", "failure.yaml", "write a failure to this YAML `file`")
	jsonFlag(cmd, &flags.asJSON)
	return cmd
}

func (f *chaosExploreFlags) run(cmd *cobra.Command, path string) error {
	e, err := f.experiment.load(cmd, path)
	if err != nil {
		return err
	}
	if err := checkSearch(experimentInputs(path, e), f.path, f.opts.Workers); err != nil {
		return err
	}
	f.opts.Pairs, f.opts.OnPairs = !f.single, lab.PairsProgress(cmd.ErrOrStderr())
	began := time.Now()
	found, stopped := chaos.Explore(cmd.Context(), e, f.opts)
	if stopped != nil && (found == nil || cmd.Context().Err() == nil) {
		return stopped
	}
	result := lab.Exploring{Exploration: found, Complete: stopped == nil && found.Failure == nil, Seconds: time.Since(began).Seconds()}
	if found.Failure != nil {
		result.File = f.path
		if err := files.Write(f.path, found.Failure.Write); err != nil {
			return err
		}
	}
	switch err := printResult(cmd, f.asJSON, result); {
	case err != nil:
		return err
	case found.Failure != nil:
		return checkFailed("a schedule failed: %s", result.Why())
	case stopped != nil:
		return interrupted("not every schedule was covered")
	}
	return nil
}

// checkSearch checks the flags that a search for failures has.
func checkSearch(inputs []atomicfile.File, output string, workers int) error {
	if !files.HasExtension(output, ".yaml", ".yml") {
		return badUsage("--output %s: give a file that ends in .yaml", output)
	}
	if err := checkWorkers(workers); err != nil {
		return err
	}
	return checkOutputs(inputs, atomicfile.File{Kind: "failure", Path: output})
}
