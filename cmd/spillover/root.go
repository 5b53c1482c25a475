package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/version"
)

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "spillover",
		Short: "Plan the production of firms that share a factory, without a central solver",
		Long: `Spillover plans the production of firms that share a factory, without a central solver.
Each item's demand in each period bids for the capacity of the periods.

Start with "spillover demo". Periods count from 1.

Exit codes: 0 done, 1 a check failed, 2 bad input or usage, 3 could not finish,
130 interrupted.`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("spillover {{.Version}}\n")
	root.SetFlagErrorFunc(plainFlagError)
	root.AddCommand(
		newPlanCommand(), newReplanCommand(), newCheckCommand(), newExplainCommand(), newConvertCommand(), newGenerateCommand(),
		newServeCommand(), newNodeCommand(), newCertsCommand(), newChaosCommand(), newDemoCommand(),
	)
	root.InitDefaultCompletionCmd()
	return root
}

// execute runs the command line and returns its exit code.
func execute(ctx context.Context, root *cobra.Command) int {
	started := false
	markStart(root, &started)
	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	fmt.Fprintln(root.ErrOrStderr(), "spillover:", strings.TrimSpace(err.Error()))
	if !started {
		fmt.Fprintf(root.ErrOrStderr(), "Run %q for usage.\n", cmd.CommandPath()+" --help")
		return exitBadInput
	}
	return exitCode(err)
}

// markStart notes when a command's own work begins. Cobra's errors have no
// type, but whatever fails before then is a mistake in the command line.
func markStart(cmd *cobra.Command, started *bool) {
	if work := cmd.RunE; work != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return work(cmd, args)
		}
	} else if cmd.HasParent() && !cmd.Runnable() {
		// Cobra would answer a group's unknown subcommand with success.
		cmd.Args = cobra.NoArgs
		cmd.RunE = func(cmd *cobra.Command, _ []string) error { return cmd.Help() }
	}
	for _, sub := range cmd.Commands() {
		markStart(sub, started)
	}
}

// operands accepts exactly the named arguments, and names those left out.
func operands(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("missing %s: the usage is %s", strings.Join(names[len(args):], " and "), cmd.UseLine())
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q: the usage is %s", args[len(names)], cmd.UseLine())
		}
		return nil
	}
}
