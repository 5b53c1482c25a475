// Package demo shows what the engine promises, and checks each promise as it goes.
package demo

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

// ErrFailed means that the engine broke one of its promises.
var ErrFailed = errors.New("the demo failed")

const (
	items      = 80
	crashRound = 2
	rushPeriod = 20
	rushUnits  = 500
	cutPeriod  = 12
	cutScale   = 0.7
)

type demo struct {
	out     io.Writer
	problem *lotsize.Problem
}

func (d demo) say(format string, args ...any) { _, _ = fmt.Fprintf(d.out, format+"\n", args...) }

// Run plans a plant, plans it again through crashes, takes a rush order and cuts a period.
func Run(ctx context.Context, out io.Writer) error {
	problem, err := lotsize.Generate(lotsize.Generator{Items: items})
	if err != nil {
		return err
	}
	d := demo{out, problem}

	d.say("1. Plan a plant. Each item's demand in each period is a \"liquid\" agent that knows only its own")
	d.say("   costs, and bids for the capacity that each period's \"buffer\" agent holds. Each item's")
	d.say("   \"owner\" agent then sizes its lots by the buffers' prices.\n")
	calm, err := actors.Plan(ctx, problem, actors.Options{})
	if err := sound(ctx, calm, err); err != nil {
		return err
	}
	d.say("%s", report.Summary(problem, calm))

	d.say("2. Plan it again, and crash a fifth of the liquids and buffers in round %d. They lose their memory.\n", crashRound)
	engine, crashed, err := d.startAndCrash()
	if err != nil {
		return err
	}
	defer engine.Close()
	shaken, err := engine.Wait(ctx)
	if err := sound(ctx, shaken, err); err != nil {
		return err
	}
	if err := d.compare(calm, shaken, crashed); err != nil {
		return err
	}

	d.say("3. Take a rush order for %s units of %s in period %d. Only the agents that this affects wake up.\n", report.Whole(rushUnits), problem.Items[0].Name, rushPeriod)
	rushed, err := d.replan(ctx, engine, shaken, lotsize.Change{Kind: lotsize.ChangeDemand, Item: problem.Items[0].Name, Period: rushPeriod, Add: new(float64(rushUnits))})
	if err != nil {
		return err
	}
	d.say("4. Cut the capacity of period %d by %s. Owners are asked to give way, and most lots stay.\n", cutPeriod, report.Percent(1-cutScale))
	if _, err := d.replan(ctx, engine, rushed, lotsize.Change{Kind: lotsize.ChangeCapacity, Period: cutPeriod, Scale: new(cutScale)}); err != nil {
		return err
	}
	d.say("All four plans passed the independent check.")
	d.say("Next: spillover plan examples/workshop --report plan.html")
	return nil
}

func (d demo) replan(ctx context.Context, engine *actors.Engine, old *lotsize.Plan, change lotsize.Change) (*lotsize.Plan, error) {
	plan, err := engine.Apply(ctx, []lotsize.Change{change}, actors.Ripple)
	if err := sound(ctx, plan, err); err != nil {
		return nil, err
	}
	d.say("%sThe replan took %s.\n", report.Compare(old.Problem, old, plan.Problem, plan).Text(5), report.Seconds(plan.Stats.Seconds))
	return plan, nil
}

// sound returns an error unless a run ended by itself, with a plan that passes the check.
func sound(ctx context.Context, plan *lotsize.Plan, err error) error {
	if err := cmp.Or(ctx.Err(), err); err != nil {
		return err
	}
	if _, violations := lotsize.Check(plan.Problem, plan); len(violations) > 0 {
		return fmt.Errorf("%w: %s", ErrFailed, violations[0])
	}
	return nil
}

// A toll counts the agents that were made to crash.
type toll struct{ struck, of int }

// startAndCrash starts an engine, and sends the toll once it has struck.
func (d demo) startAndCrash() (*actors.Engine, <-chan toll, error) {
	// The engine may reach the round before Start has returned it.
	started, crashed := make(chan *actors.Engine, 1), make(chan toll, 1)
	engine, err := actors.Start(d.problem, actors.Options{OnEvent: func(event actors.Event) {
		if event == (actors.Round{Number: crashRound}) {
			crashed <- crashAFifth(<-started)
		}
	}})
	started <- engine
	return engine, crashed, err
}

func crashAFifth(engine *actors.Engine) toll {
	agents := slices.DeleteFunc(engine.Agents(), func(a protocol.Agent) bool { return a.Role != protocol.Liquid && a.Role != protocol.Buffer })
	t := toll{of: len(agents)}
	for _, i := range rand.Perm(len(agents))[:len(agents)/5] {
		if engine.Strike(agents[i], actors.CrashBefore) {
			t.struck++
		}
	}
	return t
}

func (d demo) compare(calm, shaken *lotsize.Plan, crashed <-chan toll) error {
	if len(crashed) == 0 {
		return fmt.Errorf("%w: the auction ended before round %d", ErrFailed, crashRound)
	}
	t := <-crashed
	d.say("  %s of %s crashed, and their supervisors made %s. The run took %s.",
		report.Whole(t.struck), report.Count(t.of, "agent"), report.Count(shaken.Stats.Restarts, "restart"), report.Seconds(shaken.Stats.Seconds))
	grants := 0
	for i, want := range calm.Items {
		got := shaken.Items[i]
		if !slices.Equal(got.Production, want.Production) || !slices.Equal(got.Allocations, want.Allocations) {
			return fmt.Errorf("%w: the crashes changed the plan of %s", ErrFailed, want.Name)
		}
		grants += len(want.Allocations)
	}
	d.say("  The plan is the same in all %s, and costs %s.\n", report.Count(grants, "grant"), report.Money(shaken.Cost.Total))
	return nil
}
