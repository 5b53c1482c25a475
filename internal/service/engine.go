package service

import (
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

// A plant stops if its engines give up more than mostGiveUps times within giveUpWindow.
const (
	mostGiveUps  = 5
	giveUpWindow = time.Minute
)

// retryEvery is how often a plan that could not be stored is tried again.
const retryEvery = time.Second

// An engine is one life of the plant's agents.
type engine struct {
	*actors.Engine
	// injector is nil unless the options ask for faults.
	injector *fault.Injector
	// settled is the plan at which they last came to rest.
	settled atomic.Pointer[lotsize.Plan]
	// started is the Engine, for events, which may come before Start has returned.
	started atomic.Pointer[actors.Engine]
	// healing is set until a plan that was made without some agents has been replanned with them.
	healing bool
	// resumed is the revision whose run was last taken up unasked.
	resumed uint64
}

func (e *engine) close() {
	if e.injector != nil {
		e.injector.Clear()
	}
	e.Close()
}

// resume starts an engine from the stored plan, if there is one.
func (p *Plant) resume() error {
	if stored := p.Current(); stored != nil {
		return p.startEngine(stored.Plan.Problem, stored)
	}
	return p.startEngine(p.first, nil)
}

// startEngine ends the engine at work, and starts one that takes up a snapshot of the
// problem, or plans it afresh.
func (p *Plant) startEngine(problem *lotsize.Problem, from *Snapshot, faults ...fault.Fault) (err error) {
	if old := p.engine.Load(); old != nil {
		old.close()
	}
	e, opts := new(engine), p.opts.Engine
	if opts.Calm = p.opts.Calm.in(problem); from != nil {
		// A replan with nodes would hold the turn until all had joined, so finishRun heals those.
		opts.From, e.healing = from.Plan, from.Plan.Status == lotsize.Degraded && !p.Shared()
	}
	if p.opts.AllowFaults || p.opts.Loop != nil {
		e.injector = p.newInjector(e)
		e.injector.Add(faults...)
		opts.Faults = e.injector
	}
	opts.OnEvent = func(event actors.Event) { p.observe(e, event) }
	if e.Engine, err = actors.Start(problem, opts); err != nil {
		return err
	}
	if e.started.Store(e.Engine); e.injector != nil {
		e.injector.Attach(e.Engine)
	}
	p.engine.Store(e)
	p.opts.Metrics.Watch(e.Engine)
	if p.opts.Partner != nil {
		p.opts.Partner.Attach(e.Engine, from)
	}
	return nil
}

func (p *Plant) observe(e *engine, event actors.Event) {
	if p.opts.Engine.OnEvent != nil {
		p.opts.Engine.OnEvent(event)
	}
	if e.injector != nil {
		defer e.injector.Observe(event)
	}
	switch event := event.(type) {
	case actors.Crashed:
		p.journal.crashed(e.name(event.Agent))
	case actors.Restarted:
		p.journal.restarted()
	case actors.Lost:
		if !p.Shared() || !p.opts.Partner.WithNode(event) {
			p.notef(Failed, "Lost %s for good: %v", e.name(event.Agent), event.Cause)
		}
		p.wakeKeeper()
	case actors.Published:
		if event.Settled {
			e.settled.Store(event.Plan)
			p.wakeKeeper()
		}
		return // The metrics hear of a plan once it is stored.
	}
	p.opts.Metrics.Observe(event)
}

func (p *Plant) wakeKeeper() {
	select {
	case p.news <- struct{}{}:
	default:
	}
}

// keep looks after what happens between requests: the first plan, the replan
// after an agent is lost or a firm joins, and an engine that gives up.
func (p *Plant) keep() {
	if p.opts.Await != nil && p.Current() == nil {
		var err error
		if p.first, err = p.opts.Await(p.life); err != nil {
			p.end(err)
			return
		}
		// Nobody else takes a turn before the first plan.
		p.rollBack()
	}
	retry := time.NewTicker(retryEvery)
	defer retry.Stop()
	for {
		select {
		case <-p.news:
		case <-retry.C:
		case <-p.Done():
			return
		}
		if p.take(p.life, p.turn) != nil {
			return
		}
		p.catchUp()
		p.finishRun()
		p.endTurn()
	}
}

// finishRun goes on with a run that was cut short, once its plan is stored. It does so once
// for a revision, and without the time limit, so it cannot loop. The turn must be held.
func (p *Plant) finishRun() {
	e, current := p.engine.Load(), p.Current()
	if current == nil || current.Revision == e.resumed || p.life.Err() != nil {
		return
	}
	if plan := e.settled.Load(); plan != nil && samePlan(plan, current.Plan) && e.Resume() {
		e.resumed = current.Revision
		p.notef(Planned, "Going on from the %s plan, with no time limit", plan.Status)
	}
}

// catchUp brings the engine and the stored plan in line. The turn must be held.
func (p *Plant) catchUp() {
	p.noteNodes()
	e, current := p.engine.Load(), p.Current()
	summary := "The agents settled on a new plan"
	if current == nil {
		summary = "The first plan"
	} else if e.healing {
		summary, e.healing = "The lost agents are back", false
		// What the loss pushed aside may lie anywhere. A failure shows in Settled.
		_, _, _ = p.replan(p.life, e.Engine, Request{Scope: actors.Full})
	}
	if _, err := e.Settled(); err != nil {
		p.replaceEngine(err)
		return
	}
	plan := e.settled.Load()
	if plan == nil || plan.Problem != e.Problem() || current != nil && samePlan(plan, current.Plan) {
		return
	}
	err := p.commitPlan(plan, summary, true)
	switch {
	case err == nil && current == nil:
		p.notef(Planned, "Made the first plan in %s, at a cost of %s", report.Seconds(plan.Stats.Seconds), report.Money(plan.Cost.Total))
	case err == nil:
		p.notef(Planned, "%s (%s), at a cost of %s", summary, plan.Status, report.Money(plan.Cost.Total))
	case current == nil:
		p.end(err)
	}
}

func samePlan(a, b *lotsize.Plan) bool {
	return a == b || a.Problem == b.Problem && a.Status == b.Status && CostOf(a).NoTotal == CostOf(b).NoTotal && slices.Equal(a.Lost, b.Lost) &&
		slices.EqualFunc(a.Items, b.Items, sameLots)
}

// replaceEngine answers an engine that gave up.
func (p *Plant) replaceEngine(cause error) {
	p.giveUps = slices.DeleteFunc(p.giveUps, func(then time.Time) bool { return time.Since(then) > giveUpWindow })
	// An experiment may mean to make it give up.
	if p.lap == nil {
		p.giveUps = append(p.giveUps, time.Now())
	}
	if len(p.giveUps) > mostGiveUps {
		p.end(fmt.Errorf("the agents were restarted %d times within %s, and then: %w", mostGiveUps, giveUpWindow, cause))
		return
	}
	p.notef(Failed, "Restarting all agents from the stored plan: %v", cause)
	p.rollBack()
}

// rollBack drops whatever the engine has that is not stored.
func (p *Plant) rollBack() {
	if err := p.resume(); err != nil {
		p.end(err)
	}
}
