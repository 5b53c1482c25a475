package chaos

import (
	"errors"
	"fmt"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/chaos/internal/invariant"
	"github.com/spillover-engine/spillover/supervision"
)

// violationsKept is how many violations of one invariant are listed. The rest are counted.
const violationsKept = 5

func (t *trial) observe(event actors.Event) {
	<-t.started
	if published, is := event.(actors.Published); is && published.Settled && t.Expect.Throughout {
		t.keepRest(published.Plan)
	}
	t.mu.Lock()
	now := t.now()
	switch event := event.(type) {
	case actors.Round:
		t.beginRound(event)
	case actors.Published:
		t.published(now, event)
	case actors.Crashed:
		t.crashed(now, event)
	case actors.Restarted:
		t.measured.Restarts++
		t.recovery.restarted(now, event)
		t.record(Entry{What: "restarted", Agent: t.describe(event.Agent), Detail: "after " + Time(event.Downtime).String()})
		t.whenSettled(func() { t.recovery.movedOn(t.now()) })
	case actors.Lost:
		t.measured.Lost++
		t.progress()
		t.recovery.lost(now, event.Agent)
		t.record(Entry{What: "lost", Agent: t.describe(event.Agent), Detail: event.Cause.Error()})
	}
	if t.opts.OnEvent != nil {
		t.opts.OnEvent(now, event)
	}
	t.mu.Unlock()

	t.injector.Observe(event)
	if round, is := event.(actors.Round); is {
		for t.repeat(round) {
			// Several changes may have landed in one round.
		}
	}
}

func (t *trial) whenSettled(do func()) {
	if settled, _ := t.engine.Settled(); settled {
		do()
	}
}

func (t *trial) beginRound(round actors.Round) {
	phase := fault.Auction
	if round.Searching {
		phase = fault.Search
	}
	t.round, t.rounds[""] = round, round.Number
	t.rounds[phase]++
	t.record(Entry{What: "round", Detail: string(phase)})
}

func (t *trial) published(now Time, event actors.Published) {
	plan := event.Plan
	t.measured.Costs, t.measured.Duration = append(t.measured.Costs, CostPoint{now, plan.Cost.Total}), now
	entry := Entry{What: "plan", Detail: fmt.Sprintf("costs %.2f", plan.Cost.Total)}
	if event.Settled {
		entry.What = "settled"
		t.recovery.settled(now)
	}
	t.record(entry)
	if event.Replanned {
		t.measured.LotsMoved += plan.Replan.LotsMoved
	}
	if event.Replanned && plan.Replan.Agents > 0 {
		t.measured.Affected = max(t.measured.Affected, float64(plan.Replan.Affected)/float64(plan.Replan.Agents))
	}
	if t.cluster != nil {
		t.checker.Stubbed(event)
	} else {
		t.checker.Plan(event)
	}
	if t.scheduler == nil {
		return
	}
	for _, part := range plan.Items {
		t.trace.addLots(part.Production)
		for _, route := range part.Routes {
			t.trace.addLots(route.Production)
		}
	}
	// Only on one thread can the agents' records be read while they are alive.
	if event.Settled && t.cluster == nil {
		t.clock.After(0, func() { t.whenSettled(t.checkRest) })
	}
}

func (t *trial) crashed(now Time, event actors.Crashed) {
	t.measured.Crashes++
	t.recovery.fell(now, event.Agent)
	t.record(Entry{What: "crashed", Agent: t.describe(event.Agent), Detail: event.Cause.Error()})
	complaint := ""
	if !errors.Is(event.Cause, actors.ErrInjected) && !errors.Is(event.Cause, supervision.ErrHung) {
		complaint = fmt.Sprintf("%s crashed by itself: %v", t.describe(event.Agent), event.Cause)
	}
	t.checker.Judge(&invariant.NoPanic, complaint)
}

func (t *trial) hit(hit fault.Hit) {
	t.mu.Lock()
	defer t.mu.Unlock()
	now, firing := t.now(), &t.measured.Faults[hit.Index]
	if firing.Count++; firing.Count == 1 {
		firing.First = now
		t.progress()
	}
	if firing.Last = now; hit.Message != nil {
		t.lastHit = t.passed
	}
	t.recovery.hit(now, &firing.Fault, hit)
	if lasts := firing.Fault.When.For; lasts > 0 && isOutage(hit.Kind) {
		t.clock.After(lasts, t.healed)
	}
	if t.opts.OnEntry != nil || t.journal.wants(string(hit.Kind)) {
		t.record(t.describeHit(&firing.Fault, hit))
	} else {
		t.journal.add(Entry{What: string(hit.Kind)})
	}
	if t.opts.OnHit != nil {
		t.opts.OnHit(now, hit)
	}
}

func (t *trial) healed() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.whenSettled(func() { t.recovery.movedOn(t.now()) })
}

func (t *trial) describeHit(f *fault.Fault, hit fault.Hit) Entry {
	entry := Entry{What: string(hit.Kind), Fault: hit.Index + 1}
	switch {
	case f.Change != nil:
		entry.Detail = f.Change.String()
	case f.Kind.OnNode():
		entry.Agent = fmt.Sprintf("node %q", f.Node)
	case hit.Agents > 1:
		entry.Agent = fmt.Sprintf("%s and %d more", t.describe(hit.Agent), hit.Agents-1)
	default:
		entry.Agent = t.describe(hit.Agent)
	}
	if hit.Message != nil {
		entry.Detail = t.nameMessage(hit.Message)
	} else if f.When.For > 0 {
		entry.Detail = "for " + f.When.For.String()
	}
	return entry
}

func (t *trial) miss(index int, reason error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.measured.Faults[index].Missed = reason.Error()
	t.record(Entry{What: "missed", Fault: index + 1, Detail: reason.Error()})
}

// broken is called by the checker, and so under the lock.
func (t *trial) broken(promise *invariant.Invariant, message string) {
	if t.violations[promise]++; t.violations[promise] <= violationsKept {
		t.measured.Violations = append(t.measured.Violations, Violation{promise.Name, t.now(), t.round.Number, message})
		t.record(Entry{What: "violation", Detail: promise.Name + ": " + message})
	}
}
