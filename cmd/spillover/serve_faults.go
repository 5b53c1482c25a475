package main

import (
	"time"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/service"
	"github.com/spillover-engine/spillover/lotsize"
)

func init() { serveHooks = append(serveHooks, addServeFaultFlags) }

func addServeFaultFlags(cmd *cobra.Command) func(*serving) error {
	allowed := cmd.Flags().Bool("allow-faults", false, "let the API and the page inject faults")
	experiment := cmd.Flags().String("experiment", "", "play the experiment in this `file` in a loop, on its own problem or on PROBLEM")
	pause := cmd.Flags().Duration("pause", 10*time.Second, "rest before each lap of --experiment, and before it is undone")
	return func(s *serving) error {
		s.plant.AllowFaults = *allowed
		switch {
		case *experiment == "":
			return nil
		case s.flags.state != "":
			return badUsage("--experiment cannot go with --state, which would keep the experiment's changes")
		case *pause < 0:
			return badUsage("--pause %s: it cannot be negative", *pause)
		}
		return s.loop(*experiment, *pause)
	}
}

// loop takes the experiment's settings, except where a flag gives another.
func (s *serving) loop(path string, pause time.Duration) error {
	load := func(path string) (*lotsize.Problem, error) { return s.flags.problem.load(s.cmd, path) }
	experiment, err := chaos.Load(path, load)
	if err != nil {
		return err
	}
	if s.problem = experiment.Problem; s.path != "" {
		if s.problem, err = load(s.path); err != nil {
			return err
		}
	}
	if len(experiment.Nodes) > 0 {
		return badUsage("--experiment %s: serve cannot start its nodes; use chaos run", path)
	}
	own, engine, given := experiment.EngineOptions(), &s.plant.Engine, s.cmd.Flags().Changed
	engine.Supervision = own.Supervision
	setUnless(given("strategy"), &engine.Strategy, own.Strategy)
	setUnless(given("seed"), &engine.Seed, own.Seed)
	setUnless(given("steps"), &engine.Steps, own.Steps)
	setUnless(given("gap"), &engine.Gap, own.Gap)
	s.plant.Loop = &service.Loop{Faults: experiment.Faults, Scope: experiment.Scope, Pause: pause}
	return fault.Check(experiment.Faults, s.problem, nil)
}

func setUnless[T any](given bool, setting *T, value T) {
	if !given {
		*setting = value
	}
}

func servedFaultKinds() (kinds []string) {
	for _, kind := range fault.Kinds() {
		kinds = append(kinds, string(kind))
	}
	return kinds
}
