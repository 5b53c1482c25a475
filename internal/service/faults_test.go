package service

import (
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/lotsize"
)

func told(p *Plant, text string) func() bool {
	return func() bool {
		return slices.ContainsFunc(p.Health().Events, func(e Event) bool { return strings.Contains(e.Text, text) })
	}
}

func TestCrashesAtRestLeaveThePlan(t *testing.T) {
	p := started(t, Options{AllowFaults: true})
	must(t, p.Inject(faults(t, "{kind: crash, target: liquid, fraction: 0.5}")))
	eventually(t, "the restarts", told(p, "12 agents crashed, and 12 restarted"))
	equal(t, "revision", p.Current().Revision, 1)
	equal(t, "next plan", change(t, p, addCapacity(4, -100)).After.Items, change(t, started(t, Options{}), addCapacity(4, -100)).After.Items)
}

func TestALostAgentDegradesThePlanUntilTheNextStart(t *testing.T) {
	for _, strategy := range []actors.Strategy{actors.Paper, actors.Standing, actors.Refined} {
		dir, engine := t.TempDir(), actors.Options{Strategy: strategy}
		state := opened(t, dir)
		p := started(t, Options{State: state, Engine: engine})
		whole := p.Current().Plan
		p.Engine().Strike(protocol.BufferAt(2), actors.Loss)
		eventually(t, "a degraded plan", func() bool { return p.Current().Plan.Status == lotsize.Degraded })
		plan := p.Current().Plan
		equal(t, "load of the lost period", plan.Problem.Load(plan)[2], 0)

		must(t, errors.Join(p.Close(), state.Close()))
		p = started(t, Options{State: opened(t, dir), Engine: engine})
		eventually(t, "a new plan, unasked", func() bool { return p.Current().Revision == 3 })
		healed := p.Current().Plan
		equal(t, "status and losses", []any{healed.Status, len(healed.Lost)}, []any{lotsize.Converged, 0})
		most := 1.01 * whole.Cost.Total
		if strategy == actors.Paper {
			// Its grants are final, so only what went unmet can take the room.
			most = plan.Cost.Total
		}
		if load := healed.Problem.Load(healed)[2]; load == 0 || healed.Cost.Total >= most {
			t.Errorf("%s: a load of %v, and a cost of %v where it was %v", strategy, load, healed.Cost.Total, whole.Cost.Total)
		}
	}
}

func TestAnEngineThatGivesUpIsReplacedOnlySoOften(t *testing.T) {
	p := started(t, Options{})
	giveUp := func() *actors.Engine {
		old := p.Engine()
		old.Strike(protocol.Agent{}, actors.Loss)
		return old
	}
	for i := range mostGiveUps {
		old := giveUp()
		eventually(t, "a new engine", func() bool { return p.Engine() != old })
		equal(t, "capacity", change(t, p, addCapacity(1, 1)).After.Problem.Capacity[0], float64(201+i))
	}
	giveUp()
	<-p.Done()
	if err := p.Close(); !errors.Is(err, actors.ErrGaveUp) {
		t.Errorf("got %v", err)
	}
}

func TestAChangeDuringWhichTheEngineGivesUpIsNotApplied(t *testing.T) {
	p := started(t, Options{AllowFaults: true})
	must(t, p.Inject(faults(t, "{kind: loss, target: coordinator, rate: 1}")))
	if _, err := p.Change(t.Context(), addCapacity(4, -100)); !errors.Is(err, ErrUnavailable) {
		t.Fatalf("got %v", err)
	}
	equal(t, "capacity after a retry", change(t, p, addCapacity(4, -100)).After.Problem.Capacity[3], 100)
}

func TestALapIsUndoneButAUsersChangeStays(t *testing.T) {
	// The test plays the laps itself, so that it knows where they stand.
	p := started(t, Options{Loop: &Loop{Pause: time.Hour, Faults: faults(t,
		"{kind: capacity, period: 4, scale: 0.5, at_round: 2}, {kind: loss, target: buffer, period: 6, at_round: 1}")}})
	plain := started(t, Options{})
	for number := range 3 {
		p.inTurn(func() { p.beginLap(number) })
		eventually(t, "the experiment's plan", func() bool { return capacity(p)[3] == 100 && p.Current().Plan.Status == lotsize.Degraded })
		if number == 1 {
			change(t, p, addCapacity(2, -50))
			change(t, plain, addCapacity(2, -50))
		}
		p.inTurn(func() { p.undoLap(number) })
		equal(t, "problem", string(p.Current().ProblemJSON), string(plain.Current().ProblemJSON))
		equal(t, "plan", p.Current().Plan.Items, plain.Current().Plan.Items)
		equal(t, "status", p.Current().Plan.Status, lotsize.Converged)
	}
}

func TestLapsGoOnThoughTheEngineGivesUp(t *testing.T) {
	p := started(t, Options{Loop: &Loop{Faults: faults(t, "{kind: loss, target: coordinator, at_round: 1}")}})
	eventually(t, "ten laps", told(p, "Undid lap 10;"))
	must(t, p.Close())
}
