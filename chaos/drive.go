package chaos

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/invariant"
	"github.com/spillover-engine/spillover/supervision"
)

const (
	// livePoll is how often a live run is looked at.
	livePoll = 500 * time.Microsecond
	// stepsPerLook is how far a busy simulation runs between looks at its limits.
	stepsPerLook = 1024
	// stall is how long a run may make no progress, beside the waits that its experiment sets.
	stall = 10 * time.Second
	// hangsInAStep is how many hangs by chance, one after another, one step may have to outlast.
	hangsInAStep = 12
	// nodeStall allows for a plant's own wait for a silent node.
	nodeStall = 2 * time.Minute
)

// drive runs the engine until it is at rest, or it is plain that it will not be.
func (t *trial) drive(ctx context.Context) (outcome Outcome, reason string, err error) {
	// Whoever sets a timeout has said how long to wait, with or without progress.
	limit, patience := cmp.Or(t.Timeout, DefaultTimeout), t.patience()
	if outcome, reason, err = t.await(ctx, limit, max(patience, t.Timeout)); outcome != Stuck || err != nil {
		return outcome, reason, err
	}
	hindered := len(t.injector.Faults()) > 0
	t.injector.Clear()
	t.progress()
	t.mu.Lock()
	t.record(Entry{What: "timeout", Detail: "the faults are stopped: " + reason})
	t.mu.Unlock()
	outcome, then, err := t.await(ctx, t.clock.Now()+max(limit, 2*patience), patience)
	if outcome != Converged {
		return outcome, then, err
	}
	if hindered {
		reason += "; it settled once the faults were stopped"
	}
	return TimedOut, reason, nil
}

func (t *trial) await(ctx context.Context, deadline, patience time.Duration) (Outcome, string, error) {
	for ; ctx.Err() == nil; t.advance(deadline) {
		settled, err := t.engine.Settled()
		now := t.clock.Now()
		switch {
		case err != nil:
			return GaveUp, err.Error(), nil
		case settled && t.repeat(actors.Round{}):
		case settled && t.history != nil && !t.history.Over() && !t.injector.Busy() && t.steady():
			if err := t.roll(); err != nil {
				return "", "", err
			}
		case settled && t.atRest() && (t.history == nil || t.history.Over()):
			return Converged, "", nil
		case now >= deadline:
			return Stuck, fmt.Sprintf("the run had not settled after %s", Time(now)), nil
		case now-time.Duration(t.moved.Load()) >= patience:
			return Stuck, fmt.Sprintf("the run made no progress for %s%s", Time(patience), t.absentees()), nil
		}
	}
	return "", "", ctx.Err()
}

func (t *trial) advance(deadline time.Duration) {
	if t.scheduler == nil {
		time.Sleep(livePoll)
		return
	}
	skip := min(deadline-t.clock.Now(), time.Second)
	t.scheduler.Step(max(skip, 0))
	for n := stepsPerLook; n > 0 && t.scheduler.Busy(); n-- {
		t.scheduler.Step(0)
	}
}

func (t *trial) progress() { t.moved.Store(int64(t.clock.Now())) }

// patience is how long a sound run can go without progress.
func (t *trial) patience() time.Duration {
	p := t.Supervision
	longest := max(p.MaxBackoff, 50*p.Backoff)
	if p.MaxBackoff < 0 {
		longest = time.Hour
	}
	hangs := 1
	for _, f := range t.Faults {
		longest = max(longest, f.When.Time+f.When.For+f.Max)
		if f.Kind == fault.Hang && f.When.Rate > 0 {
			hangs = hangsInAStep
		}
	}
	if t.cluster != nil {
		longest += nodeStall + t.Grace
	}
	return stall + longest + time.Duration(2*hangs)*max(cmp.Or(p.Watchdog, 5*time.Second), 0)
}

// atRest reports whether a settled plant has nothing more coming to it. In a
// live run things move while it looks, so it looks at their causes first and last.
func (t *trial) atRest() bool {
	quiet := func() bool {
		settled, _ := t.engine.Settled()
		return settled && !t.injector.Pending() && !t.clock.Busy() && t.steady()
	}
	if !quiet() {
		return false
	}
	return t.absentees() == "" && quiet()
}

// absentees describes the agents that were hit and have not come back.
func (t *trial) absentees() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.recovery.down) == 0 {
		return t.unannounced()
	}
	// One that was removed, or lost with its owner, has no event of its own.
	absent := slices.DeleteFunc(t.engine.Agents(), func(agent protocol.Agent) bool {
		_, down := t.recovery.down[agent]
		return !down
	})
	switch len(absent) {
	case 0:
		return t.unannounced()
	case 1:
		return fmt.Sprintf(", and %s is not back", t.describe(absent[0]))
	}
	return fmt.Sprintf(", and %s and %d more are not back", t.describe(absent[0]), len(absent)-1)
}

// unannounced describes those that went down with a sibling or a supervisor, which no event tells.
func (t *trial) unannounced() string {
	for role, states := range t.engine.Census().Agents {
		if down := states[supervision.Down]; down > 0 {
			return fmt.Sprintf(", and %d of the role %s are not back", down, protocol.Role(role))
		}
	}
	return ""
}

// conclude makes the last checks, once the actors have ended.
func (t *trial) conclude(outcome Outcome, reason string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	plan := t.engine.Plan()
	if t.measured.Crashes == 0 {
		t.checker.Judge(&invariant.NoPanic, "")
	}
	switch {
	case outcome == GaveUp:
	case outcome == Stuck:
		t.checker.Judge(&invariant.Settles, "with the faults stopped, "+reason)
	case t.cluster != nil:
		t.checker.Judge(&invariant.Settles, "")
		plan = t.wholePlan()
		t.checker.Plan(actors.Published{Plan: t.withoutEstimates(plan), Settled: true})
	default:
		t.checker.Judge(&invariant.Settles, "")
		t.checkRest()
	}
	if outcome == Converged && len(plan.Lost) > 0 {
		outcome, reason = Degraded, fmt.Sprintf("the plan does without %d of its agents", len(plan.Lost))
		if t.cluster != nil {
			reason += ": " + plan.Lost[0].Reason
		}
	}
	if t.history != nil {
		outcome, reason, plan = t.realise(outcome, reason)
	}
	t.recovery.settled(t.now())
	t.measured.Outcome, t.measured.Reason, t.measured.Plan, t.measured.Messages = outcome, reason, plan, t.engine.Census().Messages
	if outcome == GaveUp || outcome == Stuck {
		t.measured.Duration = t.now()
	}
}

func (t *trial) checkRest() {
	rest := invariant.Rest{Plan: t.engine.Plan(), Resources: t.engine.Resources()}
	_, rest.Owners = t.engine.Owners()
	rest.Liquids, rest.Buffers = t.engine.Holdings()
	t.checker.Rest(rest)
}
