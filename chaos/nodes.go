package chaos

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/cluster"
	"github.com/spillover-engine/spillover/lotsize"
)

// A harmable cluster takes all that a node's fault says, and knows when its nodes are in step.
type harmable interface {
	Harm(fault.Fault) (undo func() error, err error)
	// Steady reports whether every node has joined, or has been given up for lost.
	Steady() bool
}

func (e *Experiment) checkNodes() error {
	switch {
	case slices.Contains(e.Nodes, fault.Plant):
		return fmt.Errorf("%q names the plant's own process, and no firm", fault.Plant)
	case len(slices.Compact(slices.Sorted(slices.Values(e.Nodes)))) < len(e.Nodes):
		return errors.New("each node needs a name of its own")
	case e.Grace != 0 && (len(e.Nodes) == 0 || e.Runtime == Live || e.Grace < time.Second):
		return errors.New("grace needs nodes, runtime: simulated, and at least 1s")
	case e.Runtime == Live && slices.ContainsFunc(e.Faults, func(f fault.Fault) bool { return f.Node == fault.Plant }):
		return errors.New("a live run's plant is this very process: to kill or pause it, use runtime: simulated")
	}
	return nil
}

func (t *trial) launch(ctx context.Context, problem *lotsize.Problem, opts actors.Options) (Cluster, error) {
	if t.scheduler == nil {
		return t.opts.Launch(ctx, problem, t.Nodes, opts)
	}
	return cluster.Start(t.scheduler, cluster.Options{Problem: problem, Firms: t.Nodes, Grace: t.Grace, Engine: opts, OnRestart: t.restarted})
}

// restarted follows the plant to its new engine, which is about to be asked for some changes again.
func (t *trial) restarted(engine *actors.Engine, again []lotsize.Change, upset int) {
	t.engine, t.measured.Upset = engine, t.measured.Upset+upset
	t.step.Store(0)
	t.progress()
	clear(t.recovery.down)
	// The calm of an earlier problem was accepted, and a label's can only have come nearer.
	_ = t.keepFirm(engine.Problem(), again)
	if t.injector.Reattach(engine); t.opts.OnStart != nil {
		t.opts.OnStart(engine)
	}
}

func (t *trial) harm(f fault.Fault) (undo func() error, err error) {
	if c, ok := t.cluster.(harmable); ok {
		return c.Harm(f)
	}
	if f.Kind == fault.SlowLink || f.Direction != "" {
		return nil, errors.New("this launcher can only kill, pause or wholly cut off a node")
	}
	return t.cluster.Disturb(f.Kind, f.Node)
}

func (t *trial) steady() bool {
	c, ok := t.cluster.(harmable)
	return !ok || c.Steady()
}

// wholePlan returns the engine's plan, with a problem that has no stubs.
func (t *trial) wholePlan() *lotsize.Plan {
	plan := t.engine.Plan()
	if t.cluster != nil {
		plan = new(*plan)
		plan.Problem = t.cluster.Problem()
	}
	return plan
}

// withoutEstimates leaves out what a lost firm could not say: its cost once the periods have changed.
func (t *trial) withoutEstimates(plan *lotsize.Plan) *lotsize.Plan {
	rolled := plan.Problem.Elapsed != t.Problem.Elapsed || plan.Problem.Horizon() != t.Problem.Horizon()
	if len(plan.Lost) == 0 || plan.Problem.Frozen == 0 && !rolled {
		return plan
	}
	plan = new(*plan)
	plan.OmittedCosts, plan.Items = append(slices.Clip(plan.OmittedCosts), "total"), slices.Clone(plan.Items)
	for i := range plan.Items {
		// Stock to spare is no part of net demand, and may serve a new period's.
		plan.Items[i].UnmetOmitted = rolled && plan.Problem.Items[i].InitialStock > 0
	}
	return plan
}
