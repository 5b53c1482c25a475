package service

import (
	"errors"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/internal/report"
	"github.com/spillover-engine/spillover/lotsize"
)

const (
	// longestLap ends an experiment whose faults never let the plant rest.
	longestLap = 2 * time.Minute
	restPoll   = 20 * time.Millisecond
)

// A Loop is an experiment to play again and again. Each lap plans afresh under
// the faults, and then puts the plant back as it was.
type Loop struct {
	Faults []fault.Fault
	// Scope is that of the changes among the faults.
	Scope actors.Scope
	// Pause comes before each lap, and before it is undone.
	Pause time.Duration
}

// A lap is the plan to go back to, and the requests that came after it.
type lap struct {
	from     *Snapshot
	requests []Request
}

// play runs laps until the plant stops.
func (p *Plant) play() {
	for number := 1; p.pause(p.opts.Loop.Pause); number++ {
		p.inTurn(func() { p.beginLap(number) })
		for began := time.Now(); time.Since(began) < longestLap && p.pause(restPoll); {
			e := p.engine.Load()
			if rest, _ := e.Settled(); rest && !e.injector.Pending() {
				break
			}
		}
		p.pause(p.opts.Loop.Pause)
		p.inTurn(func() { p.undoLap(number) })
	}
}

// pause reports whether the plant still runs.
func (p *Plant) pause(d time.Duration) bool {
	select {
	case <-time.After(d):
	case <-p.Done():
	}
	return p.life.Err() == nil
}

// inTurn waits for as long as it takes, and skips the work only if the plant stops.
func (p *Plant) inTurn(work func()) {
	p.awaitPlan(p.life)
	if p.take(p.life, p.turn) == nil {
		defer p.endTurn()
		p.catchUp()
		work()
	}
}

func (p *Plant) beginLap(number int) {
	p.lap = &lap{from: p.Current()}
	p.notef(Injected, "Lap %d of the experiment: planning afresh under %s", number, report.Count(len(p.opts.Loop.Faults), "fault"))
	if err := p.startEngine(p.lap.from.Plan.Problem, nil, p.opts.Loop.Faults...); err != nil {
		p.end(err)
	}
}

func (p *Plant) undoLap(number int) {
	plan, err := p.replay(p.lap)
	p.lap = nil
	if err == nil && !samePlan(plan, p.Current().Plan) {
		err = p.commitPlan(plan, "Undid a lap of the experiment", false)
	}
	if err != nil {
		p.end(err)
		return
	}
	p.notef(Planned, "Undid lap %d; the cost is %s", number, report.Money(plan.Cost.Total))
}

// replay goes back to the plan before a lap, with all its agents, and applies
// the users' requests since then again.
func (p *Plant) replay(l *lap) (*lotsize.Plan, error) {
	if err := p.startEngine(l.from.Plan.Problem, l.from); err != nil {
		return nil, err
	}
	for _, r := range l.requests {
		if _, err := p.Engine().Wait(p.life); err != nil {
			return nil, err
		}
		_, _, err := p.replan(p.life, p.Engine(), r)
		if _, refused := errors.AsType[*lotsize.InputError](err); refused {
			p.notef(Failed, "Undid a change that rested on the experiment's: %v", err)
		}
	}
	return p.Engine().Wait(p.life)
}
