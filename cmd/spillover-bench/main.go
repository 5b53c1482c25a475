// Command spillover-bench measures Spillover's strategies beside HiGHS and CBC.
// Run it from the root of the repository.
package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/bench"
)

type options struct {
	runner  bench.Runner
	solvers []string
	items   []int
	jobs    int
	race    bool
}

func main() {
	var o options
	cmd := &cobra.Command{
		Use:   "spillover-bench [PROBLEM|FOLDER]...",
		Short: "Run the paper's 88 setups, or the problems given, and print gap and time by solver",
		Long: `Runs the paper's 88 setups, or the problems given, and prints gap and time by solver.
Each run goes to standard error as a line of JSON.

--race runs five plants with setups, rules and resources, and then the problems given. It holds the
default strategy against each peer: the peer's gap when the default has finished, and the time that
it takes to reach the default's gap. The default runs alone, and a peer gets the better of its two forms.

CBC must be on the PATH. HiGHS is the native highs if that is, and else the WebAssembly build
from npm ("npm install --prefix tools"). The last line says which builds ran.`,
		SilenceUsage: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			if o.race && !cmd.Flags().Changed("solvers") {
				o.solvers = bench.Peers()
			}
			// A peer that stopped at a gap might never reach the default's.
			if o.race && !cmd.Flags().Changed("gap") {
				o.runner.Gap = 0
			}
			return o.run(cmd.Context(), args)
		},
	}
	highs, err := exec.LookPath("highs")
	if err != nil {
		highs = filepath.Join("tools", "highs.mjs")
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&o.solvers, "solvers", bench.Solvers()[:5], fmt.Sprint("some of ", bench.Solvers()))
	flags.IntSliceVar(&o.items, "items", []int{50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150}, "sizes of the paper's setups")
	flags.IntVar(&o.jobs, "jobs", 1, "runs at once; above 1 they compete for cores")
	flags.BoolVar(&o.race, "race", false, "print cost against time for the default strategy and the peers")
	flags.DurationVar(&o.runner.Limit, "time-limit", 10*time.Second, "for each run; a peer is ended at twice this")
	flags.Float64Var(&o.runner.Gap, "gap", 0.001, "relative gap at which a peer stops; 0 in a race")
	flags.StringVar(&o.runner.Binary, "binary", "", "spillover to measure (default: build this checkout's)")
	flags.StringVar(&o.runner.HiGHS, "highs", highs, "native HiGHS, or a script for Node.js that runs it")
	cmd.MarkFlagsMutuallyExclusive("race", "items")
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err = cmd.ExecuteContext(ctx)
	stop()
	if err != nil {
		os.Exit(1)
	}
}

func (o *options) run(ctx context.Context, args []string) (err error) {
	known, runAll, table := bench.Solvers(), o.runner.All, bench.Table
	if o.race {
		known, runAll, table = bench.Peers(), o.runner.Race, bench.RaceTable
	}
	if i := slices.IndexFunc(o.solvers, func(s string) bool { return !slices.Contains(known, s) }); i >= 0 {
		return fmt.Errorf("--solvers: %q is none of %v", o.solvers[i], known)
	}
	if o.jobs < 1 || o.runner.Limit <= 0 {
		return errors.New("--jobs and --time-limit must be above 0")
	}
	if o.runner.Scratch, err = os.MkdirTemp("", "spillover-bench"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(o.runner.Scratch) }()
	if o.runner.Binary == "" {
		o.runner.Binary = filepath.Join(o.runner.Scratch, "spillover.exe")
		if output, err := exec.CommandContext(ctx, "go", "build", "-o", o.runner.Binary, "./cmd/spillover").CombinedOutput(); err != nil {
			return fmt.Errorf("building ./cmd/spillover: %w\n%s", err, output)
		}
	}
	cases, err := o.cases(ctx, args)
	if err != nil {
		return err
	}
	results, err := runAll(ctx, o.solvers, cases, o.jobs, func(outcome bench.Outcome) { _ = json.NewEncoder(os.Stderr).Encode(outcome) })
	if err != nil {
		return err
	}
	fmt.Print(table(o.solvers, results))
	if builds := bench.Builds(results); builds != nil {
		fmt.Printf("\nPeers: %s. Each run had a limit of %g s.\n", strings.Join(builds, ", "), o.runner.Limit.Seconds())
	}
	return nil
}

func (o *options) cases(ctx context.Context, paths []string) (cases []bench.Case, err error) {
	if o.race {
		cases, err = o.runner.Shops()
	} else if len(paths) == 0 {
		cases, err = o.runner.PaperSetups(ctx, o.items)
	}
	for _, path := range paths {
		given, unread := bench.Cases(path)
		cases, err = append(cases, given...), errors.Join(err, unread)
	}
	return cases, err
}
