// Package cluster runs a plant and its firms in the simulator. Their code is that of
// real nodes; only processes, disks and the network are made up.
package cluster

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/spillover-engine/spillover/actors"
	"github.com/spillover-engine/spillover/chaos/internal/sim"
	"github.com/spillover-engine/spillover/internal/node/core"
	"github.com/spillover-engine/spillover/internal/node/membership"
	"github.com/spillover-engine/spillover/internal/node/share"
	"github.com/spillover-engine/spillover/lotsize"
)

// Options say what to run.
type Options struct {
	Problem *lotsize.Problem
	Firms   []string
	Grace   time.Duration
	Engine  actors.Options
	// OnRestart is given the engine of a plant that has been restarted, and the number of
	// changes that may not land again as they first did.
	OnRestart func(engine *actors.Engine, again []lotsize.Change, upset int)
}

// A Cluster is a chaos.Cluster on virtual time.
type Cluster struct {
	opts  Options
	sim   *sim.Scheduler
	firms []*firm
	// lives counts the processes that have been started.
	lives uint64
	whole *lotsize.Problem

	process *process
	plant   *core.Plant
	engine  *actors.Engine
	disk    disk
	// reviving is set from a kill until there is an engine again.
	reviving bool
	// round is the last that was announced, and before the number that earlier engines have used.
	round  actors.Round
	before int
}

// A disk is what the plant has stored, and what has happened since.
type disk struct {
	plan  *lotsize.Plan
	notes []byte
	whole *lotsize.Problem
	round int
	since []request
}

type firm struct {
	link
	name    string
	file    *lotsize.Problem
	stored  []core.Version
	process *process
	node    *core.Node
}

// Start returns once every firm has joined. The engine's actors run with the scheduler's next steps.
func Start(scheduler *sim.Scheduler, opts Options) (*Cluster, error) {
	c := &Cluster{opts: opts, sim: scheduler, whole: opts.Problem, disk: disk{whole: opts.Problem}}
	for i, file := range share.Deal(opts.Problem, opts.Firms) {
		c.firms = append(c.firms, &firm{name: opts.Firms[i], file: file})
	}
	err := c.startPlant(nil)
	for _, f := range c.firms {
		err = cmp.Or(err, c.startFirm(f))
	}
	for err == nil && c.engine == nil {
		scheduler.Step(time.Second)
		for _, f := range c.firms {
			err = cmp.Or(err, f.node.State().Refused)
		}
	}
	return c, err
}

func (c *Cluster) startFirm(f *firm) (err error) {
	c.lives++
	p := &process{sim: c.sim}
	f.process = p
	f.node, err = core.NewNode(core.NodeOptions{
		Name: f.name, Problem: f.file, Stored: f.stored, Supervision: c.opts.Engine.Supervision, Process: c.lives, Runtime: p, Clock: clock{p},
		OnNews: func() {},
		Dial:   func(accept func(*core.Conn) core.Party, failed func(error)) { c.dial(f, p, accept, failed) },
		Save: func(versions []core.Version) error {
			f.stored = slices.Clone(versions)
			return nil
		},
	})
	if err == nil {
		f.node.Start()
	}
	return err
}

// startPlant starts the plant from its disk, and calls then once it has an engine.
func (c *Cluster) startPlant(then func()) (err error) {
	c.lives++
	p, begun := &process{sim: c.sim}, false
	begin := func() {
		problem := cmp.Or(c.disk.plan, &lotsize.Plan{}).Problem
		if problem == nil && !begun {
			problem, _ = c.plant.First(c.whole)
		}
		if problem != nil && !begun {
			begun = true
			c.startEngine(p, problem, then)
		}
	}
	c.process = p
	c.plant, err = core.NewPlant(share.Bare(c.disk.whole), core.PlantOptions{
		Firms: c.opts.Firms, Grace: c.opts.Grace, Strategy: c.opts.Engine.Strategy, Stored: c.disk.plan, Notes: c.disk.notes, ID: c.lives, Clock: clock{p},
		OnJoin: func() { p.After(0, begin) },
	})
	if err == nil && c.disk.plan != nil {
		begin()
	}
	return err
}

func (c *Cluster) startEngine(p *process, problem *lotsize.Problem, then func()) {
	opts, old, life := c.opts.Engine, c.engine, c.lives
	opts.Runtime, opts.Link, opts.From = p, c.plant.Link(), c.disk.plan
	opts.Calm.FirmThrough = min(opts.Calm.FirmThrough, problem.Horizon())
	opts.OnEvent = func(event actors.Event) {
		if !p.dead {
			c.observe(event, life)
		}
	}
	engine, err := actors.Start(problem, opts)
	if err != nil {
		panic(fmt.Errorf("the plant cannot start from its own state: %w", err))
	}
	c.engine, c.before = engine, c.disk.round
	if c.disk.plan != nil {
		c.plant.Announce(c.disk.plan)
	}
	if c.plant.Attach(engine, c.disk.plan); old != nil {
		old.Close()
		then()
	}
}

// observe stores each settled plan, as the service does, and numbers rounds and revisions across restarts.
func (c *Cluster) observe(event actors.Event, life uint64) {
	switch e := event.(type) {
	case actors.Round:
		if e.Number += c.before; e.Number < c.round.Number || e.Number == c.round.Number && (!e.Searching || c.round.Searching) {
			return
		}
		c.round, event = e, e
	case actors.Published:
		if e.Settled && e.Plan.Problem == c.engine.Problem() {
			c.disk.plan, c.disk.notes, c.disk.round = e.Plan, c.plant.Notes(e.Plan), c.round.Number
			c.disk.whole, c.disk.since = c.whole, nil
			c.plant.Announce(e.Plan)
		}
		e.Revision += life << 32
		event = e
	}
	c.opts.Engine.OnEvent(event)
}

// Engine implements chaos.Cluster. A restart of the plant replaces it.
func (c *Cluster) Engine() *actors.Engine { return c.engine }

// Problem implements chaos.Cluster.
func (c *Cluster) Problem() *lotsize.Problem { return share.InOrderOf(c.engine.Problem(), c.whole) }

// Steady reports whether every firm has the plan, or has been given up for lost.
func (c *Cluster) Steady() bool {
	if !c.process.running() || c.reviving || c.disk.plan == nil {
		return false
	}
	health := c.plant.Health()
	return !slices.ContainsFunc(c.firms, func(f *firm) bool {
		status := health[slices.IndexFunc(health, func(s core.Status) bool { return s.Name == f.name })]
		if f.process.dead {
			return status.State != membership.Released
		}
		state := f.node.State()
		return status.State != membership.Up || state.Trouble != nil || !state.Current
	})
}

// Close implements chaos.Cluster.
func (c *Cluster) Close() error {
	for _, f := range c.firms {
		if f.node != nil {
			f.node.Close()
		}
	}
	if c.plant.Close(); c.engine != nil {
		c.engine.Close()
	}
	return nil
}
