package draw

import (
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
)

func (d dice) span() time.Duration {
	return pick(d, 20*time.Microsecond, 300*time.Microsecond, 3*time.Millisecond, 30*time.Millisecond)
}

func (d dice) trigger(e *chaos.Experiment) (t fault.Trigger) {
	switch d.IntN(8) {
	case 0, 1:
	case 2:
		t.Time = time.Duration(d.roll(300)) * pick(d, 2*time.Microsecond, 50*time.Microsecond)
	case 3, 4:
		return fault.Trigger{Settled: true}
	default:
		t.Round = pick(d, 1, 1, 2, 2, 3, 4, 6)
	}
	if e.Strategy == actors.Refined && d.oneIn(3) {
		t.Phase = pick(d, fault.Search, fault.Search, fault.Auction)
	}
	return t
}

func (d dice) target(e *chaos.Experiment) (t fault.Target) {
	if !d.oneIn(3) {
		role := pick(d, protocol.Coordinator, protocol.Buffer, protocol.Buffer, protocol.Owner, protocol.Owner, protocol.Liquid, protocol.Liquid)
		t.Roles = []protocol.Role{role}
		if role >= protocol.Owner && d.oneIn(4) {
			t.Item = pick(d, e.Problem.Items...).Name
		}
		if item := pick(d, e.Problem.Items...); role == protocol.Buffer && len(item.Routes) > 0 && d.oneIn(4) {
			t.Item, t.Route = pick(d, "", item.Name), d.anyRoute(&item)
		} else if role == protocol.Buffer {
			t.Resource = d.someResource(e.Problem)
		}
		if (role == protocol.Buffer || role == protocol.Liquid) && d.oneIn(4) {
			t.Period, t.PeriodLabel = d.period(e.Problem, d.roll(e.Problem.Horizon()))
		}
	}
	switch d.IntN(4) {
	case 0:
		t.Count = d.roll(3)
	case 1:
		t.Fraction = pick(d, 0.2, 0.5)
	}
	return t
}

func (d dice) failure(e *chaos.Experiment) fault.Fault {
	f := fault.Fault{Target: d.target(e), When: d.trigger(e), Kind: pick(d, fault.Crash, fault.Crash, fault.Crash, fault.Crash,
		fault.CrashLoop, fault.Hang, fault.Loss, fault.Drop, fault.Drop, fault.Duplicate, fault.Delay, fault.Reorder, fault.Partition)}
	switch f.Kind {
	case fault.Crash, fault.Hang:
		if d.oneIn(2) {
			f.When.Rate, f.When.Times = pick(d, 0.01, 0.05, 0.2), pick(d, 0, 0, 3, 30)
		}
		if f.Kind == fault.Crash {
			f.Point = pick(d, actors.Unharmed, actors.Unharmed, actors.CrashBefore, actors.CrashAfterState, actors.CrashAfterSend)
		}
	case fault.Loss:
		// Losing the coordinator ends a run, and shows little.
		f.Target = fault.Target{Roles: []protocol.Role{pick(d, protocol.Buffer, protocol.Owner, protocol.Liquid)}, Count: d.roll(2)}
		if d.oneIn(2) {
			f.Target.Count, f.When.Rate, f.When.Times = 0, 0.05, d.roll(2)
		}
	case fault.CrashLoop:
		f.When.Times = pick(d, 2, 4, 10)
	case fault.Partition:
		f.When.For = d.span()
		if f.Target.Count == 0 {
			f.Target.Fraction = 0.5
		}
	default:
		f.When.Rate = pick(d, 0.02, 0.1, 0.3)
		if d.oneIn(4) {
			f.When.Rate, f.When.For = pick(d, 0.7, 1), d.span()
		}
		if f.Kind != fault.Drop && !d.oneIn(4) {
			f.Max = d.span()
		}
	}
	return f
}
