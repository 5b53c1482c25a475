package main

import (
	"cmp"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

// faultFlags let faults strike a service.
type faultFlags struct {
	allowed    bool
	experiment string
	pause      time.Duration
}

func (f *faultFlags) add(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.allowed, "allow-faults", false, "let the API and the page inject faults")
	cmd.Flags().StringVar(&f.experiment, "experiment", "", "play the experiment in this `file` in a loop, on its own problem or on PROBLEM")
	cmd.Flags().DurationVar(&f.pause, "pause", 10*time.Second, "rest before each lap of --experiment, and before it is undone")
}

// loop takes the experiment's settings and problem, except where the command line gives another.
func (f *serveFlags) loop(cmd *cobra.Command, opts *service.Options) (*lotsize.Problem, error) {
	switch {
	case f.state != "":
		return nil, badUsage("--experiment cannot go with --state, which would keep the experiment's changes")
	case f.faults.pause < 0:
		return nil, badUsage("--pause %s: it cannot be negative", f.faults.pause)
	}
	experiment, err := chaos.Load(f.faults.experiment, f.problem.loader(cmd, f.faults.experiment))
	if err != nil {
		return nil, err
	}
	problem := experiment.Problem
	if path := cmd.Flags().Arg(0); path != "" {
		if problem, err = f.problem.load(cmd, path); err != nil {
			return nil, err
		}
	}
	if len(experiment.Nodes) > 0 {
		return nil, badUsage("--experiment %s: serve cannot start its nodes; use chaos run", f.faults.experiment)
	}
	if experiment.Rolling != nil {
		return nil, badUsage("--experiment %s: serve cannot play its rolling history; use chaos run", f.faults.experiment)
	}
	own, engine, given := experiment.EngineOptions(), &opts.Engine, cmd.Flags().Changed
	engine.Supervision = own.Supervision
	setUnless(given("strategy"), &engine.Strategy, own.Strategy)
	setUnless(given("seed"), &engine.Seed, own.Seed)
	setUnless(given("steps"), &engine.Steps, own.Steps)
	setUnless(given("effort"), &engine.Effort, own.Effort)
	setUnless(given("gap"), &engine.Gap, own.Gap)
	setUnless(given("move-cost"), &f.calm.MoveCost, experiment.Calm.MoveCost)
	if number := experiment.Calm.FirmThrough; number > 0 || experiment.FirmThroughLabel != "" {
		setUnless(given("firm-through"), &f.calm.FirmThrough, cmp.Or(experiment.FirmThroughLabel, strconv.Itoa(number)))
	}
	opts.Loop = &service.Loop{Faults: experiment.Faults, Scope: experiment.Scope, Pause: f.faults.pause}
	return problem, fault.Check(experiment.Faults, problem, nil)
}

func setUnless[T any](given bool, setting *T, value T) {
	if !given {
		*setting = value
	}
}

func faultKinds() (kinds []string) {
	for _, kind := range fault.Kinds() {
		kinds = append(kinds, string(kind))
	}
	return kinds
}
