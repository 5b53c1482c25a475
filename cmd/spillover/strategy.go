package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/lotsize"
)

var strategies = []actors.Strategy{actors.Paper, actors.Standing, actors.Refined}

// strategyFlags say how to plan and when to stop.
type strategyFlags struct {
	actors.Options
	given func(flag string) bool
}

// add declares the flags. The default strategy is the one that f holds.
func (f *strategyFlags) add(cmd *cobra.Command) {
	choiceFlag(cmd, &f.Strategy, "strategy", "how the agents agree on a plan", strategies...)
	flags := cmd.Flags()
	f.given = flags.Changed
	flags.DurationVar(&f.TimeLimit, "time-limit", 0, "hand out the best plan so far after this long, such as 10s")
	flags.Uint64Var(&f.Seed, "seed", 1, "seed of refined's search; without a time limit it fixes the plan")
	flags.Float64Var(&f.Gap, "gap", 0, "stop refined at this proven gap, as a fraction: 0.01 is 1%, and 0 is none (default: 0.01% of the avoidable cost, unless thorough)")
	f.Effort = actors.Normal
	choiceFlag(cmd, &f.Effort, "effort", "how long refined searches; with thorough, a first plan or --scope full uses all of a --time-limit", actors.Quick, actors.Normal, actors.Thorough)
	flags.IntVar(&f.Steps, "steps", 0, "stop refined after this many steps (default: by --effort)")
	flags.Float64Var(&f.M, "paper-m", 10000, "the paper's M, which weighs demand left for after the horizon")
}

// takes refuses a problem with a field that the strategy cannot plan with.
func (f *strategyFlags) takes(problem *lotsize.Problem, path string) error {
	return inFile(path, f.Strategy.Check(problem))
}

// warnUnheeded names the flags given that only refined takes notice of.
func (f *strategyFlags) warnUnheeded(cmd *cobra.Command) {
	var unheeded []string
	for _, name := range []string{"effort", "gap", "steps", "move-cost", "firm-through"} {
		if f.given(name) {
			unheeded = append(unheeded, "--"+name)
		}
	}
	if scope := cmd.Flag("scope"); scope != nil && scope.Value.String() == string(actors.Full) {
		unheeded = append(unheeded, "--scope full")
	}
	if f.Strategy != actors.Refined && len(unheeded) > 0 {
		warn(cmd, []string{fmt.Sprintf("%s had no effect: the strategy is %s, not refined", strings.Join(unheeded, ", "), f.Strategy)})
	}
}

func (f *strategyFlags) validate() error {
	switch {
	case f.TimeLimit < 0:
		return badUsage("--time-limit %s: it cannot be negative", f.TimeLimit)
	case !(f.Gap >= 0 && f.Gap < 1):
		return badUsage("--gap %g: give a fraction from 0 to under 1, such as 0.01 for 1%%", f.Gap)
	case f.Steps < 0:
		return badUsage("--steps %d: it cannot be negative", f.Steps)
	case !(f.M > 0 && f.M <= 1e15):
		return badUsage("--paper-m %g: give a number above 0 and at most 1e15", f.M)
	case f.Gap == 0 && f.given("gap"):
		f.Gap = actors.NoGap
	}
	return nil
}
