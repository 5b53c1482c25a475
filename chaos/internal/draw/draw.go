// Package draw makes random experiments on small plants.
package draw

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos"
	"github.com/spillover-engine/spillover/chaos/fault"
	"github.com/spillover-engine/spillover/supervision"
)

// timeout ends faults that are too harsh to settle under, so that the run can show that it settles without them.
const timeout = 2 * time.Second

// dice draw only what their strategy takes.
type dice struct {
	*rand.Rand
	strategy actors.Strategy
	// rules is set if items are to have some.
	rules bool
}

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

// roll throws a die with so many sides.
func (d dice) roll(sides int) int { return 1 + d.IntN(sides) }

func pick[T any](d dice, choices ...T) T { return choices[d.IntN(len(choices))] }

// Experiment returns the experiment of a seed. An empty strategy is drawn too.
func Experiment(seed uint64, strategy actors.Strategy) *chaos.Experiment {
	d := dice{Rand: rand.New(rand.NewPCG(seed, 0xfa22))}
	rules, resources := d.oneIn(2), d.oneIn(2)
	drawn := pick(d, actors.Paper, actors.Paper, actors.Standing, actors.Refined)
	if rules || resources {
		drawn = pick(d, actors.Standing, actors.Standing, actors.Refined, actors.Refined, actors.Refined)
	}
	d.strategy = cmp.Or(strategy, drawn)
	d.rules = rules && d.strategy.Takes("lead_time")
	e := &chaos.Experiment{
		Name: fmt.Sprintf("fuzz-%d", seed), Seed: seed, Problem: d.plant(resources && d.strategy.Takes("resources")), Supervision: d.policy(), Timeout: timeout,
		Strategy: d.strategy, Scope: pick(d, actors.Ripple, actors.Ripple, actors.Local, actors.Full),
	}
	d.calm(e)
	if d.oneIn(8) {
		e.Rolling = d.rolling(e)
	}
	if steps := pick(d, 1, 3, 8, 20, 60); e.Strategy == actors.Refined {
		e.Steps = steps
	}
	failures := d.roll(6)
	if d.IntN(5) < 2 && e.Problem.Version() == 1 {
		failures = d.IntN(3)
		d.spread(e)
	}
	for range failures {
		e.Faults = append(e.Faults, d.failure(e))
	}
	for range pick(d, 0, 1, 1, 2, 3, 5) {
		if changed := slices.Insert(slices.Clone(e.Faults), d.IntN(len(e.Faults)+1), d.change(e)); fault.Check(changed, e.Problem, e.Nodes) == nil {
			e.Faults = changed
		}
	}
	return e
}

func (d dice) calm(e *chaos.Experiment) {
	e.Calm.MoveCost = pick(d, nil, nil, new(0.0), new(0.5), new(20.0), new(1e4))
	if d.oneIn(3) {
		e.Calm.FirmThrough, e.FirmThroughLabel = d.period(e.Problem, d.roll(e.Problem.Horizon()))
	}
}

func (d dice) rolling(e *chaos.Experiment) *chaos.Rolling {
	firm := e.EngineOptions().Calm.FirmThrough
	r := &chaos.Rolling{
		Window: max(d.roll(e.Problem.Horizon()+1), firm), ForecastError: pick(d, 0, 0.2, 1), Known: pick(d, 0, 1, 1, 2),
		BreakdownRate: pick(d, 0, 0.3), BreakdownScale: pick(d, 0, 0.5),
	}
	if r.BreakdownRate > 0 {
		r.BreakdownResource = d.someResource(e.Problem)
	}
	return r
}

func (d dice) policy() supervision.Policy {
	p := supervision.Policy{Watchdog: pick(d, time.Millisecond, 20*time.Millisecond)}
	if d.oneIn(20) {
		p.Strategy = supervision.None
		return p
	}
	if d.oneIn(3) {
		p.Strategy = supervision.AllForOne
	}
	if d.oneIn(3) {
		p.MaxRestarts, p.Escalate = pick(d, -1, 1, 2, 5), d.oneIn(2)
	}
	if d.oneIn(3) {
		p.Window = pick(d, time.Millisecond, 50*time.Millisecond, -1)
	}
	if d.oneIn(2) {
		p.Backoff = pick(d, -1, 10*time.Microsecond, 200*time.Microsecond)
	}
	return p
}
