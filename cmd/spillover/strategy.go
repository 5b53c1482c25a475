package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
)

var strategies = []string{string(actors.Paper), string(actors.Standing), string(actors.Refined)}

// strategyFlags say how to plan and when to stop.
type strategyFlags struct {
	strategy  string
	timeLimit time.Duration
	seed      uint64
	gap       float64
	steps     int
	m         float64
}

// add declares the flags. The default strategy is the one that f holds.
func (f *strategyFlags) add(cmd *cobra.Command) {
	choiceFlag(cmd, &f.strategy, "strategy", "how the agents agree on a plan", strategies...)
	flags := cmd.Flags()
	flags.DurationVar(&f.timeLimit, "time-limit", 0, "hand out the best plan so far after this long, such as 10s")
	flags.Uint64Var(&f.seed, "seed", 1, "seed of refined's search; without a time limit it fixes the plan")
	flags.Float64Var(&f.gap, "gap", 0, "stop refined at this proven gap, as a fraction: 0.01 is 1%")
	flags.IntVar(&f.steps, "steps", 0, "stop refined after this many steps (default: by the plant's size)")
	flags.Float64Var(&f.m, "paper-m", 10000, "the paper's M, which weighs demand left for after the horizon")
}

func (f *strategyFlags) validate() error {
	switch {
	case f.timeLimit < 0:
		return badUsage("--time-limit %s: it cannot be negative", f.timeLimit)
	case !(f.gap >= 0 && f.gap < 1):
		return badUsage("--gap %g: give a fraction from 0 to under 1, such as 0.01 for 1%%", f.gap)
	case f.steps < 0:
		return badUsage("--steps %d: it cannot be negative", f.steps)
	case !(f.m > 0 && f.m <= 1e15):
		return badUsage("--paper-m %g: give a number above 0 and at most 1e15", f.m)
	}
	return nil
}

func (f *strategyFlags) options() actors.Options {
	return actors.Options{Strategy: actors.Strategy(f.strategy), TimeLimit: f.timeLimit, Seed: f.seed, Gap: f.gap, Steps: f.steps, M: f.m}
}
