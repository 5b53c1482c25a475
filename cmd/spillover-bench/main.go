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
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/internal/bench"
)

type options struct {
	runner  bench.Runner
	solvers []string
	items   []int
	jobs    int
}

func main() {
	var o options
	cmd := &cobra.Command{
		Use:   "spillover-bench [FOLDER]",
		Short: "Run the paper's 88 setups, or a folder of problems, and print gap and time by solver",
		Long: `Runs the paper's 88 setups, or a folder of problems, and prints gap and time by solver.
Each run goes to standard error as a line of JSON.

HiGHS is the WebAssembly build from npm ("npm install --prefix tools"), and CBC must be on the PATH.`,
		Args:         cobra.MaximumNArgs(1),
		SilenceUsage: true,
		RunE:         func(cmd *cobra.Command, args []string) error { return o.run(cmd.Context(), args) },
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&o.solvers, "solvers", bench.Solvers()[:5], fmt.Sprint("some of ", bench.Solvers()))
	flags.IntSliceVar(&o.items, "items", []int{50, 60, 70, 80, 90, 100, 110, 120, 130, 140, 150}, "sizes of the paper's setups")
	flags.IntVar(&o.jobs, "jobs", 1, "cases to run at once; above 1 they compete for cores")
	flags.DurationVar(&o.runner.Limit, "time-limit", 10*time.Second, "for each run; a peer is ended at twice this")
	flags.Float64Var(&o.runner.Gap, "gap", 0.001, "relative gap at which a peer stops")
	flags.StringVar(&o.runner.Binary, "binary", "", "spillover to measure (default: build this checkout's)")
	flags.StringVar(&o.runner.HiGHS, "highs", filepath.Join("tools", "highs.mjs"), "script that runs HiGHS")
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := cmd.ExecuteContext(ctx)
	stop()
	if err != nil {
		os.Exit(1)
	}
}

func (o *options) run(ctx context.Context, args []string) (err error) {
	if i := slices.IndexFunc(o.solvers, func(s string) bool { return !slices.Contains(bench.Solvers(), s) }); i >= 0 {
		return fmt.Errorf("--solvers: %q is none of %v", o.solvers[i], bench.Solvers())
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
	var cases []bench.Case
	if len(args) == 1 {
		cases, err = bench.Folder(args[0])
	} else {
		cases, err = o.runner.PaperSetups(ctx, o.items)
	}
	if err != nil {
		return err
	}
	results, err := o.runner.All(ctx, o.solvers, cases, o.jobs, func(outcome bench.Outcome) { _ = json.NewEncoder(os.Stderr).Encode(outcome) })
	if err == nil {
		fmt.Print(bench.Table(o.solvers, results))
	}
	return err
}
