package main

import (
	"cmp"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

// replanFlags are those of a run that starts from an old plan.
type replanFlags struct {
	planFlags
	scope       actors.Scope
	moveCost    float64
	firmThrough string
	allMoves    bool
}

func (f *replanFlags) add(cmd *cobra.Command, problemOutUsage string) {
	f.planFlags.add(cmd, problemOutUsage)
	f.scope = actors.Ripple
	choiceFlag(cmd, &f.scope, "scope", "how far a replan may reach", actors.Ripple, actors.Local, actors.Full)
	flags := cmd.Flags()
	flags.Float64Var(&f.moveCost, "move-cost", 0, "what refined weighs against each lot that moves (default: half a lot's setup and holding cost)")
	flags.StringVar(&f.firmThrough, "firm-through", "", "refined moves lots up to this `period`, a label or number, only where they no longer fit")
	flags.BoolVar(&f.allMoves, "all-moves", false, "list every lot that moved, not only the largest")
}

// startFrom sets the options to replan an old plan for a problem.
func (f *replanFlags) startFrom(cmd *cobra.Command, old *lotsize.Plan, problem *lotsize.Problem) error {
	given, options := cmd.Flags().Changed, &f.search.Options
	if own := actors.Strategy(old.Strategy); slices.Contains(strategies, own) && !given("strategy") {
		options.Strategy = own
	}
	options.From, options.Strategy = old, cmp.Or(options.Strategy, actors.Refined)
	if given("move-cost") {
		options.Calm.MoveCost = &f.moveCost
		if err := options.Calm.Check(problem.Horizon()); err != nil {
			return badUsage("--move-cost: %w", err)
		}
	}
	if given("firm-through") {
		period, warnings, err := report.FlagPeriod(problem, "--firm-through", f.firmThrough)
		if err != nil {
			return badUsage("--firm-through: %w", err)
		}
		warn(cmd, warnings)
		options.Calm.FirmThrough = period
	}
	return nil
}

// difference describes what moved, to follow the summary.
func (f *replanFlags) difference(page report.Page) string {
	moves := 20
	if f.allMoves {
		moves = math.MaxInt
	}
	text := "\n" + page.Difference.Text(moves)
	if f.search.Calm.FirmThrough > 0 && f.search.Strategy == actors.Refined {
		text += "\nLots through period " + report.Printable(f.firmThrough) + " were held firm. A run without --firm-through shows what that costs.\n"
	}
	return text
}
