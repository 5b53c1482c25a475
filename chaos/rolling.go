package chaos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/field"
	"github.com/spillover-engine/spillover/chaos/internal/history"
	"github.com/spillover-engine/spillover/chaos/internal/tree"
	"github.com/spillover-engine/spillover/lotsize"
	"github.com/spillover-engine/spillover/lotsize/source"
)

// Rolling says how a history is played: plan a window, run its first period, and move on by one.
type Rolling struct {
	// Window is how many periods the planner sees.
	Window int
	// ForecastError is the standard deviation of a forecast, as a share of the demand.
	// It is put right Known periods before the period ends: with 0, once it has run.
	ForecastError float64
	Known         int
	// BreakdownRate is the chance that a period, as it begins, has its capacity scaled by BreakdownScale.
	// Each resource breaks down by itself, or only BreakdownResource if that is set.
	BreakdownRate, BreakdownScale float64
	BreakdownResource             string
}

// Realised is what came of a rolling experiment.
type Realised struct {
	// Periods is how many were run. In those after a run gave up, nothing is made.
	Periods    int `json:"periods"`
	Breakdowns int `json:"breakdowns"`
	// Cost is that of what was made, against the demand that came.
	Cost float64 `json:"realised_cost"`
	// HindsightCost is that of the same strategy's plan, with the whole history known.
	HindsightCost float64 `json:"hindsight_cost"`
	// OverHindsight is the difference, as a share of HindsightCost.
	OverHindsight float64 `json:"over_hindsight"`
	// FillRate is the share of the demand that was met in its own period.
	FillRate  float64 `json:"fill_rate"`
	LotsMoved int     `json:"lots_moved"`
}

const maxForecastError = 10

func decodeRolling(n *source.Node) *Rolling {
	if n == nil || !n.Fields("window", "forecast", "breakdowns") {
		return nil
	}
	r := &Rolling{Window: field.Count(n.Need("window")), Known: 1}
	if forecast := n.Get("forecast"); forecast != nil && forecast.Fields("error", "known") {
		r.ForecastError = field.UpTo(forecast.Need("error"), maxForecastError)
		r.Known = *cmp.Or(optional(forecast.Get("known"), field.Whole), &r.Known)
	}
	if breakdowns := n.Get("breakdowns"); breakdowns != nil && breakdowns.Fields("rate", "scale", "resource") {
		r.BreakdownResource = breakdowns.Get("resource").Text()
		r.BreakdownRate, r.BreakdownScale = field.UpTo(breakdowns.Need("rate"), 1), field.UpTo(breakdowns.Get("scale"), 1)
	}
	return r
}

func (r *Rolling) encode() (o tree.Object) {
	if r == nil {
		return nil
	}
	o.Put("window", r.Window)
	if r.ForecastError > 0 {
		o.Put("forecast", tree.Object{{Name: "error", Value: r.ForecastError}, {Name: "known", Value: r.Known}})
	}
	if r.BreakdownRate > 0 {
		breakdowns := tree.Object{{Name: "rate", Value: r.BreakdownRate}, {Name: "scale", Value: r.BreakdownScale}}
		breakdowns.Put("resource", r.BreakdownResource)
		o.Put("breakdowns", breakdowns)
	}
	return o
}

// historysOwn are the changes after which there would be no one history to look back on.
var historysOwn = []lotsize.ChangeKind{lotsize.ChangeAdvance, lotsize.ChangeFreeze, lotsize.ChangeStock, lotsize.ChangeAddItem, lotsize.ChangeRemoveItem}

// historysRules are likewise those that hindsight could only take for all periods or none.
var historysRules = []lotsize.ChangeKind{lotsize.ChangeRule, lotsize.ChangeAddResource, lotsize.ChangeRemoveResource, lotsize.ChangeAddRoute, lotsize.ChangeRemoveRoute}

func (e *Experiment) checkRolling() error {
	within := func(value, most float64) bool { return value >= 0 && value <= most }
	switch r := e.Rolling; {
	case r == nil:
		return nil
	case r.Window < 1 || r.Known < 0 || !within(r.ForecastError, maxForecastError) || !within(r.BreakdownRate, 1) || !within(r.BreakdownScale, 1):
		return fmt.Errorf("a setting is out of range in %+v", *r)
	case len(e.Nodes) > 0 && e.Runtime == Live:
		return errors.New("a rolling experiment with nodes needs runtime: simulated")
	case len(e.Nodes) > 0 && slices.ContainsFunc(e.Problem.Items, hasCostsByPeriod):
		return errors.New("with nodes, a history's costs and safety stock must be the same in every period, and it can have no max_stock, since the plant knows none of them")
	case slices.ContainsFunc(e.Faults, func(f fault.Fault) bool { return f.Kind == fault.KillNode && f.When.For == 0 }):
		return errors.New("a killed node must come back to hear of its demand: say after how long, with for")
	case r.BreakdownResource != "" && !slices.ContainsFunc(e.Problem.Resources, func(x lotsize.Resource) bool { return x.Name == r.BreakdownResource }):
		return fmt.Errorf("there is no resource %q to break down", r.BreakdownResource)
	case e.Problem.Frozen > 0:
		return errors.New("the problem has frozen periods, and a history must have all of its periods still to run")
	}
	labelled := e.FirmThroughLabel != ""
	for i, f := range e.Faults {
		labelled = labelled || f.Target.PeriodLabel != "" || f.Change != nil && f.Change.PeriodLabel+f.Change.ThroughLabel != ""
		if f.Change != nil && slices.Contains(historysOwn, f.Change.Kind) {
			return fmt.Errorf("faults[%d] is of the kind %s, but the history gives the items, the stock and the periods that have run", i, f.Kind)
		}
		if f.Change != nil && (slices.Contains(historysRules, f.Change.Kind) || f.Change.Cost == "shortfall_cost") {
			return fmt.Errorf("faults[%d] would %s, but a history keeps its rules, shortfall costs, routes and resources", i, f.Change)
		}
	}
	if labelled && history.Unlabelled(e.Problem, e.Rolling.Window) {
		return errors.New("the problem's labels skip or repeat a period, so name periods by number")
	}
	return nil
}

func hasCostsByPeriod(it lotsize.Item) bool {
	return max(len(it.UnitCost), len(it.SetupCost), len(it.HoldingCost), len(it.BackorderCost), len(it.SafetyStock)) > 1 || len(it.MaxStock) > 0 ||
		slices.ContainsFunc(it.Routes, func(route lotsize.Route) bool { return max(len(route.UnitCost), len(route.SetupCost)) > 1 })
}

// roll runs the window's first period, unless a change has ended the rest.
func (t *trial) roll() error {
	t.changing.Lock()
	defer t.changing.Unlock()
	if settled, _ := t.engine.Settled(); !settled {
		return nil
	}
	detail, err := t.history.Run(t.wholePlan(), func(changes []lotsize.Change) (*lotsize.Problem, error) {
		err := t.submit(changes...)
		return t.wholePlan().Problem, err
	})
	if errors.Is(err, actors.ErrGaveUp) {
		// The run's outcome says so.
		return nil
	}
	t.progress()
	t.mu.Lock()
	defer t.mu.Unlock()
	t.record(Entry{What: "roll", Detail: detail})
	return err
}

// realise puts all that was made in the place of the last window's plan. It needs the lock.
func (t *trial) realise(outcome Outcome, reason string) (Outcome, string, *lotsize.Plan) {
	plan := t.history.Made()
	plan.Strategy = t.engine.Plan().Strategy
	t.checker.Made(plan)
	t.measured.Rolling = &Realised{
		Periods: t.history.Played(), Breakdowns: t.history.Breakdowns, Cost: plan.Cost.Total,
		FillRate: history.FillRate(plan), LotsMoved: t.measured.LotsMoved,
	}
	if (outcome == Converged || outcome == Degraded) && t.history.Degraded > 0 {
		outcome, reason = Degraded, fmt.Sprintf("%d of the periods ran on a plan that did without an agent", t.history.Degraded)
	}
	return outcome, reason, plan
}

func (r *Realised) lookBack(ctx context.Context, e *Experiment, happened *lotsize.Problem) error {
	opts := e.EngineOptions()
	opts.Supervision.Watchdog = off
	plan, err := actors.Plan(ctx, happened, opts)
	if err = cmp.Or(err, ctx.Err()); err == nil {
		r.HindsightCost, r.OverHindsight = plan.Cost.Total, increase(r.Cost, plan.Cost.Total)
	}
	return err
}
