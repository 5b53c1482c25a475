package cluster

import (
	"time"

	"github.com/spillover-engine/spillover/chaos/internal/sim"
)

// A process is the part of a simulation that is killed or paused as one.
type process struct {
	sim    *sim.Scheduler
	dead   bool
	pauses int
	// held has what came due during a pause.
	held []func()
	// turns counts those that its agents wait for. chores is its other work, which is done in order.
	turns  int
	chores []func()
}

func (p *process) running() bool { return !p.dead && p.pauses == 0 }

func (p *process) do(work func()) {
	if p.running() {
		work()
	} else if !p.dead {
		p.held = append(p.held, work)
	}
}

func (p *process) resume() {
	if p.pauses--; p.pauses == 0 {
		for _, work := range p.held {
			p.After(0, work)
		}
		p.held = nil
	}
}

// Schedule and the four methods below make a process the runtime of its agents.
func (p *process) Schedule(turn func()) {
	p.turns++
	p.sim.Schedule(func() {
		p.do(func() {
			p.turns--
			turn()
		})
	})
}

func (p *process) Throughput() int    { return 1 }
func (p *process) Busy() bool         { return p.turns > 0 }
func (p *process) Now() time.Duration { return p.sim.Now() }

func (p *process) After(delay time.Duration, fn func()) (cancel func()) {
	p.sim.After(delay, func() {
		p.do(func() {
			if fn != nil {
				fn()
			}
		})
	})
	return func() { fn = nil }
}

// A clock is a process as its connections and its membership see it.
type clock struct{ *process }

func (c clock) Schedule(chore func()) {
	c.chores = append(c.chores, chore)
	c.sim.Schedule(func() { c.do(func() { c.chore() }) })
}

// chore does the next one, and reports whether there was one.
func (p *process) chore() bool {
	if len(p.chores) == 0 || !p.running() {
		return false
	}
	next := p.chores[0]
	p.chores = p.chores[1:]
	next()
	return true
}
