package main

import (
	"bufio"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/internal/node/launch"
	"github.com/spillover-engine/spillover/internal/report/lab"
)

func newChaosReplayCommand() *cobra.Command {
	var (
		flags experimentFlags
		brief bool
	)
	cmd := &cobra.Command{
		Use:   "replay EXPERIMENT",
		Short: "Show an experiment step by step",
		Long: `Run an experiment and show every round, message, fault, restart, plan and violation as it
happens, and then the summary. A simulated run repeats exactly the one that "chaos run" or
"chaos fuzz" made with the same seed.`,
		Example: "  spillover chaos replay failure.yaml",
		Args:    operands("EXPERIMENT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			e, err := flags.load(cmd, args[0])
			if err != nil {
				return err
			}
			// The writer keeps its first error for Flush.
			out := bufio.NewWriter(cmd.OutOrStdout())
			show := func(entry chaos.Entry) { _, _ = fmt.Fprintln(out, lab.Step(entry)) }
			result, err := chaos.Run(cmd.Context(), e, chaos.Options{OnEntry: show, Messages: !brief, Launch: launch.Cluster})
			if err != nil {
				_ = out.Flush()
				return labError(cmd, err)
			}
			run := lab.Run{Experiment: e, Result: result}
			_, _ = fmt.Fprint(out, "\n", run.Text())
			if err := out.Flush(); err != nil {
				return err
			}
			return experimentVerdict(cmd, run)
		},
	}
	flags.add(cmd)
	cmd.Flags().BoolVar(&brief, "brief", false, "leave out the messages that no fault hit")
	return cmd
}
